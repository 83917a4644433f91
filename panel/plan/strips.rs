// SPDX-License-Identifier: GPL-2.0-only

//! Covers a curve with windows side by side, by dynamic programming over strips of columns.
//!
//! Only the top and bottom of each column count, which makes this much quicker than the search for
//! bands. So it suits changes that cross each column once, as those of a graph do.

use crate::panel::{
    geometry::{Area, Span},
    memory::Heap,
    plan::{bands::Line, cursor::Overheads},
};

/// Every strip up to this width is tried, but of the wider ones only the likeliest.
const REACH: usize = 2;
/// What is taller than this in the mean is no curve.
const MAX_THICKNESS: u32 = 16;

/// A span of lines that is small to store.
#[derive(Clone, Copy)]
struct Extent {
    top: u8,
    bottom: u8,
}

impl Default for Extent {
    /// No lines, which adds nothing to another extent.
    fn default() -> Self {
        Self {
            top: u8::MAX,
            bottom: 0,
        }
    }
}

impl Extent {
    fn with(self, other: Self) -> Self {
        Self {
            top: self.top.min(other.top),
            bottom: self.bottom.max(other.bottom),
        }
    }

    fn len(self) -> u32 {
        self.bottom.saturating_sub(self.top).into()
    }
}

#[derive(Clone, Copy, Default)]
struct Column {
    changed: Extent,
    /// The best strip that begins here, and its cost with all that is right of it.
    lines: Extent,
    end: u8,
    clocks: u32,
}

pub(super) struct Strips<H: Heap> {
    /// With an empty one after the last.
    columns: H::Buffer<Column>,
    covered: Span,
}

impl<H: Heap> Strips<H> {
    pub(super) fn new(columns: usize) -> Result<Self, H::Error> {
        Ok(Self {
            columns: H::buffer(columns + 1)?,
            covered: Span::default(),
        })
    }

    pub(super) fn clear(&mut self) {
        self.covered = Span::default();
    }

    /// Takes the changes in `area` out of `lines`, unless they leave too many gaps in its columns.
    #[inline(never)]
    pub(super) fn take_curve(&mut self, lines: &mut [Line], area: Area, overheads: &Overheads) {
        let (columns, lines) = (&mut *self.columns, &mut lines[area.y.range()]);
        let changes: u32 = lines.iter().map(|line| u32::from(line.count)).sum();
        if changes > MAX_THICKNESS * area.x.len() as u32 {
            return;
        }
        columns.fill(Column::default());
        mark(columns, lines, area.y.start as u8);
        let spanned: u32 = columns.iter().map(|column| column.changed.len()).sum();
        if spanned <= changes + changes / 2 {
            lines.fill(Line::default());
            self.covered = area.x;
            self.choose(overheads);
        }
    }

    #[inline(never)]
    fn choose(&mut self, overheads: &Overheads) {
        let (columns, addressing) = (&mut *self.columns, overheads.lines + overheads.window);
        for first in self.covered.range().rev() {
            let (changed, next) = (columns[first].changed, columns[first + 1]);
            if changed.len() == 0 {
                columns[first].clocks = next.clocks;
                continue;
            }
            let mut best = Column {
                clocks: u32::MAX,
                ..columns[first]
            };
            let mut consider = |end: usize, lines: Extent| {
                let data = (end - first) as u32 * lines.len() * overheads.column;
                let clocks = addressing + data + columns[end].clocks;
                if clocks <= best.clocks {
                    (best.lines, best.end, best.clocks) = (lines, end as u8, clocks);
                }
            };
            let (near, mut lines) = (self.covered.end.min(first + REACH), changed);
            for (last, column) in (first..near).zip(&columns[first..]) {
                lines = lines.with(column.changed);
                consider(last + 1, lines);
            }
            if usize::from(next.end) > near {
                consider(next.end.into(), next.lines.with(changed));
            }
            columns[first] = best;
        }
    }

    /// Visits the chosen windows from left to right.
    pub(super) fn for_each_window(&self, mut visit: impl FnMut(Area)) {
        let mut first = self.covered.start;
        while first < self.covered.end {
            let Column { lines, end, .. } = self.columns[first];
            let x = Span::new(first, end.into());
            if x.len() != 0 {
                let y = Span::new(lines.top.into(), lines.bottom.into());
                visit(Area { x, y });
            }
            first = x.end.max(first + 1);
        }
    }
}

/// Notes the top and bottom of the changes in each column. `lines` begin at line `first`.
#[inline(never)]
fn mark(columns: &mut [Column], lines: &[Line], first: u8) {
    for (y, line) in (first..).zip(lines) {
        let bottom = y + 1;
        line.changed.for_each(|x| {
            let changed = &mut columns[x].changed;
            (changed.top, changed.bottom) = (changed.top.min(y), bottom);
        });
    }
}
