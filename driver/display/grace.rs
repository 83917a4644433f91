// SPDX-License-Identifier: GPL-2.0-only

//! How long a frame from fbdev is left to be finished.
//!
//! fbdev has no frames, and reports damage in the middle of a picture. Sending half a scroll would
//! cost a repaint, so a frame is taken when its damage has stopped coming.

/// The silence after which drawing counts as finished.
const QUIET_MS: u64 = 10;
/// Newer kernels hold damage back until a vblank, so the silence must outlast a refresh by this.
const VBLANK_MARGIN_MS: u64 = 2;
const MAX_QUIET_MS: u64 = 50;
/// A program that never stops drawing is shown after this many silences all the same.
const MAX_QUIETS: u64 = 3;

/// The times are milliseconds on the display's clock.
#[derive(Clone, Copy)]
pub(crate) struct Grace {
    ends_at: u64,
    limit: u64,
    quiet: u64,
}

impl Grace {
    pub(crate) fn begin(now: u64, frame_micros: u32) -> Self {
        let refresh = u64::from(frame_micros.div_ceil(1000)) + VBLANK_MARGIN_MS;
        let quiet = refresh.clamp(QUIET_MS, MAX_QUIET_MS);
        Self {
            ends_at: now + QUIET_MS,
            limit: now + MAX_QUIETS * quiet,
            quiet,
        }
    }

    /// A part of the picture was drawn, so more may follow. All of it at once is no such sign.
    pub(crate) fn extend(&mut self, now: u64) {
        self.ends_at = (now + self.quiet).min(self.limit);
    }

    pub(crate) fn millis_left(&self, now: u64) -> u64 {
        self.ends_at.saturating_sub(now)
    }
}
