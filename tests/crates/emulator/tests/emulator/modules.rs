// SPDX-License-Identifier: GPL-2.0-only

//! Each module, started with its vendor's values.

use crate::host::{pattern, run, Host};
use emulator::{Bus, Chip, Evidence, Module, Upright};

/// Names, start-up commands, and the first RAM column on the glass; then the commands and the
/// column for a turn of 180 degrees.
type Vendor = (&'static str, &'static str, usize, &'static str, usize);

#[rustfmt::skip]
const VENDORS: &[Vendor] = &[
    ("kseom09101-4 nb-104-0085 ssd1306-128x32",
     "A8 1F, D3 00, 40, A1, C8, DA 02, 81 8F, D5 80, D9 F1, DB 40, 8D 14", 0, "A0, C0", 0),
    ("ssd1309-2.42",
     "FD 12, A8 3F, D3 00, 40, A1, C8, DA 12, 81 32, D5 A0, D9 F1", 0, "A0, C0", 0),
    ("x140-ch1120 ch1120-160x160",
     "A8 9F, D3 00, A2 00, A0, C8, DA 00, 81 DF, AD 00, BA", 0, "A1, C0", 0),
    ("x140-ssd1320 ssd1320-160x160",
     "A8 9F, D3 00, A2 00, A0, C8, DA 12, 81 DF, D5 11, D9 72, DB 20, BC 1E, AD 00, BF",
     0, "A1, C0", 0),
    ("ssd1306-128x64", "A8 3F, A1, C8, DA 12, 81 CF, D5 80, D9 F1, DB 40, 8D 14", 0, "A0, C0", 0),
    ("ssd1306-96x16", "A8 0F, A1, C8, DA 02, 81 AF, D9 F1, DB 20, 8D 14", 0, "A0, C0", 32),
    ("ssd1306-64x48", "A8 2F, A1, C8, DA 12, 81 CF, D9 22, DB 00, 8D 14", 32, "A0, C0", 32),
    ("ssd1306-64x32", "A8 1F, A1, C8, DA 12, 81 CF, D9 22, DB 00, 8D 14", 32, "A0, C0", 32),
    ("ssd1306-72x40", "A8 27, A1, C8, DA 12, 81 AF, AD 30, 8D 14", 28, "A0, C0", 28),
    ("ssd1315-128x64", "A8 3F, A1, C8, DA 12, 81 7F, D5 90, DB 30, AD 10, 8D 14", 0, "A0, C0", 0),
    ("ssd1309-128x64", "A8 3F, A1, C8, DA 12, 81 6F, D5 A0, D9 D3, DB 20", 0, "A0, C0", 0),
    ("ssd1305-128x32", "A8 1F, A1, C8, DA 12, 81 CF", 4, "A0, C0", 0),
    ("ssd1305-128x32", "A8 3F, D3 20, A1, C8, DA 12", 4, "A0, C0, D3 00", 0),
    ("ssd1305-128x64", "A8 3F, A1, C8, DA 12, 81 32", 0, "A0, C0", 4),
    ("ssd1307-128x39", "A8 26, A1, C0, DA 12", 0, "A0, C8", 0),
    ("ssd1316-128x32", "A8 1F, A1, C0, DA 12, 81 45, 8D 15", 0, "A0, C8", 0),
    ("sh1106-128x64", "A8 3F, A1, C8, DA 12, 81 FF, AD 8B, 32, DB 35", 2, "A0, C0", 2),
    ("sh1106-72x40", "A8 27, D3 0C, A1, C8, DA 12, AD 8B, 33, DB 28", 30, "A0, C0, D3 34", 30),
    ("ch1116-128x64", "A8 3F, A1, C8, DA 12, AD 8B", 0, "A0, C0", 4),
    ("sh1107-64x128", "A8 7F, D3 60, A0, C0, 81 2F, D5 51, DB 35", 0, "A1, C8", 0),
    ("sh1107-80x128", "A8 4F, D3 68, A0, C0, 81 6F, D5 91, DB 3F, AD 8A", 0, "A1, C8, D3 18", 0),
    ("sh1107-128x128", "A8 7F, D3 00, A0, C0, 81 2F, D5 50, DB 35", 0, "A1, C8", 0),
    // In grey, and so without the maker's A3 01. mono.rs has its listing as it is.
    ("ch1120-128x128", "A8 7F, D3 90, A0, C0, DA 00, 81 C8, D5 00, 93 02, D8 02, D9 1F, DB 3F, AD 02",
     0, "A1, C8, D3 10", 32),
    ("ch1120-128x160", "A8 7F, D3 90, A0, C0, DA 00, 81 8F, D5 1F, 93 02, D8 01, D9 0F, AD 02",
     0, "A1, C8, D3 10", 0),
    ("ssd1320-160x32", "A8 1F, D3 60, A1, C0, DA 12, 81 5A, D5 C2, D9 22, DB 30, AD 10",
     0, "A0, C8, D3 40", 0),
    ("ssd1320-128x72", "A8 47, D3 2C, A0, C8, DA 32, 81 DF, D5 11, AD 00", 32, "A1, C0, D3 74", 0),
    ("ssd1322-256x64", "CA 3F, A0 14 11, C1 9F, B3 91, B1 E2, B4 A0 FD, BB 1F, BE 07",
     112, "A0 06 11", 112),
    ("ssd1322-128x64", "CA 3F, A0 16 11, C1 9F, B3 91, B1 F2, BB 1F", 112, "A0 04 11", 112),
    ("ssd1325-128x64", "A8 3F, A2 4C, A0 50, 81 70, 86, AD 02, B2 51, B1 55, BE 1C",
     0, "A0 43, A2 04", 0),
    ("ssd1327-128x128", "A8 7F, A0 53, 81 80, AB 01, B3 00, BC 08, BE 07, D5 62", 0, "A0 40", 0),
    ("ssd1327-96x96", "A8 5F, A2 20, A0 51, 81 53", 16, "A0 42, A2 60", 16),
    ("ssd1327-128x96", "A8 5F, A2 20, A0 51, 81 77, B1 31, B3 B1", 0, "A0 42, A2 60", 0),
    ("zjy-m150", "A8 7F, A0 53, B5 03", 0, "A0 40", 0),
    ("ssd1362-256x64", "A8 3F, A0 43, 81 9F, AD 8E, B1 22, B3 A0, BD 01, BE 07", 0, "A0 50", 0),
    ("oel1m0033", "A8 3F, A0 C3, AD 9E, B1 22, B3 A0, BD 00, BE 05", 0, "A0 D0", 0),
    ("ssd1363-256x128",
     "B3 30, CA 7F, A2 20, A0 32 00, B4 32 0C, BA 03, B9, AD 90, B1 74, BB 0C, B6 C8, BE 04, A9",
     32, "A0 20 00, A2 80", 32),
    ("ch1115-128x64", "82 00, A1, A2, A8 3F, C8, D5 A0, D9 22, DB 40, 31, AD 8B", 0, "A0, C0", 0),
    ("ssd1331-96x64", "A8 3F, A0 72, 81 91, 82 50, 83 7D, 87 06, AD 8E, B1 31, B3 F0, BB 3A",
     0, "A0 60", 0),
    ("ssd1351-128x128", "FD B1, CA 7F, A2 00, A0 74, C1 C8 80 C8, B3 F1, B1 32, B6 01",
     0, "A0 66", 0),
    ("ssd1351-128x96", "FD B1, CA 7F, A2 00, A0 74, A1 60", 0, "A0 66, A1 00", 0),
    ("ssd1351-128x96", "FD B1, CA 5F, A2 00, A0 74", 0, "A0 66", 0),
    ("sh1122-256x64", "A8 3F, A0, C0, AD 81", 0, "A1, C8, 60", 0),
    ("ssd1333-176x176", "CA AF, A0 74", 0, "A0 66", 0),
    ("ssd1357-64x128", "CA 7F, A0 60 00, C1 32 29 53", 32, "A0 72 00", 32),
];

fn each_module() -> impl Iterator<Item = (Module, &'static Vendor)> {
    VENDORS.iter().flat_map(|vendor| {
        (vendor.0.split(' ')).map(move |name| (Module::named(name).unwrap(), vendor))
    })
}

/// Powers up in the modules' order, with the pattern from RAM column `first`.
fn start(module: &Module, bus: Bus, commands: &str, first: usize) -> Host {
    let name = module.name.as_str();
    let mut host = run(&format!(
        "{name} {bus:?} vdd vcc res: +vdd, 20ms, reset, 300ms, AE, {commands}"
    ));
    let high_nibble_first = matches!(
        name,
        "ssd1322-256x64" | "ssd1327-96x96" | "ssd1327-128x96" | "sh1122-256x64"
    );
    let sideways = name.starts_with("ch1120-128x");
    host.write_ram(high_nibble_first, |column, row| {
        match column.checked_sub(first) {
            None => 0,
            Some(column) if sideways => pattern(row, column),
            Some(column) if name == "ssd1322-128x64" => pattern(column / 2, row),
            Some(column) => pattern(column, row),
        }
    });
    host.then("+vcc, 100ms, AF");
    host
}

#[test]
fn every_module_is_in_the_table() {
    for module in Module::all() {
        let listed = each_module().any(|(listed, _)| listed == module);
        assert!(listed, "{}", module.name);
    }
}

#[test]
fn vendor_values_give_an_upright_picture_on_every_bus() {
    for (module, &(_, commands, column, ..)) in each_module() {
        for &bus in &module.buses {
            let mut host = start(&module, bus, commands, column);
            host.shows(pattern);
            host.then("AE, 50ms, -vcc, 500ms, -vdd").shows(|_, _| 0);
        }
    }
}

#[test]
fn turned_values_give_the_picture_upside_down() {
    for (module, &(_, commands, _, turn, column)) in each_module() {
        let commands = format!("{commands}, {turn}");
        start(&module, module.buses[0], &commands, column)
            .shows(|x, y| pattern(module.width - 1 - x, module.height - 1 - y));
    }
}

#[test]
fn the_wisevision_listing_turns_the_picture_and_does_not_mirror_it() {
    let mut host = run("x140-ssd1320 ready: A1, C8, 25 01, 20 01, 21 00 9F, 22 00 4F");
    // The listing sends its picture row by row, and each row fills one SEG line.
    let grey = |x, y| pattern(x, y) as u8 & 15;
    let row = |y| (0..80).map(move |x| grey(2 * x, y) | (grey(2 * x + 1, y) << 4));
    host.send(true, &(0..160).flat_map(row).collect::<Vec<_>>());
    host.then("AF").shows(|x, y| pattern(y, 159 - x));
}

#[test]
fn a_vendors_flips_without_its_addressing_give_a_mirror_image() {
    for (name, commands) in [
        ("x140-ssd1320", "A1, C8"),
        ("x140-ch1120", "A1, C8"),
        ("ssd1320-160x32", "A8 1F, D3 60, A0, C0"),
    ] {
        run(&format!("{name} ready: {commands}, draw, AF")).shows(|x, y| pattern(159 - x, y));
    }
}

#[test]
fn only_these_modules_lack_an_outside_driver() {
    let resting_on = |kind| {
        let modules = Module::all()
            .into_iter()
            .filter(|module| module.source.kind == kind);
        Vec::from_iter(modules.map(|module| module.name)).join(" ")
    };
    assert_eq!(
        resting_on(Evidence::Drawing),
        "ch1120-128x128 ssd1320-160x32"
    );
    assert_eq!(
        resting_on(Evidence::Inference),
        "x140-ch1120 x140-ssd1320 ssd1307-128x39 ch1120-128x160 ch1120-160x160 ssd1320-160x160"
    );
}

#[test]
fn glass_is_dark_without_its_voltages_reference_current_or_pwm() {
    for (script, remedy) in [
        ("ssd1306-128x64 ready", "8D 14"),
        ("ssd1306-72x40 ready: 8D 14", "AD 30"),
        ("ssd1307-128x39 pwm ready", "+pwm"),
        ("zjy-m150 ready", "B5 03"),
        ("zjy-m150 ready: B5 01", "B5 03"),
        ("oel1m0033 ready", "AD 9E"),
        ("oel1m0033 ready: AD 9E, BD 01", "BD 00"),
        ("ssd1363-256x128 ready", "AD 90"),
    ] {
        let mut host = run(script);
        host.then("A5, AF").shows(|_, _| 0);
        host.then("AE").then(remedy).then("AF").shows(|_, _| 15);
    }
}

#[test]
fn a_module_that_cannot_exist_is_refused_with_the_reason() {
    for (width, upright, reason) in [
        (128, Upright::new(1, 32, 0, &[]), "does not fit 128 SEG"),
        (0, Upright::new(0, 32, 0, &[]), "does not fit 128 SEG"),
        (128, Upright::new(0, 65, 0, &[]), "does not fit 64 rows"),
        (128, Upright::new(0, 16, 0, &[]), "row 16 is not scanned"),
        (128, Upright::new(0, 32, 0, &[0xFD]), "no opcode FD"),
        (128, Upright::new(0, 32, 0, &[0xDA]), "DA lacks arguments"),
    ] {
        let error = Module::custom(Chip::Ssd1306, width, 32, upright).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
    let error = Module::named("ssd1306").unwrap_err().to_string();
    assert!(error.contains("ssd1306-128x64"), "{error}");
}
