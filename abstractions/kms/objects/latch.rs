// SPDX-License-Identifier: GPL-2.0-only

//! Which checksum belongs to which frame.

/// The most frames that are made up for after a late tick. DRM keeps twice as many.
const MAX_MISSED_FRAMES: u64 = 64;

/// All zeroes are the state at rest.
pub(crate) struct Latch {
    pub(crate) is_capturing: bool,
    /// The last frame that has its entry, while someone captures.
    reported: u64,
    /// The checksum of the present frame, and the driver's newest.
    current: u32,
    pub(crate) next: u32,
    /// The first vblank at which `next` may become `current`.
    due: u64,
}

impl Latch {
    pub(crate) fn start_at(&mut self, vblank: u64) {
        (self.is_capturing, self.reported, self.current) = (true, vblank, self.next);
    }

    /// Keeps a new checksum back, as its flip has not come yet.
    pub(crate) fn hold(&mut self) {
        self.due = u64::MAX;
    }

    pub(crate) fn release_at(&mut self, vblank: u64) {
        self.due = vblank;
    }

    /// Reports the number and the checksum of each frame that has ended by `vblank`.
    pub(crate) fn advance_to(&mut self, vblank: u64, mut report: impl FnMut(u32, u32)) {
        for frame in self.reported.max(vblank.saturating_sub(MAX_MISSED_FRAMES))..vblank {
            report((frame + 1) as u32, self.current);
        }
        self.reported = vblank;
        if vblank >= self.due {
            self.current = self.next;
        }
    }
}
