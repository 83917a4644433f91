// SPDX-License-Identifier: GPL-2.0-only

//! Has QEMU log each instruction that a driver may have run.

use crate::symbols::{Counts, Symbols};
use harness::{Rig, Setup};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

pub struct Tracer {
    monitor: BufReader<UnixStream>,
    log: PathBuf,
    symbols: Symbols,
}

impl Tracer {
    /// One processor keeps the log in order, and counted time keeps timer interrupts rare.
    pub fn prepare(setup: Setup, folder: &Path) -> Setup {
        let monitor = format!("unix:{},server,nowait", folder.join("monitor").display());
        setup
            .qemu_option("-dfilter", &Symbols::of_kernel().filter())
            .kernel_argument("maxcpus=1")
            .counted_clock()
            .qemu_option("-monitor", &monitor)
    }

    pub fn new(rig: &Rig, folder: &Path) -> Self {
        let monitor =
            UnixStream::connect(folder.join("monitor")).expect("cannot reach QEMU's monitor");
        let mut tracer = Self {
            monitor: BufReader::new(monitor),
            log: folder.join("trace"),
            symbols: Symbols::parse(&rig.read("/proc/kallsyms")),
        };
        tracer.await_prompt();
        tracer
    }

    /// Adds what the driver does during `action` to `counts`.
    pub fn count(&mut self, counts: &mut Counts, action: impl FnOnce()) {
        self.command(&format!("logfile {}", self.log.display()));
        self.command("one-insn-per-tb on");
        self.command("log exec,nochain");
        action();
        self.command("log none");
        self.command("one-insn-per-tb off");

        // A line is "Trace 0: HOST [BASE/ADDRESS/FLAGS/FLAGS]".
        let address = |line: String| {
            u64::from_str_radix(line.strip_prefix("Trace")?.split('/').nth(1)?, 16).ok()
        };
        let log = BufReader::new(File::open(&self.log).expect("QEMU wrote no trace"));
        let before = counts.all;
        self.symbols.count(
            log.lines().map_while(Result::ok).filter_map(address),
            counts,
        );
        assert!(counts.all > before, "the trace shows nothing of the driver");
        fs::remove_file(&self.log).expect("cannot remove the trace");
    }

    fn command(&mut self, line: &str) {
        writeln!(self.monitor.get_mut(), "{line}").expect("QEMU's monitor has gone");
        self.await_prompt();
    }

    fn await_prompt(&mut self) {
        let mut reply = Vec::new();
        while !reply.ends_with(b"(qemu)") {
            let length = self
                .monitor
                .read_until(b')', &mut reply)
                .expect("cannot read QEMU's monitor");
            assert!(length > 0, "QEMU's monitor has gone");
        }
    }
}
