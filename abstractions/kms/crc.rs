// SPDX-License-Identifier: GPL-2.0-only

//! The CRC source in debugfs, which reports the driver's checksum of its picture at each vblank.
//!
//! As in a display that is scanned out, a vblank's entry is that of the frame which it ends. A
//! flip's picture is first reported one vblank after its event.
//!
//! C header: [`include/drm/drm_debugfs_crc.h`](srctree/include/drm/drm_debugfs_crc.h)

use super::{keeper::Keeper, objects::Objects, Pipe};
use crate::abstractions::bindings::*;
use core::ptr::null_mut;
use kernel::{
    error::{from_result, to_result},
    prelude::*,
    sync::aref::ARef,
};

/// The most frames that are made up for after a late tick. DRM keeps twice as many.
const MAX_MISSED_FRAMES: u64 = 64;

/// Which checksum belongs to which frame. All zeroes are the state at rest.
pub(super) struct Latch {
    /// The last frame that has its entry, while someone captures.
    reported: u64,
    is_capturing: bool,
    /// The checksum of the present frame, and the driver's newest.
    current: u32,
    next: u32,
    /// The first vblank at which `next` may become `current`.
    due: u64,
}

impl Latch {
    pub(super) fn is_capturing(&self) -> bool {
        self.is_capturing
    }

    /// Keeps a new checksum back, as its flip has not come yet.
    pub(super) fn hold(&mut self) {
        self.due = u64::MAX;
    }

    pub(super) fn release_at(&mut self, vblank: u64) {
        self.due = vblank;
    }
}

/// Where the driver puts the checksum of its picture, while someone captures them.
pub(crate) struct Checksums(ARef<Objects>);

impl Checksums {
    pub(crate) fn set(&self, checksum: u32) {
        self.0.lock_events().latch().next = checksum;
    }
}

impl Objects {
    /// Adds an entry for each frame that has ended.
    ///
    /// # Safety
    ///
    /// The vblank must be initialised.
    pub(super) unsafe fn report_checksums(&self) {
        let (mut events, crtc) = (self.lock_events(), self.crtc.get());
        let latch = events.latch();
        if !latch.is_capturing {
            return;
        }
        // SAFETY: The CRTC has a vblank.
        let vblank = unsafe { drm_crtc_accurate_vblank_count(crtc) };
        for frame in latch.reported.max(vblank.saturating_sub(MAX_MISSED_FRAMES))..vblank {
            // SAFETY: The CRTC is valid, and an entry has the one value that `verify` announces.
            unsafe { ssd13xx_add_crc_entry(crtc, (frame + 1) as u32, latch.current) };
        }
        latch.reported = vblank;
        if vblank >= latch.due {
            latch.current = latch.next;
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
    let (crtc, slot) = (objects.crtc.get(), objects.keeper.get());
    // SAFETY: The CRTC's lock guards `keeper`. The capture owns the reference on the vblank.
    unsafe {
        // DRM lets the next reader in just before it stops the last one's capture.
        if (*slot).is_some() {
            return Err(EBUSY);
        }
        let keeper = Keeper::new(objects)?;
        to_result(drm_crtc_vblank_get(crtc))?;
        *slot = Some(keeper);
        (objects.pipe::<T>()).report_checksums(Some(Checksums(objects.into())));
    }
    let mut events = objects.lock_events();
    let latch = events.latch();
    // SAFETY: The CRTC has a vblank.
    latch.reported = unsafe { drm_crtc_accurate_vblank_count(crtc) };
    latch.current = latch.next;
    latch.is_capturing = true;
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
            drm_crtc_vblank_put(objects.crtc.get());
        }
    }
}
