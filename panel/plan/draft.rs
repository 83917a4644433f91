// SPDX-License-Identifier: GPL-2.0-only

//! What must change in the RAM for one start line, and the cheapest way to send it.

use crate::panel::{
    chip::ram::{Depth, Ram},
    geometry::{Area, Span},
    memory::Heap,
    picture::frame::Frame,
    plan::{
        bands::Bands,
        place::Place,
        positions::Positions,
        shadow::{Cover, Plan, Shadow},
    },
};

/// The bands that are followed at a time. That is all of them on a chip with eight pages, and on
/// the others more would gain under 1 %.
const PAGE_BREADTH: usize = 8;
const ROW_BREADTH: usize = 3;
/// The most changed addresses that are tried in strips.
const MAX_STRIP_CHANGES: u32 = 1500;

pub(super) struct Draft<H: Heap> {
    /// Until it has been studied, it has the highest cost, and is right only if nothing changes.
    pub(super) plan: Plan,
    /// The cost of the changed bytes alone.
    pub(super) least: u32,
    pub(super) changes: Bands<H>,
}

/// Room for the changes of `ram`, either way round if it may be cut into strips.
pub(super) fn new_bands<H: Heap>(ram: &Ram) -> Result<Bands<H>, H::Error> {
    Bands::new(match ram.depth {
        Depth::Mono => ram.all_lines().end,
        _ => ram.all_lines().end.max(ram.all_columns().end),
    })
}

impl<H: Heap> Draft<H> {
    const UNSTUDIED: Plan = Plan {
        start_line: 0,
        cover: Cover::Runs,
        clocks: u32::MAX,
    };

    pub(super) fn new(ram: &Ram) -> Result<Self, H::Error> {
        Ok(Self {
            plan: Self::UNSTUDIED,
            least: 0,
            changes: new_bands(ram)?,
        })
    }

    /// Finds where `target`, with a picture at the `place` of `start_line`, differs from the RAM.
    pub(super) fn compare(
        &mut self,
        shadow: &Shadow<H>,
        target: &Frame<H>,
        start_line: usize,
        place: &Place,
    ) {
        let ram = &shadow.chip.ram;
        let changes = self.changes.reset(ram.all_lines().end);
        let [lines, wrapped] = place.rows.map(|rows| ram.lines_of(rows));
        let mut columns = 0;
        for lines in [lines, wrapped.clipped(lines.start)] {
            for (line, changed) in lines.range().zip(&mut changes[lines.range()]) {
                let (old, new) = (shadow.ram.words(line), target.words(line));
                *changed = match ram.column_bytes {
                    1 => Positions::differing::<1>(old, new, place.words),
                    _ => Positions::differing::<2>(old, new, place.words),
                };
                columns += changed.len();
            }
        }
        self.least = columns * shadow.overheads.column;
        self.plan = Plan {
            start_line,
            ..Self::UNSTUDIED
        };
    }

    /// Finds the cheapest cover, unless that has been done. `spare` is working memory.
    pub(super) fn study(&mut self, shadow: &Shadow<H>, spare: &mut Bands<H>) {
        if self.plan.clocks != Self::UNSTUDIED.clocks {
            return;
        }
        let (mut columns, mut lines) = (Positions::default(), None);
        for (line, changed) in self.changes.changed().iter().enumerate() {
            if !changed.is_empty() {
                columns |= changed;
                lines.get_or_insert(Span::new(line, line)).end = line + 1;
            }
        }

        let commands = &shadow.chip.commands;
        if commands.has_page_addressing || lines.is_none() {
            self.consider(shadow, Cover::Runs);
        }
        if let (Some(y), Some(_)) = (lines, &commands.window) {
            let x = columns.bounds();
            let cover = self.cut(shadow, spare, x.end);
            self.consider(shadow, cover);
            self.consider_rectangles(shadow, Area { x, y });
        }
    }

    /// Cuts the changes, which lie within `columns`, into bands or strips.
    fn cut(&mut self, shadow: &Shadow<H>, spare: &mut Bands<H>, columns: usize) -> Cover {
        let overheads = &shadow.overheads;
        if shadow.chip.ram.depth == Depth::Mono {
            self.changes.choose::<PAGE_BREADTH>(overheads);
            return Cover::Bands;
        }
        let in_bands = self.changes.choose::<ROW_BREADTH>(overheads);
        let wastes_little = in_bands < self.least + 2 * (overheads.lines + overheads.window);
        if wastes_little || self.least > MAX_STRIP_CHANGES * overheads.column {
            return Cover::Bands;
        }
        spare.transpose(&self.changes, columns);
        // A near tie goes to the bands, whose lines the next frame can more often use again.
        if spare.choose::<ROW_BREADTH>(overheads) + overheads.lines / 2 >= in_bands {
            return Cover::Bands;
        }
        core::mem::swap(&mut self.changes, spare);
        Cover::Strips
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
