// SPDX-License-Identifier: GPL-2.0-only

//! Each of the driver's controllers beside the emulator's chip.

use crate::panel::{
    chip::{
        controller::{ComAxis, Controller},
        family::{colour::*, grey::*, grey160::*, sino_wealth::*, solomon_mono::*},
        glass::Glass,
    },
    config::Config,
    geometry::Size,
};
use emulator::{Chip, Depth, Module, Upright};
use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Pair {
    pub driver: &'static Controller,
    pub emulated: Chip,
    /// The data sheet's commands for the wiring that the driver has as its default.
    upright: &'static [u8],
}

const fn pair(driver: &'static Controller, emulated: Chip, upright: &'static [u8]) -> Pair {
    Pair {
        driver,
        emulated,
        upright,
    }
}

const USUAL: &[u8] = &[0xa1, 0xc8, 0xda, 0x12];
const FORWARD: &[u8] = &[0xa1, 0xc0, 0xda, 0x12];

pub static PAIRS: [Pair; 21] = [
    pair(&SSD1305, Chip::Ssd1305, USUAL),
    pair(&SSD1306, Chip::Ssd1306, USUAL),
    pair(&SSD1307, Chip::Ssd1307, FORWARD),
    pair(&SSD1309, Chip::Ssd1309, USUAL),
    pair(&SSD1315, Chip::Ssd1315, USUAL),
    pair(&SSD1316, Chip::Ssd1316, FORWARD),
    pair(&SH1106, Chip::Sh1106, USUAL),
    pair(&SH1107, Chip::Sh1107, &[0xa0, 0xc0]),
    pair(&SH1122, Chip::Sh1122, &[0xa0, 0xc0]),
    pair(&CH1115, Chip::Ch1115, &[0xa1, 0xc8, 0xa2]),
    pair(&CH1120, Chip::Ch1120, &[0xa0, 0xc8, 0xda, 0x00]),
    pair(&SSD1320, Chip::Ssd1320, &[0xa0, 0xc8, 0xda, 0x12]),
    pair(&SSD1322, Chip::Ssd1322, &[0xa0, 0x14, 0x11]),
    pair(&SSD1325, Chip::Ssd1325, &[0xa0, 0x50]),
    pair(&SSD1327, Chip::Ssd1327, &[0xa0, 0x53]),
    pair(&SSD1362, Chip::Ssd1362, &[0xa0, 0x43]),
    pair(&SSD1363, Chip::Ssd1363, &[0xa0, 0x32, 0x00]),
    pair(&SSD1331, Chip::Ssd1331, &[0xa0, 0x72]),
    pair(&SSD1351, Chip::Ssd1351, &[0xa0, 0x74]),
    pair(&SSD1333, Chip::Ssd1333, &[0xa0, 0x74]),
    pair(&SSD1357, Chip::Ssd1357, &[0xa0, 0x60, 0x00]),
];

/// One panel, as the driver and as the emulator see it.
#[derive(Clone)]
pub struct Specimen {
    pub config: Config,
    pub module: Module,
}

impl Pair {
    pub fn of(chip: Chip) -> Self {
        let pair = PAIRS.iter().find(|pair| pair.emulated == chip);
        *pair.unwrap_or_else(|| panic!("PAIRS lacks the {}", chip.name()))
    }

    fn with(self, glass: Glass) -> Specimen {
        let Size { width, height } = glass.size;
        let commands = match self.emulated {
            Chip::Ssd1322 if height > 64 => &[0xa0, 0x34, 0x01],
            Chip::Ssd1363 if height <= 80 => &[0xa0, 0x12, 0x10],
            _ => self.upright,
        };
        let mut upright = Upright::new(
            glass.column_offset,
            self.driver.com_lines(&glass),
            glass.com_offset,
            commands,
        );
        upright.segments_per_pixel = glass.segments_per_pixel;
        Specimen {
            config: Config {
                glass,
                ..Config::common(self.driver)
            },
            module: Module::custom(self.emulated, width, height, upright).unwrap(),
        }
    }

    pub fn common(self) -> Specimen {
        self.with(self.driver.common_glass)
    }

    /// Glass of any size and place that the chip allows.
    pub fn random(self, random: &mut Rng) -> Specimen {
        let (chip, ram) = (self.driver, self.driver.ram.size);
        if random.u8(..3) == 0 {
            return self.common();
        }
        let (coms, segments) = match chip.com_axis {
            ComAxis::Rows => (
                random.usize(chip.min_com_lines..=ram.height),
                random.usize(1..=ram.width),
            ),
            ComAxis::Columns => (
                random.usize(chip.min_com_lines..=ram.width),
                random.usize(1..=ram.height),
            ),
        };
        let wiring = chip.common_glass.wiring;
        let is_wide = self.emulated.depth() == Depth::Grey && segments > 1 && random.u8(..4) == 0;
        let segments_per_pixel = 1 + usize::from(is_wide);
        let glass = match chip.com_axis {
            ComAxis::Rows => Glass {
                segments_per_pixel,
                column_offset: random.usize(..=ram.width - segments),
                ..Glass::new(segments / segments_per_pixel, coms, wiring)
            },
            ComAxis::Columns => Glass::new(coms, segments, wiring),
        };
        // Dual COM mode has no use for an offset.
        let offsets = if chip.commands.wiring.has_dual_com {
            1
        } else {
            chip.com_axis.pick(ram)
        };
        self.with(Glass {
            com_offset: random.usize(..offsets),
            ..glass
        })
    }
}

pub fn seeds(default_count: u64) -> std::ops::Range<u64> {
    0..std::env::var("SSD13XX_SEEDS").map_or(default_count, |count| count.parse().unwrap())
}

/// Runs `test` for every chip with each seed, and says which failed.
pub fn for_each_chip_and_seed(default_seeds: u64, test: impl Fn(Pair, &mut Rng)) {
    let mut failed = Vec::new();
    for pair in PAIRS {
        let fails = |seed: &u64| {
            let run = std::panic::AssertUnwindSafe(|| test(pair, &mut Rng::with_seed(*seed)));
            std::panic::catch_unwind(run).is_err()
        };
        failed.extend(
            seeds(default_seeds)
                .find(fails)
                .map(|seed| format!("{} with seed {seed}", pair.driver.name)),
        );
    }
    assert!(failed.is_empty(), "failed: {failed:?}");
}
