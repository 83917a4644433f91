// SPDX-License-Identifier: GPL-2.0-only

//! Fences and buffers that are shared with a card. `tools/lend.c` makes them.

use rustix::event::{poll, PollFd, PollFlags};
use rustix::fs::{fcntl_add_seals, memfd_create, MemfdFlags, SealFlags};
use rustix::process::{getpid, pidfd_getfd, pidfd_open, Pid, PidfdFlags, PidfdGetfdFlags};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

/// Copies a descriptor of a process, which is also the safe way to own one known by number only.
pub fn copy_descriptor(process: Pid, fd: RawFd) -> io::Result<OwnedFd> {
    let process = pidfd_open(process, PidfdFlags::empty())?;
    Ok(pidfd_getfd(process, fd, PidfdGetfdFlags::empty())?)
}

/// A running `lend`, which ends when this is dropped.
struct Lender(Child);

impl Lender {
    fn start(arguments: &[&str]) -> io::Result<(Self, OwnedFd)> {
        let mut command = Command::new("/bin/lend");
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut lender = Self(command.args(arguments).spawn()?);
        let mut line = String::new();
        BufReader::new(lender.0.stdout.take().expect("it is piped")).read_line(&mut line)?;
        let fd = line.trim().parse().map_err(io::Error::other)?;
        let fd = copy_descriptor(Pid::from_child(&lender.0), fd)?;
        Ok((lender, fd))
    }
}

impl Drop for Lender {
    fn drop(&mut self) {
        // Waiting closes its input first.
        drop(self.0.wait());
    }
}

/// Memory of this size, and a dma-buf of it.
pub fn udmabuf(size: u64) -> io::Result<(File, OwnedFd)> {
    let memory = File::from(memfd_create("buffer", MemfdFlags::ALLOW_SEALING)?);
    memory.set_len(size)?;
    fcntl_add_seals(&memory, SealFlags::SHRINK)?;
    let (_, buffer) = Lender::start(&["udmabuf", &memory.as_raw_fd().to_string()])?;
    Ok((memory, buffer))
}

#[derive(Default)]
pub struct Fences {
    unsignalled: Vec<(Lender, OwnedFd)>,
    /// Where the kernel puts an out-fence's descriptor.
    out: Box<AtomicI32>,
}

impl Fences {
    pub fn add(&mut self) -> io::Result<u64> {
        let (lender, fence) = Lender::start(&["fence"])?;
        let fd = fence.as_raw_fd();
        self.unsignalled.push((lender, fence));
        Ok(fd as u64)
    }

    pub fn signal(&mut self) {
        self.unsignalled.clear();
    }

    pub fn out_pointer(&self) -> u64 {
        self.out.as_ptr().expose_provenance() as u64
    }

    pub fn out_is_signalled(&self, patience: Duration) -> io::Result<bool> {
        let fence = copy_descriptor(getpid(), self.out.load(Ordering::Relaxed))?;
        let mut signalled = [PollFd::new(&fence, PollFlags::IN)];
        let millis = patience.as_millis().try_into().unwrap_or(-1);
        Ok(poll(&mut signalled, millis)? == 1)
    }
}
