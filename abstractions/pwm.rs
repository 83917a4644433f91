// SPDX-License-Identifier: GPL-2.0-only

//! A PWM channel as a consumer sees it.
//!
//! C header: [`include/linux/pwm.h`](srctree/include/linux/pwm.h)

use super::{bindings, c_struct, device::as_raw};
use core::ptr::NonNull;
use kernel::{
    device::Device,
    error::{from_err_ptr, to_result},
    prelude::*,
};

/// # Invariants
///
/// The pointer is a channel that we requested and have not released.
pub(crate) struct Pwm(NonNull<bindings::pwm_device>);

// SAFETY: The PWM core lets any thread use and release a channel.
unsafe impl Send for Pwm {}

impl Pwm {
    /// Requests the first channel in `pwms`.
    pub(crate) fn request(device: &Device) -> Result<Self> {
        // SAFETY: `device` is valid.
        let pwm = from_err_ptr(unsafe { bindings::ssd13xx_pwm_get(as_raw(device)) })?;
        // INVARIANT: A pointer that is neither an error nor null is a requested channel.
        NonNull::new(pwm).map(Self).ok_or(ENODEV)
    }

    /// Starts or stops a square wave with the period and polarity that the firmware gives.
    pub(crate) fn set_square_wave(&mut self, enabled: bool) -> Result {
        let mut state = c_struct!(bindings::pwm_state { enabled: enabled });
        // SAFETY: The channel is valid by the type invariant, and `state` is writable.
        unsafe { bindings::ssd13xx_pwm_init_state(self.0.as_ptr(), &mut state) };
        state.duty_cycle = state.period >> 1;
        state.enabled = enabled;
        // SAFETY: As above. The core refuses the call if the channel's chip has gone.
        to_result(unsafe { bindings::ssd13xx_pwm_apply(self.0.as_ptr(), &state) })
    }
}

impl Drop for Pwm {
    fn drop(&mut self) {
        // SAFETY: By the type invariant the channel is ours to release.
        unsafe { bindings::ssd13xx_pwm_put(self.0.as_ptr()) }
    }
}
