// SPDX-License-Identifier: GPL-2.0-only

//! Where a start line puts the picture in the RAM.

use crate::panel::{
    chip::{
        controller::{ComAxis, Controller},
        glass::Glass,
    },
    geometry::Span,
    memory::Heap,
    picture::frame::Frame,
};

pub(super) struct Place {
    axis: ComAxis,
    /// The rows down to the end of the RAM, and those that wrap around to its top.
    pub(super) rows: [Span; 2],
    /// The words of each line.
    pub(super) words: Span,
}

impl Place {
    /// A start line that counts columns must be 0, or the middle of a RAM that has room for two.
    pub(super) fn new(chip: &Controller, glass: &Glass, start_line: usize) -> Self {
        let (area, ram) = (glass.in_ram(), &chip.ram);
        let (x, y) = match chip.com_axis {
            ComAxis::Rows => (area.x, area.y.moved(start_line)),
            ComAxis::Columns => (Span::new(0, area.x.end).moved(start_line), area.y),
        };
        let wrapped = Span::new(0, y.end.saturating_sub(ram.size.height));
        Self {
            axis: chip.com_axis,
            rows: [y.clipped(ram.size.height), wrapped],
            words: ram.words_of(x),
        }
    }

    pub(super) fn draw<H: Heap>(&self, picture: &Frame<H>, ram: &mut Frame<H>) {
        let mut from = 0;
        for rows in self.rows {
            let source = Span::new(0, rows.len()).moved(from);
            match self.axis {
                ComAxis::Rows => ram.copy_rows(picture, source, rows.start),
                ComAxis::Columns => ram.copy_mono_rows(picture, source, rows.start, self.words),
            }
            from = source.end;
        }
    }
}
