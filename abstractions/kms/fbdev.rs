// SPDX-License-Identifier: GPL-2.0-only

//! /dev/fbN: DRM's emulation, under a name of the driver's choice and with an `fsync` that waits.
//!
//! C header: [`include/drm/drm_fb_helper.h`](srctree/include/drm/drm_fb_helper.h)

mod fsync;
mod ops;

use super::{objects::Objects, pipe::Pipe};
use crate::abstractions::bindings::*;
use kernel::{prelude::*, sync::atomic::Relaxed};

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn probe<T: Pipe>(
    helper: *mut drm_fb_helper,
    sizes: *mut drm_fb_helper_surface_size,
) -> c_int {
    // SAFETY: The helper belongs to one of our devices, which is registered. After a successful
    // probe it has a framebuffer, and an `fb_info` that nobody else knows of yet.
    unsafe {
        let status = ssd13xx_fbdev_shmem_probe(helper, sizes);
        if status != 0 {
            return status;
        }
        let (fbdev, info) = (&Objects::of((*helper).dev).fbdev, (*helper).info);
        fbdev.buffer.store((*helper).fb.addr(), Relaxed);
        if (*info).var.bits_per_pixel == 1 {
            (*info).fix.visual = SSD13XX_VISUAL_MONO10;
        }
        if let name @ [1..=u8::MAX, ..] = *fbdev.name.get() {
            (*info).fix.id = name;
        }
        fsync::install::<T>(info);
        ops::install(info);
    }
    0
}
