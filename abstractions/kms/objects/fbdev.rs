// SPDX-License-Identifier: GPL-2.0-only

//! What our hooks of /dev/fbN keep.

#![cfg_attr(not(CONFIG_DRM_FBDEV_EMULATION), allow(dead_code))]

use crate::abstractions::{bindings::*, kms::description::Framebuffer};
use kernel::{prelude::*, sync::atomic::Atomic, types::Opaque};

/// The size of `fb_fix_screeninfo::id`.
const NAME_BYTES: usize = 16;

/// # Invariants
///
/// The first three fields are constant once the device is registered, and the last three are valid
/// and constant once its `fb_info` is.
pub(crate) struct Fbdev {
    /// Empty for DRM's own.
    pub(crate) name: Opaque<[u8; NAME_BYTES]>,
    pub(crate) has_fixed_mode: Opaque<bool>,
    pub(crate) has_two_tone_console: Opaque<bool>,
    /// The address of the framebuffer.
    pub(crate) buffer: Atomic<usize>,
    pub(crate) ops: Opaque<fb_ops>,
    /// The emulation's operations, and the function of its work.
    pub(crate) own_ops: Opaque<*const fb_ops>,
    pub(crate) collect_pages: Opaque<work_func_t>,
}

impl Fbdev {
    /// # Safety
    ///
    /// `self` must be zeroed, and its device unregistered.
    pub(crate) unsafe fn init(&self, description: &Framebuffer<'_>) {
        let wanted = description.name.map_or(&[][..], CStr::to_bytes);
        let len = wanted.len().min(NAME_BYTES - 1);
        // SAFETY: Nothing else uses the device yet.
        unsafe {
            (&mut *self.name.get())[..len].copy_from_slice(&wanted[..len]);
            *self.has_fixed_mode.get() = description.has_fixed_mode;
            *self.has_two_tone_console.get() = description.has_two_tone_console;
        }
    }
}
