// SPDX-License-Identifier: GPL-2.0-only

//! Finds the cheapest way from what the RAM holds to the wanted picture.
//!
//! A plan is a start line and a way to cover the bytes that then differ. Estimates shape the
//! candidates, but the choice among them is by their exact cost, so an update never costs more than
//! a repaint.

mod bands;
mod columns;
mod cursor;
mod draft;
mod place;
mod shadow;
mod shift;
mod strips;

use crate::panel::{
    chip::{
        controller::{ComAxis, Controller},
        glass::Glass,
        ram::Depth,
    },
    geometry::{Area, Size, Span},
    memory::Heap,
    picture::frame::Frame,
    wire::{
        command::{Command, Writer},
        Link, Sink,
    },
};
use cursor::{Cursor, Overheads};
use draft::Draft;
use place::Place;
use shadow::{Cover, Plan, Shadow};
use shift::ShiftFinder;

/// A picture that is to be shown.
struct Job<'a, H: Heap> {
    picture: &'a Frame<H>,
    glass: &'a Glass,
    /// What the glass shows now must stay as it is.
    unseen: bool,
}

pub(crate) struct Planner<H: Heap> {
    shadow: Shadow<H>,
    /// Working memory for mono chips: the pages as one start line would have them.
    target: Frame<H>,
    /// One for each start line that is tried, of which the first `drafted` are in use.
    drafts: [Draft<H>; 3],
    drafted: usize,
    shifts: ShiftFinder<H>,
}

impl<H: Heap> Planner<H> {
    // On its own, to keep the stack frame of its caller small.
    #[inline(never)]
    pub(crate) fn new(chip: &'static Controller, link: Link) -> Result<H::Boxed<Self>, H::Error> {
        let ram = &chip.ram;
        let target_rows = usize::from(ram.depth == Depth::Mono) * ram.size.height;
        H::boxed(Self {
            shadow: Shadow {
                chip,
                link,
                overheads: Overheads::new(chip, &link),
                start_line: 0,
                cursor: Cursor::default(),
                ram: Frame::new(ram, ram.size.height)?,
            },
            target: Frame::new(ram, target_rows)?,
            drafts: [Draft::new(ram)?, Draft::new(ram)?, Draft::new(ram)?],
            drafted: 0,
            shifts: ShiftFinder::new(ram)?,
        })
    }

    /// Makes `picture` all that the RAM should hold. [`Self::restore`] must follow.
    ///
    /// `keep_start_line` spares a lit glass the jump of moving the picture back to line 0.
    pub(crate) fn replace(&mut self, picture: &Frame<H>, glass: &Glass, keep_start_line: bool) {
        let shadow = &mut self.shadow;
        if !keep_start_line {
            shadow.start_line = 0;
        }
        shadow.ram.clear();
        Place::new(shadow.chip, glass, shadow.start_line).draw(picture, &mut shadow.ram);
    }

    /// Sends the start line and all of the RAM, assuming nothing about the chip. It must precede
    /// any update, and follow any failed one.
    pub(crate) fn restore(&mut self, sink: &mut dyn Sink) {
        let (chip, ram) = (self.shadow.chip, &self.shadow.chip.ram);
        Writer { chip, sink }.send(Command::StartLine(self.shadow.start_line));
        let size = Size::new(ram.all_columns().end, ram.all_lines().end);
        let everything = Cover::Rectangle(Area::whole(size));
        self.shadow.cursor = Cursor::default();
        self.shadow.cursor = self.shadow.emit(everything, &self.drafts[0].changes, sink);
    }

    /// Sends what it takes to show `picture`.
    pub(crate) fn update(&mut self, picture: &Frame<H>, glass: &Glass, sink: &mut dyn Sink) {
        let job = Job {
            picture,
            glass,
            unseen: false,
        };
        let best = self.search(&job, self.shadow.start_line);
        let Draft { plan, least, .. } = self.drafts[best];
        let changes_nothing = least == 0 && plan.start_line == self.shadow.start_line;
        if !changes_nothing && self.shadow.must_send(plan.start_line) {
            self.start_at(plan.start_line, sink);
        }
        self.carry_out(&job, best, sink);
    }

    /// Gets `picture` into the RAM while the glass stays as it is, and returns the start line that
    /// shows it. The RAM must have room for two pictures.
    pub(crate) fn draw_unseen(
        &mut self,
        picture: &Frame<H>,
        glass: &Glass,
        sink: &mut dyn Sink,
    ) -> usize {
        let job = Job {
            picture,
            glass,
            unseen: true,
        };
        let (chip, current) = (self.shadow.chip, self.shadow.start_line);
        let half = chip.com_axis.pick(chip.ram.size) / 2;
        let best = self.search(&job, current.checked_sub(half).unwrap_or(current + half));
        self.carry_out(&job, best, sink);
        self.drafts[best].plan.start_line
    }

    pub(crate) fn start_at(&mut self, start_line: usize, sink: &mut dyn Sink) {
        let chip = self.shadow.chip;
        self.shadow.start_line = start_line;
        Writer { chip, sink }.send(Command::StartLine(start_line));
    }

