// SPDX-License-Identifier: GPL-2.0-only

//! The modules that we know by name, for devices without a firmware node.
//!
//! They are the very files that overlays include, so the two cannot drift apart. Those keep to one
//! property a line, which is a flag, a string or one cell.

use super::node::Properties;
use crate::driver::ids::{self, Chip};
use kernel::{fmt, prelude::*};

/// The most that the `panel` parameter holds.
const MAX_NAME: usize = 31;

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        &[$(($name, Module(include_str!(concat!("../../dt-bindings/modules/", $name, ".dtsi")))),)*]
    };
}

pub(crate) const MODULES: &[(&str, Module)] = modules![
    "ch1115-128x64",
    "ch1116-128x64",
    "ch1120-128x128",
    "ch1120-128x160",
    "ch1120-160x160",
    "kseom09101-4",
    "nb-104-0085",
    "oel1m0033",
    "sh1106-128x64",
    "sh1106-72x40",
    "sh1107-128x128",
    "sh1107-64x128",
    "sh1107-80x128",
    "sh1122-256x64",
    "ssd1305-128x32",
    "ssd1305-128x64",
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
    "ssd1322-128x64",
    "ssd1322-256x64",
    "ssd1325-128x64",
    "ssd1327-128x128",
    "ssd1327-128x96",
    "ssd1327-96x96",
    "ssd1331-96x64",
    "ssd1333-176x176",
    "ssd1351-128x128",
    "ssd1351-128x96",
    "ssd1357-64x128",
    "ssd1362-256x64",
    "ssd1363-256x128",
    "x140-ch1120",
    "x140-ssd1320",
    "zjy-m150"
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
            .find(|(known, _)| known.as_bytes().eq_ignore_ascii_case(name))
            .map(|(_, module)| *module)
    }

    pub(crate) fn chip(&self) -> Option<Chip> {
        ids::chip_of(self.value(c"compatible")?.trim_matches('"'))
    }

    pub(super) fn has_chip(&self, chip: Chip) -> bool {
        self.chip().is_some_and(|own| core::ptr::eq(own, chip))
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

    fn bytes(&self, _: &CStr) -> Result<KVec<u8>> {
        Err(EINVAL)
    }
}

/// Names the modules of a chip that are closest to a name that none of them has.
pub(super) struct Nearest<'a>(pub(super) &'a [u8], pub(super) Chip);

impl fmt::Display for Nearest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = MODULES.iter().filter(|(_, module)| module.has_chip(self.1));
        let distances = own.map(|(name, _)| (edit_distance(self.0, name.as_bytes()), name));
        let least = distances.clone().map(|(distance, _)| distance).min();
        let nearest = distances.filter(|(distance, _)| Some(*distance) == least);
        nearest.enumerate().try_for_each(|(index, (_, name))| {
            write!(f, "{}{name}", if index == 0 { "" } else { " or " })
        })
    }
}

/// How many letters must be added, removed or changed to get from one name to the other.
fn edit_distance(typed: &[u8], known: &[u8]) -> u8 {
    // The distance from what has been read of `typed` to each beginning of `known`.
    let mut row: [u8; MAX_NAME + 1] = core::array::from_fn(|len| len as u8);
    let known = &known[..known.len().min(MAX_NAME)];
    for letter in typed.iter().take(MAX_NAME) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, other) in known.iter().enumerate() {
            let changed = diagonal + u8::from(!letter.eq_ignore_ascii_case(other));
            diagonal = row[at + 1];
            row[at + 1] = changed.min(diagonal + 1).min(row[at] + 1);
        }
    }
    row[known.len()]
}
