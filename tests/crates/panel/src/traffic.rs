// SPDX-License-Identifier: GPL-2.0-only

//! The clocks that typical pictures cost, beside mainline's.

use crate::{
    panel::{
        geometry::{Orientation, Size},
        wire::{Framing, Link},
    },
    support::{chips::Pair, image::Image, rig::Rig},
};
use emulator::{Chip, Traffic};
use workloads::{Moment, Workload, FRAMES, SEEDS, WORKLOADS};

/// Mainline sends all 1,024 bytes of a fully damaged frame; a boot test confirms it.
const MAINLINE_I2C_CLOCKS: f64 = 9236.0;
const MAINLINE_SPI_CLOCKS: f64 = 8192.0;

fn new_rig(link: Link) -> Rig {
    Rig::bare(&Pair::of(Chip::Ssd1306).common(), link)
}

fn present(rig: &mut Rig, workload: &Workload, seed: u64, frame: usize) -> Traffic {
    let size = rig.config.glass.size;
    let canvas = (workload.draw)(Moment {
        width: size.width,
        height: size.height,
        seed,
        frame,
    });
    let image = Image::from_fn(size, |x, y| canvas.xrgb(x, y));
    rig.present(&image);
    rig.assert_shows(&image);
    rig.emulator().traffic()
}

fn mean_clocks(mut rig: Rig, workload: &Workload, seed: u64, clocks: fn(Traffic) -> u64) -> f64 {
    let mut total = |frame| clocks(present(&mut rig, workload, seed, frame));
    let first = total(0);
    ((1..=FRAMES).map(total).max().unwrap() - first) as f64 / FRAMES as f64
}

fn assert_shares(
    rig: impl Fn() -> Rig,
    clocks: fn(Traffic) -> u64,
    mainline: f64,
    limit: fn(f64) -> f64,
) {
    let mut over = Vec::new();
    for workload in &WORKLOADS {
        let by_seed = SEEDS.map(|seed| mean_clocks(rig(), workload, seed, clocks) / mainline);
        let share = by_seed.iter().sum::<f64>() / SEEDS.len() as f64;
        if share > limit(workload.limit) {
            over.push(format!("{}: {by_seed:.3?}", workload.name));
        }
    }
    assert!(over.is_empty(), "too costly: {over:?}");
}

fn assert_i2c_shares(rig: impl Fn() -> Rig) {
    let clocks = |traffic: Traffic| traffic.i2c_clocks;
    assert_shares(rig, clocks, MAINLINE_I2C_CLOCKS, |limit| limit);
}

#[test]
fn i2c_stays_within_its_share_of_mainline() {
    assert_i2c_shares(|| new_rig(Link::i2c(256)));
}

#[test]
fn the_shares_hold_wherever_an_earlier_scroll_has_stopped() {
    let scroll = named("text scrolls by 1 pixel");
    for rows in (1..64).step_by(5) {
        println!("after {rows} rows");
        assert_i2c_shares(|| {
            let mut rig = new_rig(Link::i2c(256));
            for frame in 0..=rows {
                present(&mut rig, scroll, 0, frame);
            }
            rig
        });
    }
}

#[test]
fn spi_stays_within_twice_that() {
    for clock_khz in [1_000, 10_000] {
        let link = Link::spi(Framing::DcLine, 4096, clock_khz);
        assert_shares(
            || new_rig(link),
            |traffic| traffic.spi_clocks,
            MAINLINE_SPI_CLOCKS,
            |limit| (2.0 * limit).min(1.03),
        );
    }
}

fn named(word: &str) -> &'static Workload {
    let is_meant = |workload: &&Workload| workload.name.contains(word);
    WORKLOADS.iter().find(is_meant).unwrap()
}

/// Checks the workloads with these words in their names. The clocks include the link's set-up time.
fn assert_limits(chip: Chip, link: Link, limits: &[(&str, u32)]) {
    let total = |word, seed| {
        let mut rig = Rig::bare(&Pair::of(chip).common(), link);
        present(&mut rig, named(word), seed, 0);
        let first = rig.board().clocks;
        for frame in 1..=FRAMES {
            present(&mut rig, named(word), seed, frame);
        }
        rig.board().clocks - first
    };
    let mean = |word| {
        SEEDS.map(|seed| total(word, seed)).iter().sum::<u32>() / (SEEDS.len() * FRAMES) as u32
    };
    let means = limits
        .iter()
        .map(|(word, limit)| (word, mean(word), *limit));
    let over: Vec<_> = means.filter(|(_, mean, limit)| mean > limit).collect();
    assert!(over.is_empty(), "too costly: {over:?}");
}

#[test]
fn grey_glass_is_cut_into_tall_bands_and_strips() {
    let limits = [
        ("clock", 1399),
        ("four lines", 1175),
        ("ball", 1415),
        ("10-pixel", 4270),
        ("graph", 8950),
        ("ticker", 5018),
        ("grey text", 1860),
    ];
    assert_limits(Chip::Ssd1327, Link::i2c(256), &limits);
}

#[test]
fn so_is_glass_with_two_bytes_to_a_column() {
    let link = Link::spi(Framing::DcLine, 4096, 10_000);
    assert_limits(Chip::Ssd1322, link, &[("clock", 2230), ("graph", 19_250)]);
    assert_limits(Chip::Ssd1351, link, &[("ball", 4860), ("graph", 31_800)]);
}

/// docs/panels.md gives these figures.
#[test]
fn a_quarter_turn_makes_a_scroll_of_the_square_glass_costly() {
    let scroll = named("log scrolls by a 10-pixel line");
    let clocks = [0, 1, 2].map(|quarters| {
        let mut rig = Rig::bare(&Pair::of(Chip::Ch1120).common(), Link::i2c(256));
        rig.turn(Orientation::turned(quarters));
        let mut present = |frame| {
            let canvas = (scroll.draw)(Moment {
                width: 160,
                height: 160,
                seed: SEEDS[0],
                frame,
            });
            rig.present(&Image::from_fn(Size::new(160, 160), |x, y| {
                canvas.xrgb(x, y)
            }))
        };
        present(0);
        (1..=FRAMES).map(present).sum::<u32>() / FRAMES as u32
    });
    println!("{clocks:?}");
    assert!(
        clocks[0] == clocks[2] && clocks[1] > 10 * clocks[0],
        "{clocks:?}"
    );
}
