// SPDX-License-Identifier: GPL-2.0-only

//! The guest's functions, and whose the instructions of a trace are.

use std::collections::HashMap;
use std::fs;

/// How the names begin of the routines that compilers call by themselves. 32-bit ARM has them for
/// division and for 64-bit numbers too, most under several names.
const LIBRARY: [&str; 24] = [
    "memcpy", "memmove", "memset", "memcmp", "bcmp", "mmiocpy", "mmioset", "aeabi_", "udivsi3",
    "divsi3", "umodsi3", "modsi3", "muldi3", "mulodi4", "ashldi3", "ashrdi3", "lshrdi3", "ucmpdi2",
    "clzsi2", "clzdi2", "ctzsi2", "ctzdi2", "bswapsi2", "bswapdi2",
];

#[derive(Debug, Default)]
pub struct Counts {
    /// All that ran before our worker took the packed frame.
    pub packing: usize,
    pub all: usize,
    /// Calls of `kmalloc` and its kin.
    pub allocations: usize,
    pub by_function: HashMap<String, usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Either driver, and the format helpers that mainline's uses.
    Driver,
    Packer,
    Worker,
    /// See [`LIBRARY`].
    Library,
    Allocator,
    Other,
}

struct Symbol {
    address: u64,
    kind: Kind,
    name: String,
}

impl Symbol {
    fn parse(line: &str) -> Option<Self> {
        let mut fields = line.split_whitespace();
        let address = u64::from_str_radix(fields.next()?, 16).ok()?;
        let (name, module) = (fields.nth(1)?, fields.next().unwrap_or(""));
        let stem = name.trim_start_matches('_').trim_start_matches("pi_");
        let kind = match module.starts_with("[ssd13") {
            // On compat/, the worker is inlined into its thread's entry.
            true if name.contains("worker") || name.contains("kthread") => Kind::Worker,
            true if name.contains("pack") => Kind::Packer,
            true => Kind::Driver,
            _ if name.starts_with("drm_fb_") && name.contains("_to_") => Kind::Driver,
            _ if LIBRARY.iter().any(|start| stem.starts_with(start)) => Kind::Library,
            _ if ["__kmalloc", "__kvmalloc", "krealloc"]
                .iter()
                .any(|start| name.starts_with(start)) =>
            {
                Kind::Allocator
            }
            _ => Kind::Other,
        };
        let name = name.to_owned();
        (!name.starts_with(['$', '.'])).then_some(Self {
            address,
            kind,
            name,
        })
    }
}

/// In the order of their addresses.
pub struct Symbols(Vec<Symbol>);

impl Symbols {
    /// Reads `/proc/kallsyms` or `System.map`.
    pub fn parse(text: &str) -> Self {
        let mut symbols: Vec<_> = text.lines().filter_map(Symbol::parse).collect();
        symbols.sort_by_key(|symbol| symbol.address);
        Self(symbols)
    }

    /// Those of the test kernel's image.
    pub fn of_kernel() -> Self {
        Self::parse(&fs::read_to_string(harness::system_map()).expect("cannot read System.map"))
    }

    pub fn is_32_bit(&self) -> bool {
        u32::try_from(self.address_of("_text")).is_ok()
    }

    fn address_of(&self, name: &str) -> u64 {
        let symbol = self.0.iter().find(|symbol| symbol.name == name);
        symbol.expect("System.map is incomplete").address
    }

    /// The addresses that are worth tracing, for QEMU's `-dfilter`: the modules on either side of
    /// the kernel's image, the library routines, and the first instruction of each allocator.
    pub fn filter(&self) -> String {
        let module_reach: u64 = if self.is_32_bit() { 1 << 24 } else { 1 << 31 };
        let mut ranges = vec![
            (self.address_of("_text") - module_reach, module_reach),
            (self.address_of("_etext"), module_reach),
        ];
        for pair in self
            .0
            .windows(2)
            .filter(|pair| pair[0].address != pair[1].address)
        {
            match pair[0].kind {
                Kind::Library => ranges.push((pair[0].address, pair[1].address - pair[0].address)),
                Kind::Allocator => ranges.push((pair[0].address, 1)),
                _ => {}
            }
        }
        let ranges: Vec<_> = ranges
            .iter()
            .map(|(start, length)| format!("{start:#x}+{length:#x}"))
            .collect();
        ranges.join(",")
    }

    /// Adds up a trace. A routine counts if the driver ran just before it, and runs just after.
    pub fn count(&self, addresses: impl Iterator<Item = u64>, counts: &mut Counts) {
        let (mut after_driver, mut has_packed, mut in_worker) = (false, false, false);
        let (mut pending, mut by_symbol) = (Vec::new(), vec![0; self.0.len()]);
        for address in addresses {
            let index = self.0.partition_point(|symbol| symbol.address <= address) - 1;
            match self.0[index].kind {
                Kind::Library | Kind::Allocator => pending.extend(after_driver.then_some(index)),
                Kind::Other => {
                    after_driver = false;
                    pending.clear();
                }
                kind => {
                    has_packed |= kind == Kind::Packer;
                    // The worker may also wake before there is a frame for it.
                    if kind == Kind::Worker && has_packed && !in_worker {
                        in_worker = true;
                        // A change of thread is no call.
                        pending.clear();
                    }
                    after_driver = true;
                    for index in pending.drain(..).chain([index]) {
                        by_symbol[index] += 1;
                        counts.packing += usize::from(!in_worker);
                    }
                }
            }
        }
        for (symbol, count) in self
            .0
            .iter()
            .zip(by_symbol)
            .filter(|(_, count)| *count != 0)
        {
            counts.all += count;
            counts.allocations += if symbol.kind == Kind::Allocator {
                count
            } else {
                0
            };
            *counts.by_function.entry(symbol.name.clone()).or_default() += count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_routine_counts_only_when_the_driver_calls_it() {
        let symbols = Symbols::parse(
            "1 T commit\t[drm_kms_helper]\n2 t __pi_memset_generic\n3 T __kmalloc_noprof\n\
             4 t pack\t[ssd13xx_rs]\n5 t worker\t[ssd13xx_rs]",
        );
        let mut counts = Counts::default();
        symbols.count(
            [1, 2, 4, 2, 4, 3, 4, 2, 1, 3, 5, 2, 4].into_iter(),
            &mut counts,
        );
        assert_eq!((counts.packing, counts.all, counts.allocations), (5, 8, 1));
    }

    #[test]
    fn a_worker_that_wakes_early_hides_none_of_the_packing() {
        let symbols = Symbols::parse("1 t pack\t[ssd13xx_rs]\n2 t worker\t[ssd13xx_rs]");
        let mut counts = Counts::default();
        symbols.count([2, 1, 1, 1, 2].into_iter(), &mut counts);
        assert_eq!((counts.packing, counts.all), (4, 5));
    }
}
