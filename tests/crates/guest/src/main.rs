// SPDX-License-Identifier: GPL-2.0-only

//! The init process of a test guest. It mounts what a small system needs, loads the `testbus`
//! module, and then does what the harness asks.

mod agent;
mod card;
mod pipe;
mod sharing;
mod system;

use agent::Agent;
use protocol::Request;
use rustix::termios::{self, OptionalActions};
use std::fs::File;
use std::io::{self, Read, Write};

fn main() -> io::Result<()> {
    system::mount_file_systems()?;
    system::load_module("/modules/testbus.ko", "")?;

    let mut serial = io::stdin();
    let cooked = termios::tcgetattr(&serial)?;
    let mut raw = cooked.clone();
    raw.make_raw();
    termios::tcsetattr(&serial, OptionalActions::Now, &raw)?;

    let mut host = File::options()
        .read(true)
        .write(true)
        .open("/dev/testbus")?;
    let mut agent = Agent::new(cooked);
    // The first list of replies, to no requests, tells the host that the guest is up.
    let mut requests: Vec<Request> = Vec::new();
    loop {
        host.write_all(&protocol::frame(&agent.serve_all(requests)))?;
        serial.read_exact(&mut [0])?;
        requests = protocol::read_frame(&mut host)?;
    }
}
