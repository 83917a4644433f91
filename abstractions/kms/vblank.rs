// SPDX-License-Identifier: GPL-2.0-only

//! A vblank at the mode's rate, from a timer that runs only while someone waits.
//!
//! The ticks fall on the multiples of the period. So the count and its time stamps are the same
//! whether or not the timer has paused, and it can stop as soon as nobody waits.
//!
//! C header: [`include/drm/drm_vblank.h`](srctree/include/drm/drm_vblank.h)

use super::{crc, objects::Objects};
use crate::abstractions::{bindings::*, c_struct};
use kernel::{error::to_result, prelude::*};

/// # Safety
///
/// This must be called once, for the CRTC of an unregistered device of ours, before it has a state.
pub(super) unsafe fn init(crtc: *mut drm_crtc) -> Result {
    // SAFETY: Nothing else uses the device yet, and its CRTC begins an `ssd13xx_crtc`.
    unsafe {
        ssd13xx_vblank_timer_init(crtc.cast(), Some(tick));
        to_result(drm_vblank_init((*crtc).dev, 1))
    }
}

/// # Safety
///
/// `crtc` must be one of ours, and have a mode.
pub(super) unsafe fn switch_on(crtc: *mut drm_crtc) {
    // The timer then stops in the first tick that nobody waits for.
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
/// [`init`] must have succeeded for `crtc`, and no commit may enable it meanwhile.
pub(super) unsafe fn switch_off(crtc: *mut drm_crtc) {
    // SAFETY: The vblank is initialised, and nothing starts the timer again once it is off.
    unsafe {
        drm_crtc_vblank_off(crtc);
        ssd13xx_vblank_timer_drain(crtc);
    }
}

/// # Safety
///
/// Only the timer of one of our CRTCs may call this.
unsafe extern "C" fn tick(crtc: *mut drm_crtc) -> bool {
    // SAFETY: The timer is drained before the device can go.
    unsafe {
        // This comes first, as a client may flip again as soon as it has its event.
        crc::report(Objects::of((*crtc).dev));
        drm_crtc_handle_vblank(crtc)
    }
}
