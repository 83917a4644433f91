// SPDX-License-Identifier: GPL-2.0-only

//! Covers the changes with windows, by dynamic programming over bands of lines.
//!
//! The windows of a band share its lines, so only the first has to set those. With the changes
//! transposed, the same search finds strips of columns.

use crate::panel::{
    geometry::{Area, Span},
    memory::Heap,
    plan::{cursor::Overheads, positions::Positions},
};

/// A band that may yet grow upwards.
#[derive(Clone, Copy, Default)]
struct Open {
    end: usize,
    changed: Positions,
    /// The cost of all that is below it, without and with the band.
    below: u32,
    clocks: u32,
}

impl Open {
    #[inline(always)]
    fn grow(&mut self, first: usize, changed: &Positions, overheads: &Overheads) {
        self.changed |= changed;
        let lines = self.end - first;
        let (mut windows, mut width) = (0, 0);
        overheads.for_each_run_in_band(&self.changed, lines, |run| {
            windows += 1;
            width += run.end - run.start;
        });
        let data = (width * lines) as u32 * overheads.column;
        self.clocks = self.below + overheads.lines + windows * overheads.window + data;
    }

    /// Of two that cost the same, the taller is better.
    fn beats(&self, other: &Self) -> bool {
        (self.clocks, other.end) < (other.clocks, self.end)
    }
}

pub(super) struct Bands<H: Heap> {
    /// What changes in each line.
    changed: H::Buffer<Positions>,
    /// For each line that changes, the end of the best band that begins there.
    ends: H::Buffer<u8>,
    lines: usize,
}

impl<H: Heap> Bands<H> {
    pub(super) fn new(most_lines: usize) -> Result<Self, H::Error> {
        Ok(Self {
            changed: H::buffer(most_lines)?,
            ends: H::buffer(most_lines)?,
            lines: 0,
        })
    }

    /// Starts again with `lines`, none of which changes yet.
    pub(super) fn reset(&mut self, lines: usize) -> &mut [Positions] {
        self.lines = lines;
        self.changed[..lines].fill(Positions::default());
        &mut self.changed[..lines]
    }

    pub(super) fn changed(&self) -> &[Positions] {
        &self.changed[..self.lines]
    }

    /// Takes the changes of `other`, whose `columns` become our lines.
    pub(super) fn transpose(&mut self, other: &Self, columns: usize) {
        let ours = self.reset(columns);
        for (line, changed) in other.changed().iter().enumerate() {
            changed.for_each_run(
                |_| false,
                |run| {
                    ours[run.range()]
                        .iter_mut()
                        .for_each(|set| set.insert(line));
                },
            );
        }
    }

    /// Chooses the bands from the bottom up, and returns an estimate of their cost.
    ///
    /// At each line a new band takes the place of the dearest of `BREADTH`. So bands can be of any
    /// height, and the time is still in proportion to the lines.
    pub(super) fn choose<const BREADTH: usize>(&mut self, overheads: &Overheads) -> u32 {
        let mut open = [Open::default(); BREADTH];
        let (mut count, mut worst, mut clocks) = (0, 0, 0);
        for (first, changed) in self.changed[..self.lines].iter().enumerate().rev() {
            if changed.is_empty() {
                continue;
            }
            if count < BREADTH {
                (worst, count) = (count, count + 1);
            }
            open[worst] = Open {
                end: first + 1,
                below: clocks,
                ..Open::default()
            };

            let mut best;
            (best, worst) = (0, 0);
            for index in 0..count {
                open[index].grow(first, changed, overheads);
                if open[index].beats(&open[best]) {
                    best = index;
                } else if open[worst].beats(&open[index]) {
                    worst = index;
                }
            }
            (clocks, self.ends[first]) = (open[best].clocks, open[best].end as u8);
        }
        clocks
    }

    /// Visits the chosen windows from the top down.
    pub(super) fn for_each_window(&self, overheads: &Overheads, mut visit: impl FnMut(Area)) {
        let (changed, mut first) = (self.changed(), 0);
        while first < changed.len() {
            if changed[first].is_empty() {
                first += 1;
                continue;
            }
            let y = Span::new(first, self.ends[first].into());
            let mut columns = Positions::default();
            changed[y.range()].iter().for_each(|more| columns |= more);
            overheads.for_each_run_in_band(&columns, y.len(), |x| visit(Area { x, y }));
            first = y.end;
        }
    }
}
