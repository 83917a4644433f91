// SPDX-License-Identifier: GPL-2.0-only

//! The modules that we know by name, for devices without a firmware node.
//!
//! They are the very files that overlays include, so the two cannot drift apart. Those keep to one
//! property a line, which is a flag, a string or one cell.

use super::node::Properties;
use crate::driver::ids::{self, Chip};
use kernel::prelude::*;

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        &[$(($name, Module(include_str!(concat!("../../dt-bindings/modules/", $name, ".dtsi")))),)*]
    };
}

pub(crate) const MODULES: &[(&str, Module)] = modules![
    "ch1120-128x128",
    "ch1120-128x160",
    "ch1120-160x160",
    "kseom09101-4",
    "nb-104-0085",
    "sh1106-128x64",
    "sh1106-72x40",
    "sh1107-128x128",
    "sh1107-64x128",
    "sh1107-80x128",
    "ssd1305-128x32",
    "ssd1306-128x32",
    "ssd1306-128x64",
    "ssd1306-64x32",
    "ssd1306-64x48",
    "ssd1306-72x40",
    "ssd1306-96x16",
    "ssd1307-128x39",
    "ssd1309-128x64",
    "ssd1309-2.42",
    "ssd1315-128x64",
    "ssd1316-128x32",
    "ssd1320-128x72",
    "ssd1320-160x160",
    "ssd1320-160x32",
    "ssd1322-256x64",
    "ssd1325-128x64",
    "ssd1327-128x128",
    "ssd1327-96x96",
    "ssd1331-96x64",
    "ssd1351-128x128",
    "ssd1362-256x64",
    "x140-ch1120",
    "x140-ssd1320"
];

/// The source text of a node's properties.
#[derive(Clone, Copy)]
pub(crate) struct Module(pub(crate) &'static str);

impl Module {
    /// Says nothing, and so describes a chip's common module.
    pub(super) const COMMON: Self = Self("");

    pub(super) fn named(name: &[u8]) -> Option<Self> {
        MODULES
            .iter()
            .find(|(known, _)| known.as_bytes() == name)
            .map(|(_, module)| *module)
    }

    pub(crate) fn chip(&self) -> Option<Chip> {
        ids::chip_of(self.value(c"compatible")?.trim_matches('"'))
    }

    /// The text after the `=`, which is empty for a flag.
    fn value(&self, name: &CStr) -> Option<&'static str> {
        let properties = self
            .0
            .lines()
            .filter_map(|line| line.trim_ascii().strip_suffix(';'));
        properties
            .map(|property| property.split_once(" = ").unwrap_or((property, "")))
            .find_map(|(key, value)| (key.as_bytes() == name.to_bytes()).then_some(value))
    }
}

impl Properties for Module {
    fn size(&self, name: &CStr) -> Option<usize> {
        self.value(name)
            .map(|value| 4 * value.split_ascii_whitespace().count())
    }

    fn cell(&self, name: &CStr) -> Option<u32> {
        let number = self.value(name)?.strip_prefix('<')?.strip_suffix('>')?;
        match number.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => number.parse().ok(),
        }
    }

    fn four_bytes(&self, name: &CStr) -> Option<[u8; 4]> {
        self.cell(name).map(u32::to_be_bytes)
    }
}
