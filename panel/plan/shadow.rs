// SPDX-License-Identifier: GPL-2.0-only

//! Our copy of the chip's state, from which plans are priced and sent by the same code.

use crate::panel::{
    chip::controller::Controller,
    geometry::{Area, Span},
    memory::Heap,
    picture::frame::Frame,
    plan::{
        bands::Bands,
        cursor::{Cursor, Overheads},
    },
    wire::{
        command::{Addressing, Command, Writer},
        cost::Meter,
        Link, Sink,
    },
};

/// How the changed bytes are covered. Areas are in columns and lines.
#[derive(Clone, Copy)]
pub(super) enum Cover {
    /// The windows that [`Bands`] found.
    Bands,
    /// The same, for changes that have been transposed.
    Strips,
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
    /// Writes what `cover` takes in of the RAM, and returns the cursor as that leaves it.
    pub(super) fn emit(&self, cover: Cover, changes: &Bands<H>, sink: &mut dyn Sink) -> Cursor {
        let (chip, overheads, mut cursor) = (self.chip, &self.overheads, self.cursor);
        let mut out = Writer { chip, sink };
        let mut write = |addressing, area| cursor.write(&mut out, addressing, area, &self.ram);
        match cover {
            Cover::Bands => changes.for_each_window(overheads, |area| {
                write(Addressing::Window, area);
            }),
            Cover::Strips => changes.for_each_window(overheads, |Area { x, y }| {
                write(Addressing::Window, Area { x: y, y: x });
            }),
            Cover::Runs => {
                for (line, changed) in changes.changed().iter().enumerate() {
                    let y = Span::new(line, line + 1);
                    overheads
                        .for_each_run_in_page(changed, |x| write(Addressing::Page, Area { x, y }));
                }
            }
            Cover::Rectangle(area) if chip.commands.window.is_some() => {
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
        changes: &Bands<H>,
    ) {
        let mut meter = Meter::new(&self.link);
        if start_line != self.start_line {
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
