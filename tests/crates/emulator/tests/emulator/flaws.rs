// SPDX-License-Identifier: GPL-2.0-only

//! Modules that start late, never acknowledge, or have a clone for a chip.

use crate::host::{pattern, run};
use emulator::{Kind::*, Pixel};

const MS: u64 = 1_000_000;
const START: &str = "AE, A1, C8, 8D 14, draw, 100ms, AF";

#[test]
fn a_reset_circuit_holds_the_chip_after_each_power_up() {
    for (steps, released) in [
        ("held=2000:", 2000),
        ("held=2000 vdd: 5ms, +vdd", 2005),
        ("held=2500 lone: 5ms, +vcc", 2505),
        ("held=250 vdd: +vdd, 300ms, -vdd, 1ms, +vdd", 551),
        ("held=250: 300ms, brownout", 550),
        ("held=250: unplug, 300ms, replug", 550),
    ] {
        let host = run(&format!("sh1106-128x64 {steps}"));
        assert_eq!(host.held_until_ns(), released * MS, "{steps}");
        assert!(!host.acknowledges_at(released * MS - 1), "{steps}");
        assert!(host.acknowledges_at(released * MS), "{steps}");
        assert_eq!(host.status_byte(), None, "{steps}");
    }
}

#[test]
fn only_a_chip_that_is_there_and_running_acknowledges() {
    for (steps, acknowledges) in [
        (":", true),
        (": brownout", true),
        (": unplug", false),
        (": unplug, brownout", false),
        ("vdd:", false),
        ("res: -res", false),
    ] {
        let host = run(&format!("ssd1306-128x64 {steps}"));
        assert_eq!(host.acknowledges_at(0), acknowledges, "{steps}");
    }
}

#[test]
fn a_host_that_is_refused_knows_it_and_must_start_properly_later() {
    let mut host = run("ssd1306-128x64 held=2000 vdd: +vdd, cut / 00 AE, 2000ms");
    (host.clone().then("81 7F")).breaks(&[SetupBeforeDisplayOff]);
    (host.clone().then("AE, 8D 14, AF")).breaks(&[UndefinedRamShown]);
    host.then(START).shows(pattern);
}

#[test]
fn a_held_chip_ignores_spi_and_the_host_is_not_blamed() {
    let mut host = run("ssd1306-128x64 Spi4 held=2000 vdd vbat res: +vdd, 1ms, reset");
    host.then("AE, A1, C8, 8D 14, 20 00, data 00*1024, +vbat, 100ms, AF, 2000ms");
    host.then("21 00 7F, 22 00 07, data FF").shows(|_, _| 0);
    host.then("20 02").then(START).shows(pattern);
}

#[test]
fn a_chip_that_is_let_go_inside_a_command_reads_its_arguments_as_opcodes() {
    let host = run("ssd1306-128x64 Spi4 held=250: AE, 81, 250ms, A7");
    assert!(host.breaks_nothing().inverted());
}

#[test]
fn a_reset_circuit_acts_after_a_short_drop_too() {
    let host = run("ssd1306-128x64 held=1 vdd: +vdd, 1ms, AE, 81 10, -vdd, 1ms, +vdd");
    assert_eq!(host.breaks_nothing().contrast(), 0x7F);
}

#[test]
fn a_reset_circuit_excuses_no_wait_of_the_chips_own() {
    run("ssd1327-128x128 Spi4 held=2000 vdd: +vdd, 299ms, AE").breaks(&[TrafficTooEarly]);
}

#[test]
fn a_module_that_never_acknowledges_still_hears() {
    let mut host = run("sh1106-128x64 mute ready: A1, C8, draw, AF");
    host.shows(|x, y| pattern(x + 2, y));
    assert!(!host.acknowledges_at(u64::MAX));
    assert_eq!(host.then("read").status_byte(), None);
}

#[test]
fn a_clone_shows_a_picture_only_without_what_it_fails_with() {
    for bus in ["I2c", "Spi4", "Spi3", "Parallel8080"] {
        run(&format!("ssd1306-128x64 {bus} clone ready: {START}")).shows(pattern);
    }
    for steps in ["i2c 80 E3", "20 00, draw", "41", "data 00"] {
        let mut host = run(&format!("ssd1306-128x64 clone ready: {START}, {steps}"));
        assert!(host.violation_kinds().contains(&BeyondClone), "{steps}");
        host.shows_pixels(|_, _| Pixel::Undefined);
        host.then("20 02, 40, draw")
            .shows_pixels(|x, y| Pixel::Mono(pattern(x, y) & 1 != 0));
    }
}

#[test]
fn a_clones_host_is_not_blamed_for_a_fault() {
    for steps in [
        "lose 0, B0 00 10, data 00",
        "cut 00 81 / 7F, B0 00 10, data 00",
        "B0 00 10, foreign-data FF, data 00",
        "foreign 20 00 41, B0 00 10, data 00",
    ] {
        run(&format!("ssd1306-128x64 clone ready: {START}, {steps}")).breaks_nothing();
    }
}
