// SPDX-License-Identifier: GPL-2.0-only

//! The timed chores that keep a panel well: dimming, sleeping, orbiting and refreshing.

use crate::panel::device::Nudge;

/// The times of the chores. 0 switches one off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Care {
    /// Counted from the last change of the picture.
    pub(crate) dim_after_seconds: u32,
    pub(crate) off_after_seconds: u32,
    /// Between two steps of the picture's orbit.
    pub(crate) orbit_seconds: u32,
    /// From one rewrite of all registers and RAM to the next.
    pub(crate) refresh_millis: u32,
}

/// What is due now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Chores {
    pub(crate) dim: bool,
    pub(crate) off: bool,
    pub(crate) nudge: Nudge,
    pub(crate) refresh: bool,
}

/// When things last happened, in milliseconds of any steady clock.
#[derive(Clone, Copy, Default)]
pub(crate) struct Schedule {
    changed_at: u64,
    moved_at: u64,
    refreshed_at: u64,
    orbit_step: u8,
}

fn deadline(since: u64, millis: u64) -> Option<u64> {
    (millis != 0).then_some(since + millis)
}

impl Schedule {
    /// Starts all the times anew.
    pub(crate) fn restart(&mut self, now: u64) {
        (self.changed_at, self.moved_at, self.refreshed_at) = (now, now, now);
    }

    pub(crate) fn picture_changed(&mut self, now: u64) {
        self.changed_at = now;
    }

    /// Notes the end of a refresh, so that a slow bus still gets a rest between two.
    pub(crate) fn refreshed(&mut self, now: u64) {
        self.refreshed_at = now;
    }

    /// When to dim, to switch off, to move and to refresh.
    fn deadlines(&self, care: &Care) -> [Option<u64>; 4] {
        [
            deadline(self.changed_at, u64::from(care.dim_after_seconds) * 1000),
            deadline(self.changed_at, u64::from(care.off_after_seconds) * 1000),
            deadline(self.moved_at, u64::from(care.orbit_seconds) * 1000),
            deadline(self.refreshed_at, care.refresh_millis.into()),
        ]
    }

    pub(crate) fn due(&mut self, care: &Care, now: u64) -> Chores {
        let [dim, off, orbit, refresh] = self
            .deadlines(care)
            .map(|at| at.is_some_and(|at| at <= now));
        if care.orbit_seconds == 0 {
            self.orbit_step = 0;
        } else if orbit {
            (self.orbit_step, self.moved_at) = ((self.orbit_step + 1) % 4, now);
        }
        Chores {
            dim,
            off,
            nudge: Nudge {
                right: matches!(self.orbit_step, 1 | 2),
                down: matches!(self.orbit_step, 2 | 3),
            },
            refresh,
        }
    }

    /// When something will next be due, after `done` has been seen to.
    pub(crate) fn next(&self, care: &Care, done: &Chores) -> Option<u64> {
        let [dim, off, orbit, refresh] = self.deadlines(care);
        let pending = [dim.filter(|_| !done.dim), off, orbit, refresh];
        pending.into_iter().flatten().min().filter(|_| !done.off)
    }
}
