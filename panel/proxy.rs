// SPDX-License-Identifier: GPL-2.0-only

//! Plays an SSD1306 or an SH1106 to a program that speaks I2C, and tells what that would show.
//!
//! It knows nothing of the real chip. Any byte is taken in any state, in fixed memory. What only
//! drives the glass (clock, pump, pad layout and the like) is passed over, as the node knows better.

pub(crate) mod framing;
pub(crate) mod model;
mod pointer;
pub(crate) mod screen;

use crate::panel::{geometry::Span, memory::Heap};
use framing::Framing;
use model::{Model, MAX_ARGUMENTS, PAGES, ROWS};
use pointer::Pointer;
use screen::{Motion, Screen};

/// The bits of a control byte. The chips pass over the others, and some programs set them.
const FOR_ONE_BYTE: u8 = 0x80;
const DATA: u8 = 0x40;
const STATUS_DISPLAY_OFF: u8 = 0x40;

/// The refreshes between two steps of a scroll, by their code.
const SCROLL_INTERVALS: [u32; 8] = [5, 64, 128, 256, 3, 4, 25, 2];

pub(crate) struct Interpreter<H: Heap> {
    model: Model,
    screen: Screen<H>,
    pointer: Pointer,
    framing: Framing<H>,
    /// An opcode and its arguments so far, which may come in several messages.
    command: [u8; 1 + MAX_ARGUMENTS],
    received: usize,
    scroll_setup: Option<Motion>,
    /// A contrast that has been set since it was last taken.
    contrast: Option<u8>,
}

impl<H: Heap> Interpreter<H> {
    /// The chip is lit and upright, as the usual start-up leaves it, since some programs send none.
    pub(crate) fn new(model: Model) -> Result<Self, H::Error> {
        Ok(Self {
            model,
            screen: Screen::new(model)?,
            pointer: Pointer::new(model),
            framing: Framing::new(model)?,
            command: [0; 1 + MAX_ARGUMENTS],
            received: 0,
            scroll_setup: None,
            contrast: None,
        })
    }

    pub(crate) fn model(&self) -> Model {
        self.model
    }

    /// What a read gives.
    pub(crate) fn status(&self) -> u8 {
        self.model.identity() | (u8::from(!self.screen.scan.is_on) * STATUS_DISPLAY_OFF)
    }

    /// Takes a message that comes at `now`, in milliseconds. Tells whether it drew anything.
    pub(crate) fn write(&mut self, message: &[u8], now: u64) -> bool {
        self.framing.end_if_silent(&self.screen, now);
        let (scan, mut has_data, mut rest) = (self.screen.scan, false, message);
        while let [control, payload @ ..] = rest {
            let bytes;
            (bytes, rest) = match control & FOR_ONE_BYTE {
                0 => (payload, &[][..]),
                _ => payload.split_at(payload.len().min(1)),
            };
            if control & DATA != 0 {
                has_data |= !bytes.is_empty();
                bytes.iter().for_each(|byte| self.store(*byte));
            } else {
                bytes.iter().for_each(|byte| self.collect(*byte));
            }
        }
        let drew = has_data || self.screen.scan != scan || self.contrast.is_some();
        if drew {
            self.framing.drew(now);
        }
        drew
    }

    pub(crate) fn take_contrast(&mut self) -> Option<u8> {
        self.contrast.take()
    }

    /// When to call [`Self::take_frame`], if anything has been drawn that it has not given.
    pub(crate) fn frame_due_at(&self) -> Option<u64> {
        self.framing.due_at()
    }

    /// The newest picture that is not half drawn, as far as can be told.
    pub(crate) fn take_frame(&mut self, now: u64) -> &Screen<H> {
        self.framing.take(&self.screen, now)
    }

    /// Lets what has been drawn so far go unshown.
    pub(crate) fn drop_frame(&mut self) {
        self.take_frame(u64::MAX);
    }

    fn store(&mut self, byte: u8) {
        if let Some(place) = self.screen.place(self.pointer.position()) {
            self.framing.about_to_write(place, &self.screen);
            self.screen.store(place, byte);
        }
        self.pointer.advance();
    }

    fn collect(&mut self, byte: u8) {
        self.command[self.received] = byte;
        self.received += 1;
        if self.received > self.model.arguments(self.command[0]) {
            self.received = 0;
            self.execute();
            if self.model == Model::Ssd1306 {
                self.execute_solomon();
            }
        }
    }

    /// The commands that both chips have.
    fn execute(&mut self) {
        let ([opcode, argument, ..], scan) = (self.command, &mut self.screen.scan);
        let (is_odd, row) = (opcode & 1 != 0, usize::from(argument) % ROWS);
        match opcode {
            0x00..=0x0f => self.pointer.set_column_bits(0x0f, opcode),
            0x10..=0x1f => self.pointer.set_column_bits(0xf0, opcode << 4),
            0x40..=0x7f => scan.start_line = usize::from(opcode) % ROWS,
            0x81 => self.contrast = Some(argument),
            0xa0 | 0xa1 => scan.segments_remapped = is_odd,
            0xa4 | 0xa5 => scan.all_on = is_odd,
            0xa6 | 0xa7 => scan.inverted = is_odd,
            0xa8 => scan.rows = row + 1,
            0xae | 0xaf => scan.is_on = is_odd,
            0xb0..=0xb7 => self.pointer.set_page(usize::from(opcode) % PAGES),
            0xc0 | 0xc8 => scan.coms_reversed = opcode == 0xc8,
            0xd3 => scan.offset = row,
            _ => {}
        }
    }

    fn execute_solomon(&mut self) {
        let [opcode, first, second, interval, last_page, rows_up, _] = self.command;
        let scan = &mut self.screen.scan;
        match opcode {
            0x20 => self.pointer.set_mode(first),
            0x21 => self.pointer.set_columns(first, second),
            0x22 => self.pointer.set_pages(first, second),
            0x26 | 0x27 | 0x29 | 0x2a => {
                let top_of = |page: u8| usize::from(page) % PAGES * 8;
                self.scroll_setup = Some(Motion {
                    right: matches!(opcode, 0x26 | 0x29),
                    rows: Span::new(top_of(second), top_of(last_page) + 8),
                    rows_up: usize::from(opcode >= 0x29) * (usize::from(rows_up) % ROWS),
                    interval: SCROLL_INTERVALS[usize::from(interval & 7)],
                });
            }
            0x2e => scan.motion = None,
            0x2f => scan.motion = self.scroll_setup,
            0xd6 => scan.is_zoomed = first & 1 != 0,
            _ => {}
        }
    }
}
