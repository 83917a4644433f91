// SPDX-License-Identifier: GPL-2.0-only

//! Our copy of the chip's state, from which plans are priced and sent by the same code.

use crate::panel::{
    chip::controller::Controller,
    geometry::{Area, Span},
    memory::Heap,
    picture::frame::Frame,
    plan::{
        bands::{self, Line},
        cursor::{has_pages, Cursor, Overheads},
        strips::Strips,
    },
    wire::{
        command::{Addressing, Command, Writer},
        cost::Meter,
        Link, Sink,
    },
};

/// Where the RAM must change.
pub(super) struct Changes<H: Heap> {
    pub(super) lines: H::Buffer<Line>,
    /// Those that have been taken out of `lines`.
    pub(super) strips: Strips<H>,
}

/// How the changed bytes are covered. Areas are in columns and lines.
#[derive(Clone, Copy)]
pub(super) enum Cover {
    /// The windows that were found for strips and bands.
    Windows,
    /// Runs within each page, in page addressing.
    Runs,
    Rectangle(Area),
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) start_line: usize,
    pub(super) cover: Cover,
    pub(super) clocks: u32,
}

/// The chip behind its bus, as the last plan has left it.
pub(super) struct Shadow<H: Heap> {
    pub(super) chip: &'static Controller,
    pub(super) link: Link,
    pub(super) overheads: Overheads,
    pub(super) start_line: usize,
    pub(super) cursor: Cursor,
    /// What the RAM holds, all of it.
    pub(super) ram: Frame<H>,
}

impl<H: Heap> Shadow<H> {
    /// Without an acknowledge, the chip may have missed the last start line, or taken a stray
    /// argument for one.
    pub(super) fn must_send(&self, start_line: usize) -> bool {
        start_line != self.start_line || !self.link.is_acknowledged
    }

    pub(super) fn uses_windows(&self) -> bool {
        self.chip.commands.window.is_some() && !(self.link.is_plain && has_pages(self.chip))
    }

    /// Relies on no address that the chip holds. With pages, each transfer gets its own.
    #[cold]
    fn write_plainly(
        &self,
        cursor: &mut Cursor,
        out: &mut Writer<'_>,
        addressing: Addressing,
        area: Area,
    ) {
        let mut write = |area| {
            cursor.write(out, addressing, area, &self.ram);
            cursor.forget_position();
        };
        if !has_pages(self.chip) {
            return write(area);
        }
        let room = self.link.data_room().min(area.x.len()).max(1);
        for page in area.y.range() {
            for start in area.x.range().step_by(room) {
                let x = Span::new(start, area.x.end.min(start + room));
                write(Area {
                    x,
                    y: Span::new(page, page + 1),
                });
            }
        }
    }

    /// Writes what `cover` takes in of the RAM, and returns the cursor as that leaves it.
    pub(super) fn emit(&self, cover: Cover, changes: &Changes<H>, sink: &mut dyn Sink) -> Cursor {
        let (chip, overheads, mut cursor) = (self.chip, &self.overheads, self.cursor);
        let mut out = Writer { chip, sink };
        let mut write = |addressing, area| match self.link.is_plain {
            true => self.write_plainly(&mut cursor, &mut out, addressing, area),
            false => cursor.write(&mut out, addressing, area, &self.ram),
        };
        match cover {
            Cover::Windows => {
                let mut write = |area| write(Addressing::Window, area);
                changes.strips.for_each_window(&mut write);
                bands::for_each_window(&changes.lines, overheads, write);
            }
            Cover::Runs => {
                for (index, line) in changes
                    .lines
                    .iter()
                    .enumerate()
                    .filter(|(_, line)| line.count != 0)
                {
                    let y = Span::new(index, index + 1);
                    overheads.for_each_run_in_page(&line.changed, |x| {
                        write(Addressing::Page, Area { x, y })
                    });
                }
            }
            Cover::Rectangle(area) if self.uses_windows() => {
                write(Addressing::Window, area);
            }
            Cover::Rectangle(area) => write(Addressing::Page, area),
        }
        cursor
    }

    /// Replaces `best` if `cover` with `start_line` costs less.
    pub(super) fn consider(
        &self,
        best: &mut Plan,
        start_line: usize,
        cover: Cover,
        changes: &Changes<H>,
    ) {
        let mut meter = Meter::new(&self.link);
        if self.must_send(start_line) {
            let (chip, sink) = (self.chip, &mut meter);
            Writer { chip, sink }.send(Command::StartLine(start_line));
        }
        self.emit(cover, changes, &mut meter);
        let clocks = meter.clocks();
        if clocks < best.clocks {
            *best = Plan {
                start_line,
                cover,
                clocks,
            };
        }
    }
}
