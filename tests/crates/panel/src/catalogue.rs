// SPDX-License-Identifier: GPL-2.0-only

//! Each list of modules or of chips agrees with the emulator's.
//!
//! Whether a module's other properties give an upright picture is for the boot tests to show.

use crate::support::chips::{Pair, PAIRS};
use emulator::{Bus, Chip, Depth, Evidence, Module};
use harness::project_path;
use std::{collections::BTreeMap, fs};

const NODES: &str = "dt-bindings/modules";
const DRIVER: &str = "driver/description/modules.rs";
const IDS: &str = "driver/ids.rs";
const OVERLAYS: &str = "dt-bindings/overlays/modules.txt";
const MANUAL: &str = "docs/panels.md";

fn read(path: &str) -> String {
    fs::read_to_string(project_path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// A file's lines, without comments and without those that are then empty.
fn lines_of(path: &str, comment: &str) -> Vec<String> {
    let text = read(path);
    let lines = text.lines().map(|line| line.split(comment).next().unwrap());
    let lines = lines.map(str::trim).filter(|line| !line.is_empty());
    lines.map(String::from).collect()
}

/// The rows of the manual's table that has this first heading, as cells by their headings.
fn table(first_heading: &str) -> Vec<BTreeMap<String, String>> {
    let (manual, start) = (read(MANUAL), format!("| {first_heading} |"));
    let lines = manual.lines().skip_while(|line| !line.starts_with(&start));
    let mut rows = lines.take_while(|line| line.starts_with('|')).map(|line| {
        let cells = line.trim_matches('|').split('|');
        cells.map(|cell| cell.trim().to_owned())
    });
    let headings = rows.next().expect("the manual has that table");
    let rows = rows.skip(1).map(|row| headings.clone().zip(row).collect());
    rows.collect()
}

/// The list in `place` must have each of the expected names once, and no other.
#[track_caller]
fn assert_lists(place: &str, mut listed: Vec<String>, expected: impl Iterator<Item = String>) {
    let mut missing = Vec::new();
    for name in expected {
        match listed.iter().position(|other| *other == name) {
            Some(at) => drop(listed.remove(at)),
            None => missing.push(name),
        }
    }
    assert!(
        missing.is_empty() && listed.is_empty(),
        "{place} lacks {missing:?}, and has {listed:?} too many"
    );
}

#[track_caller]
fn assert_lists_every_module(place: &str, listed: Vec<String>) {
    let emulated = Module::all().into_iter().map(|module| module.name);
    assert_lists(place, listed, emulated);
}

/// The driver treats the SSD1306B as an SSD1306.
fn pair_for(chip: Chip) -> Pair {
    Pair::of(match chip {
        Chip::Ssd1306b => Chip::Ssd1306,
        other => other,
    })
}

fn compatible_of(chip: Chip) -> String {
    let name = pair_for(chip).emulated.name().to_lowercase();
    let vendor = match &name[..2] {
        "ch" => "chipwealth",
        "sh" => "sinowealth",
        _ => "solomon",
    };
    format!("{vendor},{name}")
}

#[test]
fn every_module_has_a_node_with_its_chip_and_its_size() {
    let files = fs::read_dir(project_path(NODES)).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    assert_lists_every_module(NODES, files.map(|file| file.replace(".dtsi", "")).collect());

    for module in Module::all() {
        let path = format!("{NODES}/{}.dtsi", module.name);
        let node = lines_of(&path, "//");
        let has = |line: &str| node.iter().any(|other| other == line);
        // A node gives the size before its rotation.
        let (width, height) = match has("rotation = <90>;") || has("rotation = <270>;") {
            true => (module.height, module.width),
            false => (module.width, module.height),
        };
        for line in [
            format!("compatible = \"{}\";", compatible_of(module.chip)),
            format!("solomon,width = <{width}>;"),
            format!("solomon,height = <{height}>;"),
        ] {
            assert!(has(&line), "{path} lacks {line}");
        }
    }
}

#[test]
fn the_driver_knows_every_module_by_name() {
    let source = lines_of(DRIVER, "//").concat();
    let (_, list) = source.split_once("= modules![").unwrap();
    let (list, _) = list.split_once(']').unwrap();
    let names = list.split('"').skip(1).step_by(2).map(String::from);
    assert_lists_every_module(DRIVER, names.collect());
}

#[test]
fn the_overlays_offer_every_module_on_just_its_buses() {
    let lines = lines_of(OVERLAYS, "#");
    let rows = || {
        lines
            .iter()
            .map(|line| Vec::from_iter(line.split_whitespace()))
    };
    assert_lists_every_module(OVERLAYS, rows().map(|row| row[0].into()).collect());

    for row in rows() {
        let [name, i2c, spi, ..] = row[..] else {
            panic!("{OVERLAYS}: {row:?} is too short")
        };
        let module = Module::named(name).unwrap();
        assert_eq!(
            [i2c != "-", spi != "-"],
            [Bus::I2c, Bus::Spi4].map(|bus| module.buses.contains(&bus)),
            "{OVERLAYS}: whether {name} has I2C and SPI"
        );
        let highest_hz = 1000 * pair_for(module.chip).driver.buses.spi_max_khz;
        assert!(
            spi == "-" || spi.parse::<u32>().unwrap() <= highest_hz,
            "{OVERLAYS}: the chip of {name} takes at most {highest_hz} Hz"
        );
    }
}

#[test]
fn the_manual_says_what_each_modules_picture_rests_on() {
    let rows = table("Modules");
    let mut listed = Vec::new();
    for row in &rows {
        for link in row["Modules"].split(", ") {
            let (name, target) = link[1..].split_once(']').unwrap();
            assert_eq!(target, format!("(../{NODES}/{name}.dtsi)"));
            let (kind, source) = (&row["The picture rests on"], &row["Source"]);
            listed.push(format!("{name} | {kind} | {source}"));
        }
    }
    let emulated = Module::all().into_iter().map(|module| {
        let kind = match module.source.kind {
            Evidence::OutsideDriver => "an outside driver",
            Evidence::Drawing => "a drawing",
            Evidence::Inference => "inference",
        };
        format!("{} | {kind} | {}", module.name, module.source.name)
    });
    assert_lists(MANUAL, listed, emulated);
}

#[test]
fn every_chip_has_host_tests_a_module_and_a_compatible() {
    let modules = Module::all();
    for chip in Chip::ALL {
        let (name, pair) = (chip.name(), pair_for(chip));
        assert_eq!(pair.driver.name, pair.emulated.name());
        let has_module = modules.iter().any(|module| module.chip == chip);
        assert!(has_module, "the emulator has no module with the {name}");
    }

    let mut ids = lines_of(IDS, "//");
    let old_names = ["fb\"", "fb-i2c\""];
    ids.retain(|line| line.contains("\" => ") && !old_names.iter().any(|end| line.contains(end)));
    let expected = PAIRS.iter().map(|pair| {
        let compatible = compatible_of(pair.emulated).replace(',', "\", \"");
        format!("\"{compatible}\" => {};", pair.driver.name)
    });
    assert_lists(IDS, ids, expected);
}

/// A chip's cells in the manual's table, each with its heading.
fn cells_of(
    Pair {
        driver, emulated, ..
    }: Pair,
) -> [(&'static str, String); 6] {
    let pixels = match emulated.depth() {
        Depth::Mono => "mono",
        Depth::Grey => "grey",
        Depth::Colour => "colour",
    };
    let buses = [(Bus::I2c, "I2C"), (Bus::Spi4, "SPI4"), (Bus::Spi3, "SPI3")];
    let buses = buses
        .iter()
        .filter(|(bus, _)| emulated.buses().contains(bus));
    let buses: Vec<_> = buses.map(|(_, name)| *name).collect();
    let megahertz = f64::from(driver.buses.spi_max_khz) / 1000.0;
    let scrolls = driver.scroller.as_ref().map_or("no", |_| "yes");

    let common = driver.common_glass;
    let mut glass = format!("{}x{}", common.size.width, common.size.height);
    for (name, offset) in [
        ("column", common.column_offset),
        ("COM offset", common.com_offset),
    ] {
        if offset != 0 {
            glass += &format!(", {name} {offset}");
        }
    }
    [
        ("Compatible", format!("`{}`", compatible_of(emulated))),
        ("Pixels", pixels.into()),
        ("Serial buses", buses.join(", ")),
        ("SPI MHz", megahertz.to_string()),
        ("Scrolls", scrolls.into()),
        ("Default glass", glass),
    ]
}

#[test]
fn the_manual_describes_every_chip() {
    let (rows, chips) = (table("Compatible"), PAIRS.map(cells_of));
    let headings = chips[0].each_ref().map(|(heading, _)| *heading);
    let listed = rows
        .iter()
        .map(|row| headings.map(|heading| &*row[heading]).join(" | "));
    let expected = chips
        .into_iter()
        .map(|cells| cells.map(|(_, cell)| cell).join(" | "));
    assert_lists(MANUAL, listed.collect(), expected);
}
