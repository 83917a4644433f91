// SPDX-License-Identifier: GPL-2.0-only

//! When to send everything again, against damage that no bus reports.
//!
//! A module may lose power between two frames, miss a byte, or hear another master. Sending only
//! changes would let that stay. The cure comes with a changed picture, so an idle panel is left alone.

use crate::panel::geometry::Size;

/// The longest that damage lasts on a small panel. A repaint then takes 0.5 % of a 100 kHz bus.
const PERIOD_MS: u64 = 19_000;
const SMALL_PIXELS: usize = 128 * 64;
/// A larger panel waits this many times as long as its last cure took, which is 0.5 % too.
const RESTS_PER_CURE: u64 = 200;

/// The times are milliseconds of any steady clock.
pub(crate) struct Healing {
    is_small: bool,
    whole_at: u64,
    changed_at: u64,
    rest: u64,
}

impl Healing {
    pub(crate) fn new(size: Size) -> Self {
        Self {
            is_small: size.width * size.height <= SMALL_PIXELS,
            whole_at: 0,
            changed_at: 0,
            rest: 0,
        }
    }

    /// The panel has been started, which sends everything.
    pub(crate) fn restart(&mut self, now: u64) {
        (self.whole_at, self.changed_at) = (now, now);
    }

    /// Tells whether the cure should come with this change, as the next would be too late for it.
    pub(crate) fn picture_changed(&mut self, now: u64) -> bool {
        let pace = now - core::mem::replace(&mut self.changed_at, now);
        let age = now - self.whole_at;
        age >= self.rest && age + pace > PERIOD_MS
    }

    /// Everything was sent again between these two times.
    pub(crate) fn cured(&mut self, began: u64, ended: u64) {
        self.whole_at = began;
        if !self.is_small {
            self.rest = (ended - began) * RESTS_PER_CURE;
        }
    }
}
