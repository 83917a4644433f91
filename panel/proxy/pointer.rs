// SPDX-License-Identifier: GPL-2.0-only

//! Where the next byte of data goes.

use super::model::{Model, PAGES};

#[derive(Clone, Copy)]
enum Mode {
    Horizontal,
    Vertical,
    Page,
}

/// A counter that runs from `first` to `last`, or on round the RAM if it starts beyond them.
struct Counter {
    at: usize,
    first: usize,
    last: usize,
    extent: usize,
}

impl Counter {
    fn new(extent: usize) -> Self {
        Self {
            at: 0,
            first: 0,
            last: extent - 1,
            extent,
        }
    }

    fn confine(&mut self, first: u8, last: u8) {
        [self.first, self.last] = [first, last].map(|end| usize::from(end) % self.extent);
        self.at = self.first;
    }

    /// Tells whether it has gone back to the first.
    fn count(&mut self) -> bool {
        let is_at_end = self.at == self.last;
        self.at = match is_at_end {
            true => self.first,
            false => (self.at + 1) % self.extent,
        };
        is_at_end
    }
}

pub(super) struct Pointer {
    model: Model,
    mode: Mode,
    column: Counter,
    page: Counter,
    /// The column that was last set by its nibbles, to which page mode returns.
    home: usize,
}

impl Pointer {
    pub(super) fn new(model: Model) -> Self {
        Self {
            model,
            mode: Mode::Page,
            column: Counter::new(model.columns()),
            page: Counter::new(PAGES),
            home: 0,
        }
    }

    /// The column, which may lie beyond the RAM, and the page.
    pub(super) fn position(&self) -> (usize, usize) {
        (self.column.at, self.page.at)
    }

    pub(super) fn set_mode(&mut self, code: u8) {
        self.mode = match code & 3 {
            0 => Mode::Horizontal,
            1 => Mode::Vertical,
            _ => Mode::Page,
        };
    }

    pub(super) fn set_columns(&mut self, first: u8, last: u8) {
        self.column.confine(first, last);
    }

    pub(super) fn set_pages(&mut self, first: u8, last: u8) {
        self.page.confine(first, last);
    }

    /// This and [`Self::set_page`] are meant for page mode, but programs use them in the others too.
    pub(super) fn set_column_bits(&mut self, mask: u8, bits: u8) {
        self.home = (self.column.at & !usize::from(mask)) | usize::from(bits & mask);
        self.column.at = self.home;
    }

    pub(super) fn set_page(&mut self, page: usize) {
        self.page.at = page;
    }

    pub(super) fn advance(&mut self) {
        let (fast, slow) = match self.mode {
            Mode::Horizontal => (&mut self.column, &mut self.page),
            Mode::Vertical => (&mut self.page, &mut self.column),
            Mode::Page => return self.advance_in_page(),
        };
        if fast.count() {
            slow.count();
        }
    }

    fn advance_in_page(&mut self) {
        if self.column.at + 1 < self.column.extent {
            self.column.at += 1;
        } else if self.model == Model::Ssd1306 {
            self.column.at = self.home;
        }
    }
}
