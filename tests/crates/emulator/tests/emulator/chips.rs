// SPDX-License-Identifier: GPL-2.0-only

//! Each chip's opcodes, buses, waits and frame rate.

use crate::host::{hex, run, Host};
use emulator::{Bus::*, Chip, Chip::*, Kind, Module};
use std::collections::BTreeSet;

fn on(chip: Chip, rest: &str) -> Host {
    let module = (Module::all().into_iter()).find(|module| module.chip == chip && module.reset_pin);
    run(&format!("{} {rest}", module.unwrap().name))
}

/// Opcodes and ranges of them, each with `/N` if it takes N arguments.
fn opcodes(chip: Chip) -> String {
    let mono = "81/1 A0-A1 A4-A7 A8/1 AE-AF C0 C8 D3/1 D5/1 D9/1 DB/1";
    let solomon = format!("{mono} 00-17 20/1 21-22/2 2E-2F 40-66 A3/2 B0-B4 DA/1 E3");
    let rows_64 = format!("{solomon} 67-7F B5-B7");
    let ssd1306 = "18-1F 23/1 26-27/6 29-2A/5 D6/1";
    let sino = format!("{mono} 00-17 AD/1 B0-B7 E0 E3 EE");
    let square = format!("{mono} 20/1 21-22/2 A2/1 AD/1 D8/1 DA/1");
    let windowed = "15/2 75/2 A1-A2/1 A4-A7 AE-AF B1/1 B3/1 BE/1";
    let grey = format!("{windowed} 81/1 A0/1 A8/1");
    let later = "AB/1 B5-B6/1 B9 FD/1";
    let colour = format!("{windowed} 5C-5D B6/1 B9 BB/1 C1/3 C7/1 CA/1 FD/1");
    match chip {
        Ssd1305 => format!("{rows_64} 18-1F 26-27/4 29-2A/5 82/1 91-93/4 AB/3 AC AD/1 D8/1 E0 EE"),
        Ssd1306 => format!("{rows_64} {ssd1306} 8D/1"),
        Ssd1306b => format!("{rows_64} {ssd1306} 8D/1 2C-2D/6 AD/1"),
        Ssd1307 => format!("{solomon} {ssd1306}"),
        Ssd1309 => format!("{rows_64} 18-1F 26-27/7 29-2A/7 2C-2D/7 DC/1 FD/1"),
        Ssd1315 => format!("{rows_64} 23/1 26-27/6 29-2A/7 2C-2D/6 8D/1 AD/1 D6/1"),
        Ssd1316 => format!("{solomon} 18-1F 23/1 26-27/7 29-2A/7 2C-2D/7 8D/1 AD/1 D6/1"),
        Sh1106 => format!("{sino} 18-1F 30-33 40-7F DA/1"),
        Sh1107 => format!("{sino} 20-21 B8-BF DC/1"),
        Ch1115 => format!("{sino} 18-1F 23/1 24/2 26-27/3 28-2B 2E-33 40-7F 82/1 A2-A3 D6-D7 DC/1"),
        Ssd1363 => {
            format!("{windowed} 5C-5D A0/2 A9 AD/1 B4/2 B6/1 B8/15 B9 BA-BB/1 C1/1 CA/1 FD/1")
        }
        Ch1120 => format!(
            "{square} 00-14 23/2 24-27/5 28-29 2B 2C-2D/4 2E-2F 5A 92-93/1 99/3 A3/1 AC/1 B0/1 \
             B8/15 BA DC-DE/1 E0-E3 EB/1 EE FD/2"
        ),
        Ssd1320 => format!("{square} 25/1 40-7F BC/1 BE/15 BF FD/1"),
        Ssd1322 => {
            format!("{windowed} {later} 00 5C-5D A0/2 A8/2 A9 B4/2 B8/15 BB/1 C1/1 C7/1 CA/1 D1/2")
        }
        Ssd1325 => {
            format!("{grey} 23/1 24/5 25/6 26/3 2E-2F 84-86 AD/1 B0/1 B2/1 B4/1 B8/8 BC/1 BF/1 E3")
        }
        Ssd1327 => format!("{grey} {later} 26-27/7 2E-2F 84-86 B2 B8/15 BB BC/1 D5/1"),
        Ssd1362 => format!("{grey} {later} 23/1 A3/2 AD/1 B8/15 BC-BD/1"),
        Ssd1331 => format!(
            "{grey} 21/7 22/10 23/6 24-25/4 26/1 27/5 2E-2F 82-83/1 87/1 8A-8C/1 AB/5 AC AD/1 \
             B0/1 B8/32 B9 BB/1 BC-BD E3 FD/1"
        ),
        Sh1122 => format!("{mono} 00-17 30-7F AD/1 B0/1 DC/1 E0 E3 EE"),
        Ssd1333 => format!("{colour} A0/1"),
        Ssd1357 => format!("{colour} 96/5 9E-9F A0/2 B8/63"),
        Ssd1351 => format!(
            "{windowed} {later} 5C-5D 96/5 9E-9F A0/1 AD B0 B2/3 B4/3 B8/63 BB/1 C1/3 C7/1 CA/1 \
             D1 E3"
        ),
    }
}

