// SPDX-License-Identifier: GPL-2.0-only

//! The hooks of the helpers' atomic commit.
//!
//! A commit that nobody waits for is done once its pixels are copied. One with an event or an
//! out-fence is done at the vblank after the driver has let go of its [`Flip`].

use super::{objects::Objects, plane, vblank, Flip, Pipe};
use crate::abstractions::bindings::*;
use kernel::{
    error::{from_result, to_result},
    prelude::*,
};

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn check(
    crtc: *mut drm_crtc,
    commit: *mut drm_atomic_commit,
) -> c_int {
    // SAFETY: The CRTC is one of ours, and its new state is the caller's alone.
    unsafe {
        let state = ssd13xx_new_crtc_state(commit, crtc);
        // A reader of checksums takes the end of any commit for the moment that it is on display.
        let is_capturing = Objects::of((*crtc).dev)
            .lock_events()
            .latch()
            .is_capturing();
        ssd13xx_set_no_vblank(state, (*state).event.is_null() && !is_capturing);
    }
    0
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn begin(
    drm: *mut drm_device,
    commit: *mut drm_atomic_commit,
    nonblocking: bool,
) -> c_int {
    // SAFETY: The device is one of ours, and the commit is checked and the caller's alone. If it
    // has the CRTC's state, the caller holds the CRTC's lock, so calls of `follow` take turns.
    from_result(|| unsafe {
        let objects = Objects::of(drm);
        let state = ssd13xx_new_crtc_state(commit, objects.crtc.get());
        // Without the CRTC there is nothing to wait for.
        if state.is_null() {
            return to_result(drm_atomic_helper_commit(drm, commit, false)).map(|()| 0);
        }
        // An ioctl can overtake unplugging. Nobody would wait for it, or switch the CRTC off.
        let switches_on = (*state).active && ssd13xx_needs_modeset(state);
        if ssd13xx_drm_dev_is_unplugged(drm) && (nonblocking || switches_on) {
            return Err(ENODEV);
        }
        if !nonblocking && is_only_damage(objects, commit) {
            overtake_pending_flip(objects, commit)?;
        }
        to_result(drm_atomic_helper_commit(drm, commit, nonblocking))?;
        if nonblocking {
            objects.background.follow(commit);
        }
        Ok(0)
    })
}

/// Whether the commit shows the same buffer in the same way, waits for no fence, and has no event.
///
/// # Safety
///
/// `commit` must be a checked one of `objects` that has the CRTC, and be the caller's alone.
unsafe fn is_only_damage(objects: &Objects, commit: *mut drm_atomic_commit) -> bool {
    let (crtc, plane) = (objects.crtc.get(), objects.plane.get());
    // SAFETY: The commit's states are valid, and it has both or neither of an object's. A
    // visible plane has a framebuffer.
    unsafe {
        let state = ssd13xx_new_crtc_state(commit, crtc);
        let old_plane = ssd13xx_old_plane_state(commit, plane);
        let new_plane = ssd13xx_new_plane_state(commit, plane);
        ssd13xx_no_vblank(state)
            && !ssd13xx_needs_modeset(state)
            && (*state).mode_blob == (*ssd13xx_old_crtc_state(commit, crtc)).mode_blob
            && (*commit).num_connector == 0
            && !old_plane.is_null()
            && plane::is_same_view(&*old_plane, &*new_plane)
            && (*new_plane).visible
            && (*new_plane).fence.is_null()
            && !ssd13xx_is_being_drawn((*new_plane).fb)
    }
}

/// Makes the commit an asynchronous update if it would otherwise wait for the wire.
///
/// # Safety
///
/// [`is_only_damage`] must hold for `commit`.
unsafe fn overtake_pending_flip(objects: &Objects, commit: *mut drm_atomic_commit) -> Result {
    // SAFETY: The old state holds a reference on its commit. Once that has copied its pixels, the
    // caller's locks keep all others away. An update swaps no states, and these are alike.
    unsafe {
        let last = (*ssd13xx_old_crtc_state(commit, objects.crtc.get())).commit;
        if !last.is_null() && !completion_done(&raw mut (*last).flip_done) {
            to_result(wait_for_completion_interruptible(&raw mut (*last).hw_done))?;
            ssd13xx_make_async_update(commit);
        }
    }
    Ok(())
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn overtake<T: Pipe>(
    plane: *mut drm_plane,
    commit: *mut drm_atomic_commit,
) {
    // SAFETY: The plane is one of ours, and the commit has prepared its new state.
    unsafe {
        let drm = (*plane).dev;
        drm_atomic_helper_wait_for_fences(drm, commit, false);
        plane::update::<T>(plane, commit);
        Objects::of(drm).pipe::<T>().flush(None);
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn tail<T: Pipe>(commit: *mut drm_atomic_commit) {
    // SAFETY: The commit holds a reference on its device, which is one of ours. The steps are in
    // the helpers' order, and the new states are ours until `hw_done`.
    unsafe {
        let drm = (*commit).dev;
        let objects = Objects::of(drm);
        drm_atomic_helper_commit_modeset_disables(drm, commit);
        drm_atomic_helper_commit_planes(drm, commit, 0);
        drm_atomic_helper_commit_modeset_enables(drm, commit);

        drm_atomic_helper_fake_vblank(commit);
        let state = ssd13xx_new_crtc_state(commit, objects.crtc.get());
        if !state.is_null() {
            objects.pipe::<T>().flush(Flip::take(objects, state));
        }

        drm_atomic_helper_commit_hw_done(commit);
        drm_atomic_helper_wait_for_flip_done(drm, commit);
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
        // Going dark is a flip too, and gets the last vblank.
        let state = ssd13xx_new_crtc_state(commit, crtc);
        if !(*state).active && !ssd13xx_no_vblank(state) {
            drop(Flip::take(objects, state));
            drm_atomic_helper_wait_for_flip_done((*crtc).dev, commit);
        }
        vblank::switch_off(objects);
    }
}
