// SPDX-License-Identifier: GPL-2.0-only

//! Seeded odd requests. Each must be refused, or else be right on the glass.

mod drm;
mod files;

use crate::{amount, run_without_leaks};
use fastrand::Rng;
use harness::{Bus, Setup, Wiring};

/// How many requests the kernel took, and how many it refused.
#[derive(Debug, Default)]
struct Tally([usize; 2]);

impl Tally {
    fn note<T, E>(&mut self, result: Result<T, E>) -> Option<T> {
        self.0[usize::from(result.is_err())] += 1;
        result.ok()
    }

    /// A fuzzer whose requests all fare alike has tested little.
    fn assert_mixed(&self) {
        assert!(self.0.iter().all(|count| *count > 0), "{self:?}");
    }
}

#[test]
fn every_interface_of_every_family() {
    let seed = std::env::var("SSD13XX_FUZZ_SEED").map_or(1, |seed| {
        seed.parse().expect("SSD13XX_FUZZ_SEED must be a number")
    });
    let wirings = [
        Wiring::new("ssd1306-72x40", &Bus::i2c()),
        Wiring::new("sh1107-64x128", &Bus::spi()),
        Wiring::new("ssd1320-160x32", &Bus::i2c()),
        Wiring::new("ssd1331-96x64", &Bus::spi()),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        let (mut random, rounds) = (Rng::with_seed(seed), amount(60, 1_000));
        for panel in rig.panels() {
            drm::fuzz(&panel, &mut random, rounds);
            files::fuzz_attributes(rig, &panel, &mut random, rounds);
            files::fuzz_fbdev(rig, &panel, &mut random, rounds / 2);
        }
    });
}
