// SPDX-License-Identifier: GPL-2.0-only

//! Which way up a picture goes into the RAM.

use crate::panel::{
    chip::{
        controller::{ComAxis, Controller},
        glass::Glass,
    },
    geometry::Orientation,
};

/// An orientation, shared out between the chip and the packer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    /// What to program, with the chip's share applied.
    pub(crate) glass: Glass,
    pub(crate) by_chip: Orientation,
    pub(crate) by_packing: Orientation,
}

impl View {
    /// Lets the chip's remap do as much of `orientation` as it can.
    pub(crate) fn new(chip: &Controller, mut glass: Glass, orientation: Orientation) -> Self {
        let Orientation { flip_x, flip_y, .. } = orientation;
        let by_rows = chip.com_axis == ComAxis::Rows;
        let (flip_segments, flip_coms) = if by_rows {
            (flip_x, flip_y)
        } else {
            (flip_y, flip_x)
        };
        // Reversing the scan mirrors the scanned lines, so the picture must be exactly those.
        let flip_coms = flip_coms && chip.com_reversal_is_known && chip.com_ram_offset(&glass) == 0;

        if flip_segments {
            glass.wiring.segment_remap ^= true;
            if by_rows {
                glass.column_offset = chip.ram.size.width - glass.in_ram().x.end;
            } else {
                glass.row_offset = chip.ram.size.height - glass.in_ram().y.end;
            }
        }
        if flip_coms {
            let coms = chip.com_axis.pick(chip.ram.size);
            glass.wiring.com_reversed ^= true;
            glass.com_offset = (coms - glass.com_offset) % coms;
        }

        let by_chip = if by_rows {
            Orientation::mirrored(flip_segments, flip_coms)
        } else {
            Orientation::mirrored(flip_coms, flip_segments)
        };
        let by_chip_alone = Self {
            glass,
            by_chip,
            by_packing: Orientation::default(),
        };
        by_chip_alone.repacked(orientation)
    }

    /// Reaches another `orientation` by packing, so that the chip's remap stays as it is.
    pub(crate) fn repacked(self, orientation: Orientation) -> Self {
        Self {
            by_packing: self.by_chip.after(orientation),
            ..self
        }
    }
}
