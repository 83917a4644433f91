// SPDX-License-Identifier: GPL-2.0-only

//! The registers that decide which RAM row and column each pad shows.

use crate::ram::Format;

/// The order in which a chip's lines come out at its two banks of pads.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Pads {
    pub alternating: bool,
    pub swapped: bool,
}

impl Pads {
    pub fn pad_of(self, line: usize, count: usize) -> usize {
        let pad = if self.alternating {
            line / 2 + line % 2 * (count / 2)
        } else {
            line
        };
        (pad + usize::from(self.swapped) * (count / 2)) % count
    }

    /// The line behind each of `pads`.
    pub fn lines_at(self, pads: &[usize], count: usize) -> Vec<usize> {
        let mut lines = vec![0; count];
        for line in 0..count {
            lines[self.pad_of(line, count)] = line;
        }
        pads.iter().map(|&pad| lines[pad]).collect()
    }
}

/// Modes whose look the emulator does not know. While one is on, the glass is undefined.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Unmodelled {
    pub fade: bool,
    pub partial: bool,
    pub rotated: bool,
}

impl Unmodelled {
    pub fn count(self) -> usize {
        [self.fade, self.partial, self.rotated]
            .into_iter()
            .filter(|&on| on)
            .count()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Scan {
    pub display_on: bool,
    pub inverted: bool,
    pub all_on: bool,
    pub all_off: bool,
    pub multiplex: usize,
    pub offset: usize,
    pub start_line: usize,
    pub com_reversed: bool,
    pub com_pads: Pads,
    pub seg_pads: Pads,
    pub dual_com: bool,
    pub zoom: bool,
    pub fixed_rows: usize,
    pub scrolling_rows: usize,
    /// The CH1120's 1-bit mode, the direction of its bytes, and its quarter turn.
    pub mono: bool,
    pub mono_along_com: bool,
    pub turned: bool,
    pub unmodelled: Unmodelled,
}

impl Scan {
    pub fn format(&self) -> Format {
        match (self.mono, self.turned) {
            (false, _) => Format::Native,
            (true, false) => Format::Mono,
            (true, true) => Format::MonoTurned(self.multiplex),
        }
    }

    /// The look of the glass is known: no unmodelled mode, and no mix that a data sheet rules out.
    pub fn is_defined(&self, rows: usize) -> bool {
        let bad_zoom = self.zoom && !self.com_pads.alternating && !self.seg_pads.alternating;
        let bad_dual_com =
            self.dual_com && (self.multiplex > rows / 2 || self.com_pads.alternating);
        let turned_grey = self.turned && !self.mono;
        self.unmodelled.count() == 0 && !bad_zoom && !bad_dual_com && !turned_grey
    }

    /// The place of COM line `line` in the scan of a chip with `rows` lines; `None` if it is dark.
    pub fn scan_row(&self, line: usize, rows: usize) -> Option<usize> {
        let position = if self.com_reversed {
            rows + self.multiplex - 1 - line
        } else {
            line
        };
        Some((position + self.offset) % rows).filter(|&row| row < self.multiplex)
    }

    /// The RAM row shown at `scan_row` once the scroll area has moved up by `scrolled` rows.
    pub fn ram_row(&self, scan_row: usize, scrolled: usize, rows: usize) -> usize {
        let mut row = if self.zoom { scan_row / 2 } else { scan_row };
        if (self.fixed_rows..self.fixed_rows + self.scrolling_rows).contains(&row) {
            row = self.fixed_rows + (row - self.fixed_rows + scrolled) % self.scrolling_rows;
        }
        (row + self.start_line) % rows
    }
}
