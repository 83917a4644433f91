// SPDX-License-Identifier: GPL-2.0-only

//! Makes `fsync` on /dev/fbN return when the picture has been sent.
//!
//! fbdev gives a driver no hook for that: `fsync` only flushes the work that collects written
//! pages. So that work goes on to wait for the display, and all drawing queues it as a write to a
//! mapping does. The last close would flush it too, but must not wait for the wire. We count as one
//! more open file to prevent that, and each close collects the pages itself.

use crate::abstractions::{
    bindings::*,
    kms::{objects::Objects, pipe::Pipe},
};
use kernel::container_of;

/// # Safety
///
/// `info` must come from the emulation of one of our devices, and stay for `'a`.
pub(super) unsafe fn parts<'a>(info: *mut fb_info) -> (*mut drm_fb_helper, &'a Objects) {
    // SAFETY: Its data is its helper, which holds the device.
    unsafe {
        let helper = (*info).par.cast::<drm_fb_helper>();
        (helper, Objects::of((*helper).dev))
    }
}

/// # Safety
///
/// `info` must be new from the emulation of a device of `Tables<T>`.
pub(super) unsafe fn install<T: Pipe>(info: *mut fb_info) {
    // SAFETY: Nobody else uses `info` or its work yet.
    unsafe {
        let function = &raw mut (*info).deferred_work.work.func;
        *parts(info).1.fbdev.collect_pages.get() = function.replace(Some(collect_and_wait::<T>));
        ssd13xx_fbdev_stay_open(info);
    }
}

/// # Safety
///
/// `info` must be valid, and have been through [`install`].
pub(super) unsafe fn collect_pages(info: *mut fb_info) {
    // SAFETY: The function takes a lock of its own, and needs the work only to find `info`.
    unsafe {
        if let Some(collect) = *parts(info).1.fbdev.collect_pages.get() {
            collect(&raw mut (*info).deferred_work.work);
        }
    }
}

/// # Safety
///
/// Only the work queue may call this, for an `fb_info` from [`install::<T>`].
unsafe extern "C" fn collect_and_wait<T: Pipe>(work: *mut work_struct) {
    // SAFETY: The emulation flushes this work before it frees anything.
    unsafe {
        let info = container_of!(work, fb_info, deferred_work.work);
        let (helper, objects) = parts(info);
        collect_pages(info);
        flush_work(&raw mut (*helper).damage_work);
        objects.pipe::<T>().wait_until_sent();
    }
}
