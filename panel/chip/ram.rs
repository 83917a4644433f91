// SPDX-License-Identifier: GPL-2.0-only

//! How a controller lays out its display RAM.
//!
//! RAM is a stack of *lines*, each a run of bytes: a page of eight pixel rows on a mono chip, one
//! row on the others. A *column* is the unit in which a line is addressed.

use crate::panel::{
    geometry::{Size, Span},
    memory::WORD,
};

/// The most pixels on either side of any controller's RAM.
pub(crate) const MAX_SIDE: usize = 480;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Depth {
    /// A byte is eight rows of one column, with the top row in bit 0.
    Mono,
    /// A byte is two neighbouring pixels of 16 levels.
    Grey(NibbleOrder),
    /// A pixel is big-endian RGB565.
    Colour,
}

/// Where grey pixels lie. Each value, XORed with a pixel's column, gives the number of its nibble.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NibbleOrder {
    LowFirst = 0,
    HighFirst = 1,
    /// The low nibble first, but in the second byte of each pair.
    BytesSwapped = 2,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ram {
    pub(crate) size: Size,
    pub(crate) depth: Depth,
    pub(crate) column_bytes: usize,
}

impl Ram {
    pub(crate) const fn mono(width: usize, height: usize) -> Self {
        Self {
            size: Size::new(width, height),
            depth: Depth::Mono,
            column_bytes: 1,
        }
    }

    pub(crate) const fn grey(width: usize, height: usize) -> Self {
        Self {
            depth: Depth::Grey(NibbleOrder::LowFirst),
            ..Self::mono(width, height)
        }
    }

    pub(crate) const fn colour(width: usize, height: usize) -> Self {
        Self {
            size: Size::new(width, height),
            depth: Depth::Colour,
            column_bytes: 2,
        }
    }

    pub(crate) fn rows_per_line(&self) -> usize {
        match self.depth {
            Depth::Mono => 8,
            _ => 1,
        }
    }

    /// The lines that hold `rows`.
    pub(crate) fn lines_of(&self, rows: Span) -> Span {
        match self.depth {
            Depth::Mono => Span::new(rows.start / 8, rows.end.div_ceil(8)),
            _ => rows,
        }
    }

    /// The bytes of a line that hold the pixels `x`.
    fn bytes_of(&self, x: Span) -> Span {
        match self.depth {
            Depth::Grey(NibbleOrder::BytesSwapped) => {
                Span::new(x.start / 4 * 2, x.end.div_ceil(4) * 2)
            }
            Depth::Mono => x,
            Depth::Grey(_) => Span::new(x.start / 2, x.end.div_ceil(2)),
            Depth::Colour => Span::new(x.start * 2, x.end * 2),
        }
    }

    /// The columns that hold the pixels `x`.
    pub(crate) fn columns_of(&self, x: Span) -> Span {
        let bytes = self.bytes_of(x);
        Span::new(
            bytes.start / self.column_bytes,
            bytes.end.div_ceil(self.column_bytes),
        )
    }

    /// The words of a line that hold the pixels `x`.
    pub(crate) fn words_of(&self, x: Span) -> Span {
        let bytes = self.bytes_of(x);
        Span::new(bytes.start / WORD, bytes.end.div_ceil(WORD))
    }

    pub(crate) fn all_lines(&self) -> Span {
        self.lines_of(Span::new(0, self.size.height))
    }

    pub(crate) fn all_columns(&self) -> Span {
        self.columns_of(Span::new(0, self.size.width))
    }

    /// The words of a line in our copies of the RAM.
    pub(crate) fn stride(&self) -> usize {
        self.words_of(Span::new(0, self.size.width)).end
    }
}
