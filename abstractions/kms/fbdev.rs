// SPDX-License-Identifier: GPL-2.0-only

//! /dev/fbN: DRM's emulation, under a name of the driver's choice and with an `fsync` that waits.
//!
//! C header: [`include/drm/drm_fb_helper.h`](srctree/include/drm/drm_fb_helper.h)

#![cfg_attr(not(CONFIG_DRM_FBDEV_EMULATION), allow(dead_code, unused_imports))]

#[cfg(CONFIG_DRM_FBDEV_EMULATION)]
mod fsync;

use super::{objects::Objects, Framebuffer, Pipe};
use crate::abstractions::bindings::*;
use kernel::{
    prelude::*,
    sync::atomic::{Atomic, Relaxed},
    types::Opaque,
};

/// The size of `fb_fix_screeninfo::id`.
const NAME_BYTES: usize = 16;

/// # Invariants
///
/// `name` and `has_fixed_mode` are constant once the device is registered.
pub(super) struct Fbdev {
    /// Empty for DRM's own.
    name: Opaque<[u8; NAME_BYTES]>,
    has_fixed_mode: Opaque<bool>,
    /// The address of the framebuffer.
    buffer: Atomic<usize>,
    #[cfg(CONFIG_DRM_FBDEV_EMULATION)]
    hooks: fsync::Hooks,
}

impl Fbdev {
    /// # Safety
    ///
    /// `self` must be zeroed, and its device unregistered.
    pub(super) unsafe fn init(&self, description: &Framebuffer<'_>) {
        let wanted = description.name.map_or(&[][..], CStr::to_bytes);
        let len = wanted.len().min(NAME_BYTES - 1);
        // SAFETY: Nothing else uses the device yet.
        unsafe {
            (&mut *self.name.get())[..len].copy_from_slice(&wanted[..len]);
            *self.has_fixed_mode.get() = description.has_fixed_mode;
        }
    }

    pub(super) fn owns(&self, framebuffer: *mut drm_framebuffer) -> bool {
        self.buffer.load(Relaxed) == framebuffer.addr()
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
#[cfg(CONFIG_DRM_FBDEV_EMULATION)]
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
        let ops = fbdev.hooks.install::<T>(info);
        if *fbdev.has_fixed_mode.get() {
            // Without this hook, the core answers every request with the present mode.
            (*ops).fb_check_var = None;
        }
    }
    0
}
