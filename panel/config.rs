// SPDX-License-Identifier: GPL-2.0-only

//! Everything that is fixed about one panel.

use crate::panel::chip::{controller::Controller, drive::Drive, glass::Glass};

#[derive(Clone, Copy)]
pub(crate) struct Config {
    pub(crate) chip: &'static Controller,
    pub(crate) glass: Glass,
    pub(crate) drive: Drive,
    /// The chip is a clone, which may know only the commonest ways of writing.
    pub(crate) plain_writes: bool,
}

impl Config {
    /// The module that `chip` is most often sold on.
    pub(crate) const fn common(chip: &'static Controller) -> Self {
        Self {
            chip,
            glass: chip.common_glass,
            drive: chip.drive,
            plain_writes: false,
        }
    }

    pub(crate) fn can_double_buffer(&self) -> bool {
        self.chip.has_room_for_two(&self.glass) && !self.plain_writes
    }

    /// The typical time of one refresh of the glass.
    pub(crate) fn frame_micros(&self) -> u32 {
        let com_lines = self.chip.com_lines(&self.glass);
        let row_clocks = self.chip.row_clocks(&self.drive);
        self.chip
            .clock
            .frame_micros(&self.drive, row_clocks, com_lines)
    }
}
