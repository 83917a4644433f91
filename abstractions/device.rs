// SPDX-License-Identifier: GPL-2.0-only

//! Additions to [`kernel::device`].
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use super::bindings;
use kernel::{
    device::{Bound, BoundInternal, Device, DeviceContext},
    devres, fmt, new_mutex,
    prelude::*,
    str::Formatter,
    sync::{aref::ARef, Arc, Mutex},
};

const MAX_REASON: usize = 319;

pub(super) fn as_raw<Ctx: DeviceContext>(device: &Device<Ctx>) -> *mut bindings::device {
    // `Device` is a transparent wrapper around an opaque `struct device`.
    core::ptr::from_ref(device).cast_mut().cast()
}

/// Borrows the data that a driver's probe stored.
///
/// # Safety
///
/// A probe must have stored a `T` in `device`, and the device must stay bound for `'a`.
pub(super) unsafe fn driver_data<'a, T>(device: *mut bindings::device) -> Pin<&'a T> {
    // SAFETY: These are the caller's promises.
    unsafe { Device::<BoundInternal>::from_raw(device).drvdata_borrow() }
}

/// Logs why probing fails and returns `error`. A deferral is recorded instead of logged.
#[inline(never)]
pub(crate) fn probe_error(device: &Device, error: Error, reason: fmt::Arguments<'_>) -> Error {
    // `dev_err_probe` is silent about this one, so the step that failed would go unnamed.
    if error == ENOMEM {
        dev_err!(device, "out of memory: {reason}\n");
    }
    // Only a kernel with Rust in it can print `fmt::Arguments`. What does not fit is cut off.
    let mut text = [0; MAX_REASON + 1];
    let _ = fmt::Write::write_fmt(&mut Formatter::new(&mut text[..MAX_REASON]), reason);
    // SAFETY: `device` is valid, the format matches its argument, and that ends with a NUL.
    unsafe {
        let format = c"%s\n".as_char_ptr();
        bindings::dev_err_probe(as_raw(device), error.to_errno(), format, text.as_ptr())
    };
    error
}

/// A device that can be kept for any time, but used only while its driver is bound.
///
/// Unlike `Devres`, it lets the user sleep, which bus transfers do.
///
/// # Invariants
///
/// While `bound` is locked and true, a driver is bound to `device`.
pub(super) struct WhileBound {
    device: ARef<Device>,
    bound: Arc<Mutex<bool>>,
}

struct ClearOnUnbind(Arc<Mutex<bool>>);

impl Drop for ClearOnUnbind {
    fn drop(&mut self) {
        *self.0.lock() = false;
    }
}

impl WhileBound {
    pub(super) fn new(device: &Device<Bound>) -> Result<Self> {
        let bound = Arc::pin_init(new_mutex!(true), GFP_KERNEL)?;
        devres::register(device, ClearOnUnbind(bound.clone()), GFP_KERNEL)?;
        // INVARIANT: Unbinding drops `ClearOnUnbind`, which waits for the lock and clears it.
        Ok(Self {
            device: device.into(),
            bound,
        })
    }

    /// Runs `action` on the device, and keeps the driver bound meanwhile.
    pub(super) fn with<T>(
        &self,
        action: impl FnOnce(*mut bindings::device) -> Result<T>,
    ) -> Result<T> {
        let bound = self.bound.lock();
        if !*bound {
            return Err(ENODEV);
        }
        action(as_raw(&self.device))
    }
}
