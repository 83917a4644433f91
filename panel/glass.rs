// SPDX-License-Identifier: GPL-2.0-only

//! How a module's glass is wired to its controller.

use crate::panel::{
    controller::{ComAxis, Controller},
    geometry::{Area, Orientation, Size, Span},
};

/// The scan directions and pad layout that give an upright picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wiring {
    /// The last RAM column drives the first segment.
    pub(crate) segment_remap: bool,
    /// The COM lines are scanned from the last to the first.
    pub(crate) com_reversed: bool,
    /// Neighbouring lines leave the chip on opposite sides.
    pub(crate) interleaved: bool,
    pub(crate) banks_swapped: bool,
    pub(crate) red_blue_swapped: bool,
}

impl Wiring {
    /// The usual pad layout with the given scan directions.
    pub(crate) const fn scan(segment_remap: bool, com_reversed: bool) -> Self {
        Self {
            segment_remap,
            com_reversed,
            interleaved: true,
            banks_swapped: false,
            red_blue_swapped: false,
        }
    }
}

/// The glass's size, and its place in the RAM and on the pads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Glass {
    pub(crate) size: Size,
    /// The RAM pixel column of the picture's left edge.
    pub(crate) column_offset: usize,
    /// The RAM row of the picture's top edge, while the start line is 0.
    pub(crate) row_offset: usize,
    /// The value of the display offset register.
    pub(crate) com_offset: usize,
    pub(crate) wiring: Wiring,
}

impl Glass {
    pub(crate) const fn new(width: usize, height: usize, wiring: Wiring) -> Self {
        Self {
            size: Size::new(width, height),
            column_offset: 0,
            row_offset: 0,
            com_offset: 0,
            wiring,
        }
    }

    /// The RAM pixels that hold the picture while the start line is 0.
    pub(crate) fn in_ram(&self) -> Area {
        Area {
            x: Span::new(self.column_offset, self.column_offset + self.size.width),
            y: Span::new(self.row_offset, self.row_offset + self.size.height),
        }
    }

    /// The multiplex ratio.
    pub(crate) fn com_lines(&self, chip: &Controller) -> usize {
        chip.com_axis.pick(self.size)
    }

    /// Lets the chip's remap do as much of `orientation` as it can.
    pub(crate) fn oriented(mut self, chip: &Controller, orientation: Orientation) -> View {
        let Orientation { flip_x, flip_y, .. } = orientation;
        let by_rows = chip.com_axis == ComAxis::Rows;
        let (flip_segments, flip_coms, com_ram_offset) = if by_rows {
            (flip_x, flip_y, self.row_offset)
        } else {
            (flip_y, flip_x, self.column_offset)
        };
        // Reversing the scan mirrors the scanned lines, so the picture must be exactly those.
        let flip_coms = flip_coms && chip.com_reversal_is_known && com_ram_offset == 0;

        if flip_segments {
            self.wiring.segment_remap ^= true;
            if by_rows {
                self.column_offset = chip.ram.size.width - self.in_ram().x.end;
            } else {
                self.row_offset = chip.ram.size.height - self.in_ram().y.end;
            }
        }
        if flip_coms {
            let coms = chip.com_axis.pick(chip.ram.size);
            self.wiring.com_reversed ^= true;
            self.com_offset = (coms - self.com_offset) % coms;
        }

        let by_chip = if by_rows {
            Orientation::mirrored(flip_segments, flip_coms)
        } else {
            Orientation::mirrored(flip_coms, flip_segments)
        };
        View {
            glass: self,
            by_chip,
            by_packing: by_chip.after(orientation),
        }
    }
}

/// An orientation, shared out between the chip and the packer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    /// What to program, with the chip's share applied.
    pub(crate) glass: Glass,
    pub(crate) by_chip: Orientation,
    pub(crate) by_packing: Orientation,
}
