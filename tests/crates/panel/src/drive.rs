// SPDX-License-Identifier: GPL-2.0-only

//! Grey tables, the chips' own pins, and the default drive values.

use crate::{
    panel::{
        chip::greys::{Greys, TableFlaw, TableForm},
        wire::{Framing, Link},
    },
    support::{
        chips::{for_each_chip_and_seed, Pair},
        image::Image,
        rig::Rig,
    },
};
use emulator::{Bus, Chip, Delivery, Depth, Gpio};
use fastrand::Rng;

/// Widths that reach well into the chip's range.
fn random_widths(greys: &Greys, random: &mut Rng) -> Vec<u8> {
    let most = greys.max_width / greys.widths as u8;
    let least = (most - 1).max(greys.min_step);
    let mut width = 0;
    (0..greys.widths)
        .map(|_| {
            width += random.u8(least..=most);
            width
        })
        .collect()
}

#[test]
fn a_grey_table_is_in_force_through_updates_faults_and_blanking() {
    for_each_chip_and_seed(4, |pair, random| {
        let has_no_known_table = matches!(pair.emulated, Chip::Sh1122 | Chip::Ssd1333);
        assert_eq!(
            pair.driver.greys.is_none(),
            pair.emulated.depth() == Depth::Mono || has_no_known_table
        );
        let Some(greys) = &pair.driver.greys else {
            return;
        };
        let (mut specimen, widths) = (pair.random(random), random_widths(greys, random));
        specimen.config.drive.greys = Some(
            greys
                .table(widths.iter().map(|width| u32::from(*width)))
                .unwrap(),
        );
        // There, commands pad each transfer.
        let mut rig = match specimen.module.buses.contains(&Bus::Spi3) && random.bool() {
            true => Rig::bare(&specimen, Link::spi(Framing::NineBitPacked, 900, 4000)),
            false => Rig::around(&specimen, random),
        };
        let mut image = Image::noise(rig.config.glass.size, random);
        for round in 0..6 {
            match round {
                2 => rig.panel.forget(),
                3 => rig.panel.power().down().unwrap(),
                4 => {
                    let (victim, keep) = (
                        rig.board().transfers + random.usize(..3),
                        random.usize(30..90),
                    );
                    rig.panel.forget();
                    rig.board().saboteur = Box::new(move |number, len| match number == victim {
                        true => Delivery::CutAfter(keep % len),
                        false => Delivery::Whole,
                    });
                }
                _ => drop(image.scribble(random)),
            }
            rig.present(&image);
            rig.assert_shows(&image);
            assert_eq!(rig.emulator().grey_table(), Some(&widths[..]));
        }

        // The other chips' data sheets do not say how a table changes the length of a row.
        if matches!(
            pair.emulated,
            Chip::Ch1120 | Chip::Ssd1322 | Chip::Ssd1325 | Chip::Ssd1327 | Chip::Ssd1331
        ) {
            let ours = 1e6 / f64::from(rig.config.frame_micros());
            assert!((ours / rig.emulator().frame_rate().unwrap() - 1.0).abs() < 0.02);
        }
        if let TableForm::Steps { row_period } = greys.form {
            assert!(rig.emulator().arguments(row_period).unwrap()[0] >= widths[14] + 10);
        }
    });
}

#[test]
fn a_table_that_breaks_a_rule_of_its_chip_is_refused() {
    let flaw = |chip, widths: Vec<u32>| {
        Pair::of(chip)
            .driver
            .greys
            .as_ref()
            .unwrap()
            .table(widths.into_iter())
            .err()
    };
    let step = |from, to, min, max| Some(TableFlaw::Step { from, to, min, max });
    assert_eq!(flaw(Chip::Ssd1327, (0..15).collect()), None);
    assert_eq!(
        flaw(Chip::Ssd1327, (0..16).collect()),
        Some(TableFlaw::Count {
            found: 16,
            needed: 15
        })
    );
    assert_eq!(
        flaw(Chip::Ssd1327, (50..65).collect()),
        Some(TableFlaw::TooLong { width: 64, max: 63 })
    );
    assert_eq!(
        flaw(Chip::Ssd1327, (0..15).rev().collect()),
        step(14, 13, 1, 63)
    );
    assert_eq!(flaw(Chip::Ssd1325, (8..23).collect()), step(0, 8, 0, 7));
    assert_eq!(flaw(Chip::Ssd1351, (0..63).collect()), step(0, 1, 2, 180));
}

#[test]
fn each_pin_of_each_chip_can_start_a_converter_in_good_time() {
    for_each_chip_and_seed(2, |pair, random| {
        let pins = Rig::lit(pair, random).0.emulator().gpios().len();
        assert_eq!(
            pair.driver
                .gpios
                .as_ref()
                .map_or(0, |gpios| gpios.count.into()),
            pins
        );
        for pin in 0..pins {
            let mut specimen = pair.common();
            specimen.config.drive.converter_pin = Some(pin as u8);
            let mut rig = Rig::bare(&specimen, Link::spi(Framing::DcLine, 4096, 4000));
            for _ in 0..2 {
                rig.show();
                assert!(rig.board().now_ns >= 100_000_000);
                let high = rig
                    .emulator()
                    .gpios()
                    .iter()
                    .map(|gpio| *gpio == Gpio::High);
                assert!(high.eq((0..pins).map(|other| other == pin)));
                rig.panel.forget();
            }
            rig.panel.power().down().unwrap();
            assert_eq!(rig.emulator().gpios()[pin], Gpio::Low);
            rig.assert_no_violation();
        }
    });
}

fn lit_by_default(chip: Chip) -> Rig {
    let mut rig = Rig::bare(&Pair::of(chip).common(), Link::i2c(256));
    rig.show();
    rig
}

#[test]
fn the_ssd1327_refreshes_at_over_100_hz() {
    assert!(
        lit_by_default(Chip::Ssd1327)
            .emulator()
            .frame_rate()
            .unwrap()
            > 100.0
    );
}

#[test]
fn the_ch1120_gets_the_drive_values_that_are_known_to_work() {
    let mut rig = lit_by_default(Chip::Ch1120);
    let values = [0x93, 0xd8, 0xd9].map(|opcode| rig.emulator().arguments(opcode).unwrap()[0]);
    assert_eq!(values, [0x02, 0x02, 0x1f]);
}
