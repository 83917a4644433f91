// SPDX-License-Identifier: GPL-2.0-only

//! Covers the changes with windows, by dynamic programming over bands of lines.
//!
//! The windows of a band share its lines, so only the first has to set those.

use crate::panel::{
    geometry::{Area, Span},
    plan::{columns::ColumnSet, cursor::Overheads},
};

/// A band that may yet grow upwards.
#[derive(Clone, Copy, Default)]
struct Open {
    end: usize,
    changed: ColumnSet,
    /// The cost of all that is below it, without and with the band.
    below: u32,
    clocks: u32,
}

impl Open {
    #[inline(always)]
    fn grow(&mut self, first: usize, changed: &ColumnSet, overheads: &Overheads) {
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

/// What changes in one line.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub(super) changed: ColumnSet,
    pub(super) count: u8,
    /// Where the best band that begins here ends.
    end: u8,
}

/// Chooses the bands from the bottom up.
///
/// At each line a new band takes the place of the dearest of `BREADTH`. So bands can be of any
/// height, and the time is still in proportion to the lines.
#[inline(never)]
pub(super) fn choose<const BREADTH: usize>(lines: &mut [Line], overheads: &Overheads) {
    let mut open = [Open::default(); BREADTH];
    let (mut count, mut worst, mut clocks) = (0, 0, 0);
    for (first, line) in lines.iter_mut().enumerate().rev() {
        if line.count == 0 {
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
            open[index].grow(first, &line.changed, overheads);
            if open[index].beats(&open[best]) {
                best = index;
            } else if open[worst].beats(&open[index]) {
                worst = index;
            }
        }
        (clocks, line.end) = (open[best].clocks, open[best].end as u8);
    }
}

/// Visits the chosen windows from the top down.
pub(super) fn for_each_window(lines: &[Line], overheads: &Overheads, mut visit: impl FnMut(Area)) {
    let mut first = 0;
    while let Some(skipped) = lines[first..].iter().position(|line| line.count != 0) {
        let y = Span::new(first + skipped, lines[first + skipped].end.into());
        overheads.for_each_run_in_band(&columns_of(&lines[y.range()]), y.len(), |x| {
            visit(Area { x, y })
        });
        first = y.end;
    }
}

/// The columns that change in any of `lines`.
pub(super) fn columns_of(lines: &[Line]) -> ColumnSet {
    let mut columns = ColumnSet::default();
    for line in lines.iter().filter(|line| line.count != 0) {
        columns |= &line.changed;
    }
    columns
}
