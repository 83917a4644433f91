// SPDX-License-Identifier: GPL-2.0-only

//! Finds the ends of frames in a stream of writes, which has no mark for them.
//!
//! A frame has ended when the program falls silent. A program that never does has ended one when it
//! writes a byte of the RAM for the second time.

use super::{
    model::{Model, PAGES},
    screen::Screen,
};
use crate::panel::memory::Heap;

/// The silence after which drawing counts as finished.
const QUIET_MS: u64 = 20;
/// How long a whole frame is kept back, in case it only clears the way for the next.
const WHOLE_FRAME_MS: u64 = 40;
/// A program that is slower than this over one frame is seen drawing it.
const HALF_FRAME_MS: u64 = 500;

pub(super) struct Framing<H: Heap> {
    /// A bit for each byte of the RAM that the current frame has written.
    written: H::Buffer<u8>,
    /// The screen as it was at the end of the frame before, while `has_whole`.
    whole: Screen<H>,
    has_whole: bool,
    /// When the first drawing came that has not been taken.
    waiting_since: Option<u64>,
    drawn_at: u64,
}

impl<H: Heap> Framing<H> {
    pub(super) fn new(model: Model) -> Result<Self, H::Error> {
        Ok(Self {
            written: H::buffer(model.columns() * PAGES / 8)?,
            whole: Screen::new(model)?,
            has_whole: false,
            waiting_since: None,
            drawn_at: 0,
        })
    }

    fn end_frame(&mut self, screen: &Screen<H>) {
        self.whole.copy_from(screen);
        self.has_whole = true;
        self.written.fill(0);
    }

    /// Keeps a finished frame that a busy bus has not let anyone take yet.
    pub(super) fn end_if_silent(&mut self, screen: &Screen<H>, now: u64) {
        if self.waiting_since.is_some() && now >= self.drawn_at + QUIET_MS {
            self.end_frame(screen);
        }
    }

    pub(super) fn about_to_write(&mut self, place: usize, screen: &Screen<H>) {
        let bit = 1 << (place % 8);
        if self.written[place / 8] & bit != 0 {
            self.end_frame(screen);
        }
        self.written[place / 8] |= bit;
    }

    pub(super) fn drew(&mut self, now: u64) {
        self.waiting_since.get_or_insert(now);
        self.drawn_at = now;
    }

    pub(super) fn due_at(&self) -> Option<u64> {
        let patience = match self.has_whole {
            true => WHOLE_FRAME_MS,
            false => HALF_FRAME_MS,
        };
        Some((self.waiting_since? + patience).min(self.drawn_at + QUIET_MS))
    }

    pub(super) fn take<'a>(&'a mut self, current: &'a Screen<H>, now: u64) -> &'a Screen<H> {
        let is_drawing = now < self.drawn_at + QUIET_MS;
        if core::mem::take(&mut self.has_whole) && is_drawing {
            self.waiting_since = Some(now);
            return &self.whole;
        }
        self.waiting_since = None;
        if !is_drawing {
            self.written.fill(0);
        }
        current
    }
}
