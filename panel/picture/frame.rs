// SPDX-License-Identifier: GPL-2.0-only

//! Pixels in a chip's own format.

use crate::panel::{
    chip::ram::{Depth, NibbleOrder, Ram},
    geometry::Span,
    memory::{splat, Heap, WORD},
};

/// Rows of pixels, as wide as the chip's RAM and laid out like it.
pub(crate) struct Frame<H: Heap> {
    words: H::Buffer<u64>,
    /// The words of a line.
    stride: usize,
    depth: Depth,
}

/// The same stretch of bytes in several lines of a frame.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    bytes: &'a [u8],
    stride: usize,
    width: usize,
    pub(crate) height: usize,
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(crate) fn lines(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.height).map(move |line| &self.bytes[line * self.stride..][..self.width])
    }

    /// The lines after the first, if nothing lies between them.
    pub(crate) fn unbroken_rest(self) -> Option<&'a [u8]> {
        (self.width == self.stride).then(|| &self.bytes[self.stride..self.height * self.stride])
    }

    /// Fills `out`, which has room for just that, with the lines after the first.
    #[inline(never)]
    pub(crate) fn copy_rest(self, out: &mut [u8]) {
        // Going down each column spares a narrow block a call of `memcpy` for every few bytes.
        for x in 0..self.width {
            let (mut from, mut to) = (self.stride + x, x);
            while let (Some(out), Some(byte)) = (out.get_mut(to), self.bytes.get(from)) {
                *out = *byte;
                (from, to) = (from.wrapping_add(self.stride), to.wrapping_add(self.width));
            }
        }
    }
}

impl<H: Heap> Frame<H> {
    /// Allocates a black frame.
    pub(crate) fn new(ram: &Ram, rows: usize) -> Result<Self, H::Error> {
        Ok(Self {
            words: H::buffer(ram.stride() * ram.lines_of(Span::new(0, rows)).end)?,
            stride: ram.stride(),
            depth: ram.depth,
        })
    }

    pub(crate) fn depth(&self) -> Depth {
        self.depth
    }

    pub(crate) fn words(&self, line: usize) -> &[u64] {
        &self.words[line * self.stride..][..self.stride]
    }

    pub(crate) fn words_mut(&mut self, line: usize) -> &mut [u64] {
        &mut self.words[line * self.stride..][..self.stride]
    }

    pub(crate) fn line(&self, line: usize) -> &[u8] {
        H::bytes(self.words(line))
    }

    pub(crate) fn line_mut(&mut self, line: usize) -> &mut [u8] {
        H::bytes_mut(self.words_mut(line))
    }

    /// The words of each line from `first` on.
    pub(crate) fn lines_from(&self, first: usize) -> impl Iterator<Item = &[u64]> {
        self.words[first * self.stride..].chunks_exact(self.stride)
    }

    /// The first pixel row from `y` on whose word `index` is `word`, as [`Self::row`] gives it.
    // On its own, so that its loops have the registers to themselves.
    #[inline(never)]
    pub(crate) fn find_down(&self, mut y: usize, index: usize, word: u64) -> Option<usize> {
        let (words, stride) = (&*self.words, self.stride);
        if self.depth != Depth::Mono {
            let mut at = y * stride + index;
            while *words.get(at)? != word {
                (at, y) = (at.wrapping_add(stride), y.wrapping_add(1));
            }
            return Some(y);
        }
        loop {
            // With the word in all eight rows, a row that matches has no bit left in any byte.
            let difference = words.get(y / 8 * stride + index)? ^ (word << 8).wrapping_sub(word);
            let differing = difference
                .to_ne_bytes()
                .into_iter()
                .fold(0, |all, byte| all | byte);
            match !differing >> (y % 8) {
                0 => y = y / 8 * 8 + 8,
                rows => return Some(y + rows.trailing_zeros() as usize),
            }
        }
    }

    /// Whether anything is lit in the `words` of pixel row `y`.
    pub(crate) fn is_lit(&self, y: usize, words: Span) -> bool {
        let any = |line| {
            self.words(line)[words.range()]
                .iter()
                .fold(0, |any, word| any | word)
        };
        match self.depth {
            Depth::Mono => any(y / 8) & splat(1 << (y % 8)) != 0,
            _ => any(y) != 0,
        }
    }

