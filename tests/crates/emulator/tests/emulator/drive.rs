// SPDX-License-Identifier: GPL-2.0-only

//! Grey tables, drive values and the chips' own GPIOs.

use crate::host::run;
use emulator::{Gpio::*, Kind};

fn load(opcode: &str, widths: &[u8]) -> String {
    widths
        .iter()
        .fold(opcode.into(), |text, width| format!("{text} {width:X}"))
}

#[test]
fn a_rising_table_is_in_force_until_the_linear_one_or_a_reset() {
    for (module, opcode, levels, least_step, linear) in [
        ("x140-ch1120", "B8", 15, 1, "BA"),
        ("x140-ssd1320", "BE", 15, 1, "BF"),
        ("ssd1327-128x128", "B8", 15, 1, "B9"),
        ("ssd1362-256x64", "B8", 15, 1, "B9"),
        ("ssd1363-256x128", "B8", 15, 1, "B9"),
        ("ssd1331-96x64", "B8", 32, 1, "B9"),
        ("ssd1351-128x128", "B8", 63, 2, "B9"),
        ("ssd1357-64x128", "B8", 63, 1, "B9"),
    ] {
        let mut widths = Vec::from_iter((0..levels).map(|level| level * least_step));
        let mut host = run(&format!("{module} ready"));
        for undo in [linear, "reset, AE"] {
            host.then(&load(opcode, &widths)).breaks_nothing();
            assert_eq!(host.grey_table(), Some(&widths[..]), "{module}");
            assert_eq!(host.then(undo).grey_table(), None, "{module}");
        }
        widths[7] -= 1;
        host.then(&load(opcode, &widths))
            .breaks(&[Kind::BadDriveValues]);
    }
}

#[test]
fn the_ssd1322_takes_up_its_table_on_a_second_command() {
    let widths = Vec::from_iter((1..=15).map(|level| level * 12));
    let mut host = run("ssd1322-256x64 ready");
    assert_eq!(host.then(&load("B8", &widths)).grey_table(), None);
    assert_eq!(host.then("00").grey_table(), Some(&widths[..]));
    assert_eq!(host.then("B9").breaks_nothing().grey_table(), None);
}

#[test]
fn the_ssd1325_takes_steps_and_not_widths() {
    let host = run("ssd1325-128x64 ready: B8 01 11 22 32 43 54 65 76");
    let widths = [1, 2, 3, 5, 7, 9, 12, 15, 19, 23, 28, 33, 39, 45, 52];
    assert_eq!(host.breaks_nothing().grey_table(), Some(&widths[..]));
}

#[test]
fn the_ch1120_takes_the_drive_values_that_are_known_to_work() {
    let values = |commands| {
        let host = run(&format!("x140-ch1120 ready: {commands}, draw, AF"));
        [0x93, 0xD8, 0xD9].map(|opcode| host.breaks_nothing().arguments(opcode).unwrap()[0])
    };
    assert_eq!(values(""), [0x1A, 2, 2]);
    assert_eq!(values("BA, 93 02, D8 02, D9 1F"), [2, 2, 0x1F]);
    assert_eq!(values("BA, 93 02, D8 01, D9 0F"), [2, 1, 0x0F]);
}

#[test]
fn gpios_are_low_after_reset_and_take_two_bits_each() {
    for (module, command, states) in [
        ("ssd1306-128x64", "", &[][..]),
        ("ssd1309-2.42", "DC 03", &[High]),
        ("ssd1322-256x64", "B5 0D", &[Input, High]),
        ("ssd1327-128x128", "B5 00", &[Floating]),
        ("ssd1362-256x64", "B5 0B", &[High, Low]),
        ("ssd1351-128x128", "B5 03", &[High, Floating]),
    ] {
        let mut host = run(&format!("{module} ready: {command}"));
        assert_eq!(host.breaks_nothing().gpios(), states, "{module}");
        assert_eq!(host.then("reset").gpios(), vec![Low; states.len()]);
    }
}
