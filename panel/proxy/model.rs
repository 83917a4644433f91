// SPDX-License-Identifier: GPL-2.0-only

//! How the two chips that can be played differ.

pub(super) const ROWS: usize = 64;
pub(super) const PAGES: usize = ROWS / 8;
pub(super) const MAX_ARGUMENTS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    Ssd1306,
    Sh1106,
}

impl Model {
    pub(crate) const CHOICES: &'static str = "off, ssd1306 or sh1106";

    pub(crate) fn name_of(setting: Option<Self>) -> &'static str {
        match setting {
            None => "off",
            Some(Self::Ssd1306) => "ssd1306",
            Some(Self::Sh1106) => "sh1106",
        }
    }

    pub(crate) fn setting_named(name: &[u8]) -> Option<Option<Self>> {
        let mut settings = [None, Some(Self::Ssd1306), Some(Self::Sh1106)].into_iter();
        settings.find(|setting| Self::name_of(*setting).as_bytes() == name)
    }

    pub(super) fn columns(self) -> usize {
        match self {
            Self::Ssd1306 => 128,
            Self::Sh1106 => 132,
        }
    }

    /// The low bits of the status byte, by which some programs tell the two apart.
    pub(super) fn identity(self) -> u8 {
        match self {
            Self::Ssd1306 => 0x06,
            Self::Sh1106 => 0x08,
        }
    }

    /// How many bytes follow an opcode. The SSD1306 also takes those of its later versions and of
    /// the SSD1309, whose programs then work too.
    pub(super) fn arguments(self, opcode: u8) -> usize {
        match (self, opcode) {
            (_, 0x81 | 0xa8 | 0xad | 0xd3 | 0xd5 | 0xd9 | 0xda | 0xdb) => 1,
            (Self::Ssd1306, 0x20 | 0x23 | 0x8d | 0xd6 | 0xfd) => 1,
            (Self::Ssd1306, 0x21 | 0x22 | 0xa3) => 2,
            (Self::Ssd1306, 0x29 | 0x2a) => 5,
            (Self::Ssd1306, 0x26 | 0x27 | 0x2c | 0x2d) => MAX_ARGUMENTS,
            _ => 0,
        }
    }
}
