// SPDX-License-Identifier: GPL-2.0-only

//! The properties for the glass's size, place and wiring.

use super::node::{Node, Problem, Refusal};
use crate::panel::{
    allowed::Allowed,
    chip::{
        commands::Pointer,
        controller::ComAxis,
        glass::{Glass, Wiring},
        ram::Depth,
    },
    config::Config,
    geometry::Size,
};
use kernel::prelude::*;

/// A node with any of these spells its wiring out, as mainline's binding has it do.
const MAINLINE_GEOMETRY: [&CStr; 6] = [
    c"solomon,width",
    c"solomon,height",
    c"solomon,page-offset",
    c"solomon,segment-no-remap",
    c"solomon,com-seq",
    c"solomon,com-lrremap",
];

fn up_to(max: usize) -> Allowed {
    Allowed::Range(0, max as u32)
}

/// The chip's common glass, with pixels as wide as the node says.
pub(super) fn common(node: &Node<'_>) -> Result<Glass, Refusal> {
    const SEGMENTS: &CStr = c"solomon,segments-per-pixel";

    let mut glass = node.chip.common_glass;
    if node.uses(SEGMENTS, matches!(node.chip.ram.depth, Depth::Grey(_))) {
        glass.segments_per_pixel = node.number_or(SEGMENTS, Allowed::Range(1, 2), 1)?;
        glass.size.width /= glass.segments_per_pixel;
    }
    Ok(glass)
}

/// The widths and heights that the node's chip can drive, with the pixels of `common`.
pub(super) fn sizes(node: &Node<'_>, common: &Glass) -> (Allowed, Allowed) {
    let (ram, min_coms) = (node.chip.ram.size, node.chip.min_com_lines as u32);
    let (min_width, min_height) = match node.chip.com_axis {
        ComAxis::Rows => (1, min_coms),
        ComAxis::Columns => (min_coms, 1),
    };
    (
        Allowed::Range(min_width, (ram.width / common.segments_per_pixel) as u32),
        Allowed::Range(min_height, ram.height as u32),
    )
}

pub(super) fn size(node: &Node<'_>, common: &Glass, default: Size) -> Result<Size, Refusal> {
    let (widths, heights) = sizes(node, common);
    Ok(Size::new(
        node.number_or(c"solomon,width", widths, default.width)?,
        node.number_or(c"solomon,height", heights, default.height)?,
    ))
}

/// The `common` glass at `size`. Its offsets say nothing about glass of another size.
pub(super) fn resized(common: Glass, size: Size) -> Glass {
    match size == common.size {
        true => common,
        false => Glass {
            size,
            column_offset: 0,
            com_offset: 0,
            ..common
        },
    }
}

/// What holds where a node is silent.
pub(super) fn defaults(node: &Node<'_>) -> Result<Glass, Refusal> {
    let common = common(node)?;
    let mut glass = resized(common, size(node, &common, common.size)?);
    if node.chip.scans_forward_in_mainline && MAINLINE_GEOMETRY.iter().any(|name| node.has(name)) {
        glass.wiring.com_reversed = false;
    }
    Ok(glass)
}

/// Applies the node's offsets and wiring to `default`, which has the final size.
pub(super) fn parse(node: &Node<'_>, default: Glass) -> Result<Glass, Refusal> {
    let (chip, size) = (node.chip, default.size);
    let (spare_columns, spare_rows) = (
        chip.ram.size.width - default.segments(),
        chip.ram.size.height - size.height,
    );

    // Chips without pages have always ignored this, and it may hold mainline's default of 1.
    let pages: usize = match chip.commands.pointer == Some(Pointer::Pages) {
        true => node.number_or(c"solomon,page-offset", up_to(spare_rows / 8), 0)?,
        false => 0,
    };
    let coms = chip.com_axis.pick(chip.ram.size);
    let glass = Glass {
        column_offset: node.number_or(
            c"solomon,col-offset",
            up_to(spare_columns),
            default.column_offset,
        )?,
        row_offset: 8 * pages,
        com_offset: node.number_or(c"solomon,com-offset", up_to(coms - 1), default.com_offset)?,
        wiring: wiring(node, default.wiring)?,
        ..default
    };
    warn_of_address_units(node, &glass);
    Ok(glass)
}

pub(super) fn double_buffer(node: &Node<'_>, config: &Config) -> bool {
    const NAME: &CStr = c"solomon,double-buffer";

    let (is_asked, chip, glass) = (node.flag(NAME), node.chip, &config.glass);
    if is_asked && config.plain_writes {
        (node.warn)(fmt!(
            "{NAME} is ignored, as solomon,plain-writes keeps the start line at 0"
        ));
        return false;
    }
    let has_room = chip.has_room_for_two(glass);
    if is_asked && !has_room {
        (node.warn)(fmt!(
            "{NAME} is ignored: the {} has room for two pictures of up to {} lines from line 0, and this has {} from line {}",
            chip.name,
            chip.com_axis.pick(chip.ram.size) / 2,
            chip.com_lines(glass),
            chip.com_ram_offset(glass)
        ));
    }
    is_asked && has_room
}

/// Other drivers count the offset in column addresses, which are four pixels on some chips.
fn warn_of_address_units(node: &Node<'_>, glass: &Glass) {
    let (common, offset) = (&node.chip.common_glass, glass.column_offset);
    let address = node.chip.ram.columns_of(common.in_ram().x).start;
    if glass.segments() == common.segments() && offset == address && offset != common.column_offset
    {
        (node.warn)(fmt!(
            "solomon,col-offset is {offset}, but counts pixels, not columns of four; did you mean {}?",
            common.column_offset
        ));
    }
}

fn wiring(node: &Node<'_>, default: Wiring) -> Result<Wiring, Refusal> {
    const FORWARD: &CStr = c"solomon,com-no-invdir";

    let bits = &node.chip.commands.wiring;
    let wiring = Wiring {
        segment_remap: node.either(
            c"solomon,segment-remap",
            c"solomon,segment-no-remap",
            default.segment_remap || (node.chip.segments_oppose_coms && node.has(FORWARD)),
        )?,
        com_reversed: node.either(c"solomon,com-invdir", FORWARD, default.com_reversed)?,
        interleaved: !node.flag_if(c"solomon,com-seq", bits.interleaved != 0)
            && default.interleaved,
        banks_swapped: node.flag_if(c"solomon,com-lrremap", bits.banks_swapped != 0),
        red_blue_swapped: node.flag_if(c"solomon,swap-red-blue", bits.red_blue_swapped != 0)
            ^ default.red_blue_swapped,
    };
    if wiring.banks_swapped && !wiring.interleaved && !bits.swaps_sequential {
        return Err(node.refuse(
            c"solomon,com-lrremap",
            Problem::Conflict(c"solomon,com-seq"),
        ));
    }
    Ok(wiring)
}
