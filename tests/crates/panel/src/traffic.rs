// SPDX-License-Identifier: GPL-2.0-only

//! The clocks that typical pictures cost, beside mainline's.

use crate::{
    panel::{
        geometry::Size,
        wire::{Framing, Link},
    },
    support::{chips::Pair, image::Image, rig::Rig},
};
use emulator::{Chip, Traffic};
use workloads::{Moment, Workload, FRAMES, SEEDS, WORKLOADS};

/// Mainline sends all 1,024 bytes of a fully damaged frame; a boot test confirms it.
const MAINLINE_I2C_CLOCKS: f64 = 9236.0;
const MAINLINE_SPI_CLOCKS: f64 = 8192.0;

fn mean_clocks(workload: &Workload, link: Link, seed: u64, clocks: fn(Traffic) -> u64) -> f64 {
    let mut rig = Rig::bare(&Pair::of(Chip::Ssd1306).common(), link);
    let mut present = |frame| {
        let canvas = (workload.draw)(Moment {
            width: 128,
            height: 64,
            seed,
            frame,
        });
        let image = Image::from_fn(Size::new(128, 64), |x, y| canvas.xrgb(x, y));
        rig.present(&image);
        rig.assert_shows(&image);
        clocks(rig.emulator().traffic())
    };
    let first = present(0);
    ((1..=FRAMES).map(present).max().unwrap() - first) as f64 / FRAMES as f64
}

fn assert_shares(link: Link, clocks: fn(Traffic) -> u64, mainline: f64, limit: fn(f64) -> f64) {
    let mut over = Vec::new();
    for workload in &WORKLOADS {
        let by_seed = SEEDS.map(|seed| mean_clocks(workload, link, seed, clocks) / mainline);
        let share = by_seed.iter().sum::<f64>() / SEEDS.len() as f64;
        if share > limit(workload.limit) {
            over.push(format!("{}: {by_seed:.3?}", workload.name));
        }
    }
    assert!(over.is_empty(), "too costly: {over:?}");
}

#[test]
fn i2c_stays_within_its_share_of_mainline() {
    assert_shares(
        Link::i2c(256),
        |traffic| traffic.i2c_clocks,
        MAINLINE_I2C_CLOCKS,
        |limit| limit,
    );
}

#[test]
fn spi_stays_within_twice_that() {
    for clock_khz in [1_000, 10_000] {
        let link = Link::spi(Framing::DcLine, 4096, clock_khz);
        assert_shares(
            link,
            |traffic| traffic.spi_clocks,
            MAINLINE_SPI_CLOCKS,
            |limit| (2.0 * limit).min(1.03),
        );
    }
}
