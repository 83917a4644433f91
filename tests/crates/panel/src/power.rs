// SPDX-License-Identifier: GPL-2.0-only

//! The power order, on every arrangement of supplies.

use crate::{
    panel::power::{Fault, Supply},
    support::{
        board::random_link,
        chips::{for_each_chip_and_seed, Pair},
        image::Image,
        rig::{supply_choices, Rig},
    },
};
use emulator::{Board, Bus, Chip, Supplies};
use fastrand::Rng;

fn rig_with(pair: Pair, supplies: Supplies, random: &mut Rng) -> Rig {
    let board = Board {
        supplies,
        reset_wired: random.bool(),
        seed: random.u64(..),
        ..Board::new(Bus::Spi4)
    };
    Rig::new(
        &pair.common(),
        random_link(pair.emulated.buses(), random),
        board,
    )
}

#[test]
fn a_panel_is_detected_lit_and_darkened_in_order() {
    for_each_chip_and_seed(4, |pair, random| {
        for supplies in supply_choices(&pair.common()) {
            let mut rig = rig_with(pair, supplies, random);
            rig.panel.power().take_over(false, |_| ()).unwrap();
            let image = Image::noise(rig.config.glass.size, random);
            for _ in 0..2 {
                assert!(!rig.emulator().lit() && !rig.board().any_supply_on());
                rig.present(&image);
                rig.assert_shows(&image);
                rig.panel.power().down().unwrap();
            }
            rig.assert_no_violation();
        }
    });
}

#[test]
fn a_supply_that_fails_leaves_all_off() {
    for_each_chip_and_seed(2, |pair, random| {
        let supplies = supply_choices(&pair.common())[2];
        let panel_supply = if pair.driver.pump.is_some() {
            Supply::Vbat
        } else {
            Supply::Vcc
        };
        for broken in [Supply::Vdd, panel_supply] {
            let mut rig = rig_with(pair, supplies, random);
            rig.board().broken_supply = Some((broken, true));
            assert_eq!(rig.panel.show(rig.look), Err(Fault::Supply(broken, ())));
            assert!(!rig.board().any_supply_on());

            rig.board().broken_supply = None;
            let image = Image::noise(rig.config.glass.size, random);
            rig.present(&image);
            rig.assert_shows(&image);
        }
    });
}

#[test]
fn the_display_comes_on_100_ms_after_a_vdd_that_feeds_the_whole_module() {
    for_each_chip_and_seed(2, |pair, random| {
        let mut rig = rig_with(pair, harness::supplies::VDD, random);
        for _ in 0..2 {
            let vdd_rose_ns = rig.board().now_ns;
            rig.show();
            // Display-on is the last thing that was sent.
            assert!(rig.emulator().time_ns() - vdd_rose_ns >= 100_000_000);
            rig.panel.power().down().unwrap();
        }
        rig.assert_no_violation();
    });
}

#[test]
fn without_supplies_nothing_is_waited_for() {
    let mut rig = rig_with(
        Pair::of(Chip::Ssd1306),
        Supplies::ALWAYS_ON,
        &mut Rng::with_seed(0),
    );
    rig.show();
    rig.panel.power().down().unwrap();
    assert!(
        rig.board().now_ns < 1_000_000,
        "{} ns on the board's own clock",
        rig.board().now_ns
    );
}

#[test]
fn the_refresh_rate_is_the_emulators() {
    for_each_chip_and_seed(3, |pair, random| {
        let (mut rig, _) = Rig::lit(pair, random);
        let ours = 1e6 / f64::from(rig.config.frame_micros());
        if let Some(emulated) = rig.emulator().frame_rate() {
            assert!(
                (ours / emulated - 1.0).abs() < 0.02,
                "{}: {ours} Hz, not {emulated}",
                pair.driver.name
            );
        }
    });
}