#[test]
fn each_chip_has_its_own_opcodes_and_no_others() {
    for chip in Chip::ALL {
        let ready = on(chip, "Spi4 ready");
        let arguments_are_data = ready.arguments_are_data();
        // A byte at the wrong D/C level shows whether the command still waits for an argument.
        let broken_by = |opcode: u8, count: usize, kind| {
            let mut host = ready.clone();
            host.send(false, &[opcode]);
            host.send(arguments_are_data, &vec![0; count]);
            if kind == Kind::MissingArguments {
                host.send(!arguments_are_data, &[0xAE]);
            }
            host.violation_kinds().contains(&kind)
        };
        let mut listed = BTreeSet::new();
        for word in opcodes(chip).split_whitespace() {
            let (range, count) = word.split_once('/').unwrap_or((word, "0"));
            let (range, count) = (hex(&range.replace('-', " ")), count.parse().unwrap());
            for opcode in range[0]..=range[range.len() - 1] {
                listed.insert(opcode);
                let waits = |count| broken_by(opcode, count, Kind::MissingArguments);
                let right = !waits(count) && (count == 0 || waits(count - 1));
                assert!(right, "{chip:?} {opcode:02X} takes {count} arguments");
            }
        }
        for opcode in 0..=u8::MAX {
            let known = !broken_by(opcode, 0, Kind::UnknownOpcode);
            assert_eq!(known, listed.contains(&opcode), "{chip:?} {opcode:02X}");
        }
    }
}

#[test]
fn some_chips_lack_i2c_or_three_wire_spi() {
    let lacking = |bus| {
        let chips = Chip::ALL.into_iter();
        Vec::from_iter(chips.filter(|chip| !chip.buses().contains(&bus)))
    };
    assert_eq!(
        lacking(I2c),
        [Ssd1322, Ssd1325, Ssd1331, Ssd1351, Ssd1333, Ssd1357]
    );
    assert_eq!(lacking(Spi3), [Ssd1305, Ssd1325, Ssd1331]);
}

#[test]
fn each_chip_has_its_own_reset_timing() {
    // In microseconds: VDD to reset, the pulse, and from there to the first command.
    for (chips, least) in [
        (&[Ssd1305, Ssd1306, Ssd1309, Ssd1316][..], [0, 3, 0]),
        (&[Ssd1325, Ssd1331], [0, 3, 0]),
        (&[Ssd1315, Ssd1320], [20_000, 3, 0]),
        (&[Sh1106, Sh1107, Ch1115, Sh1122], [0, 10, 2]),
        (&[Ch1120], [20_000, 10, 2]),
        (&[Ssd1322, Ssd1327], [1_000, 100, 298_900]),
        (&[Ssd1351], [1_000, 2, 298_998]),
    ] {
        for &chip in chips {
            let start = |[before, pulse, after]: [u32; 3]| {
                let steps = format!("+vdd, {before}us, -res, {pulse}us, +res, {after}us, AE");
                on(chip, &format!("vdd res: {steps}"))
            };
            start(least).breaks_nothing();
            for hurried in (0..3).filter(|&wait| least[wait] > 0) {
                let mut waits = least;
                waits[hurried] -= 1;
                waits[2] += u32::from(hurried < 2);
                assert_ne!(start(waits).violations(), [], "{chip:?} {waits:?}");
            }
        }
    }
}

#[test]
fn the_frame_rate_follows_the_clock_the_phases_and_the_multiplex_ratio() {
    for (chip, commands, hertz) in [
        (Ssd1305, "", 104.),
        (Ssd1306, "", 107.),
        (Ssd1306, "A8 1F", 214.),
        (Ssd1306, "D5 F1", 535e3 / 2. / 54. / 64.),
        (Ssd1306, "D9 F1", 370e3 / 66. / 64.),
        (Ssd1309, "", 102.),
        (Ssd1315, "", 104.),
        (Ssd1316, "", 101.),
        (Sh1106, "", 104.),
        (Sh1106, "D5 F0", 156.),
        (Sh1107, "", 104.),
        (Ch1120, "", 102.),
        (Ch1120, "D5 2F", 4400e3 * 1.2475 / 4. / 135. / 160.),
        (Ch1120, "BA, 93 02, D9 1F", 4400e3 / 2. / 136. / 160.),
        (Ssd1320, "", 106.),
        (Ssd1320, "D5 43", 2550e3 / 8. / 75. / 160.),
        (Ssd1322, "", 110.),
        (Ssd1325, "", 106.),
        (Ssd1325, "B2 4A", 53.),
        (Ssd1327, "", 113.),
        (Ssd1327, "B3 01", 57.),
        (
            Ssd1327,
            "B8 1 2 3 4 5 6 7 8 9 A B C D E 3F",
            595e3 / 76. / 128.,
        ),
        (Ssd1331, "", 102.),
        (Ssd1351, "", 74.),
    ] {
        let host = on(chip, &format!("ready: {commands}"));
        let rate = host.breaks_nothing().frame_rate().unwrap();
        assert!((rate - hertz).abs() < 0.5, "{chip:?} {commands}: {rate}");
    }
    assert_eq!(on(Ssd1362, "ready").frame_rate(), None);
}
