// SPDX-License-Identifier: GPL-2.0-only

//! How cheap modules depart from their chip's data sheet.

/// The default is none. The last four are those of a clone of a monochrome chip: each breach is
/// [`Kind::BeyondClone`](crate::Kind::BeyondClone), and leaves the picture undefined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flaws {
    /// How long the module's own reset circuit holds the chip after each power-up. A VDD that is
    /// on from the start came up at time 0.
    pub reset_hold_ns: u64,
    /// The chip cannot pull SDA low. It hears a message if the host goes on regardless.
    pub never_acknowledges: bool,
    pub fails_with_co_bit: bool,
    pub fails_outside_page_mode: bool,
    pub fails_with_start_line: bool,
    /// The data of each message needs a page and both nibbles of a column, sent since the last.
    pub fails_without_address: bool,
}

impl Flaws {
    /// A clone that fails in all four ways.
    pub const CLONE: Self = Self {
        reset_hold_ns: 0,
        never_acknowledges: false,
        fails_with_co_bit: true,
        fails_outside_page_mode: true,
        fails_with_start_line: true,
        fails_without_address: true,
    };
}
