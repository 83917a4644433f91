// SPDX-License-Identifier: GPL-2.0-only

//! Work that outlasts the binding which began it: probing again, and removing an I2C adapter.

use super::{bindings, device::as_raw};
use kernel::device::{Bound, Device};

/// Waits for all such work when dropped. The module must hold one, to drop after its drivers.
pub(crate) struct Errands;

impl Drop for Errands {
    fn drop(&mut self) {
        // SAFETY: It may be called at any time at which one may sleep.
        unsafe { bindings::ssd13xx_errands_finish() }
    }
}

/// For the start of probe. Tells whether [`retry_probe`] has asked for it. Any other ends the tries.
pub(crate) fn is_retry(device: &Device<Bound>) -> bool {
    // SAFETY: The device is valid.
    unsafe { bindings::ssd13xx_probe_is_retry(as_raw(device)) }
}

/// For a probe that is about to fail. Asks for another in a second, in the background, and tells
/// whether that will come. The last comes `seconds` after the first failure.
pub(crate) fn retry_probe(device: &Device<Bound>, seconds: u32) -> bool {
    // SAFETY: The device is valid, and the retry takes its own reference.
    unsafe { bindings::ssd13xx_probe_retry(as_raw(device), seconds) }
}
