// SPDX-License-Identifier: GPL-2.0-only

//! Framing on each bus, and what it costs in clocks.

use crate::host::{hex, run, Host};
use emulator::{Delivery, Event, Traffic};

fn written(host: &Host) -> Vec<u8> {
    host.breaks_nothing().ram().into_iter().flatten().collect()
}

#[test]
fn framing_decides_which_bytes_are_commands_and_which_data() {
    for (bus, steps) in [
        ("I2c", "i2c 00 81 55, i2c 40 80 40"),
        ("I2c", "i2c 80 81 80 55 C0 80 40 40"),
        ("I2c", "i2c 00 81, i2c 00, i2c 00 55, i2c 40 80, i2c C0 40"),
        // 0 10000001, 0 01010101, 1 10000000, 1 01000000, and four bits over.
        ("Spi3", "spi 40 95 70 14 0F"),
        // The bits over at the end of a frame do not start the next one.
        ("Spi3", "spi 40 FF, spi 2A E0 28 1F"),
        // The same four words, and four NOPs to fill nine bytes.
        ("Spi3", "spi 40 95 70 14 07 1B 8D C6 E3"),
        ("Spi4", "81, 55, data 80 40"),
        ("Parallel8080", "81 55, data 80 40"),
        ("Parallel6800", "81 55, data 80 40"),
    ] {
        let host = run(&format!("ssd1306-128x64 {bus} ready: {steps}"));
        let found = (host.contrast(), written(&host));
        assert_eq!(found, (0x55, vec![0x80, 0x40]), "{steps}");
    }
}

#[test]
fn a_parallel_byte_is_latched_when_its_strobe_ends() {
    // The levels are those of CS#, D/C, WR# or E, and RD# or R/W#.
    for (bus, levels, latched) in [
        ("8080", "0 1 0 1; 0 1 1 1", 1),
        ("8080", "0 1 1 1; 0 1 0 1", 0),
        ("8080", "1 1 0 1; 1 1 1 1", 0),
        ("8080", "0 1 0 1; 1 1 0 1; 1 1 1 1", 1),
        ("8080", "0 1 0 1; 0 1 1 1; 0 1 1 1; 1 1 1 1", 1),
        ("6800", "0 1 1 0; 0 1 0 0", 1),
        ("6800", "0 1 0 0; 0 1 1 0", 0),
        ("6800", "1 1 1 0; 1 1 0 0", 0),
    ] {
        let mut host = run(&format!("ssd1309-2.42 Parallel{bus} ready"));
        for levels in levels.split(';') {
            host.then(&format!("lines {levels} 5A"));
        }
        assert_eq!(written(&host), vec![0x5A; latched], "{bus}: {levels}");
    }
}

#[test]
fn a_cut_frame_delivers_only_whole_words() {
    for (bus, arrived) in [("Spi4", 3), ("Spi3", 2)] {
        let mut host = run(&format!("ssd1306-128x64 {bus} ready"));
        host.event(Event::Dc(true));
        host.event(Event::SpiBytes {
            bytes: hex("FF*9"),
            delivery: Delivery::CutAfter(3),
        });
        assert_eq!(written(&host), vec![0xFF; arrived], "{bus}");
    }
}

#[test]
fn traffic_is_counted_in_clocks() {
    for (bus, i2c_clocks, spi_clocks, dc_changes) in [
        // Each message has a start, an address, a control byte and a stop.
        ("I2c", 3 * (1 + 9 + 9 + 1) + 13 * 9, 0, 0),
        ("Spi4", 0, 13 * 8, 2),
        ("Spi3", 0, 13 * 9, 0),
        ("Parallel8080", 0, 0, 2),
    ] {
        let host = run(&format!("ssd1306-128x64 {bus} ready: data 00*10, 81 7F"));
        let expected = Traffic {
            messages: 3,
            command_bytes: 3,
            data_bytes: 10,
            i2c_clocks,
            spi_clocks,
            dc_changes,
        };
        assert_eq!(host.traffic(), expected, "{bus}");
    }
}

#[test]
fn only_what_arrived_costs_clocks() {
    for (script, clocks) in [
        ("ssd1309-2.42: cut / 00 E3 E3", 11),
        ("ssd1309-2.42: cut 00 E3 / E3", 29),
        ("ssd1309-2.42: read", 11),
        ("sh1107-128x128: read", 20),
    ] {
        assert_eq!(run(script).traffic().i2c_clocks, clocks, "{script}");
    }
}

#[test]
fn the_status_byte_names_the_chip_and_tells_if_the_display_is_off() {
    for (script, status) in [
        ("x140-ch1120 ready", Some(0x60)),
        ("x140-ch1120 ready: draw, AF", Some(0x20)),
        ("x140-ch1120 ready: unplug", None),
        ("x140-ch1120 vdd", None),
        ("sh1107-128x128 ready", Some(0x47)),
        ("x140-ssd1320 ready", None),
    ] {
        assert_eq!(run(script).status_byte(), status, "{script}");
    }
}
