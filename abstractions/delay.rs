// SPDX-License-Identifier: GPL-2.0-only

//! Waits that are closer to the asked time than `kernel::time::delay` keeps them.
//!
//! C header: [`include/linux/delay.h`](srctree/include/linux/delay.h)

use super::bindings;

/// Spins for at least `nanos`.
pub(crate) fn spin_nanos(nanos: u16) {
    // SAFETY: `ndelay` can be called in any context, and the type keeps the time short.
    unsafe { bindings::ssd13xx_ndelay(nanos.into()) }
}

/// Sleeps for at least `micros`. `fsleep` may add a quarter, and this 50 microseconds.
pub(crate) fn sleep_micros(micros: u32) {
    let min = micros as usize;
    // SAFETY: `usleep_range` takes any range whose end is not below its start.
    unsafe { bindings::ssd13xx_usleep_range(min, min.saturating_add(50)) }
}
