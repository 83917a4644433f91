// SPDX-License-Identifier: GPL-2.0-only

//! Spots that a picture has moved up or down, by finding some of its rows in the RAM.
//!
//! Each of those votes for the start lines that would show it. A wrong winner costs a little time,
//! but no pixels: the planner compares the bytes themselves.

use crate::panel::{
    chip::{glass::Glass, ram::Ram},
    geometry::Span,
    memory::Heap,
    picture::frame::Frame,
};

/// The eighths of the picture, in the order in which they are asked for a row to look for.
const PARTS: [usize; 8] = [3, 5, 1, 7, 4, 2, 6, 0];
const PROBES: usize = 4;

/// A row of the picture, with a word that is lit and unlike the one above it. Few rows have such an
/// edge, so the search can go by that word alone.
#[derive(Clone, Copy)]
struct Probe {
    y: usize,
    index: usize,
    word: u64,
    above: u64,
}

impl Probe {
    fn among<H: Heap>(picture: &Frame<H>, rows: Span, words: Span) -> Option<Self> {
        let mut lit = (rows.start.max(1)..rows.end).filter(|y| picture.is_lit(*y, words));
        lit.find_map(|y| {
            let pairs = picture.row(y, words).zip(picture.row(y - 1, words));
            let is_edge = |(_, (word, above)): &(usize, (u64, u64))| *word != 0 && word != above;
            let (index, (word, above)) = words.range().zip(pairs).find(is_edge)?;
            Some(Self {
                y,
                index,
                word,
                above,
            })
        })
    }
}

pub(super) struct ShiftFinder<H: Heap> {
    ram: Ram,
    votes: H::Buffer<u8>,
}

impl<H: Heap> ShiftFinder<H> {
    pub(super) fn new(ram: &Ram) -> Result<Self, H::Error> {
        Ok(Self {
            ram: *ram,
            votes: H::buffer(ram.size.height)?,
        })
    }

    /// The likeliest start lines other than `known`.
    #[inline(never)]
    pub(super) fn find(
        &mut self,
        picture: &Frame<H>,
        shown: &Frame<H>,
        glass: &Glass,
        known: usize,
    ) -> [Option<usize>; 2] {
        let (height, words) = (glass.size.height, self.ram.words_of(glass.in_ram().x));
        self.votes.fill(0);
        let top = |part: usize| part * height / PARTS.len();
        let parts = PARTS
            .into_iter()
            .map(|part| Span::new(top(part), top(part + 1)));
        for probe in parts
            .filter_map(|rows| Probe::among(picture, rows, words))
            .take(PROBES)
        {
            self.vote(probe, picture, shown, words);
        }

        self.votes[known] = 0;
        let [(best, best_votes), (second, second_votes)] = self.most_voted();
        if best_votes == 0 {
            return [None; 2];
        }
        // Where rows repeat, the votes can be close, and only the bytes can decide.
        let close = second_votes != 0 && second_votes >= best_votes - best_votes / 4;
        [Some(best), close.then_some(second)]
    }

    /// Votes for each start line that shows the probe's row, with its edge.
    fn vote(&mut self, probe: Probe, picture: &Frame<H>, shown: &Frame<H>, words: Span) {
        let (rows, edge) = (self.votes.len(), Span::new(probe.index, probe.index + 1));
        let up = |row: usize, by: usize| if row < by { row + rows } else { row } - by;
        let find = |from| {
            shown
                .find_down(from, probe.index, probe.word)
                .filter(|row| *row < rows)
        };
        for row in core::iter::successors(find(0), |row| find(row + 1)) {
            if shown.row(up(row, 1), edge).eq([probe.above])
                && shown.row(row, words).eq(picture.row(probe.y, words))
            {
                self.votes[up(row, probe.y)] += 1;
            }
        }
    }

    /// The two leading start lines, with their votes. Among equals the later one leads.
    #[inline(never)]
    fn most_voted(&self) -> [(usize, u8); 2] {
        let (mut leaders, mut next) = ([(0, 0); 2], 0);
        while let Some(unvoted) = self.votes[next..].iter().position(|votes| *votes != 0) {
            let line = next + unvoted;
            match self.votes[line] {
                votes if votes >= leaders[0].1 => leaders = [(line, votes), leaders[0]],
                votes if votes >= leaders[1].1 => leaders[1] = (line, votes),
                _ => {}
            }
            next = line + 1;
        }
        leaders
    }
}
