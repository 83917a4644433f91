// SPDX-License-Identifier: GPL-2.0-only

//! A backlight class device.
//!
//! C header: [`include/linux/backlight.h`](srctree/include/linux/backlight.h)

use super::{bindings, c_struct, device::as_raw};
use core::ptr::NonNull;
use kernel::{
    device::{Bound, Device},
    error::from_err_ptr,
    prelude::*,
    sync::Arc,
};

pub(crate) trait Dimmable: Send + Sync + 'static {
    /// `None` while user space has the backlight switched off.
    fn set_brightness(&self, brightness: Option<u8>);
}

/// # Invariants
///
/// `raw` is a registered backlight, whose data points to the `T` in `_target`.
pub(crate) struct Backlight<T> {
    raw: NonNull<bindings::backlight_device>,
    _target: Arc<T>,
}

// SAFETY: Any thread may unregister a backlight, and `T` is `Send` and `Sync`.
unsafe impl<T: Dimmable> Send for Backlight<T> {}
// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: Dimmable> Sync for Backlight<T> {}

impl<T: Dimmable> Backlight<T> {
    const OPS: &'static bindings::backlight_ops = &c_struct!(bindings::backlight_ops {
        update_status: Some(Self::update_status),
        controls_device: Some(follows_no_framebuffer),
    });

    /// Registers a linear backlight of 0..255.
    pub(crate) fn register(
        parent: &Device<Bound>,
        name: &CStr,
        target: Arc<T>,
        brightness: u8,
    ) -> Result<Self> {
        let properties = c_struct!(bindings::backlight_properties {
            brightness: brightness.into(),
            max_brightness: u8::MAX.into(),
            type_: bindings::backlight_type_BACKLIGHT_RAW,
            scale: bindings::backlight_scale_BACKLIGHT_SCALE_LINEAR,
        });
        let (name, data) = (name.as_char_ptr(), Arc::as_ptr(&target).cast_mut().cast());
        // SAFETY: The name and the properties are copied, and `OPS` is static. We hold `data` for
        // as long as the backlight is registered.
        let raw = from_err_ptr(unsafe {
            bindings::backlight_device_register(name, as_raw(parent), data, Self::OPS, &properties)
        })?;
        // INVARIANT: It has just been registered with that data.
        Ok(Self {
            raw: NonNull::new(raw).ok_or(ENODEV)?,
            _target: target,
        })
    }

    /// # Safety
    ///
    /// Only the backlight core may call this, for a backlight from [`Self::register`].
    unsafe extern "C" fn update_status(raw: *mut bindings::backlight_device) -> c_int {
        // SAFETY: `drop` takes the operations away and waits for this call before it lets go of
        // the target, so the type invariant holds.
        let (target, brightness, is_off) = unsafe {
            (
                &*bindings::ssd13xx_bl_get_data(raw).cast::<T>(),
                bindings::ssd13xx_backlight_get_brightness(raw),
                bindings::ssd13xx_backlight_is_blank(raw),
            )
        };
        target.set_brightness((!is_off).then(|| brightness.try_into().unwrap_or(u8::MAX)));
        0
    }
}

/// Whether there is a backlight of this name.
pub(crate) fn exists(name: &CStr) -> bool {
    // SAFETY: The name is only compared, and we give up the reference on what is found.
    unsafe {
        let found = bindings::backlight_device_get_by_name(name.as_char_ptr());
        if !found.is_null() {
            bindings::put_device(&raw mut (*found).dev);
        }
        !found.is_null()
    }
}

/// Without this, blanking any framebuffer of the machine would dim every backlight.
extern "C" fn follows_no_framebuffer(
    _: *mut bindings::backlight_device,
    _: *mut bindings::device,
) -> bool {
    false
}

impl<T> Drop for Backlight<T> {
    fn drop(&mut self) {
        let raw = self.raw.as_ptr();
        // SAFETY: The backlight is registered by the type invariant, and our reference keeps it
        // valid after that.
        unsafe {
            let _reference = Device::get_device(&raw mut (*raw).dev);
            bindings::backlight_device_unregister(raw);
            // That waits for sysfs only. This finds no operations, but waits for other drivers.
            bindings::ssd13xx_backlight_update_status(raw);
        }
    }
}
