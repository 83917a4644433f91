// SPDX-License-Identifier: GPL-2.0-only

//! The hooks of the helpers' atomic commit.
//!
//! A commit is done at the vblank after the driver has let go of its [`Flip`]. Only one that brings
//! nothing but damage is done as soon as its pixels are copied. Each waits for the one before.

use super::{flip::Flip, objects::Objects, pipe::Pipe, vblank};
use crate::abstractions::bindings::*;
use core::ptr::null_mut;
use kernel::{
    error::{from_result, to_result},
    prelude::*,
};

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn begin(
    drm: *mut drm_device,
    commit: *mut drm_atomic_commit,
    nonblocking: bool,
) -> c_int {
    // SAFETY: The device is one of ours, and the commit is checked and the caller's alone. The
    // CRTC's lock guards `background`, and the caller lets go of it with those of its context.
    from_result(|| unsafe {
        let objects = Objects::of(drm);
        let state = ssd13xx_new_crtc_state(commit, objects.crtc());
        // Without the CRTC there is nothing to show, but a blocking commit still comes in turn.
        if state.is_null() {
            if !nonblocking {
                let lock = &raw mut (*objects.crtc()).mutex;
                to_result(drm_modeset_lock(lock, (*commit).acquire_ctx))?;
                outlast(objects.background.get().replace(null_mut()));
            }
            return to_result(drm_atomic_helper_commit(drm, commit, false)).map(|()| 0);
        }
        // An ioctl can overtake unplugging. Nobody would wait for it, or switch the CRTC off.
        let switches_on = (*state).active && ssd13xx_needs_modeset(state);
        if ssd13xx_drm_dev_is_unplugged(drm) && (nonblocking || switches_on) {
            return Err(ENODEV);
        }
        to_result(drm_atomic_helper_commit(drm, commit, nonblocking))?;
        outlast(objects.background.get().replace(null_mut()));
        if nonblocking {
            ssd13xx_drm_atomic_commit_get(commit);
            *objects.background.get() = commit;
        }
        Ok(0)
    })
}

/// Waits for the very end of a non-blocking commit, and lets go of it.
///
/// The helpers run it on the system's queue, and still read our tables after they have reported
/// that it is done. Unplugging waits for that, or the module could be unloaded under them.
///
/// # Safety
///
/// `commit` must be null, or one that was queued and on which the caller gives up a reference.
pub(super) unsafe fn outlast(commit: *mut drm_atomic_commit) {
    if !commit.is_null() {
        // SAFETY: That is the caller's promise.
        unsafe {
            flush_work(&raw mut (*commit).commit_work);
            ssd13xx_drm_atomic_commit_put(commit);
        }
    }
}

/// Whether the commit shows the same buffer in the same way, and nobody has asked when.
///
/// # Safety
///
/// The caller must be running `commit` on `objects`, and `event` must be its unsent event.
unsafe fn is_only_damage(
    objects: &Objects,
    commit: *mut drm_atomic_commit,
    event: *mut drm_pending_vblank_event,
) -> bool {
    let view = |of: &drm_plane_state| {
        let source = (of.src_x, of.src_y, of.src_w, of.src_h);
        (of.fb, source, (of.crtc_x, of.crtc_y), of.rotation)
    };
    // Closing a file takes its events from it under this lock.
    let mut events = objects.lock_events();
    // A reader of checksums takes the end of any commit for the moment that it is on display.
    if events.latch().is_capturing {
        return false;
    }
    // SAFETY: The event is valid, and so are the plane's states unless they are null.
    unsafe {
        let old = ssd13xx_old_plane_state(commit, objects.plane.get()).as_ref();
        let new = ssd13xx_new_plane_state(commit, objects.plane.get()).as_ref();
        let is_awaited = !(*event).base.file_priv.is_null() || !(*event).base.fence.is_null();
        !is_awaited && old.map(view) == new.map(view)
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn tail<T: Pipe>(commit: *mut drm_atomic_commit) {
    // SAFETY: The commit holds a reference on its device, which is one of ours. The steps are in
    // the helpers' order, and the new states and their event are ours until `hw_done`.
    unsafe {
        let drm = (*commit).dev;
        let objects = Objects::of(drm);
        drm_atomic_helper_commit_modeset_disables(drm, commit);
        drm_atomic_helper_commit_planes(drm, commit, 0);
        drm_atomic_helper_commit_modeset_enables(drm, commit);

        let state = ssd13xx_new_crtc_state(commit, objects.crtc());
        if !state.is_null() {
            let event = (*state).event;
            if !event.is_null() && is_only_damage(objects, commit, event) {
                let _events = objects.lock_events();
                drm_crtc_send_vblank_event(objects.crtc(), event);
                (*state).event = null_mut();
            }
            objects.pipe::<T>().flush(Flip::take(objects, state));
        }

        drm_atomic_helper_commit_hw_done(commit);
        drm_atomic_helper_wait_for_flip_done(drm, commit);
        // DRM reports a flip as done just before it delivers the event, both under this lock.
        drop(objects.lock_events());
        drm_atomic_helper_cleanup_planes(drm, commit);
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn enable<T: Pipe>(crtc: *mut drm_crtc, _: *mut drm_atomic_commit) {
    // SAFETY: The CRTC is one of ours, and the commit holds a reference on its device.
    unsafe {
        Objects::of((*crtc).dev).pipe::<T>().set_active(true);
        vblank::switch_on(crtc);
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn disable<T: Pipe>(
    crtc: *mut drm_crtc,
    commit: *mut drm_atomic_commit,
) {
    // SAFETY: The CRTC is one of ours, and the commit holds a reference on its device. The new
    // state is ours, and the next commit waits for this one.
    unsafe {
        let objects = Objects::of((*crtc).dev);
        objects.pipe::<T>().set_active(false);
        // Going dark is a flip too, and gets the last vblank. That also releases fbdev's waiters.
        let state = ssd13xx_new_crtc_state(commit, crtc);
        if !(*state).active {
            drop(Flip::take(objects, state));
            drm_atomic_helper_wait_for_flip_done((*crtc).dev, commit);
        }
        vblank::switch_off(crtc);
    }
}
