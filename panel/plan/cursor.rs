// SPDX-License-Identifier: GPL-2.0-only

//! Addresses the RAM, sending only what the chip does not already hold.

use crate::panel::{
    chip::{
        commands::{Dc, Pointer},
        controller::Controller,
    },
    geometry::{Area, Span},
    memory::Heap,
    picture::frame::Frame,
    plan::columns::ColumnSet,
    wire::{
        command::{Addressing, Command, Writer},
        cost::Meter,
        Link, Sink,
    },
};

/// The chip's addressing registers; `None` is unknown.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    addressing: Option<Addressing>,
    /// The chip may have missed the command for that.
    is_in_doubt: bool,
    /// Every write fills its window, which leaves the pointer at the start again.
    columns: Option<Span>,
    lines: Option<Span>,
    page: Option<usize>,
    column_high: Option<usize>,
}

/// Stores `value`, and tells whether it is new.
fn differs<T: PartialEq + Copy>(register: &mut Option<T>, value: T) -> bool {
    register.replace(value) != Some(value)
}

pub(super) fn has_pages(chip: &Controller) -> bool {
    chip.commands.pointer == Some(Pointer::Pages)
}

/// For the pointers that no data sheet explains, each write has its whole address.
fn write_lines<H: Heap>(out: &mut Writer<'_>, area: Area, bytes: Span, ram: &Frame<H>) {
    let runs_on = !out.chip.is_turned() && area.x == out.chip.ram.all_columns();
    let column = area.x.start;
    for line in area.y.range() {
        if line == area.y.start || !runs_on {
            out.send(Command::Point { line, column });
        }
        out.sink.put(Dc::Data, &ram.line(line)[bytes.range()]);
    }
}

impl Cursor {
    pub(super) fn window(&self) -> (Option<Span>, Option<Span>) {
        (self.columns, self.lines)
    }

    /// Makes the next write send its whole address.
    pub(super) fn forget_position(&mut self) {
        *self = Self {
            addressing: self.addressing,
            ..Self::default()
        };
    }

    /// Makes it send the addressing mode too.
    pub(super) fn doubt(&mut self) {
        self.forget_position();
        self.is_in_doubt = true;
    }

    /// Writes the columns and lines of `area` from `ram`.
    pub(super) fn write<H: Heap>(
        &mut self,
        out: &mut Writer<'_>,
        addressing: Addressing,
        area: Area,
        ram: &Frame<H>,
    ) {
        if self.addressing != Some(addressing) {
            self.switch(out, addressing);
        } else if core::mem::take(&mut self.is_in_doubt) {
            out.send(Command::Addressing(addressing));
        }
        let unit = out.chip.ram.column_bytes;
        let bytes = Span::new(area.x.start * unit, area.x.end * unit);
        if addressing == Addressing::Page && !has_pages(out.chip) {
            return write_lines(out, area, bytes, ram);
        }
        if addressing == Addressing::Page {
            for page in area.y.range() {
                self.point_at(out, page, area.x);
                out.sink.put(Dc::Data, &ram.line(page)[bytes.range()]);
            }
            return;
        }
        self.set_columns(out, area.x);
        if differs(&mut self.lines, area.y) {
            out.send(Command::Lines(area.y));
        }
        out.send(Command::WriteRam);
        out.sink.put_block(ram.block(bytes, area.y));
    }

    fn switch(&mut self, out: &mut Writer<'_>, addressing: Addressing) {
        // The data sheets leave open whether a window still bounds page addressing.
        if self.addressing == Some(Addressing::Window) {
            self.set_columns(out, out.chip.ram.all_columns());
        }
        out.send(Command::Addressing(addressing));
        *self = Self {
            addressing: Some(addressing),
            ..Self::default()
        };
    }

    fn set_columns(&mut self, out: &mut Writer<'_>, columns: Span) {
        if differs(&mut self.columns, columns) {
            out.send(Command::Columns(columns));
        }
    }

    fn point_at(&mut self, out: &mut Writer<'_>, page: usize, columns: Span) {
        if differs(&mut self.page, page) {
            out.send(Command::Page(page));
        }
        out.send(Command::ColumnLow(columns.start));
        if differs(&mut self.column_high, columns.start >> 4) {
            out.send(Command::ColumnHigh(columns.start));
        }
        // The chip may pair the next low nibble with the high one that was set, or with the one
        // that its pointer has reached. Rely on it only where those are the same.
        if columns.end >> 4 != columns.start >> 4 || columns.end == out.chip.ram.size.width {
            self.column_high = None;
        }
    }
}

/// What addressing adds to the cost of the data, in bus clocks.
pub(super) struct Overheads {
    /// The data of one column of one line.
    pub(super) column: u32,
    /// A new window on the same lines.
    pub(super) window: u32,
    /// New lines for it as well.
    pub(super) lines: u32,
    /// The columns that cost as much as a new window.
    window_columns: usize,
    /// The widest gaps that are cheaper to send than to skip in page addressing, by setting the
    /// column's low nibble, and by setting both.
    page_gaps: [usize; 2],
}

impl Overheads {
    pub(super) fn new(chip: &Controller, link: &Link) -> Self {
        // The mean over eight writes evens out the padding of packed words.
        let overhead = |address: &dyn Fn(&mut Writer<'_>)| {
            let mut meter = Meter::new(link);
            for _ in 0..8 {
                address(&mut Writer {
                    chip,
                    sink: &mut meter,
                });
                meter.put(Dc::Data, &[0]);
            }
            meter.clocks() / 8 - link.byte_clocks()
        };
        let any = Span::new(0, 1);
        let window = |out: &mut Writer<'_>| {
            out.send(Command::Columns(any));
            out.send(Command::WriteRam);
        };
        let window_and_lines = |out: &mut Writer<'_>| {
            out.send(Command::Lines(any));
            window(out);
        };
        let low_nibble = |out: &mut Writer<'_>| out.send(Command::ColumnLow(0));
        let both_nibbles = |out: &mut Writer<'_>| {
            out.send(Command::ColumnHigh(0));
            low_nibble(out);
        };
        let whole_address = |out: &mut Writer<'_>| out.send(Command::Point { line: 0, column: 0 });
        let pointers = match has_pages(chip) {
            true => [overhead(&low_nibble), overhead(&both_nibbles)],
            false => [overhead(&whole_address); 2],
        };
        let column = link.byte_clocks() * chip.ram.column_bytes as u32;
        Self {
            column,
            window: overhead(&window),
            lines: overhead(&window_and_lines).saturating_sub(overhead(&window)),
            window_columns: (overhead(&window) / column) as usize,
            page_gaps: pointers.map(|clocks| (clocks / column) as usize),
        }
    }

    /// Visits the windows that cover `changed` in a band of `lines`.
    #[inline(always)]
    pub(super) fn for_each_run_in_band(
        &self,
        changed: &ColumnSet,
        lines: usize,
        visit: impl FnMut(Span),
    ) {
        changed.for_each_run(|gap| gap * lines <= self.window_columns, visit);
    }

    /// Visits the runs that cover `changed` in page addressing.
    pub(super) fn for_each_run_in_page(&self, changed: &ColumnSet, mut visit: impl FnMut(Span)) {
        let [near, far] = self.page_gaps;
        let mut pending: Option<Span> = None;
        changed.for_each_run(
            |gap| gap <= near,
            |next| match &mut pending {
                Some(run) if next.start - run.end <= far && next.start >> 4 != run.start >> 4 => {
                    run.end = next.end;
                }
                _ => pending.replace(next).into_iter().for_each(&mut visit),
            },
        );
        pending.into_iter().for_each(visit);
    }
}
