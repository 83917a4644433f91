// SPDX-License-Identifier: GPL-2.0-only

//! Has QEMU log every instruction, and counts those that are a driver's.

use harness::{Rig, Setup};
use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

#[derive(Debug, Default, PartialEq)]
pub struct Counts {
    /// What ran in the client's thread, before our worker did anything.
    pub packing: usize,
    pub all: usize,
    /// Calls from the driver to a function with "alloc" in its name.
    pub allocations: usize,
    /// By function, for `SSD13XX_PROFILE=1`.
    functions: HashMap<String, usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Driver,
    Worker,
    /// `memcpy` and its kin, which count for whoever calls them.
    Caller,
    Allocator,
    Kernel,
}

/// The guest's functions, in the order of their addresses.
struct Symbols(Vec<(u64, Owner, String)>);

impl Symbols {
    fn parse(kallsyms: &str) -> Self {
        let symbol = |line: &str| {
            let mut fields = line.split_whitespace();
            let address = u64::from_str_radix(fields.next()?, 16).ok()?;
            let (name, module) = (fields.nth(1)?, fields.next().unwrap_or(""));
            let is_conversion = name.starts_with("drm_fb_") && name.contains("_to_");
            let is_library = ["memcpy", "memmove", "memset", "memcmp"]
                .iter()
                .any(|routine| name.ends_with(routine) || name.contains("memcpy_generic"));
            let owner = match module.starts_with("[ssd13") {
                true if name.contains("worker") => Owner::Worker,
                true => Owner::Driver,
                false if is_conversion => Owner::Driver,
                false if is_library => Owner::Caller,
                false if name.contains("alloc") => Owner::Allocator,
                false => Owner::Kernel,
            };
            (!name.starts_with(['$', '.'])).then(|| (address, owner, name.to_owned()))
        };
        let mut symbols: Vec<_> = kallsyms.lines().filter_map(symbol).collect();
        symbols.push((0, Owner::Kernel, "user space".into()));
        symbols.sort_by_key(|symbol| symbol.0);
        Self(symbols)
    }

    fn count(&self, addresses: impl Iterator<Item = u64>, counts: &mut Counts) {
        let (mut in_driver, mut in_worker) = (false, false);
        let mut by_symbol = vec![0; self.0.len()];
        for address in addresses {
            let index = self.0.partition_point(|symbol| symbol.0 <= address) - 1;
            let owner = self.0[index].1;
            counts.allocations += usize::from(in_driver && owner == Owner::Allocator);
            in_worker |= owner == Owner::Worker;
            in_driver = matches!(owner, Owner::Driver | Owner::Worker)
                || in_driver && owner == Owner::Caller;
            by_symbol[index] += usize::from(in_driver);
            counts.packing += usize::from(in_driver && !in_worker);
        }
        for ((.., name), count) in self
            .0
            .iter()
            .zip(by_symbol)
            .filter(|(_, count)| *count != 0)
        {
            counts.all += count;
            *counts.functions.entry(name.clone()).or_default() += count;
        }
    }
}

impl Counts {
    pub fn print_profile(&self, title: &str) {
        let mut functions: Vec<_> = self.functions.iter().collect();
        functions.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        eprintln!("{title}");
        for (name, count) in functions.iter().take(12) {
            eprintln!("{:5.1} % {name}", 100.0 * **count as f64 / self.all as f64);
        }
    }
}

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
            .kernel_argument("nr_cpus=1")
            .qemu_option("-icount", "shift=0,sleep=on")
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
        std::fs::remove_file(&self.log).expect("cannot remove the trace");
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_library_routine_counts_only_when_the_driver_calls_it() {
        let symbols = Symbols::parse(
            "10 T schedule\n20 T __memcpy\n30 T kmalloc\n40 t pack\t[ssd13xx_rs]\n50 t worker\t[ssd13xx_rs]",
        );
        let mut counts = Counts::default();
        symbols.count(
            [0x10, 0x20, 0x40, 0x24, 0x44, 0x30, 0x20, 0x50, 0x40].into_iter(),
            &mut counts,
        );
        assert_eq!((counts.packing, counts.all, counts.allocations), (3, 5, 1));
    }
}
