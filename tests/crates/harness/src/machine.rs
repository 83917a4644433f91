// SPDX-License-Identifier: GPL-2.0-only

//! A running QEMU, and the two streams that come out of it.

pub mod flavour;
pub mod log;

use flavour::Flavour;
use log::Record;
use protocol::Request;
use std::fs::{self, File};
use std::io::{BufReader, Read, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use std::{iter, thread};
use tempfile::TempDir;

const KERNEL_ARGUMENTS: &[&str] = &[
    "console_msg_format=syslog loglevel=7 printk.devkmsg=on",
    // With -no-reboot, an oops ends QEMU at once instead of leaving a test to time out.
    "oops=panic panic=-1",
    // A blinking cursor would never let the glass come to rest.
    "vt.global_cursor_default=0",
    "suspend.pm_test_delay=0",
    // These only make booting faster.
    "pty.legacy_count=0 swiotlb=noforce mitigations=off kunit.filter_glob=ssd13xx*",
    "initcall_blacklist=tracer_init_tracefs,trace_eval_init,param_sysfs_builtin_init",
];

/// How the guest learns its hardware, and the other end of `tests/testbus/host-*.c`.
const ARM_ARGUMENTS: &str = "-dtb board.dtb -semihosting-config enable=on,target=native";
const PC_ARGUMENTS: &str = "-debugcon stdio -device ivshmem-plain,memdev=requests \
    -object memory-backend-file,id=requests,mem-path=requests,size=64M,share=on";

/// What a set-up adds to the two command lines.
#[derive(Default)]
pub struct Arguments {
    pub kernel: Vec<String>,
    pub qemu: Vec<String>,
}

/// Something that the guest sent.
pub enum Output {
    Record(Record),
    Serial(Vec<u8>),
}

/// The guest has ended, and all of its output has been taken.
pub struct Ended;

pub struct Machine {
    qemu: Child,
    requests: Box<dyn Write>,
    is_pc: bool,
    serial: UnixStream,
    output: Receiver<Output>,
    folder: TempDir,
}

impl Machine {
    /// Starts a guest with this compiled device tree.
    pub fn start(flavour: &Flavour, tree: &[u8], extra: &Arguments) -> Self {
        let folder = TempDir::new().expect("cannot make a temporary folder");
        let file = |name| -> PathBuf { folder.path().join(name) };
        fs::write(file("board.dtb"), tree).expect("cannot write the device tree");
        let listener = UnixListener::bind(file("serial")).expect("cannot make the serial socket");

        let shared = File::create(file("requests")).and_then(|file| file.set_len(64 << 20));
        shared.expect("cannot make the file of requests");
        let (hardware, console) = match flavour.is_pc() {
            true => (
                PC_ARGUMENTS,
                "no_timer_check clocksource=acpi_pm tsc=unstable console=ttyS0",
            ),
            false => (ARM_ARGUMENTS, "console=ttyAMA0"),
        };
        let mut qemu = flavour
            .qemu()
            .current_dir(&folder)
            .args(["-no-reboot", "-serial", "unix:serial"])
            .args(hardware.split(' '))
            .arg("-kernel")
            .arg(flavour.file("guest/kernel"))
            .arg("-initrd")
            .arg(flavour.file("guest/initramfs.cpio"))
            .arg("-append")
            .arg(command_line(&extra.kernel, console))
            .args(&extra.qemu)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(File::create(file("errors")).expect("cannot make QEMU's error file"))
            .spawn()
            .expect("cannot start QEMU");

        let serial = accept(&listener, &mut qemu).unwrap_or_else(|| {
            let errors = fs::read_to_string(file("errors")).unwrap_or_default();
            panic!("QEMU did not start: {errors}")
        });
        let (sender, output) = mpsc::channel();
        let mut log = BufReader::new(qemu.stdout.take().expect("it was piped"));
        forward(&sender, move || Record::read(&mut log).map(Output::Record));
        let mut port = serial.try_clone().expect("cannot share the serial socket");
        forward(&sender, move || {
            let mut bytes = [0; 4096];
            let length = port.read(&mut bytes).ok().filter(|&length| length > 0)?;
            Some(Output::Serial(bytes[..length].to_vec()))
        });

        let requests: Box<dyn Write> = match flavour.is_pc() {
            true => Box::new(
                File::options()
                    .write(true)
                    .open(file("requests"))
                    .expect("it was just made"),
            ),
            false => Box::new(qemu.stdin.take().expect("it was piped")),
        };
        Self {
            requests,
            is_pc: flavour.is_pc(),
            qemu,
            serial,
            output,
            folder,
        }
    }

    /// Sends requests to the agent. If the guest has ended, [`Self::receive`] says so.
    pub fn send(&mut self, requests: &[Request]) {
        // A file must have the requests before the agent looks, but a full pipe waits for the agent.
        let frame = protocol::frame(&requests);
        let (early, late) = frame.split_at(if self.is_pc { frame.len() } else { 0 });
        let _ = self.requests.write_all(early);
        self.type_in(b"!");
        let _ = self.requests.write_all(late);
    }

    /// Sends bytes to the guest's serial port.
    pub fn type_in(&mut self, bytes: &[u8]) {
        let _ = self.serial.write_all(bytes);
    }

    /// Takes the output that has arrived, waiting this long at most for the first.
    pub fn receive(&self, patience: Duration) -> Result<Vec<Output>, Ended> {
        match self.output.recv_timeout(patience) {
            Ok(first) => Ok(iter::once(first).chain(self.output.try_iter()).collect()),
            Err(mpsc::RecvTimeoutError::Timeout) => Ok(Vec::new()),
            Err(mpsc::RecvTimeoutError::Disconnected) => Err(Ended),
        }
    }

    /// What QEMU itself has complained of.
    pub fn errors(&self) -> String {
        fs::read_to_string(self.folder.path().join("errors")).unwrap_or_default()
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}

/// The serial port comes last, which makes it `/dev/console`.
fn command_line(extra: &[String], console: &str) -> String {
    let (usual, extra) = (KERNEL_ARGUMENTS.join(" "), extra.join(" "));
    format!("{usual} {extra} {console}")
}

/// Waits for QEMU to connect its serial port, unless it ends first.
fn accept(listener: &UnixListener, qemu: &mut Child) -> Option<UnixStream> {
    listener.set_nonblocking(true).ok()?;
    while qemu.try_wait().ok()?.is_none() {
        if let Ok((stream, _)) = listener.accept() {
            return Some(stream);
        }
        thread::sleep(Duration::from_millis(2));
    }
    None
}

/// Reads on a thread of its own, because the guest stands still while a pipe is full.
fn forward(sender: &Sender<Output>, read: impl FnMut() -> Option<Output> + Send + 'static) {
    let sender = sender.clone();
    thread::spawn(move || iter::from_fn(read).try_for_each(|output| sender.send(output)));
}
