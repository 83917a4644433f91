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

/// Works on the lanes of a word, each of which is one column.
struct Lanes<const BYTES: usize>;

impl<const BYTES: usize> Lanes<BYTES> {
    const WIDTH: usize = 8 * BYTES;
    /// How many there are in one of the processor's words, and in one of a frame's.
    const IN_PART: usize = BITS / Self::WIDTH;
    const IN_WORD: usize = WORD / BYTES;
    const ONES: usize = usize::MAX / ((1 << Self::WIDTH) - 1);
    /// The factor that brings the low bits of all lanes together at the top.
    const GATHER: usize = {
        let (mut factor, mut lane) = (0, 0);
        while lane < Self::IN_PART {
            factor |= 1 << (BITS - Self::IN_WORD - lane * (Self::WIDTH - 1));
            lane += 1;
        }
        factor
    };

    /// A bit for each non-zero lane of `word`. Each is also counted in a lane of `tally`.
    #[inline(always)]
    fn nonzero(word: u64, tally: &mut usize) -> usize {
        let (low, mut flags) = (!(Self::ONES << (Self::WIDTH - 1)), 0);
        for index in 0..Self::IN_WORD / Self::IN_PART {
            let part = (word >> (index * BITS)) as usize;
            let ones = (((part & low).wrapping_add(low) | part) & !low) >> (Self::WIDTH - 1);
            flags |= ones << (index * Self::IN_PART);
            *tally = tally.wrapping_add(ones);
        }
        flags.wrapping_mul(Self::GATHER) >> (BITS - Self::IN_WORD)
    }

    /// The sum of the lanes, which must fit one.
    fn sum(tally: usize) -> usize {
        tally.wrapping_mul(Self::ONES) >> (BITS - Self::WIDTH)
    }
}

impl ColumnSet {
    /// Adds the columns in which the words of two lines differ, and returns their number. Those
    /// words begin at `column`.
    // On its own, so that its loop has the registers to itself.
    #[inline(never)]
    pub(super) fn add_differing<const COLUMN_BYTES: usize>(
        &mut self,
        old: &[u64],
        new: &[u64],
        mut column: usize,
    ) -> usize {
        let mut tally = 0;
        for (old, new) in old.iter().zip(new) {
            let difference = u64::from_le(old ^ new);
            if difference != 0 {
                let bits = Lanes::<COLUMN_BYTES>::nonzero(difference, &mut tally);
                self.0[column / BITS] |= bits << (column % BITS);
            }
            column = column.wrapping_add(WORD / COLUMN_BYTES);
        }
        Lanes::<COLUMN_BYTES>::sum(tally)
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
