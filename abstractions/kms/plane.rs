// SPDX-License-Identifier: GPL-2.0-only

//! The hooks of the primary plane.

use super::{objects::Objects, picture::Picture, pipe::Pipe};
use crate::abstractions::bindings::*;
use kernel::{prelude::*, sync::atomic::Relaxed};

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn check(
    plane: *mut drm_plane,
    commit: *mut drm_atomic_commit,
) -> c_int {
    // SAFETY: The plane is part of the commit, and so is any CRTC that it names. The helper reads
    // the CRTC's state only if the plane has a framebuffer, and then it has a CRTC too.
    unsafe {
        let state = ssd13xx_new_plane_state(commit, plane);
        let crtc_state = match (*state).crtc {
            crtc if crtc.is_null() => core::ptr::null_mut(),
            crtc => ssd13xx_new_crtc_state(commit, crtc),
        };
        let scale = SSD13XX_PLANE_NO_SCALING;
        // Clients disable the CRTC and leave its plane as it is. The plane is then not visible.
        drm_atomic_helper_check_plane_state(state, crtc_state, scale, scale, true, true)
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn update<T: Pipe>(
    plane: *mut drm_plane,
    commit: *mut drm_atomic_commit,
) {
    // SAFETY: The plane is one of ours, so its states are shadow states, which begin with the base.
    // They do not change until the commit is done.
    let (objects, state, old_state) = unsafe {
        (
            Objects::of((*plane).dev),
            &*ssd13xx_new_plane_state(commit, plane).cast::<drm_shadow_plane_state>(),
            &*ssd13xx_old_plane_state(commit, plane),
        )
    };
    // SAFETY: The plane's tables are those of `T`.
    let pipe = unsafe { objects.pipe::<T>() };
    let framebuffer = state.base.fb;
    // SAFETY: It is asked only of a visible plane, whose CRTC has a state in the commit too.
    let is_active = || unsafe { (*ssd13xx_new_crtc_state(commit, state.base.crtc)).active };
    if !state.base.visible || !is_active() || framebuffer.is_null() {
        return pipe.draw(None);
    }

    let direction = dma_data_direction_DMA_FROM_DEVICE;
    // SAFETY: The state holds a reference on the framebuffer, and `begin_fb_access` has mapped
    // its buffer. Access ends only if it began.
    unsafe {
        if drm_gem_fb_begin_cpu_access(framebuffer, direction) != 0 {
            return objects.missed_picture.store(true, Relaxed);
        }
        pipe.draw(Picture::new(objects, state, old_state).as_ref());
        drm_gem_fb_end_cpu_access(framebuffer, direction);
    }
}
