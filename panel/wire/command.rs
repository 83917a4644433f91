// SPDX-License-Identifier: GPL-2.0-only

//! The controllers' commands, and the one place that turns them into bytes.

use crate::panel::{
    chip::{
        commands::{Contrast, Dc, Modes, Pointer, Precharge},
        controller::Controller,
        glass::Glass,
    },
    geometry::Span,
    wire::link::Sink,
};

pub(crate) enum Command<'a> {
    /// Lights the glass, or puts the chip to sleep.
    Display { on: bool },
    /// Shows the RAM, its inverse, or every pixel lit.
    Mode { inverted: bool, all_on: bool },
    /// The segment current, 0..255 on every chip.
    Contrast(u8),
    /// The number of COM lines that are scanned.
    Multiplex(usize),
    /// Moves the picture over the COM lines.
    DisplayOffset(usize),
    /// The RAM line that is scanned first.
    StartLine(usize),
    /// Scan directions and pad layout. Segment remap acts on later writes only.
    Wiring(&'a Glass),
    /// The divider and oscillator register.
    Clock(u8),
    /// The lengths of phases 1 and 2.
    Precharge([u8; 2]),
    /// The voltage of unselected COM lines.
    Vcomh(u8),
    /// Chooses how the next commands address the RAM.
    Addressing(Addressing),
    /// Window addressing: the columns, with the pointer at the first.
    Columns(Span),
    /// Window addressing: the lines, with the pointer at the first.
    Lines(Span),
    /// Announces pixel data, on the chips that need it.
    WriteRam,
    /// Page addressing: the page.
    Page(usize),
    /// Page addressing: bits 3:0 of the column.
    ColumnLow(usize),
    /// Page addressing: bits 7:4 of the column.
    ColumnHigh(usize),
    /// The whole address, on a chip whose pointer is not [`Pointer::Pages`].
    Point { line: usize, column: usize },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Addressing {
    /// Data fills a rectangle, line after line.
    Window,
    /// Data fills one page from a column on.
    Page,
}

/// The opcode of [`Command::Display`], which is the same on every chip.
pub(crate) fn display_opcode(on: bool) -> u8 {
    0xae | u8::from(on)
}

/// Writes one chip's commands to a [`Sink`].
pub(crate) struct Writer<'a> {
    pub(crate) chip: &'a Controller,
    pub(crate) sink: &'a mut dyn Sink,
}

