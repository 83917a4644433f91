// SPDX-License-Identifier: GPL-2.0-only

//! Packs the common case in one pass: XRGB pixels, with plain shading, along the RAM's lines.
//!
//! The result is that of decoding, shading and storing, for less work.

use super::{
    luma::{lumas, lumas_in, twice},
    store::Ends,
};
use crate::panel::{
    chip::ram::NibbleOrder,
    geometry::Span,
    memory::{join, splat, Heap, WORD},
    picture::frame::Frame,
};

/// Most of a picture for an OLED is black, and that is quicker to see than to weigh.
#[inline(always)]
fn is_black(raw: &[u64]) -> bool {
    let colours = twice(0xff_ffff).to_le();
    let are_black = |pairs: &[u64]| pairs.iter().fold(0, |any, pair| any | pair) & colours == 0;
    // In as many parts as 32-bit ARM has registers for.
    let (first, rest) = raw.split_at(2);
    let (second, third) = rest.split_at(rest.len().min(3));
    are_black(first) && are_black(second) && are_black(third)
}

/// What makes a word of 16 pixels. As a function of its own, it has all the registers.
fn weigher(order: NibbleOrder) -> fn(&[u64; 8]) -> u64 {
    #[inline(always)]
    fn weigh(pair: impl Fn(usize) -> u64) -> u64 {
        let half = |first| lumas::<4>(|index| u64::from_le(pair(first + index)));
        join(half(0), half(4))
    }
    // Taking the pixels in the chip's order is cheaper than sorting their nibbles afterwards.
    match order {
        NibbleOrder::LowFirst => |raw| weigh(|index| raw[index]),
        NibbleOrder::HighFirst => |raw| weigh(|index| raw[index].rotate_left(32)),
        NibbleOrder::BytesSwapped => |raw| weigh(|index| raw[index ^ 1]),
    }
}

/// Some pixels of several rows.
pub(super) struct Block<Rows, Read> {
    /// The RAM's pixels that they go to.
    pub(super) x: Span,
    /// Each row of the client's, with the RAM's row for it.
    pub(super) rows: Rows,
    /// Fetches a client's row, so that the words of pixels match those of the frame.
    pub(super) read: Read,
}

impl<Rows: Iterator<Item = (usize, usize)>, Read: Fn(usize, &mut [u64])> Block<Rows, Read> {
    // Each loop on its own, as 32-bit ARM has no registers to spare.
    #[inline(never)]
    pub(super) fn pack_mono<H: Heap>(self, raw: &mut [u64], frame: &mut Frame<H>) {
        let (first, lead) = (self.x.start / WORD, self.x.start % WORD);
        let ends = Ends::new(Span::new(8 * lead, 8 * (lead + self.x.len())));
        for (row, y) in self.rows {
            (self.read)(row, raw);
            let others = !(splat(1) << (y % 8));
            let lit = |lumas: u32| (lumas & 0x8080_8080) >> (7 - y % 8);
            ends.keep(&mut frame.words_mut(y / 8)[first..], |words| {
                for (word, raw) in words.iter_mut().zip(raw.chunks_exact(4)) {
                    *word &= others;
                    if !is_black(raw) {
                        *word |= join(lit(lumas_in::<8>(raw)), lit(lumas_in::<8>(&raw[2..])));
                    }
                }
            });
        }
    }

    #[inline(never)]
    pub(super) fn pack_grey<H: Heap>(
        self,
        order: NibbleOrder,
        raw: &mut [u64],
        frame: &mut Frame<H>,
    ) {
        let (first, lead) = (self.x.start / (2 * WORD), self.x.start % (2 * WORD));
        let ends = Ends::of_nibbles(Span::new(lead, lead + self.x.len()), order);
        let weigh = weigher(order);
        for (row, y) in self.rows {
            (self.read)(row, raw);
            ends.keep(&mut frame.words_mut(y)[first..], |words| {
                for (word, raw) in words.iter_mut().zip(raw.chunks_exact(8)) {
                    *word = match raw.first_chunk() {
                        Some(raw) if !is_black(raw) => weigh(raw),
                        _ => 0,
                    };
                }
            });
        }
    }
}
