// SPDX-License-Identifier: GPL-2.0-only

//! The news that a commit is on display.

use super::objects::Drm;
use crate::abstractions::bindings::*;
use core::ptr::{null_mut, NonNull};
use kernel::{
    sync::aref::ARef,
    time::{ClockSource, Delta, Monotonic},
};

/// A flip event, an out-fence, or both. Dropping it sends them, so that none is ever lost.
///
/// # Invariants
///
/// `event` is an event of `drm` that has not been sent, and that only we may send.
pub(crate) struct Flip {
    drm: ARef<Drm>,
    event: NonNull<drm_pending_vblank_event>,
    sequence: u32,
}

// SAFETY: Any thread may send an event.
unsafe impl Send for Flip {}

impl Flip {
    /// Lets later commits go ahead, and keeps `event` if a client waits for it.
    ///
    /// # Safety
    ///
    /// `event` must be null, or have been taken out of a CRTC state of `drm`.
    pub(super) unsafe fn new(drm: &Drm, event: *mut drm_pending_vblank_event) -> Option<Self> {
        let event = NonNull::new(event)?;
        // SAFETY: The event is valid until it is sent, and the lock guards it against its file being
        // closed. The completion is released once, as sending would do, and then forgotten.
        let is_awaited = unsafe {
            let base = &raw mut (*event.as_ptr()).base;
            ssd13xx_lock_events(drm.as_raw());
            let completion = (&raw mut (*base).completion).replace(null_mut());
            if let Some(release) = (*base).completion_release.filter(|_| !completion.is_null()) {
                complete_all(completion);
                release(completion);
            }
            let is_awaited = !(*base).file_priv.is_null() || !(*base).fence.is_null();
            ssd13xx_unlock_events(drm.as_raw());
            is_awaited
        };
        // INVARIANT: The caller has handed the event over.
        let flip = Self {
            drm: drm.into(),
            event,
            sequence: 0,
        };
        is_awaited.then_some(flip)
    }

    /// Sends the news, with the display's frame count and the present time.
    pub(crate) fn complete(mut self, sequence: u32) {
        self.sequence = sequence;
    }
}

impl Drop for Flip {
    fn drop(&mut self) {
        let (drm, event) = (self.drm.as_raw(), self.event.as_ptr());
        let now = Monotonic::ktime_get();
        let (time, second) = (Delta::from_nanos(now), Delta::from_secs(1));
        let nanos = time.rem_nanos(second.as_nanos() as i32).as_nanos() as u32;
        // SAFETY: By the type invariant the event is ours to fill in and send, which needs the
        // lock. A commit's event is always of the `vbl` kind.
        unsafe {
            (*event).event.vbl.sequence = self.sequence;
            (*event).event.vbl.tv_sec = (time / second) as u32;
            (*event).event.vbl.tv_usec = nanos / 1000;
            ssd13xx_lock_events(drm);
            drm_send_event_timestamp_locked(drm, &raw mut (*event).base, now);
            ssd13xx_unlock_events(drm);
        }
    }
}
