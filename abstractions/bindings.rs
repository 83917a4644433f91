// SPDX-License-Identifier: GPL-2.0-only

//! What bindgen makes of `helpers.c` and the headers that it includes.

#![allow(
    clippy::all,
    clippy::cast_lossless,
    clippy::ptr_as_ptr,
    clippy::ref_as_ptr,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    improper_ctypes,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unreachable_pub,
    unknown_lints,
    unnecessary_transmutes,
    unsafe_op_in_unsafe_fn
)]

use kernel::prelude::Zeroable;

// The types that are shared with the `kernel` crate.
pub(crate) use kernel::bindings::{
    device, device_driver, file, file_operations, inode, kernel_param_ops, module,
    poll_table_struct, task_struct, vm_area_struct,
};

/// The verdicts that our hook gives. C has more, so no C function's result may be taken as one.
///
/// CFI knows a C enumeration by its name, which bindgen's integer alias would lose.
#[repr(C)]
pub(crate) enum drm_mode_status {
    Ok = SSD13XX_MODE_OK as isize,
    WrongSize = SSD13XX_MODE_ONE_SIZE as isize,
    WrongTiming = SSD13XX_MODE_CLOCK_RANGE as isize,
}

include!(env!("SSD13XX_BINDINGS"));

pub(crate) const fn zeroed<T: Zeroable>() -> T {
    // SAFETY: That is the trait's promise.
    unsafe { core::mem::zeroed() }
}

macro_rules! zeroable {
    ($($type:ident),*) => {$(
        // SAFETY: It holds only integers, booleans, pointers and optional function pointers.
        unsafe impl Zeroable for $type {}
    )*};
}

zeroable!(
    backlight_ops,
    backlight_properties,
    drm_atomic_helper_damage_iter,
    drm_connector_funcs,
    drm_connector_helper_funcs,
    drm_crtc_funcs,
    drm_crtc_helper_funcs,
    drm_display_mode,
    drm_driver,
    drm_mode_config_funcs,
    drm_mode_config_helper_funcs,
    drm_plane_funcs,
    drm_plane_helper_funcs,
    drm_rect,
    drm_vblank_crtc_config,
    pwm_state,
    spi_device_id,
    spi_driver
);
