// SPDX-License-Identifier: GPL-2.0-only

//! Counters in debugfs.
//!
//! The files of `kernel::debugfs` keep their operations in the caller's module without pinning it,
//! so closing one after unloading follows a stale pointer. These use debugfs's own operations.
//!
//! C header: [`include/linux/debugfs.h`](srctree/include/linux/debugfs.h)

use super::bindings;
use kernel::{
    prelude::*,
    sync::{atomic::Atomic, Arc},
};

/// A directory at the root of debugfs, which is removed when this is dropped.
///
/// # Invariants
///
/// `raw` is what `debugfs_create_dir` returned. That may be an error, which debugfs passes over.
pub(crate) struct Directory<T> {
    raw: *mut bindings::dentry,
    counters: Arc<T>,
}

// SAFETY: Any thread may remove a directory, and `T` is `Send` and `Sync`.
unsafe impl<T: Send + Sync> Send for Directory<T> {}
// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: Send + Sync> Sync for Directory<T> {}

impl<T: 'static> Directory<T> {
    pub(crate) fn new(name: &CStr, counters: Arc<T>) -> Self {
        // SAFETY: The name is copied.
        let raw = unsafe { bindings::ssd13xx_debugfs_create_dir(name.as_char_ptr()) };
        // INVARIANT: That is where `raw` comes from.
        Self { raw, counters }
    }

    /// Adds a read-only file that shows one of the counters.
    pub(crate) fn show(&mut self, name: &CStr, counter: fn(&T) -> &Atomic<u64>) {
        let value = counter(&self.counters).as_ptr();
        // SAFETY: The name is copied. The value is only read, and we hold the counters until the
        // file is removed, which waits for its readers.
        unsafe { bindings::ssd13xx_debugfs_show_u64(name.as_char_ptr(), self.raw, value) }
    }
}

impl<T> Drop for Directory<T> {
    fn drop(&mut self) {
        // SAFETY: By the type invariant the directory is ours to remove.
        unsafe { bindings::ssd13xx_debugfs_remove(self.raw) }
    }
}
