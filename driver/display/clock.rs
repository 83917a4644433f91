// SPDX-License-Identifier: GPL-2.0-only

//! The time since probe.

use kernel::time::{Instant, Monotonic};

#[derive(Clone, Copy)]
pub(super) struct Clock(Instant<Monotonic>);

impl Clock {
    pub(super) fn start() -> Self {
        Self(Instant::now())
    }

    pub(super) fn millis(self) -> u64 {
        self.0.elapsed().as_millis().unsigned_abs()
    }
}
