// SPDX-License-Identifier: GPL-2.0-only

//! Atomic commits that never wait for the display.

use super::{objects::Objects, Flip, Pipe};
use crate::abstractions::bindings::*;
use kernel::prelude::*;

/// Refuses a flip while the last one is pending.
///
/// The helpers cannot, as we tell them that a commit is done as soon as its pixels are copied.
///
/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn begin<T: Pipe>(
    drm: *mut drm_device,
    commit: *mut drm_atomic_commit,
    nonblocking: bool,
) -> c_int {
    // SAFETY: The device is one of ours, and the commit's states are the caller's alone.
    unsafe {
        let objects = Objects::<T>::of(drm);
        let state = ssd13xx_new_crtc_state(commit, objects.crtc.get());
        let wants_flip = !state.is_null() && !(*state).event.is_null();
        if nonblocking && wants_flip && objects.pipe.is_flipping() {
            return EBUSY.to_errno();
        }
        drm_atomic_helper_commit(drm, commit, nonblocking)
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn tail<T: Pipe>(commit: *mut drm_atomic_commit) {
    // SAFETY: The commit holds a reference on its device, which is one of ours. The steps are in
    // the order that the helpers ask for, and the new CRTC state is ours until `hw_done`.
    unsafe {
        let drm = (*commit).dev;
        let objects = Objects::<T>::of(drm);
        drm_atomic_helper_commit_modeset_disables(drm, commit);
        drm_atomic_helper_commit_planes(drm, commit, 0);
        drm_atomic_helper_commit_modeset_enables(drm, commit);

        let state = ssd13xx_new_crtc_state(commit, objects.crtc.get());
        if !state.is_null() {
            let event = (&raw mut (*state).event).replace(core::ptr::null_mut());
            objects.pipe.flush(Flip::new(&objects.drm, event));
        }
        drm_atomic_helper_commit_hw_done(commit);
        drm_atomic_helper_cleanup_planes(drm, commit);
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn set_active<T: Pipe, const ACTIVE: bool>(
    crtc: *mut drm_crtc,
    _commit: *mut drm_atomic_commit,
) {
    // SAFETY: The CRTC is one of ours, and the commit holds a reference on its device.
    unsafe { Objects::<T>::of((*crtc).dev) }
        .pipe
        .set_active(ACTIVE);
}
