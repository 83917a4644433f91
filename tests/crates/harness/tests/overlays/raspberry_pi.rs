// SPDX-License-Identifier: GPL-2.0-only

//! The Pi's overlays and their parameters.

use crate::boards::{overlay, Board, PI_3, PI_4, VENDOR_PI_4, VENDOR_PI_5};
use crate::firmware::dtoverlay;
use crate::modules::{expect_module, modules_on, needs_reset_line};
use crate::schema::{expect_no_new_complaints, expect_valid_panels};
use crate::tools::fdtoverlay;
use crate::tree::Node;
use harness::{project_path, Module};
use std::fs;

const BUSES: [(&str, &str, &str); 2] = [("i2c", "i2c1", "oled@3c"), ("spi", "spi", "oled@0")];

/// A board's tree after these `dtoverlay=` lines.
#[track_caller]
pub fn configured(board: &Board, lines: &[&str]) -> Node {
    let mut tree = Node::load(board);
    for line in lines {
        dtoverlay(&mut tree, line).unwrap_or_else(|error| panic!("{line}: {error}"));
    }
    tree
}

fn without_phandles(node: &Node) -> Node {
    let mut node = node.clone();
    node.visit(&mut |node| {
        node.properties.remove("phandle");
        node.children.sort_by(|a, b| a.name.cmp(&b.name));
    });
    node
}

#[test]
fn fdtoverlay_gives_the_common_module_just_as_the_firmware_does() {
    for board in [&PI_3, &PI_4, &VENDOR_PI_4] {
        for (bus, label, panel) in BUSES {
            let name = format!("ssd13xx-{bus}");
            let tree = Node::load(&fdtoverlay(board, &[&overlay("raspberrypi", &name)]));
            let common = Module::named("ssd1306-128x64").unwrap();
            assert_eq!(tree.labelled(label).text("status"), "okay");
            expect_module(&tree, tree.labelled(label).at(panel), &common);
            assert!(without_phandles(&tree) == without_phandles(&configured(board, &[&name])));
        }
    }
}

#[test]
fn the_merged_trees_are_valid() {
    for board in [&PI_3, &PI_4] {
        let plain = ["ssd13xx-i2c", "ssd13xx-spi"].map(|name| overlay("raspberrypi", name));
        let full = [
            "ssd13xx-i2c,x140-ch1120,addr=0x3d",
            "ssd13xx-spi,ssd1309-2.42,cs=1,no_dc",
        ];
        let merged = [
            fdtoverlay(board, &[&plain[0], &plain[1]]),
            configured(board, &full).save(),
        ];
        // SPI0 has properties that its binding lacks, which shows once it is enabled.
        let base = Node::load(board);
        let spi = base.at("__symbols__").text("spi").to_owned();
        let merged = merged.map(|tree| {
            let mut tree = Node::load(&tree);
            tree.at_mut(&spi)
                .properties
                .retain(|name, _| !name.starts_with("dma"));
            tree.save()
        });
        expect_no_new_complaints(board, &merged);
    }
}

#[test]
fn naming_a_module_is_enough() {
    let mut trees = Vec::new();
    for (bus, label, panel) in BUSES {
        for module in modules_on(bus) {
            let tree = configured(&PI_3, &[&format!("ssd13xx-{bus},{}", module.name)]);
            let panel = tree.labelled(label).at(panel);
            if let Some(vcc) = expect_module(&tree, panel, &module) {
                assert_eq!(tree.gpio(vcc, "gpio", "gpio"), Some([23, 0]));
            }
            let reset = (bus == "spi" || needs_reset_line(&module)).then_some([25, 1]);
            assert_eq!(
                tree.gpio(panel, "reset-gpios", "gpio"),
                reset,
                "{}",
                module.name
            );
            let dc = (bus == "spi").then_some([24, 0]);
            assert_eq!(tree.gpio(panel, "dc-gpios", "gpio"), dc);
            trees.push(tree.save());
        }
    }
    expect_valid_panels(&trees);
}

#[test]
fn parameters_overrule_the_module_in_any_order() {
    let parameters = "addr=0x3d,speed=100000,rotation=0,reset_pin=4,vcc_pin=17,brightness=9,\
        col_offset=2,com_offset=0";
    for line in [
        format!("ssd13xx-i2c,ch1120-128x128,{parameters}"),
        format!("ssd13xx-i2c,sh1106-72x40,{parameters},ch1120-128x128"),
    ] {
        let tree = configured(&PI_4, &[&line]);
        let (bus, panel) = (tree.labelled("i2c1"), tree.labelled("i2c1").at("oled@3d"));
        assert_eq!(bus.cells("clock-frequency"), [100_000]);
        assert_eq!(panel.text("compatible"), "chipwealth,ch1120");
        assert!(!panel.has("solomon,pump-microvolt"));
        let values = [
            "reg",
            "rotation",
            "default-brightness",
            "solomon,col-offset",
            "solomon,com-offset",
        ];
        assert_eq!(values.map(|name| panel.cells(name)[0]), [0x3d, 0, 9, 2, 0]);
        assert_eq!(tree.gpio(panel, "reset-gpios", "gpio"), Some([4, 1]));
        assert_eq!(
            tree.gpio(tree.follow(panel, "vcc-supply"), "gpio", "gpio"),
            Some([17, 0])
        );
    }
}

