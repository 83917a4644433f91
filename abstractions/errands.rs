// SPDX-License-Identifier: GPL-2.0-only

//! Work that outlasts the binding which began it: probing again, and removing an I2C adapter.

use super::{bindings, device::as_raw};
use kernel::{
    device::{Bound, Device},
    error::{to_result, Result},
};

/// Waits for all such work when dropped. The module must hold one, and only one, from before its
/// drivers are registered until they have gone.
pub(crate) struct Errands(());

impl Errands {
    pub(crate) fn start() -> Result<Self> {
        // SAFETY: It only makes a queue.
        to_result(unsafe { bindings::ssd13xx_errands_start() }).map(|()| Self(()))
    }
}

impl Drop for Errands {
    fn drop(&mut self) {
        // SAFETY: `start` has succeeded, and no driver is left to begin an errand.
        unsafe { bindings::ssd13xx_errands_finish() }
    }
}

/// For the start of probe. Tells whether [`retry_probe`] has asked for it. Any other ends the tries.
pub(crate) fn is_retry(device: &Device<Bound>) -> bool {
    // SAFETY: The device is valid.
    unsafe { bindings::ssd13xx_probe_is_retry(as_raw(device)) }
}

/// For a probe that is about to fail. Asks for another in a second, in the background, and tells
/// whether that will come. There are `tries` in all.
pub(crate) fn retry_probe(device: &Device<Bound>, tries: u32) -> bool {
    // SAFETY: The device is valid, and the retry takes its own reference.
    unsafe { bindings::ssd13xx_probe_retry(as_raw(device), tries) }
}
