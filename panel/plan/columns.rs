// SPDX-License-Identifier: GPL-2.0-only

//! Sets of the columns of one line.
//!
//! They are made of the processor's own words, as wider ones cost double on 32-bit ARM.

use crate::panel::{geometry::Span, memory::WORD};
use core::ops::BitOrAssign;

const BITS: usize = usize::BITS as usize;

/// Has room for the widest line, which is 176 columns, and a clear bit after it.
#[derive(Clone, Copy, Default)]
pub(super) struct ColumnSet([usize; 192 / BITS]);

/// A bit for each non-zero lane of `word`, and their number.
#[inline(always)]
fn nonzero_lanes<const LANE_BYTES: usize>(word: usize) -> (usize, usize) {
    let (ones, gather): (u64, u64) = match LANE_BYTES {
        1 => (0x0101_0101_0101_0101, 0x0002_0408_1020_4081),
        _ => (0x0001_0001_0001_0001, 0x0000_2000_4000_8001),
    };
    let (ones, lane_bits) = (ones as usize, 8 * LANE_BYTES);
    let low = !(ones << (lane_bits - 1));
    let top_bits = ((word & low).wrapping_add(low) | word) & !low;
    (
        top_bits.wrapping_mul(gather as usize) >> (BITS - BITS / lane_bits),
        (top_bits >> (lane_bits - 1)).wrapping_mul(ones) >> (BITS - lane_bits),
    )
}

impl ColumnSet {
    /// Adds the columns in which the words of two lines differ, and returns their number. `first`
    /// is the place of those words in their lines.
    // On its own, so that its loop has the registers to itself.
    #[inline(never)]
    pub(super) fn add_differing<const COLUMN_BYTES: usize>(
        &mut self,
        old: &[u64],
        new: &[u64],
        first: usize,
    ) -> usize {
        let (mut column, mut count) = (first * (WORD / COLUMN_BYTES), 0_usize);
        for (old, new) in old.iter().zip(new) {
            let difference = u64::from_le(old ^ new);
            if difference != 0 {
                let mut bits = 0;
                for part in 0..u64::BITS as usize / BITS {
                    let (lanes, more) =
                        nonzero_lanes::<COLUMN_BYTES>((difference >> (part * BITS)) as usize);
                    bits |= lanes << (part * BITS / 8 / COLUMN_BYTES);
                    count = count.wrapping_add(more);
                }
                self.0[column / BITS] |= bits << (column % BITS);
            }
            column = column.wrapping_add(WORD / COLUMN_BYTES);
        }
        count
    }

    #[inline(always)]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit((index * BITS) | word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    pub(super) fn is_exactly(&self, columns: Span) -> bool {
        let mut is_one_run = false;
        self.for_each_run(|_| false, |run| is_one_run = run == columns);
        is_one_run
    }

    /// From the first column to the last.
    pub(super) fn bounds(&self) -> Span {
        let mut bounds = Span::default();
        self.for_each_run(|_| true, |run| bounds = run);
        bounds
    }

    /// Visits the runs of columns, joined across each gap whose width it `bridges`.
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

impl BitOrAssign<&Self> for ColumnSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: &Self) {
        for (word, more) in self.0.iter_mut().zip(&other.0) {
            *word |= more;
        }
    }
}
