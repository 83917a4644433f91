// SPDX-License-Identifier: GPL-2.0-only

//! The display's one mode, and which others may stand in for it.

use super::{description::Description, objects::Objects};
use crate::abstractions::{bindings::*, c_struct};
use core::ops::RangeInclusive;
use kernel::prelude::*;

/// The rates that the vblank timer may be given. A faster one would swamp the processor, and older
/// kernels warn when a vblank takes 100 ms.
const REFRESH_HZ: RangeInclusive<c_int> = 12..=1500;
/// The periods that we offer, which stay within those rates when the clock is rounded.
const MIN_FRAME_MICROS: u32 = 1000;
const MAX_FRAME_MICROS: u32 = 50_000;
/// DRM multiplies the two totals in an `int`.
const MAX_TOTAL: u16 = 4096;
const REFUSED_FLAGS: u32 =
    DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | SSD13XX_MODE_FLAGS_STEREO;

/// A mode without blanking, whose pixel clock gives the display's refresh rate.
pub(super) fn fixed(description: &Description<'_>) -> drm_display_mode {
    let Description { width, height, .. } = *description;
    let micros = (description.frame_micros).clamp(MIN_FRAME_MICROS, MAX_FRAME_MICROS);
    let clock_khz = (u32::from(width) * u32::from(height))
        .saturating_mul(1000)
        .saturating_add(micros / 2)
        / micros;
    c_struct!(drm_display_mode {
        clock: clock_khz.max(1).try_into().unwrap_or(c_int::MAX),
        hdisplay: width,
        hsync_start: width,
        hsync_end: width,
        htotal: width,
        vdisplay: height,
        vsync_start: height,
        vsync_end: height,
        vtotal: height,
        width_mm: description.width_mm,
        height_mm: description.height_mm,
        type_: DRM_MODE_TYPE_DRIVER as u8,
    })
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn check(
    crtc: *mut drm_crtc,
    mode: *const drm_display_mode,
) -> drm_mode_status {
    // SAFETY: The CRTC is one of ours, and both modes are valid and constant during the call.
    let (mode, fixed) = unsafe { (&*mode, &*Objects::of((*crtc).dev).mode.get()) };
    if (mode.hdisplay, mode.vdisplay) != (fixed.hdisplay, fixed.vdisplay) {
        return drm_mode_status::WrongSize;
    }
    let is_plain = mode.htotal.max(mode.vtotal) <= MAX_TOTAL
        && mode.vscan <= 1
        && mode.flags & REFUSED_FLAGS == 0;
    // Any clock that passes this can be had in hertz without overflow.
    let has_small_clock = mode.clock.checked_mul(1000).is_some();
    // SAFETY: The mode is valid, and is only read.
    match is_plain && has_small_clock && REFRESH_HZ.contains(&unsafe { drm_mode_vrefresh(mode) }) {
        true => drm_mode_status::Ok,
        false => drm_mode_status::WrongTiming,
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn list(connector: *mut drm_connector) -> c_int {
    // SAFETY: The connector is one of ours, and the mode is copied.
    unsafe {
        let drm = (*connector).dev;
        ssd13xx_fbdev_listing_modes(drm);
        drm_connector_helper_get_modes_fixed(connector, Objects::of(drm).mode.get())
    }
}