#[test]
fn two_panels_share_spi_and_displace_spidev() {
    let boards = [
        (&PI_3, "ssd13xx-spi", "spi"),
        (&VENDOR_PI_4, "ssd13xx-spi", "spi0"),
        (&VENDOR_PI_5, "ssd13xx-spi-pi5", "spi0"),
    ];
    for (board, name, label) in boards {
        let second = format!("{name},cs=1,speed=2000000,dc_pin=5,reset_pin=6,ssd1351-128x128");
        let tree = configured(board, &[&second]);
        let is_off = |node: &Node| node.has("status") && node.text("status") == "disabled";
        assert!(is_off(tree.labelled(label).at("spidev@1")));
        assert!(!tree.labelled(label).child("spidev@0").is_some_and(is_off));

        let tree = configured(board, &[&format!("{name},no_dc,no_reset"), &second]);
        let bus = tree.labelled(label);
        assert!(is_off(bus.at("spidev@0")));
        assert_eq!(
            tree.follow(bus, "pinctrl-0").cells("brcm,pins"),
            [9, 10, 11]
        );
        let (first, second) = (bus.at("oled@0"), bus.at("oled@1"));
        assert!(!first.has("dc-gpios") && !first.has("reset-gpios"));
        assert_eq!(second.cells("spi-max-frequency"), [2_000_000]);
        assert_eq!(tree.gpio(second, "dc-gpios", "gpio"), Some([5, 0]));
        assert_eq!(tree.gpio(second, "reset-gpios", "gpio"), Some([6, 1]));
    }
}

#[test]
fn no_dc_and_no_reset_keep_the_lines_when_they_are_off() {
    let cases = [
        ("no_dc=off,no_reset=0", Some([24, 0]), Some([25, 1])),
        ("no_dc=0,dc_pin=5,no_reset", Some([5, 0]), None),
        ("dc_pin=5,no_dc,no_reset,no_reset=0", None, Some([25, 1])),
    ];
    for (board, name, label) in [
        (&PI_3, "ssd13xx-spi", "spi"),
        (&VENDOR_PI_5, "ssd13xx-spi-pi5", "spi0"),
    ] {
        for (parameters, dc, reset) in cases {
            let tree = configured(board, &[&format!("{name},{parameters}")]);
            let panel = tree.labelled(label).at("oled@0");
            let lines = ["dc-gpios", "reset-gpios"].map(|line| tree.gpio(panel, line, "gpio"));
            assert_eq!(lines, [dc, reset], "{parameters}");
        }
    }
}

#[test]
fn a_flags_parameter_sets_it_unless_it_is_off() {
    let mut trees = Vec::new();
    for (module, parameter, flag) in [
        ("x140-ch1120", "monochrome", "solomon,monochrome"),
        ("ssd1306-128x32", "double_buffer", "solomon,double-buffer"),
    ] {
        for (bus, label, panel) in BUSES {
            for (value, is_set) in [("", true), ("=1", true), ("=off", false)] {
                let line = format!("ssd13xx-{bus},{parameter}{value},{module}");
                let tree = configured(&PI_3, &[&line]);
                assert_eq!(tree.labelled(label).at(panel).has(flag), is_set, "{line}");
                trees.push(tree.save());
            }
        }
    }
    expect_valid_panels(&trees);
}

#[test]
fn a_module_is_offered_only_on_its_buses() {
    for (bus, module) in [("i2c", "ssd1351-128x128"), ("spi", "kseom09101-4")] {
        let applied = dtoverlay(&mut Node::load(&PI_3), &format!("ssd13xx-{bus},{module}"));
        assert_eq!(applied, Err(format!("no parameter {module}")));
    }
}

#[test]
fn the_manual_has_every_parameter_and_its_lines_work() {
    let manual = fs::read_to_string(project_path("docs/command.md")).unwrap();
    for name in ["ssd13xx-i2c", "ssd13xx-spi"] {
        let overlay = Node::load(&overlay("raspberrypi", name));
        for parameter in overlay.at("__overrides__").properties.keys() {
            let listed = manual.contains(&format!("`{parameter}"));
            assert!(listed || Module::named(parameter).is_ok(), "{parameter}");
        }
    }
    let lines = manual
        .lines()
        .filter_map(|line| line.strip_prefix("dtoverlay="));
    let trees: Vec<_> = lines
        .map(|line| configured(&PI_4, &[line]).save())
        .collect();
    assert!(!trees.is_empty());
    expect_valid_panels(&trees);
}
