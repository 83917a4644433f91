// SPDX-License-Identifier: GPL-2.0-only

//! The controllers, each a table of facts from its data sheet.

mod ch1115;
mod clock;
mod colour;
mod command;
mod common;
mod grey;
mod grey_table;
mod sh110x;
mod sh1122;
mod square160;
mod ssd130x;
mod ssd1363;

use crate::address::{Layout, PageEnd};
use crate::registers::Registers;
use crate::{Bus, Pixel};
pub(crate) use command::{Command, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Chip {
    Ssd1305,
    Ssd1306,
    Ssd1306b,
    Ssd1307,
    Ssd1309,
    Ssd1315,
    Ssd1316,
    Sh1106,
    Sh1107,
    Ch1120,
    Ssd1320,
    Ssd1322,
    Ssd1325,
    Ssd1327,
    Ssd1362,
    Ssd1331,
    Ssd1351,
    Ssd1363,
    Ch1115,
    Sh1122,
    Ssd1333,
    Ssd1357,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depth {
    Mono,
    Grey,
    Colour,
}

impl Depth {
    /// The pixel for a value in RAM. Bits beyond the depth are dropped.
    pub fn pixel(self, value: u16) -> Pixel {
        match self {
            Self::Mono => Pixel::Mono(value & 1 != 0),
            Self::Grey => Pixel::Grey(value as u8 & 15),
            Self::Colour => Pixel::Rgb565(value),
        }
    }
}

impl Chip {
    pub const ALL: [Self; 22] = [
        Self::Ssd1305,
        Self::Ssd1306,
        Self::Ssd1306b,
        Self::Ssd1307,
        Self::Ssd1309,
        Self::Ssd1315,
        Self::Ssd1316,
        Self::Sh1106,
        Self::Sh1107,
        Self::Ch1120,
        Self::Ssd1320,
        Self::Ssd1322,
        Self::Ssd1325,
        Self::Ssd1327,
        Self::Ssd1362,
        Self::Ssd1331,
        Self::Ssd1351,
        Self::Ssd1363,
        Self::Ch1115,
        Self::Sh1122,
        Self::Ssd1333,
        Self::Ssd1357,
    ];

    pub(crate) fn spec(self) -> &'static Spec {
        match self {
            Self::Ssd1305 => &ssd130x::SSD1305,
            Self::Ssd1306 => &ssd130x::SSD1306,
            Self::Ssd1306b => &ssd130x::SSD1306B,
            Self::Ssd1307 => &ssd130x::SSD1307,
            Self::Ssd1309 => &ssd130x::SSD1309,
            Self::Ssd1315 => &ssd130x::SSD1315,
            Self::Ssd1316 => &ssd130x::SSD1316,
            Self::Sh1106 => &sh110x::SH1106,
            Self::Sh1107 => &sh110x::SH1107,
            Self::Ch1120 => &square160::CH1120,
            Self::Ssd1320 => &square160::SSD1320,
            Self::Ssd1322 => &grey::SSD1322,
            Self::Ssd1325 => &grey::SSD1325,
            Self::Ssd1327 => &grey::SSD1327,
            Self::Ssd1362 => &grey::SSD1362,
            Self::Ssd1331 => &colour::SSD1331,
            Self::Ssd1351 => &colour::SSD1351,
            Self::Ssd1363 => &ssd1363::SSD1363,
            Self::Ch1115 => &ch1115::CH1115,
            Self::Sh1122 => &sh1122::SH1122,
            Self::Ssd1333 => &colour::SSD1333,
            Self::Ssd1357 => &colour::SSD1357,
        }
    }

    /// As on the data sheet: "SSD1306".
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn buses(self) -> &'static [Bus] {
        self.spec().buses
    }

    pub fn depth(self) -> Depth {
        match self.spec().layout.pixels().1 {
            1 => Depth::Mono,
            4 => Depth::Grey,
            _ => Depth::Colour,
        }
    }

    /// The number of SEG lines and of COM lines.
    pub fn ram_size(self) -> (usize, usize) {
        (self.spec().segs, self.spec().coms)
    }

    /// The answer to an I2C read. Solomon's chips give none.
    pub fn status_byte(self, display_on: bool) -> Option<u8> {
        self.spec()
            .identity
            .map(|identity| identity | (u8::from(!display_on) << 6))
    }
}

pub(crate) const US: u64 = 1_000;
pub(crate) const MS: u64 = 1_000_000;

/// The least waits, in nanoseconds.
pub(crate) struct Timing {
    pub vdd_to_reset: u64,
    pub reset_pulse: u64,
    pub reset_to_traffic: u64,
    pub vdd_to_traffic: u64,
    pub panel_off_to_vdd_off: u64,
    pub frames_from_display_off_to_panel_off: u32,
    pub frames_between_scroll_switches: u32,
}

/// A rule that ties several registers together, and a test of it.
pub(crate) type DriveRule = (&'static str, fn(&Registers) -> bool);

pub(crate) struct Spec {
    pub name: &'static str,
    pub segs: usize,
    pub coms: usize,
    pub layout: Layout,
    pub page_end: PageEnd,
    pub buses: &'static [Bus],
    /// The low bits of the status byte, if the chip answers I2C reads.
    pub identity: Option<u8>,
    /// Arguments go with D/C high, and pixels need a write-RAM command.
    pub arguments_are_data: bool,
    /// An I2C message is one opcode alone, or data alone.
    pub opcodes_go_alone: bool,
    /// Groups of commands. The first group that has an opcode decides its meaning.
    pub commands: &'static [&'static [Command]],
    /// Opcodes in those groups that this chip lacks.
    pub absent: &'static [u8],
    /// Opcodes that are ignored until a command allows them.
    pub protected: &'static [u8],
    /// Opcodes without arguments that a reset stands for.
    pub reset_opcodes: &'static [u8],
    pub timing: Timing,
    /// What must hold when the display goes on.
    pub drive_rule: Option<DriveRule>,
    /// Rows scanned in a second, where the data sheet tells.
    pub row_rate: Option<fn(&Registers) -> f64>,
}

impl Spec {
    pub fn command(&self, opcode: u8) -> Option<&'static Command> {
        let mut commands = self.commands.iter().copied().flatten();
        commands
            .find(|command| (command.first..=command.last).contains(&opcode))
            .filter(|_| !self.absent.contains(&opcode))
    }

    pub fn opcodes(&self) -> impl Iterator<Item = (u8, &'static Command)> + '_ {
        (0..=u8::MAX).filter_map(|opcode| Some((opcode, self.command(opcode)?)))
    }
}
