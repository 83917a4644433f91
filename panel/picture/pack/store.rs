// SPDX-License-Identifier: GPL-2.0-only

//! Writes a run of pixel levels into a frame.

use crate::panel::{
    chip::ram::{Depth, NibbleOrder},
    geometry::Span,
    memory::{join, splat, swap_bytes, Heap, WORD},
    picture::frame::{replace_nibble, Frame},
};

/// The place of a run's first pixel, and its direction.
pub(super) struct Run {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) downwards: bool,
    /// The RAM pixels side by side that each pixel fills.
    pub(super) segments: usize,
}

impl Run {
    /// The lane that the first pixel must have, so that words of levels match those of a frame.
    pub(super) fn lead(&self, depth: Depth) -> usize {
        match depth {
            Depth::Mono if !self.downwards => self.x % WORD,
            Depth::Grey(_) if !self.downwards => self.x % (2 * WORD),
            _ => 0,
        }
    }

    /// Stores the `pixels` of `levels`, which begin at [`Self::lead`].
    pub(super) fn store<H: Heap>(&self, levels: &[u64], pixels: Span, frame: &mut Frame<H>) {
        let Self {
            x,
            y,
            downwards,
            segments,
        } = *self;
        match frame.depth() {
            Depth::Mono if downwards => {
                for (y, level) in (y..).zip(&H::bytes(levels)[pixels.range()]) {
                    let byte = &mut frame.line_mut(y / 8)[x];
                    *byte = (*byte & !(1 << (y % 8))) | (level << (y % 8));
                }
            }
            Depth::Mono => {
                let (page, bit) = (&mut frame.words_mut(y / 8)[x / WORD..], y % 8);
                let ends = Ends::new(Span::new(8 * pixels.start, 8 * pixels.end));
                ends.keep(page, |words| {
                    for (word, levels) in words.iter_mut().zip(levels) {
                        *word = (*word & !(splat(1) << bit)) | (levels << bit);
                    }
                });
            }
            Depth::Grey(order) if downwards || segments != 1 => {
                for (index, level) in H::bytes(levels)[pixels.range()].iter().enumerate() {
                    let (x, y) = if downwards {
                        (x, y + index)
                    } else {
                        (x + index * segments, y)
                    };
                    for x in x..x + segments {
                        replace_nibble(frame.line_mut(y), x, order, *level);
                    }
                }
            }
            Depth::Grey(order) => {
                let line = &mut frame.words_mut(y)[x / (2 * WORD)..];
                Ends::of_nibbles(pixels, order).keep(line, |words| {
                    for (word, levels) in words.iter_mut().zip(levels.chunks_exact(2)) {
                        *word = join(squeeze(levels[0]), squeeze(levels[1]));
                    }
                    reorder(words, order);
                });
            }
            Depth::Colour => {
                let bytes = &H::bytes(levels)[..2 * pixels.end];
                if downwards {
                    for (y, pixel) in (y..).zip(bytes.chunks_exact(2)) {
                        frame.line_mut(y)[2 * x..][..2].copy_from_slice(pixel);
                    }
                } else {
                    frame.line_mut(y)[2 * x..][..bytes.len()].copy_from_slice(bytes);
                }
            }
        }
    }
}

/// The words that a run lies in, and what the first and the last hold of other pixels.
pub(super) struct Ends {
    last: usize,
    outside: [u64; 2],
}

impl Ends {
    /// The run's `bits` begin in the first word.
    pub(super) fn new(bits: Span) -> Self {
        let outside = [!(u64::MAX << bits.start), !1 << ((bits.end - 1) % 64)];
        Self {
            last: (bits.end - 1) / 64,
            outside: outside.map(u64::to_le),
        }
    }

    pub(super) fn of_nibbles(pixels: Span, order: NibbleOrder) -> Self {
        let mut ends = Self::new(Span::new(4 * pixels.start, 4 * pixels.end));
        reorder(&mut ends.outside, order);
        ends
    }

    /// Lets `fill` write the run's words of `line` whole, and keeps the other pixels.
    #[inline(always)]
    pub(super) fn keep(&self, line: &mut [u64], fill: impl FnOnce(&mut [u64])) {
        let (old_first, old_last) = (line[0], line[self.last]);
        fill(&mut line[..=self.last]);
        // It is quicker to mend the two ends afterwards than to test for them in the loop.
        if self.outside[0] | self.outside[1] != 0 {
            line[0] ^= (line[0] ^ old_first) & self.outside[0];
            line[self.last] ^= (line[self.last] ^ old_last) & self.outside[1];
        }
    }
}

/// Brings words of nibbles, with the first of each pair low, into the chip's order.
#[inline(always)]
fn reorder(words: &mut [u64], order: NibbleOrder) {
    let words = words.iter_mut();
    match order {
        NibbleOrder::LowFirst => {}
        NibbleOrder::HighFirst => words.for_each(|word| *word = swap_nibbles(*word)),
        NibbleOrder::BytesSwapped => words.for_each(|word| *word = swap_bytes(*word)),
    }
}

/// Turns eight lanes into eight nibbles.
#[inline(always)]
fn squeeze(levels: u64) -> u32 {
    let levels = u64::from_le(levels);
    let pairs = (levels | (levels >> 4)) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs | (pairs >> 8)) & 0x0000_ffff_0000_ffff;
    (quads | (quads >> 16)) as u32
}

fn swap_nibbles(word: u64) -> u64 {
    ((word & splat(0x0f)) << 4) | ((word >> 4) & splat(0x0f))
}
