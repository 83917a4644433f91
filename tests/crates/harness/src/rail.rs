// SPDX-License-Identifier: GPL-2.0-only

//! The kinds of supply that both the host tests and the boot tests go through.

/// How a board provides a supply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rail {
    Absent,
    Switched,
    /// Another device has it on at first.
    Shared,
    BootOn,
    AlwaysOn,
}

impl Rail {
    pub const ALL: [Self; 5] = [
        Self::Absent,
        Self::Switched,
        Self::Shared,
        Self::BootOn,
        Self::AlwaysOn,
    ];

    pub fn starts_on(self) -> bool {
        !matches!(self, Self::Absent | Self::Switched)
    }

    pub fn has_other_user(self) -> bool {
        matches!(self, Self::Shared | Self::AlwaysOn)
    }
}
