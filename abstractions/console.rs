// SPDX-License-Identifier: GPL-2.0-only

//! The kernel's console.
//!
//! C header: [`include/linux/console.h`](srctree/include/linux/console.h)

use super::bindings;

/// Whether someone is printing or drawing on the console. It may change at once.
pub(crate) fn is_busy() -> bool {
    // SAFETY: `is_console_locked` only reads a flag, and can be called in any context.
    unsafe { bindings::is_console_locked() != 0 }
}
