// SPDX-License-Identifier: GPL-2.0-only

//! A vblank at the mode's rate, from a timer that runs only while someone waits.
//!
//! The ticks fall on the multiples of the period. So the count and its time stamps are the same
//! whether or not the timer has paused, and it can stop as soon as nobody waits.
//!
//! C header: [`include/drm/drm_vblank.h`](srctree/include/drm/drm_vblank.h)

use super::objects::Objects;
use crate::abstractions::{bindings::*, c_struct};
use kernel::{error::to_result, prelude::*};

/// # Safety
///
/// This must be called once, for an unregistered device whose CRTC has no state yet.
pub(super) unsafe fn init(objects: &Objects) -> Result {
    let drm = objects.drm.get();
    // SAFETY: Nothing else uses the device yet, and the timer lives as long as the CRTC.
    unsafe {
        ssd13xx_vblank_timer_init(objects.timer.get(), objects.crtc.get(), Some(tick));
        to_result(drm_vblank_init(drm, 1))
    }
}

/// # Safety
///
/// `crtc` must be one of ours, and have a mode.
pub(super) unsafe fn switch_on(crtc: *mut drm_crtc) {
    // The timer then stops only in a tick. DRM's can hang if it is stopped and started under one.
    let config = c_struct!(drm_vblank_crtc_config {
        offdelay_ms: 1,
        disable_immediate: true,
    });
    // SAFETY: The vblank is initialised, and the configuration is copied.
    unsafe { drm_crtc_vblank_on_config(crtc, &config) }
}

/// Sends what waits for a vblank, and returns when no tick is running.
///
/// # Safety
///
/// [`init`] must have succeeded, and no commit may enable the CRTC meanwhile.
pub(super) unsafe fn switch_off(objects: &Objects) {
    // SAFETY: The vblank is initialised, and nothing starts the timer again once it is off.
    unsafe {
        drm_crtc_vblank_off(objects.crtc.get());
        // A waiter in fbdev looks only at the count, and warns if that stands still.
        ssd13xx_count_one_vblank(objects.crtc.get());
        ssd13xx_vblank_timer_drain(objects.timer.get());
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn enable(crtc: *mut drm_crtc) -> c_int {
    // SAFETY: The CRTC is one of ours, so its timer is initialised.
    unsafe { ssd13xx_vblank_timer_start(Objects::of((*crtc).dev).timer.get()) }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn disable(crtc: *mut drm_crtc) {
    // SAFETY: The CRTC is one of ours, so its timer is initialised.
    unsafe { ssd13xx_vblank_timer_cancel(Objects::of((*crtc).dev).timer.get()) }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn timestamp(
    crtc: *mut drm_crtc,
    _max_error: *mut c_int,
    time: *mut ktime_t,
    _in_tick: bool,
) -> bool {
    // SAFETY: The CRTC has a vblank, and `time` is there to be written.
    unsafe { *time = ssd13xx_vblank_last_tick(crtc) };
    true
}

/// # Safety
///
/// Only the timer of one of our CRTCs may call this.
pub(super) unsafe extern "C" fn tick(crtc: *mut drm_crtc) -> bool {
    // SAFETY: The timer is drained before the device can go.
    unsafe {
        // This comes first, as a client may flip again as soon as it has its event.
        Objects::of((*crtc).dev).report_checksums();
        drm_crtc_handle_vblank(crtc)
    }
}
