// SPDX-License-Identifier: GPL-2.0-only

//! Files, processes and kernel modules.

use framebuffer::Framebuffer;
use protocol::Output;
use rustix::mount::{mount, MountFlags};
use rustix::system::{delete_module, finit_module, reboot, RebootCommand};
use rustix::termios::{tcsetattr, OptionalActions, Termios};
use rustix::time::{clock_gettime, ClockId};
use std::ffi::CString;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

const BUSYBOX: &str = "/bin/busybox";

pub fn mount_file_systems() -> io::Result<()> {
    for (kind, path) in [
        ("devtmpfs", "/dev"),
        ("devpts", "/dev/pts"),
        ("proc", "/proc"),
        ("sysfs", "/sys"),
        ("debugfs", "/sys/kernel/debug"),
        ("tmpfs", "/tmp"),
    ] {
        fs::create_dir_all(path)?;
        mount(kind, path, kind, MountFlags::empty(), "")?;
    }
    Ok(())
}

pub fn load_module(path: &str, parameters: &str) -> io::Result<()> {
    let parameters = CString::new(parameters)?;
    Ok(finit_module(File::open(path)?, &parameters, 0)?)
}

pub fn unload_module(name: &str) -> io::Result<()> {
    Ok(delete_module(&CString::new(name)?, 0)?)
}

pub fn run(command: &str) -> io::Result<Output> {
    // With a pipe, a job left in the background would keep the reply waiting.
    let path = "/tmp/.output";
    let output = File::create(path)?;
    let status = Command::new(BUSYBOX)
        .args(["sh", "-c", command])
        .stdin(Stdio::null())
        .stderr(output.try_clone()?)
        .stdout(output)
        .status()?;
    let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
    fs::remove_file(path)?;
    Ok(Output {
        status: status.code(),
        text,
    })
}

pub fn interact(terminal: &Termios) -> io::Result<()> {
    tcsetattr(io::stdin(), OptionalActions::Now, terminal)?;
    // Ctrl-C needs a controlling terminal, which /dev/console cannot be.
    Command::new(BUSYBOX)
        .args(["setsid", BUSYBOX, "cttyhack", BUSYBOX, "sh", "-l"])
        .status()?;
    Ok(())
}

pub fn list(path: &str) -> io::Result<Vec<String>> {
    let mut names = fs::read_dir(path)?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
        .collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

pub fn write(path: &str, offset: u64, bytes: &[u8]) -> io::Result<()> {
    // In /dev and /sys a missing file is an error to report, not a file to make.
    let ordinary = !path.starts_with("/dev/") && !path.starts_with("/sys/");
    let mut file = File::options()
        .write(true)
        .create(ordinary)
        .truncate(ordinary && offset == 0)
        .open(path)?;
    if offset != 0 {
        file.seek(SeekFrom::Start(offset))?;
    }
    file.write_all(bytes)
}

pub fn write_mapped(path: &str, offset: usize, bytes: &[u8]) -> io::Result<()> {
    let mut device = Framebuffer::new(path).map_err(|error| io::Error::other(error.details))?;
    store(&mut device.frame, offset, bytes)
}

/// Copies bytes into a mapping.
pub fn store(mapping: &mut [u8], offset: usize, bytes: &[u8]) -> io::Result<()> {
    mapping
        .get_mut(offset..)
        .and_then(|rest| rest.get_mut(..bytes.len()))
        .ok_or_else(|| io::Error::other("the bytes do not fit in the mapping"))?
        .copy_from_slice(bytes);
    Ok(())
}

pub fn now() -> Duration {
    let time = clock_gettime(ClockId::Monotonic);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub fn power_off() -> io::Result<()> {
    Ok(reboot(RebootCommand::PowerOff)?)
}
