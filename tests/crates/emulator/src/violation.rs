// SPDX-License-Identifier: GPL-2.0-only

//! Breaches of the data sheets' rules.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The chip or the module lacks the board's bus.
    MissingBus,
    /// An event for a bus or a supply switch that the board does not have.
    NotOnBoard,
    BadControlByte,
    /// An opcode shared its I2C message, on a chip where no known driver lets it.
    OpcodeNotAlone,
    /// Data or D/C changed together with the edge that latches them.
    DataChangedAtStrobe,
    /// A line of a parallel bus stayed high, and so fed the chip, while VDD was off.
    LineHighWithoutVdd,

    UnknownOpcode,
    ArgumentOutOfRange,
    /// Something else arrived while a command waited for arguments.
    MissingArguments,
    /// Data that is no argument, on a chip that needs a write-RAM command first.
    StrayData,
    WrongAddressingMode,
    StartAfterEnd,
    /// Pulse widths or phase lengths, each in its range, that break a rule together.
    BadDriveValues,
    /// The chip ignored this because of a lock that the host set or never lifted.
    IgnoredWhileLocked,
    /// Legal, but the emulator cannot tell what the glass would show.
    NotModelled,
    /// Legal, but one of the module's [`Flaws`](crate::Flaws) makes it fail.
    BeyondClone,

    RamAccessWhileScrolling,
    ScrollSetupWhileScrolling,
    /// A scroll started with no set-up, or with one that does not fit the scroll area.
    BadScrollSetup,
    /// Scroll commands that must be some frames apart were not.
    ScrollTooSoon,
    UndefinedRamShown,

    TrafficWithoutVdd,
    TrafficInReset,
    TrafficBeforeReset,
    /// Traffic within the chip's wait after VDD or after reset.
    TrafficTooEarly,
    ResetTooShort,
    /// The only reset pulse ended before VDD had settled.
    ResetTooEarly,

    /// Registers or RAM were written before the first display-off.
    SetupBeforeDisplayOff,
    PanelSupplyBeforeVdd,
    /// VCC or VBAT came on before display-off, or before the RAM under the glass was written.
    PanelSupplyBeforeSetup,
    DisplayOnWithoutSupply,
    DisplayOnTooEarly,
    SupplyOffWhileDisplayOn,
    /// VCC went off within the frames that the chip needs after display-off.
    PanelSupplyOffTooEarly,
    VddOffBeforePanelSupply,
    VddOffTooEarly,
    PumpWithExternalVcc,
    PumpSwitchedWhileDisplayOn,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub time_ns: u64,
    pub kind: Kind,
    pub text: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "[{:.6} s] {:?}: {}",
            self.time_ns as f64 / 1e9,
            self.kind,
            self.text
        )
    }
}

/// One mistake can repeat with every byte, so only the first few of a kind are kept.
const KEPT_OF_A_KIND: usize = 32;

#[derive(Clone, Default)]
pub(crate) struct Log(Vec<Violation>);

impl Log {
    pub fn add(&mut self, time_ns: u64, kind: Kind, text: impl fmt::Display) {
        let earlier = || self.0.iter().filter(|violation| violation.kind == kind);
        if earlier().count() == KEPT_OF_A_KIND {
            return;
        }
        let violation = Violation {
            time_ns,
            kind,
            text: text.to_string(),
        };
        if earlier().next_back() != Some(&violation) {
            self.0.push(violation);
        }
    }

    pub fn entries(&self) -> &[Violation] {
        &self.0
    }
}
