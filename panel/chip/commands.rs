// SPDX-License-Identifier: GPL-2.0-only

//! How the chips' command sets differ.

/// What a byte is, which is the level of the D/C line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dc {
    Command,
    Data,
}

/// Commands that are sent as they stand, each an opcode and its arguments.
pub(crate) type Script = &'static [&'static [u8]];

/// The opcodes that differ between chips.
pub(crate) struct CommandSet {
    /// The level of D/C for arguments.
    pub(crate) arguments: Dc,
    /// A NOP, or an opcode that repeats a fixed setting, if the chip has either.
    pub(crate) idle: Option<u8>,
    pub(crate) unlock: Script,
    pub(crate) modes: Modes,
    pub(crate) contrast: Contrast,
    pub(crate) multiplex: u8,
    pub(crate) display_offset: u8,
    /// `None` if the line is part of the opcode.
    pub(crate) start_line: Option<u8>,
    pub(crate) wiring: WiringBits,
    pub(crate) clock: u8,
    pub(crate) precharge: Precharge,
    pub(crate) vcomh: u8,
    pub(crate) window: Option<Window>,
    pub(crate) pointer: Option<Pointer>,
}

/// How a write is placed without a window.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pointer {
    /// An opcode for each page, and two for the column's nibbles. Data stays within its page.
    Pages,
    /// The line is the argument of a command. Data runs on from the end of one line into the next.
    Lines,
    /// For a RAM that is turned: the nibbles are the page's, and the argument is the column.
    Turned,
}

pub(crate) enum Modes {
    /// All-on and inversion are two switches.
    Separate,
    /// One opcode picks one mode.
    Exclusive { normal: u8, all_on: u8 },
}

pub(crate) enum Contrast {
    Single {
        opcode: u8,
        min: u8,
        max: u8,
    },
    /// Three commands. `white` has the ratios of the colours.
    PerColour {
        opcodes: [u8; 3],
        white: [u8; 3],
    },
    /// One command with three arguments.
    Triple {
        opcode: u8,
        white: [u8; 3],
    },
}

pub(crate) enum Precharge {
    /// One register, with phase 1 in the low nibble.
    Nibbles(u8),
    /// A register for each phase.
    Separate([u8; 2]),
}

pub(crate) struct Window {
    pub(crate) columns: u8,
    pub(crate) lines: u8,
    pub(crate) write: Option<u8>,
}

/// The register for the wiring. Each setting toggles its bits in `base`; 0 means "not here".
pub(crate) struct WiringBits {
    pub(crate) opcode: Option<u8>,
    pub(crate) base: u8,
    /// The scan directions have their own opcodes if these two are 0.
    pub(crate) segment_remap: u8,
    pub(crate) com_reversed: u8,
    pub(crate) interleaved: u8,
    pub(crate) banks_swapped: u8,
    pub(crate) red_blue_swapped: u8,
    /// Whether the banks can be swapped on sequential pads too.
    pub(crate) swaps_sequential: bool,
    /// The base of a second argument.
    pub(crate) second: Option<u8>,
    /// That argument can drive short glass from both sides, in place of interleaving.
    pub(crate) has_dual_com: bool,
}
