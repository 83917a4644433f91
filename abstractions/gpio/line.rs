// SPDX-License-Identifier: GPL-2.0-only

//! Lines that are ours alone.

use crate::abstractions::{bindings, device::as_raw};
use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::{from_err_ptr, to_result},
    prelude::*,
};

/// A line that is ours, but not driven yet.
///
/// # Invariants
///
/// The pointer is a descriptor that we requested and have not released.
pub(crate) struct Line(NonNull<bindings::gpio_desc>);

// SAFETY: gpiolib lets any thread use and release a descriptor.
unsafe impl Send for Line {}

impl Line {
    /// Requests the line in `<name>-gpios`, if there is one.
    pub(crate) fn request(device: &Device, name: &CStr) -> Result<Option<Self>> {
        let flags = bindings::gpiod_flags_GPIOD_ASIS;
        // SAFETY: `device` and `name` are valid.
        let line =
            unsafe { bindings::gpiod_get_optional(as_raw(device), name.as_char_ptr(), flags) };
        // INVARIANT: A pointer that is neither an error nor null is a requested descriptor.
        Ok(NonNull::new(from_err_ptr(line)?).map(Self))
    }

    pub(crate) fn is_active_low(&self) -> bool {
        // SAFETY: The descriptor is valid by the type invariant.
        unsafe { bindings::gpiod_is_active_low(self.0.as_ptr()) > 0 }
    }

    /// Starts to drive the line.
    pub(crate) fn into_output(self, active: bool) -> Result<Output> {
        // SAFETY: The descriptor is valid by the type invariant.
        to_result(unsafe { bindings::gpiod_direction_output(self.0.as_ptr(), active.into()) })?;
        Ok(Output(self))
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        // SAFETY: By the type invariant the descriptor is ours to release.
        unsafe { bindings::gpiod_put(self.0.as_ptr()) }
    }
}

/// A line that we drive.
pub(crate) struct Output(pub(super) Line);

impl Output {
    pub(crate) fn set(&mut self, active: bool) -> Result {
        // SAFETY: The descriptor is valid by the invariant of `Line`. gpiolib refuses the call if
        // its chip has gone.
        to_result(unsafe {
            bindings::ssd13xx_gpiod_set_value_cansleep(self.0 .0.as_ptr(), active.into())
        })
    }
}

/// Eight outputs that are set together.
///
/// # Invariants
///
/// The pointer is an array of eight descriptors that we requested and have not released.
pub(crate) struct ByteOutput(NonNull<bindings::gpio_descs>);

// SAFETY: gpiolib lets any thread use and release descriptors.
unsafe impl Send for ByteOutput {}

impl ByteOutput {
    /// Requests the lines in `<name>-gpios`, bit 0 first. Any count but eight is `EINVAL`.
    pub(crate) fn request(device: &Device, name: &CStr) -> Result<Self> {
        let flags = bindings::gpiod_flags_GPIOD_OUT_LOW;
        // SAFETY: `device` and `name` are valid.
        let lines = unsafe { bindings::gpiod_get_array(as_raw(device), name.as_char_ptr(), flags) };
        let lines = Self(NonNull::new(from_err_ptr(lines)?).ok_or(ENOENT)?);
        // SAFETY: `gpiod_get_array` returned a valid array.
        match unsafe { (*lines.0.as_ptr()).ndescs } {
            // INVARIANT: The count is right. Otherwise only `drop` runs, which takes any.
            u8::BITS => Ok(lines),
            _ => Err(EINVAL),
        }
    }

    pub(crate) fn set(&mut self, byte: u8) -> Result {
        let (lines, mut bitmap) = (self.0.as_ptr(), c_ulong::from(byte));
        // SAFETY: By the type invariant there are eight valid descriptors, and `bitmap` has a bit
        // for each.
        to_result(unsafe {
            let descriptors = (&raw mut (*lines).desc).cast();
            bindings::gpiod_set_array_value_cansleep(
                u8::BITS,
                descriptors,
                (*lines).info,
                &mut bitmap,
            )
        })
    }
}

impl Drop for ByteOutput {
    fn drop(&mut self) {
        // SAFETY: The array came from `gpiod_get_array`, and is ours to release.
        unsafe { bindings::gpiod_put_array(self.0.as_ptr()) }
    }
}