impl Writer<'_> {
    pub(crate) fn raw(&mut self, opcode: u8, arguments: &[u8]) {
        self.sink.put(Dc::Command, &[opcode]);
        if !arguments.is_empty() {
            self.sink.put(self.chip.commands.arguments, arguments);
        }
    }

    pub(crate) fn script(&mut self, script: &[&[u8]]) {
        for (opcode, arguments) in script.iter().filter_map(|bytes| bytes.split_first()) {
            self.raw(*opcode, arguments);
        }
    }

    pub(crate) fn send(&mut self, command: Command<'_>) {
        let set = &self.chip.commands;
        let window = set.window.as_ref();
        match command {
            Command::Display { on } => self.raw(display_opcode(on), &[]),
            Command::Mode { inverted, all_on } => self.mode(inverted && !all_on, all_on),
            Command::Contrast(level) => self.contrast(level),
            Command::Multiplex(lines) => self.raw(set.multiplex, &[(lines - 1) as u8]),
            Command::DisplayOffset(lines) => self.raw(set.display_offset, &[lines as u8]),
            Command::StartLine(line) => match set.start_line {
                Some(opcode) => self.raw(opcode, &[line as u8]),
                None => self.raw(0x40 | line as u8, &[]),
            },
            Command::Wiring(glass) => self.wiring(glass),
            Command::Clock(value) => self.raw(set.clock, &[value]),
            Command::Precharge([first, second]) => match set.precharge {
                Precharge::Nibbles(opcode) => self.raw(opcode, &[(second << 4) | first]),
                Precharge::Separate(opcodes) => {
                    self.raw(opcodes[0], &[first]);
                    self.raw(opcodes[1], &[second]);
                }
            },
            Command::Vcomh(value) => self.raw(set.vcomh, &[value]),
            Command::Addressing(_) if window.is_none() || set.pointer.is_none() => {}
            Command::Addressing(Addressing::Window) => self.raw(0x20, &[0x00]),
            Command::Addressing(Addressing::Page) => self.raw(0x20, &[0x02]),
            Command::Columns(span) => self.span(window.map(|window| window.columns), span),
            Command::Lines(span) => self.span(window.map(|window| window.lines), span),
            Command::WriteRam => {
                if let Some(opcode) = window.and_then(|window| window.write) {
                    self.raw(opcode, &[]);
                }
            }
            Command::Page(page) => self.raw(0xb0 | page as u8, &[]),
            Command::ColumnLow(column) => self.raw(column as u8 & 0x0f, &[]),
            Command::ColumnHigh(column) => self.raw(0x10 | (column >> 4) as u8, &[]),
            Command::Point { line, column } => self.point(line, column),
        }
    }

    fn point(&mut self, line: usize, column: usize) {
        let (argument, nibbles) = match self.chip.commands.pointer {
            Some(Pointer::Turned) => (column, line),
            _ => (line, column),
        };
        self.raw(0xb0, &[argument as u8]);
        self.send(Command::ColumnHigh(nibbles));
        self.send(Command::ColumnLow(nibbles));
    }

    fn span(&mut self, opcode: Option<u8>, span: Span) {
        let Some(opcode) = opcode else { return };
        let bytes = [opcode, span.start as u8, (span.end - 1) as u8];
        match self.chip.commands.arguments {
            // A frame has many of these, and one call is quicker than two.
            Dc::Command => self.sink.put(Dc::Command, &bytes),
            Dc::Data => self.raw(opcode, &bytes[1..]),
        }
    }

    fn mode(&mut self, inverted: bool, lit: bool) {
        match self.chip.commands.modes {
            Modes::Separate => {
                self.raw(0xa4 | u8::from(lit), &[]);
                self.raw(0xa6 | u8::from(inverted), &[]);
            }
            Modes::Exclusive { .. } if inverted => self.raw(0xa7, &[]),
            Modes::Exclusive { normal, all_on } => self.raw(if lit { all_on } else { normal }, &[]),
        }
    }

    fn contrast(&mut self, level: u8) {
        let scale =
            |share: u8, whole: u8| (u32::from(level) * u32::from(share) / u32::from(whole)) as u8;
        let balance = |white: [u8; 3]| {
            let strongest = white.into_iter().fold(1, u8::max);
            white.map(|share| scale(share, strongest))
        };
        match self.chip.commands.contrast {
            Contrast::Single { opcode, min, max } => {
                self.raw(opcode, &[scale(max, u8::MAX).max(min)]);
            }
            Contrast::PerColour { opcodes, white } => {
                for (opcode, value) in opcodes.into_iter().zip(balance(white)) {
                    self.raw(opcode, &[value]);
                }
            }
            Contrast::Triple { opcode, white } => self.raw(opcode, &balance(white)),
        }
    }

    fn wiring(&mut self, glass: &Glass) {
        let (bits, wiring) = (&self.chip.commands.wiring, glass.wiring);
        if bits.segment_remap == 0 {
            self.raw(if wiring.segment_remap { 0xa1 } else { 0xa0 }, &[]);
            self.raw(if wiring.com_reversed { 0xc8 } else { 0xc0 }, &[]);
        }
        let Some(opcode) = bits.opcode else { return };

        let fits_twice = 2 * glass.size.height <= self.chip.ram.size.height;
        let dual = bits.has_dual_com && wiring.interleaved && fits_twice;
        let value = [
            (wiring.segment_remap, bits.segment_remap),
            (wiring.com_reversed, bits.com_reversed),
            (wiring.interleaved && !dual, bits.interleaved),
            (wiring.banks_swapped, bits.banks_swapped),
            (wiring.red_blue_swapped, bits.red_blue_swapped),
        ]
        .into_iter()
        .filter(|(set, _)| *set)
        .fold(bits.base, |value, (_, mask)| value ^ mask);

        if let Some(base) = bits.second {
            self.raw(opcode, &[value, base | (u8::from(dual) << 4)]);
        } else {
            self.raw(opcode, &[value]);
        }
    }
}
