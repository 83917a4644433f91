// SPDX-License-Identifier: GPL-2.0-only

//! What the node for a named module must hold, on any board.

use crate::tools::{compile, file};
use crate::tree::Node;
use harness::{project_path, Chip, Interface, Module};

/// The modules that can be on a bus, going by the emulator's catalogue.
pub fn modules_on(bus: &str) -> Vec<Module> {
    let interface = if bus == "i2c" {
        Interface::I2c
    } else {
        Interface::Spi4
    };
    let mut modules = Module::all();
    modules.retain(|module| module.buses.contains(&interface));
    modules
}

pub fn needs_reset_line(module: &Module) -> bool {
    module.chip == Chip::Ch1120 || external_vcc(module).is_some()
}

/// From the modules' data sheets, as is the next.
fn external_vcc(module: &Module) -> Option<u32> {
    match module.name.as_str() {
        "ssd1309-2.42" => Some(12_500_000),
        "x140-ch1120" | "x140-ssd1320" => Some(13_000_000),
        "ch1120-128x128" => Some(12_000_000),
        _ => None,
    }
}

fn highest_spi_clock(module: &Module) -> u32 {
    match module.chip {
        _ if module.name == "ssd1309-2.42" => 4_000_000,
        Chip::Ssd1305 | Chip::Ssd1325 | Chip::Sh1106 | Chip::Sh1107 | Chip::Ch1115 => 4_000_000,
        Chip::Sh1122 => 4_000_000,
        Chip::Ssd1351 => 4_500_000,
        Chip::Ssd1327 | Chip::Ssd1331 => 6_250_000,
        _ => 10_000_000,
    }
}

/// Checks a panel's node and its supplies. Gives the regulator of VCC, if it has one.
///
/// The boot tests show that a module's own properties give an upright picture. So the node must
/// have those, and none of another module's.
#[track_caller]
pub fn expect_module<'a>(tree: &'a Node, panel: &Node, module: &Module) -> Option<&'a Node> {
    let name = &module.name;
    let source = project_path(&format!("dt-bindings/modules/{name}.dtsi"));
    let source = format!("/dts-v1/; / {{ /include/ {source:?} }};");
    let expected = Node::load(&compile(&file("module.dts", source))).properties;
    let mut own = panel.properties.clone();
    let of_the_board = ["reg", "phandle", "pinctrl", "gpios", "supply", "spi-"];
    own.retain(|name, _| !of_the_board.iter().any(|part| name.contains(part)));
    assert_eq!(own, expected, "{name}");

    if panel.has("dc-gpios") {
        let hz = panel.cells("spi-max-frequency")[0];
        assert!(
            (4_000_000..=highest_spi_clock(module)).contains(&hz),
            "{name}: {hz} Hz"
        );
    }

    let microvolts = |supply| {
        panel
            .has(supply)
            .then(|| tree.follow(panel, supply).cells("regulator-max-microvolt")[0])
    };
    let has_data_sheet = panel.has("width-mm");
    assert_eq!(
        microvolts("vdd-supply"),
        has_data_sheet.then_some(3_300_000),
        "{name}"
    );
    assert_eq!(microvolts("vcc-supply"), external_vcc(module), "{name}");
    panel
        .has("vcc-supply")
        .then(|| tree.follow(panel, "vcc-supply"))
}
