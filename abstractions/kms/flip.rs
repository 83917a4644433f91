// SPDX-License-Identifier: GPL-2.0-only

//! The news that a commit is on display.

use super::objects::Objects;
use crate::abstractions::bindings::*;
use core::ptr::{null_mut, NonNull};
use kernel::sync::aref::ARef;

/// A flip event, an out-fence, or both. Once this is dropped, they go out with the next vblank.
///
/// # Invariants
///
/// `event` is an event of `objects` that has not been sent, and that only we may send.
pub(crate) struct Flip {
    objects: ARef<Objects>,
    event: NonNull<drm_pending_vblank_event>,
}

// SAFETY: Any thread may send an event.
unsafe impl Send for Flip {}

impl Flip {
    /// Takes charge of the event in `state`, if it has one.
    ///
    /// # Safety
    ///
    /// `state` must be the new state of the CRTC of `objects`, in a commit that the caller runs.
    pub(super) unsafe fn take(objects: &Objects, state: *mut drm_crtc_state) -> Option<Self> {
        // SAFETY: The state is the caller's until it reports that the hardware is done.
        let event = NonNull::new(unsafe { (&raw mut (*state).event).replace(null_mut()) })?;
        objects.lock_events().latch().hold();
        // INVARIANT: The event has left the state.
        Some(Self {
            objects: objects.into(),
            event,
        })
    }
}

impl Drop for Flip {
    fn drop(&mut self) {
        let (crtc, event) = (self.objects.crtc(), self.event.as_ptr());
        let mut events = self.objects.lock_events();
        // SAFETY: By the type invariant the event is ours to send, and we hold the lock for that.
        // An armed event takes over the reference on the vblank, and stays until we unlock.
        let vblank = unsafe {
            if drm_crtc_vblank_get(crtc) == 0 {
                drm_crtc_arm_vblank_event(crtc, event);
                (*event).sequence
            } else {
                drm_crtc_send_vblank_event(crtc, event);
                0
            }
        };
        events.latch().release_at(vblank);
    }
}
