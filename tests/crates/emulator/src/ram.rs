// SPDX-License-Identifier: GPL-2.0-only

//! Display RAM, kept as one cell for each SEG line and row.

use crate::address::{Address, Layout};
use crate::Scroll;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cell {
    Unwritten,
    /// Left behind by a scroll, and to be written again.
    Scrolled,
    Value(u16),
    /// The segments of one pixel hold different values.
    Mixed,
}

impl Cell {
    /// What a pixel shows that two segments drive.
    pub fn beside(self, other: Self) -> Self {
        match (self, other) {
            (Self::Value(_), Self::Value(_)) if self != other => Self::Mixed,
            (Self::Value(_), _) | (_, Self::Unwritten) => other,
            _ => self,
        }
    }
}

/// How RAM was written. No data sheet says what it looks like when shown in another way.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Native,
    Mono,
    /// Turned within this many rows.
    MonoTurned(usize),
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Ram {
    segs: usize,
    format: Format,
    cells: Vec<Cell>,
    /// The bytes so far of an address that takes several, and their number.
    partial: (u32, usize),
}

pub(crate) fn swap_red_and_blue(colour: u16) -> u16 {
    (colour << 11) | colour & 0x07E0 | (colour >> 11)
}

fn rgb565(word: u32, bytes: usize) -> u16 {
    let widen = |value: u32, from: u32, to: u32| (value & from) * to / from;
    (match bytes {
        1 => (widen(word >> 5, 7, 31) << 11) | (widen(word >> 2, 7, 63) << 5) | widen(word, 3, 31),
        2 => word,
        _ => (((word >> 17) & 31) << 11) | (((word >> 8) & 63) << 5) | ((word >> 1) & 31),
    }) as u16
}

impl Ram {
    pub fn new(segs: usize, rows: usize) -> Self {
        Self {
            segs,
            format: Format::Native,
            cells: vec![Cell::Unwritten; segs * rows],
            partial: (0, 0),
        }
    }

    pub fn cell(&self, seg: usize, row: usize) -> Cell {
        self.cells[row * self.segs + seg]
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// To be called before a write: what was written in another format is lost.
    pub fn reformat(&mut self, format: Format) {
        if std::mem::replace(&mut self.format, format) != format {
            self.cells.fill(Cell::Unwritten);
        }
    }

    pub fn set(&mut self, seg: usize, row: usize, value: u16) {
        self.cells[row * self.segs + seg] = Cell::Value(value);
    }

    pub fn holds_any(&self, cells: &[Cell]) -> bool {
        self.cells.iter().any(|cell| cells.contains(cell))
    }

    /// Takes one data byte, and tells whether it completed the address under the pointer.
    pub fn write(&mut self, address: &Address, byte: u8) -> bool {
        self.reformat(Format::Native);
        self.partial = ((self.partial.0 << 8) | u32::from(byte), self.partial.1 + 1);
        if self.partial.1 < address.layout.bytes() {
            return false;
        }
        let word = match (address.layout, std::mem::take(&mut self.partial).0) {
            (Layout::Colour(bytes), word) if address.colours_swapped => {
                swap_red_and_blue(rgb565(word, bytes))
            }
            (Layout::Colour(bytes), word) => rgb565(word, bytes),
            (_, word) => word as u16,
        };
        let (pixels, bits) = address.layout.pixels();
        for pixel in 0..pixels {
            let (seg, row) = address.place(address.column.at, address.row.at, pixel);
            // The last page of a 39-row chip has a bit with no row behind it.
            if let Some(cell) = self.cells.get_mut(row * self.segs + seg) {
                *cell = Cell::Value((word >> (pixel * bits)) & (u16::MAX >> (16 - bits)));
            }
        }
        true
    }

    pub fn drop_partial_write(&mut self) {
        self.partial = (0, 0);
    }

    /// What an address holds, unless part of it is undefined.
    pub fn read(&self, address: &Address, column: usize, row: usize) -> Option<u16> {
        let (pixels, bits) = address.layout.pixels();
        let word = (0..pixels).try_fold(0, |word, pixel| {
            let (seg, row) = address.place(column, row, pixel);
            match self.cells.get(row * self.segs + seg) {
                Some(Cell::Value(value)) => Some(word | (value << (pixel * bits))),
                Some(_) => None,
                None => Some(word),
            }
        })?;
        Some(if address.colours_swapped {
            swap_red_and_blue(word)
        } else {
            word
        })
    }

    pub fn spoil_by_scrolling(&mut self) {
        for cell in self
            .cells
            .iter_mut()
            .filter(|cell| **cell != Cell::Unwritten)
        {
            *cell = Cell::Scrolled;
        }
    }

    pub fn shift_once(&mut self, address: &Address, shift: &Scroll) {
        let moved = |index: usize| {
            let (seg, row) = shift.origin(address, index % self.segs, index / self.segs, 1);
            self.cell(seg, row)
        };
        self.cells = (0..self.cells.len()).map(moved).collect();
    }
}