    /// Tries the `usual` start line and any that promise more. Returns the draft to carry out.
    fn search(&mut self, job: &Job<'_, H>, usual: usize) -> usize {
        let (chip, in_ram) = (self.shadow.chip, job.glass.in_ram());
        let whole = Area {
            x: chip.ram.columns_of(in_ram.x),
            y: chip.ram.lines_of(in_ram.y),
        };
        let repaint = self.shadow.overheads.column * (whole.x.len() * whole.y.len()) as u32;

        if !self.shadow.link.is_acknowledged {
            // One lost byte would leave the pointer behind, and shift every frame after it.
            self.shadow.cursor.doubt();
        }
        self.compare(job, 0, usual);
        self.drafted = 1;
        if self.drafts[0].least == 0 {
            return 0;
        }
        // A small change is not worth the search, and an offset or turned picture cannot move.
        let movable =
            chip.com_axis == ComAxis::Rows && job.glass.row_offset == 0 && !chip.is_turned();
        if movable && !self.shadow.link.is_plain && self.drafts[0].least > repaint / 32 {
            let ram = &self.shadow.ram;
            let found = self.shifts.find(job.picture, ram, job.glass, usual);
            for line in found.into_iter().flatten() {
                self.compare_if_allowed(job, self.drafted, line);
                self.drafted += 1;
            }
        }

        let mut best = self.cheapest();
        let Plan {
            start_line, clocks, ..
        } = self.drafts[best].plan;
        if start_line != 0 && clocks > repaint / 4 {
            let allowance = repaint.min(clocks + clocks / 4).max(clocks);
            best = self.prefer_line_0(job, best, allowance);
        }
        let Draft { plan, changes, .. } = &mut self.drafts[best];
        if plan.clocks > repaint && !job.unseen {
            self.shadow
                .consider(plan, 0, Cover::Rectangle(whole), changes);
        }
        best
    }

    /// Studies the drafts that can still be the cheapest, from the likeliest on.
    fn cheapest(&mut self) -> usize {
        let drafts = &mut self.drafts[..self.drafted];
        // Sorted by hand, as the library brings much code for long slices.
        let rank = |draft: &Draft<H>| (draft.least, draft.plan.start_line);
        for index in [1, 2, 1] {
            if index < drafts.len() && rank(&drafts[index]) < rank(&drafts[index - 1]) {
                drafts.swap(index, index - 1);
            }
        }
        // Addressing does not make up for a great many more bytes.
        let reach = drafts[0].least + drafts[0].least / 4 + self.shadow.overheads.window;
        let mut best = 0;
        for index in 0..drafts.len() {
            if drafts[index].least <= reach && drafts[index].least < drafts[best].plan.clocks {
                drafts[index].study(&self.shadow);
                if drafts[index].plan.clocks < drafts[best].plan.clocks {
                    best = index;
                }
            }
        }
        best
    }

    /// Takes line 0 in place of the draft `best` if that costs less than `allowance`.
    ///
    /// Programs lay pictures out on its pages, and it keeps a short one within the fewest. Where an
    /// old scroll has left another line, all the frames of a new scene would pay for that.
    fn prefer_line_0(&mut self, job: &Job<'_, H>, best: usize, allowance: u32) -> usize {
        let mut drafts = self.drafts[..self.drafted].iter();
        let known = drafts.position(|draft| draft.plan.start_line == 0);
        let index = known.unwrap_or_else(|| {
            let free = usize::from(best == 0);
            self.compare_if_allowed(job, free, 0);
            free
        });
        let rival = &mut self.drafts[index];
        if rival.least < allowance {
            rival.study(&self.shadow);
        }
        if rival.plan.clocks < allowance {
            index
        } else {
            best
        }
    }

    fn compare(&mut self, job: &Job<'_, H>, draft: usize, start_line: usize) {
        let (shadow, draft) = (&self.shadow, &mut self.drafts[draft]);
        let place = Place::new(shadow.chip, job.glass, start_line);
        let ram = &shadow.chip.ram;
        let [lines, wrapped] = place.rows.map(|rows| ram.lines_of(rows));
        draft.reset(start_line);
        if ram.depth != Depth::Mono {
            draft.compare(shadow, lines, (job.picture, 0), place.words);
            return draft.compare(shadow, wrapped, (job.picture, lines.len()), place.words);
        }
        self.target.copy_from(&shadow.ram);
        place.draw(job.picture, &mut self.target);
        for pages in [lines, wrapped.clipped(lines.start)] {
            draft.compare(shadow, pages, (&self.target, pages.start), place.words);
        }
    }

    /// As [`Self::compare`], but it puts a start line out of reach that would spoil the glass.
    fn compare_if_allowed(&mut self, job: &Job<'_, H>, draft: usize, start_line: usize) {
        self.compare(job, draft, start_line);
        let (Shadow { chip, ram, .. }, draft) = (&self.shadow, &mut self.drafts[draft]);
        let stays = |rows: &Span| match chip.ram.depth {
            Depth::Mono => self.target.has_mono_rows_of(ram, *rows),
            _ => draft.changes.lines[rows.range()]
                .iter()
                .all(|line| line.count == 0),
        };
        let seen = Place::new(chip, job.glass, self.shadow.start_line).rows;
        if job.unseen && !seen.iter().all(stays) {
            draft.least = u32::MAX;
        }
    }

    fn carry_out(&mut self, job: &Job<'_, H>, draft: usize, sink: &mut dyn Sink) {
        let (shadow, Draft { plan, changes, .. }) = (&mut self.shadow, &self.drafts[draft]);
        Place::new(shadow.chip, job.glass, plan.start_line).draw(job.picture, &mut shadow.ram);
        shadow.cursor = shadow.emit(plan.cover, changes, sink);
    }
}
