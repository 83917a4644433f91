// SPDX-License-Identifier: GPL-2.0-only

//! What must change in the RAM for one start line, and the cheapest way to send it.

use crate::panel::{
    chip::ram::{Depth, Ram},
    geometry::{Area, Span},
    memory::{Heap, WORD},
    picture::frame::Frame,
    plan::{
        bands::{self, Line},
        columns::ColumnSet,
        shadow::{Changes, Cover, Plan, Shadow},
        strips::Strips,
    },
};

/// The bands that are followed at a time. That is all of them on a chip with eight pages; on the
/// others, more would gain little.
const PAGE_BREADTH: usize = 8;
const ROW_BREADTH: usize = 4;
/// Changes that are less tall are left to the bands.
const MIN_CURVE_LINES: usize = 32;

type AddDiffering = fn(&mut ColumnSet, &[u64], &[u64], usize) -> usize;

pub(super) struct Draft<H: Heap> {
    /// Until it has been studied, it has the highest cost, and is right only if nothing changes.
    pub(super) plan: Plan,
    /// The cost of the changed bytes alone.
    pub(super) least: u32,
    pub(super) changes: Changes<H>,
}

impl<H: Heap> Draft<H> {
    const UNSTUDIED: Plan = Plan {
        start_line: 0,
        cover: Cover::Runs,
        clocks: u32::MAX,
    };

    pub(super) fn new(ram: &Ram) -> Result<Self, H::Error> {
        let strip_columns = if ram.depth == Depth::Mono {
            0
        } else {
            ram.all_columns().end
        };
        Ok(Self {
            plan: Self::UNSTUDIED,
            least: 0,
            changes: Changes {
                lines: H::buffer(ram.all_lines().end)?,
                strips: Strips::new(strip_columns)?,
            },
        })
    }

    /// Starts on `start_line`, with no changes yet.
    pub(super) fn reset(&mut self, start_line: usize) {
        self.changes.lines.fill(Line::default());
        self.changes.strips.clear();
        self.least = 0;
        self.plan = Plan {
            start_line,
            ..Self::UNSTUDIED
        };
    }

    /// Notes where the RAM's `lines` differ from those of `source` from `first` on.
    #[inline(never)]
    pub(super) fn compare(
        &mut self,
        shadow: &Shadow<H>,
        lines: Span,
        (source, first): (&Frame<H>, usize),
        words: Span,
    ) {
        let pairs = shadow
            .ram
            .lines_from(lines.start)
            .zip(source.lines_from(first));
        let (add_differing, column): (AddDiffering, _) = match shadow.chip.ram.column_bytes {
            1 => (ColumnSet::add_differing::<1>, words.start * WORD),
            _ => (ColumnSet::add_differing::<2>, words.start * WORD / 2),
        };
        let mut columns = 0u32;
        for (line, (old, new)) in self.changes.lines[lines.range()].iter_mut().zip(pairs) {
            let (old, new) = (&old[words.range()], &new[words.range()]);
            let count = add_differing(&mut line.changed, old, new, column);
            line.count = count as u8;
            columns = columns.wrapping_add(count as u32);
        }
        self.least += columns * shadow.overheads.column;
    }

    /// Finds the cheapest cover, unless that has been done.
    pub(super) fn study(&mut self, shadow: &Shadow<H>) {
        if self.plan.clocks != Self::UNSTUDIED.clocks {
            return;
        }
        let (commands, lines) = (&shadow.chip.commands, &*self.changes.lines);
        let changes = |line: &Line| line.count != 0;
        let (Some(first), Some(last)) = (
            lines.iter().position(changes),
            lines.iter().rposition(changes),
        ) else {
            return self.consider(shadow, Cover::Runs);
        };
        let bounds = Area {
            x: bands::columns_of(&lines[first..=last]).bounds(),
            y: Span::new(first, last + 1),
        };

        if commands.pointer.is_some() {
            self.consider(shadow, Cover::Runs);
        }
        if shadow.uses_windows() {
            if self.cut(shadow, bounds) {
                self.consider(shadow, Cover::Windows);
            }
            self.consider_rectangles(shadow, bounds);
        }
    }

    /// Cuts the changes within `bounds` into strips and bands, if that is worth the time.
    fn cut(&mut self, shadow: &Shadow<H>, bounds: Area) -> bool {
        let (Changes { lines, strips }, overheads) = (&mut self.changes, &shadow.overheads);
        if shadow.chip.ram.depth == Depth::Mono {
            bands::choose::<PAGE_BREADTH>(lines, overheads);
            return true;
        }
        let y = tallest_stretch(lines);
        if y.len() >= MIN_CURVE_LINES {
            if is_noise(&lines[bounds.y.range()], bounds.x) {
                return false;
            }
            strips.take_curve(lines, Area { y, ..bounds }, overheads);
        }
        bands::choose::<ROW_BREADTH>(lines, overheads);
        true
    }

    /// A window that the chip already has needs no commands, though it may be larger.
    fn consider_rectangles(&mut self, shadow: &Shadow<H>, bounds: Area) {
        let choices = |needed: Span, set: Option<Span>| {
            let reusable = set.filter(|set| *set != needed && set.covers(needed));
            [Some(needed), reusable].into_iter().flatten()
        };
        let (set_columns, set_lines) = shadow.cursor.window();
        for x in choices(bounds.x, set_columns) {
            for y in choices(bounds.y, set_lines) {
                if shadow.overheads.column * ((x.len() * y.len()) as u32) < self.plan.clocks {
                    self.consider(shadow, Cover::Rectangle(Area { x, y }));
                }
            }
        }
    }

    fn consider(&mut self, shadow: &Shadow<H>, cover: Cover) {
        let start_line = self.plan.start_line;
        shadow.consider(&mut self.plan, start_line, cover, &self.changes);
    }
}

/// Whether most of each line changes, and each of `columns` in each few lines.
fn is_noise(lines: &[Line], columns: Span) -> bool {
    let is_busy = |line: &Line| 2 * usize::from(line.count) > columns.len();
    let has_no_gap = |lines| bands::columns_of(lines).is_exactly(columns);
    lines.iter().all(is_busy) && lines.chunks_exact(16).all(has_no_gap)
}

/// The most lines in a row that all change.
fn tallest_stretch(lines: &[Line]) -> Span {
    let (mut tallest, mut start) = (Span::default(), 0);
    for (index, line) in lines.iter().enumerate() {
        if line.count == 0 {
            start = index + 1;
        } else if index - start >= tallest.len() {
            tallest = Span::new(start, index + 1);
        }
    }
    tallest
}
