// SPDX-License-Identifier: GPL-2.0-only

//! Faults that no bus reports.

use crate::host::{pattern, run};
use emulator::{Kind::*, Pixel};

const LIT: &str = "ssd1306-128x64 Spi4 ready: A1, C8, 8D 14, draw, 20 00, AF";

/// For each kind of chip: a board, and a lawful life from reset to power-down.
#[rustfmt::skip]
const LIVES: &[(&str, &str)] = &[
    ("ssd1306-96x16 Spi4 vbat res",
     "AE, 2E, A8 0F, A1, DA 02, 81 AF, 20 00, 8D 14, 21 00 7F, 22 00 01, data 00*256, +vbat, \
      100ms, AF, 21 02 03, 22 01 01, data 01 02, 26 00 00 00 01 00 FF, 2F, 2E, 20 02, B0 00 10, \
      data 03, AE, 8D 10, -vbat"),
    ("sh1106-72x40 Spi4 res",
     "AE, A8 00, AD 8B, B0 0F 17, data 01, 00 18, data 02, 0F 10, data 03, 02 18, data 04"),
    ("ssd1351-128x128 Spi4 vcc res",
     "FD 12, FD B1, AE, A2 00, A0 74, C1 C8 80 C8, 15 00 01, 75 00 00, 5C, data 01 02 03 04, \
      B1 32, 5C, data 05 06"),
    ("ch1120-128x128 Spi4 res",
     "AE, FD 2A 52, 81 21, AC 01, A3 01, 20 01, B0 05, 10, 02, data 01 02, B0 22, 11, 00, data 03"),
];

#[test]
fn a_module_that_lost_power_is_right_only_once_it_is_set_up_again() {
    let mut host = run(LIT);
    host.then("81 10, brownout").shows(|_, _| 0);
    assert!(host.acknowledges_at(0) && !host.display_on());
    assert_eq!(host.contrast(), 0x7F);
    assert!(host.ram().iter().all(Option::is_none));
    host.then("21 00 7F, 22 00 07, data FF*8, AF")
        .shows(|_, _| 0);
    host.then("8D 14").breaks_nothing();
    assert_eq!(host.glass().pixel(0, 0), Pixel::Undefined);
    host.then("draw").shows(|x, y| pattern(127 - x, 63 - y));
    host.then("A1, C8, draw").shows(pattern);
    host.then("20 02, 21 00 7F").breaks(&[WrongAddressingMode]);
}

#[test]
fn a_lost_byte_of_data_shifts_all_that_follows_until_the_window_is_set() {
    let mut host = run(LIT);
    host.then("21 00 03, 22 00 00, lose 1, data 01 02 03 04, data 05 06 07 08");
    assert_eq!(host.ram()[..4], [6, 7, 8, 5].map(Some));
    host.then("21 00 03, data 01 02 03 04").breaks_nothing();
    assert_eq!(host.ram()[..4], [1, 2, 3, 4].map(Some));
}

#[test]
fn a_lost_byte_of_a_command_puts_the_chip_out_of_step() {
    let host = run(&format!("{LIT}, lose 0, 81 A7"));
    assert!(host.breaks_nothing().inverted());
    let host = run(&format!("{LIT}, lose 1, 81 10, A7"));
    assert!(!host.breaks_nothing().inverted());
    assert_eq!(host.contrast(), 0xA7);
    let host = run("ssd1351-128x128 Spi3 ready: lose 1, C7 03, A7");
    assert!(host.breaks_nothing().inverted());
    assert_eq!(host.arguments(0xC7), Some(&[15][..]));
}

#[test]
fn a_lawful_host_is_blamed_for_no_lost_byte() {
    for (board, life) in LIVES {
        let start = run(&format!("{board}: reset"));
        let traffic = start.clone().then(life).breaks_nothing().traffic();
        for count in 0..traffic.command_bytes + traffic.data_bytes {
            let mut host = start.clone();
            host.then(&format!("lose {count}, {life}")).breaks_nothing();
            assert_eq!(host.traffic(), traffic);
        }
    }
}

#[test]
fn a_lawful_host_is_blamed_for_no_loss_of_power_or_foreign_write() {
    for (board, life) in LIVES {
        let steps: Vec<_> = life.split(',').collect();
        for (before, after) in (0..steps.len()).map(|at| steps.split_at(at)) {
            let mut start = run(&format!("{board}: reset"));
            start.then(&before.join(","));
            for fault in [
                "brownout",
                "foreign-data 55*7",
                "foreign AF",
                "foreign 81",
                "foreign 20 01 21 00 03 22 00 00",
                "foreign 0F 1F 2F FF",
            ] {
                (start.clone().then(fault).then(&after.join(","))).breaks_nothing();
            }
        }
    }
}

#[test]
fn a_foreign_write_changes_ram_the_pointer_the_mode_and_registers() {
    let mut host = run(LIT);
    let traffic = host.then("21 00 7F, 22 00 07").traffic();
    host.then("foreign 81 10 20 01, foreign-data 01 02");
    assert_eq!((host.contrast(), host.traffic()), (0x10, traffic));
    let ram = host.then("data 03").breaks_nothing().ram();
    assert_eq!([ram[0], ram[128], ram[256]], [1, 2, 3].map(Some));

    let host = run("ssd1351-128x128 ready: foreign C7, foreign-data 03");
    assert_eq!(host.breaks_nothing().arguments(0xC7), Some(&[3][..]));
    let host = run("ssd1306-128x64 res: -res, foreign 81 10");
    assert_eq!(host.breaks_nothing().contrast(), 0x7F);
}

#[test]
fn a_silent_fault_excuses_only_what_it_caused() {
    for (steps, kinds) in [
        ("lose 0, 20 02, B0", &[][..]),
        ("lose 1, 81 10, 20 02, B0", &[]),
        ("lose 0, 81 10, B0", &[WrongAddressingMode]),
        ("lose 0, data 00, B0", &[WrongAddressingMode]),
        ("lose 1, 81 10, E3, FF", &[UnknownOpcode]),
        ("lose 0, AE, 8D 10", &[]),
        ("lose 0, A6, 8D 10", &[PumpSwitchedWhileDisplayOn]),
        ("foreign FF A8 00", &[]),
        ("foreign 20 02, 21 00 7F", &[]),
        ("foreign 20 02, 20 00, B0", &[WrongAddressingMode]),
        ("foreign 81 10, A8 00", &[ArgumentOutOfRange]),
        ("brownout, A8 00", &[ArgumentOutOfRange]),
    ] {
        run(LIT).then(steps).breaks(kinds);
    }
}
