// SPDX-License-Identifier: GPL-2.0-only

//! The CRC source in debugfs, which reports the driver's checksum of its picture at each vblank.
//!
//! As in a display that is scanned out, a vblank's entry is that of the frame which it ends. A
//! flip's picture is first reported one vblank after its event.
//!
//! C header: [`include/drm/drm_debugfs_crc.h`](srctree/include/drm/drm_debugfs_crc.h)

use super::{
    keeper::Keeper,
    objects::Objects,
    pipe::{Checksums, Pipe},
};
use crate::abstractions::bindings::*;
use core::ptr::null_mut;
use kernel::{
    error::{from_result, to_result},
    prelude::*,
};

/// Adds an entry for each frame that has ended.
///
/// # Safety
///
/// The vblank must be initialised.
pub(super) unsafe fn report(objects: &Objects) {
    let (mut events, crtc) = (objects.lock_events(), objects.crtc());
    if events.latch().is_capturing {
        // SAFETY: The CRTC has a vblank, and an entry has the one value that `verify` announces.
        unsafe {
            let report = |frame, checksum| ssd13xx_add_crc_entry(crtc, frame, checksum);
            (events.latch()).advance_to(drm_crtc_accurate_vblank_count(crtc), report);
        }
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn verify(
    _crtc: *mut drm_crtc,
    source: *const c_char,
    values: *mut usize,
) -> c_int {
    // SAFETY: The source is null or a string, and `values` is there to be written.
    let is_ours = unsafe {
        *values = 1;
        source.is_null() || strcmp(source, c"auto".as_char_ptr()) == 0
    };
    from_result(|| is_ours.then_some(0).ok_or(EINVAL))
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn select<T: Pipe>(
    crtc: *mut drm_crtc,
    source: *const c_char,
) -> c_int {
    // SAFETY: The CRTC is one of ours. Its device is registered when a capture starts, and that
    // keeps it alive. Locking without a context cannot fail.
    unsafe {
        let objects = Objects::of((*crtc).dev);
        drm_modeset_lock(&raw mut (*crtc).mutex, null_mut());
        let status = from_result(|| {
            match source.is_null() {
                true => stop::<T>(objects),
                false => start::<T>(objects)?,
            }
            Ok(0)
        });
        drm_modeset_unlock(&raw mut (*crtc).mutex);
        status
    }
}

/// # Safety
///
/// `objects` must be a registered device of `Tables<T>`, and the caller must hold the CRTC's lock.
unsafe fn start<T: Pipe>(objects: &Objects) -> Result {
    let (crtc, slot) = (objects.crtc(), objects.keeper.get());
    // SAFETY: The device is valid, and the CRTC's lock guards `keeper`. The capture owns the
    // reference on the vblank.
    unsafe {
        // DRM lets the next reader in just before it stops the last one's capture.
        if (*slot).is_some() {
            return Err(EBUSY);
        }
        let keeper = Keeper::new(objects.drm.get())?;
        to_result(drm_crtc_vblank_get(crtc))?;
        *slot = Some(keeper);
        (objects.pipe::<T>()).report_checksums(Some(Checksums(objects.into())));
    }
    let mut events = objects.lock_events();
    // SAFETY: The CRTC has a vblank.
    (events.latch()).start_at(unsafe { drm_crtc_accurate_vblank_count(crtc) });
    Ok(())
}

/// # Safety
///
/// `objects` must be a device of `Tables<T>`, and the caller must hold the CRTC's lock.
unsafe fn stop<T: Pipe>(objects: &Objects) {
    objects.lock_events().latch().is_capturing = false;
    // SAFETY: The CRTC's lock guards `keeper`. If that is there, so is the reference of `start`.
    unsafe {
        if let Some(_keeper) = (*objects.keeper.get()).take() {
            objects.pipe::<T>().report_checksums(None);
            drm_crtc_vblank_put(objects.crtc());
        }
    }
}
