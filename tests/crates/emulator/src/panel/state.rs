// SPDX-License-Identifier: GPL-2.0-only

//! What tests can ask a panel.

use super::{Panel, Traffic};
use crate::{Board, Kind, Module, Scroll, Violation};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remap {
    /// Column 0 is written to the last SEG line.
    pub segments: bool,
    pub com_reversed: bool,
}

/// What one of the chip's own general-purpose pins is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gpio {
    Floating,
    Input,
    Low,
    High,
}

impl Panel {
    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The time of the last event.
    pub fn time_ns(&self) -> u64 {
        self.now
    }

    /// In order of time, and at most 32 of a kind.
    pub fn violations(&self) -> &[Violation] {
        self.log.entries()
    }

    pub fn violation_kinds(&self) -> BTreeSet<Kind> {
        self.violations()
            .iter()
            .map(|violation| violation.kind)
            .collect()
    }

    pub fn traffic(&self) -> Traffic {
        self.wire.traffic
    }

    /// What an I2C read gives now; `None` if the chip does not answer.
    pub fn status_byte(&self) -> Option<u8> {
        self.module
            .chip
            .status_byte(self.display_on())
            .filter(|_| self.acknowledges_at(self.now))
    }

    /// The register alone; see [`Self::lit`].
    pub fn display_on(&self) -> bool {
        self.registers.scan.display_on
    }

    /// On a colour chip, that of colour A.
    pub fn contrast(&self) -> u8 {
        self.registers.contrast
    }

    pub fn inverted(&self) -> bool {
        self.registers.scan.inverted
    }

    pub fn all_on(&self) -> bool {
        self.registers.scan.all_on
    }

    pub fn pump_on(&self) -> bool {
        self.registers.pump
    }

    /// From GPIO0 up. Most chips have none.
    pub fn gpios(&self) -> &[Gpio] {
        &self.registers.gpios
    }

    /// The pulse width of each level from 1 up (on the SSD1331, of each odd level), while a table
    /// from the host is in force.
    pub fn grey_table(&self) -> Option<&[u8]> {
        self.registers.grey_table.as_deref()
    }

    pub fn locked(&self) -> bool {
        self.registers.locked
    }

    pub fn scrolling(&self) -> bool {
        self.registers.scrolling
    }

    /// The scroll that is running.
    pub fn scroll(&self) -> Option<&Scroll> {
        self.scroll_setup().filter(|_| self.scrolling())
    }

    /// The scroll last set up, running or not.
    pub fn scroll_setup(&self) -> Option<&Scroll> {
        self.registers.scroll.as_ref()
    }

    /// The fixed rows at the top, and the rows below them that a diagonal scroll moves.
    pub fn scroll_area(&self) -> (usize, usize) {
        (
            self.registers.scan.fixed_rows,
            self.registers.scan.scrolling_rows,
        )
    }

    pub fn start_line(&self) -> usize {
        self.registers.scan.start_line
    }

    /// The ratio N, not N - 1.
    pub fn multiplex(&self) -> usize {
        self.registers.scan.multiplex
    }

    pub fn display_offset(&self) -> usize {
        self.registers.scan.offset
    }

    pub fn remap(&self) -> Remap {
        Remap {
            segments: self.registers.address.mirrored,
            com_reversed: self.registers.scan.com_reversed,
        }
    }

    /// In Hz, with a typical oscillator. `None` for a chip whose figures are not known.
    pub fn frame_rate(&self) -> Option<f64> {
        self.spec
            .row_rate
            .map(|row_rate| row_rate(&self.registers) / self.multiplex() as f64)
    }

    /// The arguments that `opcode` last had, or else its reset value where that is known.
    pub fn arguments(&self, opcode: u8) -> Option<&[u8]> {
        self.registers.arguments(opcode)
    }

    /// The bytes that, written row by row under the current remap, would give the RAM's contents.
    /// Colour is two bytes a pixel. Undefined bytes are `None`.
    pub fn ram(&self) -> Vec<Option<u8>> {
        let address = &self.registers.address;
        let (columns, rows) = address.counts();
        let (pixels, bits) = address.layout.pixels();
        (0..columns * rows)
            .map(|index| self.ram.read(address, index % columns, index / columns))
            .flat_map(|word| {
                (0..pixels * bits / 8)
                    .rev()
                    .map(move |byte| Some((word? >> (8 * byte)) as u8))
            })
            .collect()
    }
}
