// SPDX-License-Identifier: GPL-2.0-only

//! Spots that a picture has moved up or down, by finding its rows in the RAM.
//!
//! Each row of the picture votes for the start lines that would show a RAM row with its hash. A
//! wrong match costs a little time, but no pixels: the planner compares the bytes themselves.

use crate::panel::{
    chip::{
        glass::Glass,
        ram::{Depth, Ram},
    },
    geometry::Span,
    memory::{splat, Heap},
    picture::frame::Frame,
};

const BUCKETS: usize = 256;
/// A row that the RAM holds more often than this says little about the shift.
const MAX_MATCHES: usize = 8;

pub(super) struct ShiftFinder<H: Heap> {
    ram: Ram,
    in_ram: H::Buffer<u32>,
    in_picture: H::Buffer<u32>,
    /// The first RAM row of each bucket, and the next of each row.
    buckets: H::Buffer<Option<u8>>,
    next: H::Buffer<Option<u8>>,
    votes: H::Buffer<u8>,
}

/// Adds the bits in `mask` of `word >> shift` to `hash`, a word of the processor at a time.
#[inline(always)]
fn mix(mut hash: usize, word: u64, shift: usize, mask: u64) -> usize {
    const GOLDEN_RATIO: usize = (0x9e37_79b9_7f4a_7c15_u64 >> (u64::BITS - usize::BITS)) as usize;
    for part in 0..u64::BITS / usize::BITS {
        let bits = ((word >> (part * usize::BITS)) as usize >> shift) & mask as usize;
        hash = (hash.rotate_left(23) ^ bits).wrapping_mul(GOLDEN_RATIO);
    }
    hash
}

/// Fills `hashes`, which on a mono chip covers whole pages, from the `words` of each row.
#[inline(never)]
fn hash_rows<H: Heap>(frame: &Frame<H>, words: Span, hashes: &mut [u32]) {
    let line = |line| frame.words(line)[words.range()].iter().copied();
    let top_bits = |hash: usize| (hash >> (usize::BITS - u32::BITS)) as u32;
    if frame.depth() != Depth::Mono {
        for (row, hash) in hashes.iter_mut().enumerate() {
            *hash = top_bits(line(row).fold(0, |hash, word| mix(hash, word, 0, u64::MAX)));
        }
        return;
    }
    for (page, hashes) in hashes.chunks_exact_mut(8).enumerate() {
        let mut rows = [0; 8];
        for word in line(page) {
            for (bit, row) in rows.iter_mut().enumerate() {
                *row = mix(*row, word, bit, splat(1));
            }
        }
        for (hash, row) in hashes.iter_mut().zip(rows) {
            *hash = top_bits(row);
        }
    }
}

impl<H: Heap> ShiftFinder<H> {
    pub(super) fn new(ram: &Ram) -> Result<Self, H::Error> {
        let rows = ram.size.height.next_multiple_of(8);
        Ok(Self {
            ram: *ram,
            in_ram: H::buffer(rows)?,
            in_picture: H::buffer(rows)?,
            buckets: H::buffer(BUCKETS)?,
            next: H::buffer(rows)?,
            votes: H::buffer(ram.size.height)?,
        })
    }

    /// The likeliest start lines other than `current`.
    pub(super) fn find(
        &mut self,
        picture: &Frame<H>,
        shown: &Frame<H>,
        glass: &Glass,
        current: usize,
    ) -> [Option<usize>; 2] {
        let (ram_rows, height) = (self.ram.size.height, glass.size.height);
        let hashed = |rows: usize| match self.ram.depth {
            Depth::Mono => rows.next_multiple_of(8),
            _ => rows,
        };
        let words = self.ram.words_of(glass.in_ram().x);
        hash_rows(shown, words, &mut self.in_ram[..hashed(ram_rows)]);
        hash_rows(picture, words, &mut self.in_picture[..hashed(height)]);

        let bucket = |hash: u32| (hash >> 24) as usize;
        self.buckets.fill(None);
        for (row, hash) in self.in_ram[..ram_rows].iter().enumerate() {
            self.next[row] = self.buckets[bucket(*hash)].replace(row as u8);
        }

        self.votes.fill(0);
        let mut voters = 0;
        // Blank rows hash to 0, and would vote for everything.
        for (y, hash) in self.in_picture[..height]
            .iter()
            .enumerate()
            .filter(|row| *row.1 != 0)
        {
            voters += 1;
            let chain = core::iter::successors(self.buckets[bucket(*hash)], |row| {
                self.next[usize::from(*row)]
            });
            for row in chain.take(MAX_MATCHES).map(usize::from) {
                if self.in_ram[row] == *hash {
                    let line = if row >= y { row } else { row + ram_rows } - y;
                    self.votes[line] += 1;
                }
            }
        }

        self.votes[current] = 0;
        let (best, best_votes) = self.take_most_voted();
        // A few rows match by chance, and each line that we name costs a comparison.
        if best_votes <= voters / 8 {
            return [None; 2];
        }
        let (second, second_votes) = self.take_most_voted();
        // Where rows repeat, the votes can be close, and only the bytes can decide.
        let close = second_votes > best_votes - best_votes / 4;
        [Some(best), close.then_some(second)]
    }

    fn take_most_voted(&mut self) -> (usize, u8) {
        let most = self
            .votes
            .iter_mut()
            .enumerate()
            .max_by_key(|(_, votes)| **votes);
        most.map_or((0, 0), |(line, votes)| (line, core::mem::take(votes)))
    }
}
