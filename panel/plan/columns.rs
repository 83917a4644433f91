// SPDX-License-Identifier: GPL-2.0-only

//! Sets of the columns of one line.

use crate::panel::{
    geometry::Span,
    memory::{splat, WORD},
};
use core::ops::BitOrAssign;

const BITS: usize = u64::BITS as usize;

/// Has room for the widest line, which is 132 columns, and a clear bit after it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct ColumnSet([u64; 3]);

/// A bit for each non-zero byte of `word`.
#[inline(always)]
fn nonzero_bytes(word: u64) -> u64 {
    const LOW: u64 = splat(0x7f);
    let top_bits = (((word & LOW).wrapping_add(LOW)) | word) & !LOW;
    top_bits.wrapping_mul(0x0002_0408_1020_4081) >> 56
}

/// A bit for each non-zero pair of bytes of `word`.
#[inline(always)]
fn nonzero_pairs(word: u64) -> u64 {
    const LOW: u64 = 0x7fff_7fff_7fff_7fff;
    let top_bits = (((word & LOW).wrapping_add(LOW)) | word) & !LOW;
    top_bits.wrapping_mul(0x0000_2000_4000_8001) >> 60
}

impl ColumnSet {
    /// The columns in which two lines differ, within `words`.
    pub(super) fn differing(old: &[u64], new: &[u64], words: Span, column_bytes: usize) -> Self {
        let mut set = Self::default();
        let (old, new) = (&old[..words.end], &new[..words.end]);
        for index in words.range() {
            let difference = u64::from_le(old[index] ^ new[index]);
            if difference != 0 {
                let (column, bits) = match column_bytes {
                    1 => (index * WORD, nonzero_bytes(difference)),
                    _ => (index * WORD / 2, nonzero_pairs(difference)),
                };
                set.0[column / BITS] |= bits << (column % BITS);
            }
        }
        set
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }

    pub(super) fn len(&self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones() + self.0[2].count_ones()
    }

    /// From the first column to the last.
    pub(super) fn bounds(&self) -> Span {
        self.runs(usize::MAX).next().unwrap_or_default()
    }

    /// The runs of columns, joined across gaps of up to `max_gap`.
    pub(super) fn runs(&self, max_gap: usize) -> Runs {
        let [low, middle, high] = self.0;
        let mut runs = Runs {
            edges: [
                low ^ (low << 1),
                middle ^ ((middle << 1) | (low >> 63)),
                high ^ ((high << 1) | (middle >> 63)),
            ],
            base: 0,
            next_start: None,
            max_gap,
        };
        runs.next_start = runs.next_edge();
        runs
    }
}

impl BitOrAssign for ColumnSet {
    fn bitor_assign(&mut self, other: Self) {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        self.0 = [a | x, b | y, c | z];
    }
}

pub(super) struct Runs {
    /// A bit wherever a run begins or has ended. The first word is the one at `base`.
    edges: [u64; 3],
    base: usize,
    next_start: Option<usize>,
    max_gap: usize,
}

impl Runs {
    #[inline(always)]
    fn next_edge(&mut self) -> Option<usize> {
        while self.edges[0] == 0 {
            if self.edges[1] | self.edges[2] == 0 {
                return None;
            }
            self.edges = [self.edges[1], self.edges[2], 0];
            self.base += BITS;
        }
        let word = self.edges[0];
        self.edges[0] = word & (word - 1);
        Some(self.base | word.trailing_zeros() as usize)
    }
}

impl Iterator for Runs {
    type Item = Span;

    #[inline(always)]
    fn next(&mut self) -> Option<Span> {
        let start = self.next_start?;
        loop {
            let end = self.next_edge()?;
            self.next_start = self.next_edge();
            if self.next_start.is_none_or(|next| next - end > self.max_gap) {
                return Some(Span::new(start, end));
            }
        }
    }
}
