// SPDX-License-Identifier: GPL-2.0-only

//! The one place that knows how the C interface differs between kernels.
//!
//! `series/probes.c` asks the headers, and `series/newest.h` makes up for what they lack. This file
//! sets the fields that have no name in Rust that holds for all of them.

use super::bindings::*;
use kernel::{
    bindings::{attribute, attribute_group, device_attribute, kobject},
    prelude::*,
};

type Show = unsafe extern "C" fn(*mut device, *mut device_attribute, *mut c_char) -> isize;
type Store =
    unsafe extern "C" fn(*mut device, *mut device_attribute, *const c_char, usize) -> isize;
type IsVisible = unsafe extern "C" fn(*mut kobject, *mut attribute, c_int) -> u16;

/// # Safety
///
/// Unless `offset` is negative, a `T` must have a field of type `F` there.
const unsafe fn with_field<T, F: Copy>(mut table: T, offset: isize, value: F) -> T {
    if offset >= 0 {
        // SAFETY: That is the caller's promise.
        unsafe { *(&raw mut table).byte_offset(offset).cast() = value };
    }
    table
}

/// On a kernel without the hook, `ssd13xx_fbdev_setup` sees to it that `probe` is called.
pub(super) const fn with_fbdev_probe(table: drm_driver, probe: ssd13xx_fbdev_probe) -> drm_driver {
    // SAFETY: C has worked out the offset of this field.
    unsafe { with_field(table, SSD13XX_OFFSET_FBDEV_PROBE, probe) }
}

pub(super) const fn with_accessors(
    table: device_attribute,
    show: Show,
    store: Store,
) -> device_attribute {
    // SAFETY: C has worked out the offsets of these fields.
    unsafe {
        let table = with_field(table, SSD13XX_OFFSET_SHOW, show);
        with_field(table, SSD13XX_OFFSET_STORE, store)
    }
}

pub(super) const fn attribute_group(
    attributes: *const *const attribute,
    is_visible: IsVisible,
) -> attribute_group {
    // SAFETY: C has worked out the offsets of these fields.
    unsafe {
        let table = with_field(zeroed(), SSD13XX_OFFSET_ATTRS, attributes);
        with_field(table, SSD13XX_OFFSET_IS_VISIBLE, is_visible)
    }
}
