// SPDX-License-Identifier: GPL-2.0-only

//! Atomic commits that wait for the display only if they must.
//!
//! They take the steps of `drm_atomic_helper_commit`, with two differences. The helpers hear that
//! a commit is done once its pixels are copied, so that damage need not wait for a pending flip.
//! And non-blocking commits run on the device's own queue, which unplugging can drain: on the
//! system's, one could still be in this code when the module is unloaded.

use super::{objects::Objects, Flip, Pipe};
use crate::abstractions::bindings::*;
use core::ptr::null_mut;
use kernel::{
    container_of,
    error::{from_result, to_result},
    prelude::*,
};

/// What a commit asks of the CRTC.
#[derive(Default)]
struct Demands {
    has_crtc: bool,
    enables: bool,
    is_modeset: bool,
    /// A client has asked for an event or an out-fence.
    wants_flip: bool,
}

impl Demands {
    /// # Safety
    ///
    /// `commit` must be one of `crtc`'s device, and its event must not have been taken yet.
    unsafe fn of(commit: *mut drm_atomic_commit, crtc: *mut drm_crtc) -> Self {
        // SAFETY: Until then the commit's states are valid, and it has both or neither of them.
        // The event that the helpers make for themselves has no type.
        unsafe {
            let state = ssd13xx_new_crtc_state(commit, crtc);
            if state.is_null() {
                return Self::default();
            }
            let event = (*state).event;
            Self {
                has_crtc: true,
                enables: (*state).enable && !(*ssd13xx_old_crtc_state(commit, crtc)).enable,
                is_modeset: ssd13xx_needs_modeset(state),
                wants_flip: !event.is_null() && (*event).event.base.type_ != 0,
            }
        }
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn begin<T: Pipe>(
    drm: *mut drm_device,
    commit: *mut drm_atomic_commit,
    nonblocking: bool,
) -> c_int {
    // SAFETY: The device is one of ours, and the commit is checked and the caller's alone.
    let (objects, demands, is_unplugged) = unsafe {
        let objects = Objects::<T>::of(drm);
        let demands = Demands::of(commit, objects.crtc.get());
        (objects, demands, ssd13xx_drm_dev_is_unplugged(drm))
    };
    // Without the CRTC there is nothing to wait for. With it, our caller holds the CRTC's lock.
    let is_deferred = nonblocking && demands.has_crtc;

    from_result(|| {
        // An ioctl can overtake unplugging. Nobody would drain its work or switch the CRTC off.
        if is_unplugged && (is_deferred || demands.enables) {
            return Err(ENODEV);
        }
        // SAFETY: This is the first step for a checked commit. Freeing the commit undoes it.
        to_result(unsafe { drm_atomic_helper_setup_commit(commit, nonblocking) })?;
        // That has refused us if the last commit has yet to make its flip, so none can be missed.
        if is_deferred && objects.flips.is_pending() {
            return Err(EBUSY);
        }
        // SAFETY: The commit is set up, and is finished once. The work owns a reference on it.
        unsafe {
            swap(commit, is_deferred)?;
            if is_deferred {
                ssd13xx_drm_atomic_commit_get(commit);
                let work = &raw mut (*commit).commit_work;
                ssd13xx_init_work(work, Some(finish_deferred::<T>));
                ssd13xx_queue_work(*objects.queue.get(), work);
                return Ok(0);
            }
            finish::<T>(commit);
        }
        if demands.wants_flip {
            objects.flips.wait();
        }
        Ok(0)
    })
}

/// Maps the new framebuffer and makes the commit's states the current ones, or changes nothing.
///
/// # Safety
///
/// `commit` must have been set up, and the caller must hold its locks.
unsafe fn swap(commit: *mut drm_atomic_commit, is_deferred: bool) -> Result {
    // SAFETY: The steps are in the helpers' order, and only what was prepared is unprepared.
    unsafe {
        let drm = (*commit).dev;
        to_result(drm_atomic_helper_prepare_planes(drm, commit))?;
        let fenced = match is_deferred {
            true => Ok(()),
            false => to_result(drm_atomic_helper_wait_for_fences(drm, commit, true)),
        };
        fenced
            .and_then(|()| to_result(drm_atomic_helper_swap_state(commit, true)))
            .inspect_err(|_| drm_atomic_helper_unprepare_planes(drm, commit))
    }
}

/// # Safety
///
/// `work` must be that of a commit which is fit for [`finish`], and own a reference on it.
unsafe extern "C" fn finish_deferred<T: Pipe>(work: *mut work_struct) {
    // SAFETY: These are the caller's promises.
    unsafe {
        let commit = container_of!(work, drm_atomic_commit, commit_work);
        finish::<T>(commit);
        ssd13xx_drm_atomic_commit_put(commit);
    }
}

/// # Safety
///
/// This must be called once, after [`swap`], for a commit of a device of `Tables<T>`.
unsafe fn finish<T: Pipe>(commit: *mut drm_atomic_commit) {
    // SAFETY: The commit holds a reference on its device. The steps are in the helpers' order, and
    // the new states are ours until `hw_done`. Any earlier flip is sent before we make ours.
    unsafe {
        let drm = (*commit).dev;
        let objects = Objects::<T>::of(drm);
        let demands = Demands::of(commit, objects.crtc.get());
        drm_atomic_helper_wait_for_fences(drm, commit, false);
        drm_atomic_helper_wait_for_dependencies(commit);
        if demands.wants_flip || demands.is_modeset {
            objects.flips.wait();
        }

        drm_atomic_helper_commit_modeset_disables(drm, commit);
        drm_atomic_helper_commit_planes(drm, commit, 0);
        drm_atomic_helper_commit_modeset_enables(drm, commit);

        if demands.wants_flip {
            let state = ssd13xx_new_crtc_state(commit, objects.crtc.get());
            let event = (&raw mut (*state).event).replace(null_mut());
            let flip = Flip::new(&objects.drm, objects.flips.clone(), event);
            objects.pipe.flush(Some(flip));
        } else if demands.has_crtc {
            objects.pipe.flush(None);
            drm_atomic_helper_fake_vblank(commit);
        }
        drm_atomic_helper_commit_hw_done(commit);
        drm_atomic_helper_cleanup_planes(drm, commit);
        drm_atomic_helper_commit_cleanup_done(commit);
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
