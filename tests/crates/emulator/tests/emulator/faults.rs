// SPDX-License-Identifier: GPL-2.0-only

//! What a fault does to the chip, what it excuses, and what it does not.

use crate::host::{pattern, run, Host};
use emulator::{Kind::*, Module, Pixel};
use std::collections::BTreeSet;

const LIT: &str = "ssd1309-2.42 ready: A1, C8, draw, AF";

/// Every register of an SSD1306 that bears on the picture, and then the picture.
const REWRITE_0_91: &str = "2E, 23 00, D6 00, A3 00 20, A8 1F, D3 00, 40, A1, C8, DA 02, A4, A6, \
                            8D 14, 20 02, draw, AF";

#[test]
fn a_cut_command_takes_what_comes_next_for_its_arguments() {
    let mut host = run(LIT);
    host.then("cut 00 81 / 10, A7").shows(pattern);
    assert_eq!(host.contrast(), 0xA7);
}

#[test]
fn bytes_read_out_of_step_are_excused_until_both_sides_agree_again() {
    // The chip reads A8 81, which is out of range, and then FF, which is no opcode.
    let mut host = run(LIT);
    host.then("cut 00 A8 / 3F, 81 FF").breaks_nothing();
    assert_eq!(host.multiplex(), 2);
    host.then("A8 3F").shows(pattern);
    host.then("FF").breaks(&[UnknownOpcode]);
}

#[test]
fn a_fault_excuses_only_what_it_caused() {
    for (steps, kinds) in [
        // A cut between commands, or in data, leaves nothing waiting.
        ("cut 00 A6 / A4, FF", &[UnknownOpcode][..]),
        ("cut 40 00 / 00, A8 00", &[ArgumentOutOfRange]),
        // E3 as an argument selects page mode.
        ("cut 00 20 / 00, E3, 21 00 7F", &[]),
        (
            "cut 00 20 / 00, E3, 20 02, 21 00 7F",
            &[WrongAddressingMode],
        ),
        // A host that cannot reach the chip must still be able to switch it off.
        ("cut / 00 AE, -vcc", &[]),
        ("cut 00 81 / 7F, AE, -vcc", &[]),
        ("cut / 00 E3, -vcc", &[]),
        ("cut / 00 E3, E3, -vcc", &[SupplyOffWhileDisplayOn]),
        ("cut / 40 00, -vcc", &[SupplyOffWhileDisplayOn]),
        ("cut / 00 AE, AF, -vcc", &[SupplyOffWhileDisplayOn]),
        // The host cannot know that the chip was away, but a reset ends that.
        ("unplug, replug, 21 00 7F, AF", &[]),
        ("unplug, replug, reset, AE, AF", &[UndefinedRamShown]),
        ("unplug, A8 00", &[ArgumentOutOfRange]),
        ("unplug, 81, replug, FF", &[]),
    ] {
        run("ssd1309-2.42 vcc ready: draw, +vcc, 100ms, AF")
            .then(steps)
            .breaks(kinds);
    }
}

#[test]
fn a_command_ends_a_cut_one_where_arguments_are_data() {
    let mut host = run("ssd1351-128x128 Spi4 ready: C7");
    host.event(emulator::Event::SpiBytes {
        bytes: vec![0x05],
        delivery: emulator::Delivery::Refused,
    });
    host.then("C7 03").breaks_nothing();
    assert_eq!(host.arguments(0xC7), Some(&[3][..]));
}

#[test]
fn an_unplugged_module_comes_back_with_nothing() {
    let mut host = run(LIT);
    host.then("81 10, unplug, draw, AF").shows(|_, _| 0);
    host.then("replug").shows(|_, _| 0);
    assert_eq!(host.contrast(), 0x7F);
    host.then("AF").shows_pixels(|_, _| Pixel::Undefined);
    host.then("A1, C8, draw").shows(pattern);
}

fn never_reset(seed: u64) -> Host {
    run(&format!("kseom09101-4 seed={seed}"))
}

#[test]
fn a_chip_that_was_never_reset_needs_every_register_set() {
    let start = |seed, commands: &str| {
        let mut host = never_reset(seed);
        host.then("AE").then(commands);
        host
    };
    for seed in 0..16 {
        start(seed, REWRITE_0_91).shows(pattern);
    }
    let upright = start(0, REWRITE_0_91).glass();
    for needed in [
        "2E,", "23 00,", "D6 00,", "A8 1F,", "D3 00,", "40,", "A1,", "C8,", "DA 02,", "A4,", "A6,",
        "8D 14,", "20 02,",
    ] {
        let caught = (0..16)
            .map(|seed| start(seed, &REWRITE_0_91.replace(needed, "")))
            .any(|host| !host.violations().is_empty() || host.glass() != upright);
        assert!(caught, "{needed}");
    }
}

#[test]
fn a_seed_always_gives_the_same_chip() {
    let state = |seed| {
        let host = never_reset(seed);
        (host.contrast(), host.multiplex(), host.start_line())
    };
    assert_eq!(state(1), state(1));
    assert_ne!(state(1), state(2));
}

#[test]
fn an_inherited_lock_swallows_display_off() {
    let mut hosts = (0..16).map(|seed| run(&format!("ssd1309-2.42 seed={seed}")));
    let locked = hosts.find(|host| host.locked()).unwrap();
    (locked.clone().then("AE, FD 12, 81 7F")).breaks(&[SetupBeforeDisplayOff]);
    (locked.clone().then("AE, FD 12, AE, 81 7F")).breaks_nothing();
}

#[test]
fn noise_is_silent_and_a_rewrite_with_the_display_on_mends_it() {
    let mut host = never_reset(0);
    let upright = host.then("AE").then(REWRITE_0_91).glass();
    let (mut hit, mut visible) = (BTreeSet::new(), 0);
    for _ in 0..200 {
        hit.insert(host.then("noise").last_noise().unwrap());
        visible += usize::from(host.glass() != upright);
        host.then(REWRITE_0_91).shows(pattern);
    }
    assert!(hit.is_superset(&[0x20, 0x2F, 0x81, 0x8D, 0xA8, 0xAE].into()));
    assert!(visible > 50, "{visible}");
}

#[test]
fn no_stream_of_bytes_makes_the_emulator_panic() {
    for (index, module) in Module::all().iter().enumerate() {
        let mut host = run(&format!("{} seed={index}", module.name));
        for message in 0..400 {
            let [shape, _] = pattern(index, message).to_le_bytes();
            let bytes = (0..shape % 8).map(|at| pattern(index * 8 + usize::from(at), message));
            host.send(
                shape >= 128,
                &Vec::from_iter(bytes.map(|word| (word >> 8) as u8)),
            );
            if shape % 64 == 0 {
                host.then("noise, 100ms");
                assert_eq!(host.glass().width(), module.width);
            }
        }
        assert!(host.violation_kinds().contains(&UnknownOpcode));
    }
}
