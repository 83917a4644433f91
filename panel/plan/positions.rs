// SPDX-License-Identifier: GPL-2.0-only

//! Sets of the columns of one line, or of the lines of one column.
//!
//! They are made of the processor's own words, as wider ones cost double on 32-bit ARM.

use crate::panel::{geometry::Span, memory::WORD};
use core::ops::BitOrAssign;

const BITS: usize = usize::BITS as usize;

/// Has room for the longest axis, which is 160 positions, and a clear bit after it.
#[derive(Clone, Copy, Default)]
pub(super) struct Positions([usize; 192 / BITS]);

/// A bit for each non-zero lane of `word`.
#[inline(always)]
fn nonzero_lanes<const LANE_BYTES: usize>(word: usize) -> usize {
    let (low, gather): (u64, u64) = match LANE_BYTES {
        1 => (0x7f7f_7f7f_7f7f_7f7f, 0x0002_0408_1020_4081),
        _ => (0x7fff_7fff_7fff_7fff, 0x0000_2000_4000_8001),
    };
    let (low, gather) = (low as usize, gather as usize);
    let top_bits = ((word & low).wrapping_add(low) | word) & !low;
    top_bits.wrapping_mul(gather) >> (BITS - BITS / 8 / LANE_BYTES)
}

impl Positions {
    /// The columns in which two lines differ, within `words`.
    #[inline(always)]
    pub(super) fn differing<const COLUMN_BYTES: usize>(
        old: &[u64],
        new: &[u64],
        words: Span,
    ) -> Self {
        let mut set = Self::default();
        let pairs = old[words.range()].iter().zip(&new[words.range()]);
        for (index, (old, new)) in words.range().zip(pairs) {
            let difference = u64::from_le(old ^ new);
            if difference != 0 {
                let mut bits = 0;
                for shift in (0..u64::BITS as usize).step_by(BITS) {
                    let lanes = nonzero_lanes::<COLUMN_BYTES>((difference >> shift) as usize);
                    bits |= lanes << (shift / 8 / COLUMN_BYTES);
                }
                let column = index * (WORD / COLUMN_BYTES);
                set.0[column / BITS] |= bits << (column % BITS);
            }
        }
        set
    }

    pub(super) fn insert(&mut self, position: usize) {
        self.0[position / BITS] |= 1 << (position % BITS);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub(super) fn len(&self) -> u32 {
        let used = self.0.iter().filter(|word| **word != 0);
        used.map(|word| word.count_ones()).sum()
    }

    /// From the first position to the last.
    pub(super) fn bounds(&self) -> Span {
        let mut bounds = Span::default();
        self.for_each_run(|_| true, |run| bounds = run);
        bounds
    }

    /// Visits the runs of positions, joined across each gap whose width it `bridges`.
    #[inline(always)]
    pub(super) fn for_each_run(
        &self,
        bridges: impl Fn(usize) -> bool,
        mut visit: impl FnMut(Span),
    ) {
        let (mut run, mut carry) = (Span::default(), 0);
        for (index, word) in self.0.iter().enumerate() {
            // A bit wherever a run begins or has ended.
            let mut edges = word ^ ((word << 1) | carry);
            carry = word >> (BITS - 1);
            while edges != 0 {
                let bit = edges.trailing_zeros() as usize;
                let at = (index * BITS) | bit;
                edges &= edges - 1;
                if word & (1 << bit) == 0 {
                    run.end = at;
                } else if run.end == 0 {
                    run.start = at;
                } else if !bridges(at - run.end) {
                    visit(run);
                    run.start = at;
                }
            }
        }
        if run.end != 0 {
            visit(run);
        }
    }
}

impl BitOrAssign<&Self> for Positions {
    #[inline(always)]
    fn bitor_assign(&mut self, other: &Self) {
        for (word, more) in self.0.iter_mut().zip(&other.0) {
            *word |= more;
        }
    }
}
