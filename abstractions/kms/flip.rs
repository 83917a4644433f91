// SPDX-License-Identifier: GPL-2.0-only

//! The news that a commit is on display.

use super::objects::Drm;
use crate::abstractions::bindings::*;
use core::ptr::null_mut;
use kernel::{
    new_condvar, new_mutex,
    prelude::*,
    sync::{aref::ARef, Arc, CondVar, Mutex},
    time::{ClockSource, Delta, Monotonic},
};

#[derive(Default)]
struct Progress {
    is_pending: bool,
    sequence: u32,
}

/// Follows a device's flips, of which one at most is pending.
#[pin_data]
pub(super) struct Flips {
    #[pin]
    progress: Mutex<Progress>,
    #[pin]
    sent: CondVar,
}

impl Flips {
    pub(super) fn new() -> Result<Arc<Self>> {
        let flips = pin_init!(Self {
            progress <- new_mutex!(Progress::default()),
            sent <- new_condvar!(),
        });
        Arc::pin_init(flips, GFP_KERNEL)
    }

    pub(super) fn is_pending(&self) -> bool {
        self.progress.lock().is_pending
    }

    /// Returns when no flip is pending.
    pub(super) fn wait(&self) {
        let mut progress = self.progress.lock();
        while progress.is_pending {
            self.sent.wait(&mut progress);
        }
    }
}

/// A flip event, an out-fence, or both. Dropping it sends them, so that none is ever lost.
///
/// # Invariants
///
/// `event` is an event of `drm` that has not been sent, and that only we may send.
pub(crate) struct Flip {
    drm: ARef<Drm>,
    flips: Arc<Flips>,
    event: *mut drm_pending_vblank_event,
}

// SAFETY: Any thread may send an event.
unsafe impl Send for Flip {}

impl Flip {
    /// Takes charge of `event`, and tells the helpers that its commit is done.
    ///
    /// # Safety
    ///
    /// `event` must have been taken out of a CRTC state of `drm`, and not be null.
    pub(super) unsafe fn new(
        drm: &Drm,
        flips: Arc<Flips>,
        event: *mut drm_pending_vblank_event,
    ) -> Self {
        flips.progress.lock().is_pending = true;
        // SAFETY: The event is valid until it is sent, and closing its file leaves these fields
        // alone. The completion is released once, as sending would do, and then forgotten.
        unsafe {
            let base = &raw mut (*event).base;
            let completion = (&raw mut (*base).completion).replace(null_mut());
            if let Some(release) = (*base).completion_release.filter(|_| !completion.is_null()) {
                complete_all(completion);
                release(completion);
            }
        }
        // INVARIANT: The caller has handed the event over.
        Self {
            drm: drm.into(),
            flips,
            event,
        }
    }

    /// Sends the news, with the display's frame count and the present time.
    ///
    /// A flip that is only dropped repeats the last count.
    pub(crate) fn complete(self, sequence: u32) {
        self.flips.progress.lock().sequence = sequence;
    }
}

impl Drop for Flip {
    fn drop(&mut self) {
        // The lock is held throughout, so that a client with its event never finds us pending.
        let mut progress = self.flips.progress.lock();
        let (drm, event) = (self.drm.as_raw(), self.event);
        let now = Monotonic::ktime_get();
        let (time, second) = (Delta::from_nanos(now), Delta::from_secs(1));
        let nanos = time.rem_nanos(second.as_nanos() as i32).as_nanos() as u32;
        // SAFETY: By the type invariant the event is ours to fill in and send, which needs the
        // lock. A commit's event is always of the `vbl` kind.
        unsafe {
            (*event).event.vbl.sequence = progress.sequence;
            (*event).event.vbl.tv_sec = (time / second) as u32;
            (*event).event.vbl.tv_usec = nanos / 1000;
            ssd13xx_lock_events(drm);
            drm_send_event_timestamp_locked(drm, &raw mut (*event).base, now);
            ssd13xx_unlock_events(drm);
        }
        progress.is_pending = false;
        self.flips.sent.notify_all();
    }
}