    /// The `words` of pixel row `y`. A mono row is bit 0 of each byte.
    #[inline(always)]
    pub(crate) fn row(&self, y: usize, words: Span) -> impl Iterator<Item = u64> + '_ {
        let (line, shift, mask) = match self.depth {
            Depth::Mono => (y / 8, y % 8, splat(1)),
            _ => (y, 0, u64::MAX),
        };
        self.words(line)[words.range()]
            .iter()
            .map(move |word| (word >> shift) & mask)
    }

    /// The `bytes` of each of `lines`.
    pub(crate) fn block(&self, bytes: Span, lines: Span) -> Block<'_> {
        let stride = self.stride * WORD;
        Block {
            bytes: &H::bytes(&self.words)[lines.start * stride + bytes.start..],
            stride,
            width: bytes.len(),
            height: lines.len(),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Takes the pixels of a frame of the same size, and tells whether any differed.
    pub(crate) fn update_from(&mut self, source: &Self) -> bool {
        // The kernel's `memcmp` goes by half words on 32-bit ARM, and expects no alignment.
        let mut pairs = self.words.iter().zip(source.words.iter());
        let Some(first) = pairs.position(|(ours, theirs)| ours != theirs) else {
            return false;
        };
        self.words[first..].copy_from_slice(&source.words[first..]);
        true
    }

    /// Takes the pixels of a frame of the same size.
    pub(crate) fn copy_from(&mut self, source: &Self) {
        self.words.copy_from_slice(&source.words);
    }

    /// Whether the `rows` are the same in a mono frame of the same size.
    pub(crate) fn has_mono_rows_of(&self, other: &Self, rows: Span) -> bool {
        (rows.start / 8..rows.end.div_ceil(8)).all(|page| {
            let above = rows.start.saturating_sub(8 * page);
            let below = (8 * page + 8).saturating_sub(rows.end);
            let mask = splat((u8::MAX << above) & (u8::MAX >> below));
            let mut pairs = self.words(page).iter().zip(other.words(page));
            pairs.all(|(ours, theirs)| (ours ^ theirs) & mask == 0)
        })
    }

    /// Copies the `rows` of `source` to our rows from `to` on.
    pub(crate) fn copy_rows(&mut self, source: &Self, rows: Span, to: usize) {
        if self.depth == Depth::Mono {
            return self.copy_mono_rows(source, rows, to, Span::new(0, self.stride));
        }
        let words = &source.words[rows.start * self.stride..rows.end * self.stride];
        self.words[to * self.stride..][..words.len()].copy_from_slice(words);
    }

    /// As [`Self::copy_rows`], with the beginning of each page of `source` going to our `words`.
    pub(crate) fn copy_mono_rows(&mut self, source: &Self, rows: Span, mut to: usize, words: Span) {
        let mut from = rows.start;
        while from < rows.end {
            // As many rows as stay within one page on both sides.
            let (from_bit, to_bit) = (from % 8, to % 8);
            let count = (8 - from_bit.max(to_bit)).min(rows.end - from);
            let mask = splat(u8::MAX >> (8 - count));
            let page = &mut self.words_mut(to / 8)[words.range()];
            for (word, new) in page.iter_mut().zip(source.words(from / 8)) {
                *word = (*word & !(mask << to_bit)) | (((new >> from_bit) & mask) << to_bit);
            }
            from += count;
            to += count;
        }
    }

    /// Moves the pixels `x` of every row one to the right. The last is lost, the first goes black.
    pub(crate) fn nudge_right(&mut self, x: Span) {
        for line in self.words.chunks_exact_mut(self.stride).map(H::bytes_mut) {
            let pixel_bytes = match self.depth {
                Depth::Mono => 1,
                Depth::Colour => 2,
                Depth::Grey(order) => {
                    x.range()
                        .fold(0, |carried, x| replace_nibble(line, x, order, carried));
                    continue;
                }
            };
            let pixels = &mut line[x.start * pixel_bytes..x.end * pixel_bytes];
            pixels.copy_within(..pixels.len() - pixel_bytes, pixel_bytes);
            pixels[..pixel_bytes].fill(0);
        }
    }
}

/// Sets pixel `x` of a grey line, and returns its earlier level.
pub(crate) fn replace_nibble(line: &mut [u8], x: usize, order: NibbleOrder, level: u8) -> u8 {
    let nibble = x ^ order as usize;
    let (byte, shift) = (line[nibble / 2], nibble % 2 * 4);
    line[nibble / 2] = (byte & !(0xf << shift)) | (level << shift);
    (byte >> shift) & 0xf
}
