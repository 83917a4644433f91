// SPDX-License-Identifier: GPL-2.0-only

//! fbtft's `gamma`: hexadecimal numbers in a string.
//!
//! On a mono chip it is the contrast. On the others it has each level's step from the one before.

use super::node::{Node, Problem};
use crate::panel::chip::{
    drive::Drive,
    greys::{Greys, PulseLimit, TableFlaw, MAX_WIDTHS},
    ram::Depth,
};
use kernel::prelude::*;

const GAMMA: &CStr = c"gamma";

/// A `gamma` that does not fit the chip is ignored, with a warning.
pub(super) fn apply(node: &Node<'_>, drive: &mut Drive) {
    // fbtft never drove the chips whose table must suit their precharge.
    let greys = node.chip.greys.as_ref();
    let is_mono = node.chip.ram.depth == Depth::Mono;
    let applies = greys.map_or(is_mono, |greys| greys.limit == PulseLimit::None);
    if !node.uses(GAMMA, applies) {
        return;
    }
    let applied = node.bytes(GAMMA).and_then(|text| {
        read(node, greys, &text, drive).map_err(|problem| node.refuse(GAMMA, problem))
    });
    if let Err(refusal) = applied {
        (node.warn)(fmt!("{refusal}; it is ignored"));
    }
}

fn read(
    node: &Node<'_>,
    greys: Option<&Greys>,
    text: &[u8],
    drive: &mut Drive,
) -> Result<(), Problem> {
    let words = text.split(|byte| byte.is_ascii_whitespace() || b",;\0".contains(byte));
    let numbers = words.filter(|word| !word.is_empty()).map(hexadecimal);
    if numbers.clone().any(|number| number.is_none()) {
        return Err(Problem::NotHexadecimal);
    }
    let mut numbers = numbers.flatten();
    let needed = match node.chip.ram.depth {
        Depth::Mono => 1,
        Depth::Grey(_) => 15,
        Depth::Colour => MAX_WIDTHS,
    };
    let found = numbers.clone().count();
    if found != needed {
        return Err(Problem::Table(TableFlaw::Count { found, needed }));
    }

    let Some(greys) = greys else {
        drive.contrast = numbers.next().unwrap_or(drive.contrast);
        return Ok(());
    };
    let widths = numbers.scan(0, |width, step| {
        *width += u32::from(step);
        Some(*width)
    });
    // The SSD1331 takes every other level.
    let widths = widths.step_by(needed.div_ceil(greys.widths));
    drive.greys = Some(greys.table(widths).map_err(Problem::Table)?);
    Ok(())
}

fn hexadecimal(word: &[u8]) -> Option<u8> {
    let digits = word
        .strip_prefix(b"0x")
        .or(word.strip_prefix(b"0X"))
        .unwrap_or(word);
    u8::from_str_radix(core::str::from_utf8(digits).ok()?, 16).ok()
}
