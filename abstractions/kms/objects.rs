// SPDX-License-Identifier: GPL-2.0-only

//! The one allocation that holds a DRM device and its mode-setting objects.
//!
//! This is state alone. The hooks that work on it lie above, and `setup` above those.

mod fbdev;
mod latch;

use super::keeper::Keeper;
use crate::abstractions::bindings;
use core::ptr::NonNull;
use fbdev::Fbdev;
use kernel::{
    prelude::*,
    sync::{aref::AlwaysRefCounted, atomic::Atomic, Arc},
    types::Opaque,
};
use latch::Latch;

/// # Invariants
///
/// Every device whose driver is `Tables::<T>::DRIVER` begins an [`Allocation<T>`], which is valid
/// until its managed resources are released. `mode` is constant once the device is registered.
#[repr(C)]
pub(super) struct Objects {
    /// Comes first, so that a pointer to it is also one to us.
    pub(super) drm: Opaque<bindings::drm_device>,
    pub(super) plane: Opaque<bindings::drm_plane>,
    crtc: Opaque<bindings::ssd13xx_crtc>,
    pub(super) encoder: Opaque<bindings::drm_encoder>,
    pub(super) connector: Opaque<bindings::drm_connector>,
    pub(super) mode: Opaque<bindings::drm_display_mode>,
    /// A reference on the last commit if that was non-blocking, or null.
    /// Guarded by the CRTC's lock.
    pub(super) background: Opaque<*mut bindings::drm_atomic_commit>,
    pub(super) fbdev: Fbdev,
    /// The last picture could not be read, so its damage is still owed. Commits take turns on it.
    pub(super) missed_picture: Atomic<bool>,
    /// Guarded by the lock of the device's events.
    latch: Opaque<Latch>,
    /// There while checksums are captured. Guarded by the CRTC's lock.
    pub(super) keeper: Opaque<Option<Keeper>>,
}

/// All zeroes are valid for everything in it but `pipe`.
#[repr(C)]
pub(super) struct Allocation<T> {
    pub(super) objects: Objects,
    pub(super) pipe: Arc<T>,
}

// SAFETY: DRM keeps a device alive until its count reaches zero.
unsafe impl AlwaysRefCounted for Objects {
    fn inc_ref(&self) {
        // SAFETY: The reference shows that the count is not zero.
        unsafe { bindings::drm_dev_get(self.drm.get()) }
    }

    unsafe fn dec_ref(objects: NonNull<Self>) {
        // SAFETY: The caller gives up a count that it owns.
        unsafe { bindings::drm_dev_put(objects.as_ptr().cast()) }
    }
}

// SAFETY: Any thread may release a device, and a `Pipe` is `Send`.
unsafe impl Send for Objects {}
// SAFETY: DRM does its own locking, each field of ours names its guard, and a `Pipe` is `Sync`.
unsafe impl Sync for Objects {}

/// Holds the lock of a device's events, with interrupts off.
pub(super) struct EventLock<'a> {
    objects: &'a Objects,
    interrupt_flags: c_ulong,
}

impl EventLock<'_> {
    pub(super) fn latch(&mut self) -> &mut Latch {
        // SAFETY: We hold its lock, and it began as zeroes, which are valid.
        unsafe { &mut *self.objects.latch.get() }
    }
}

impl Drop for EventLock<'_> {
    fn drop(&mut self) {
        // SAFETY: We hold the lock, and these are the flags from taking it.
        unsafe { bindings::ssd13xx_unlock_events(self.objects.drm.get(), self.interrupt_flags) }
    }
}

impl Objects {
    /// # Safety
    ///
    /// `drm` must be a device of some `Tables::<T>::DRIVER` that is not released during `'a`.
    pub(super) unsafe fn of<'a>(drm: *mut bindings::drm_device) -> &'a Self {
        // SAFETY: By the type invariant such a device begins valid `Objects`.
        unsafe { &*drm.cast() }
    }

    /// # Safety
    ///
    /// The device's driver must be `Tables::<T>::DRIVER`.
    pub(super) unsafe fn pipe<T>(&self) -> &T {
        // SAFETY: By the type invariant the device begins a valid `Allocation<T>`.
        unsafe { &(*self.drm.get().cast::<Allocation<T>>()).pipe }
    }

    pub(super) fn crtc(&self) -> *mut bindings::drm_crtc {
        self.crtc.get().cast()
    }

    pub(super) fn lock_events(&self) -> EventLock<'_> {
        EventLock {
            objects: self,
            // SAFETY: DRM has initialised the lock along with the device.
            interrupt_flags: unsafe { bindings::ssd13xx_lock_events(self.drm.get()) },
        }
    }
}
