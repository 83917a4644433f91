// SPDX-License-Identifier: GPL-2.0-only

//! Follows each non-blocking commit to its very end.
//!
//! The helpers run it on the system's queue, and still read our tables after they have reported
//! that it is done. Unplugging waits for that, or the module could be unloaded under them.

use crate::abstractions::bindings::*;
use kernel::types::Opaque;

/// # Invariants
///
/// While `work` is queued or running, it owns a reference on `commit`.
#[repr(C)]
pub(super) struct Background {
    /// Comes first, so that a pointer to it is also one to us.
    work: Opaque<work_struct>,
    commit: Opaque<*mut drm_atomic_commit>,
}

impl Background {
    /// # Safety
    ///
    /// This must be the first use. `self` must not move, nor be freed before a last [`Self::wait`].
    pub(super) unsafe fn init(&self) {
        // SAFETY: Nothing uses the work yet.
        unsafe { ssd13xx_init_work(self.work.get(), Some(Self::outlast_commit)) }
    }

    /// # Safety
    ///
    /// `self` must be initialised, `commit` must be valid and queued, and calls must take turns.
    pub(super) unsafe fn follow(&self, commit: *mut drm_atomic_commit) {
        // SAFETY: The work is idle after the wait, and only we queue it.
        unsafe {
            self.wait();
            ssd13xx_drm_atomic_commit_get(commit);
            // INVARIANT: That reference is the work's.
            self.commit.get().write(commit);
            ssd13xx_queue_long_work(self.work.get());
        }
    }

    /// Returns when every commit that was followed has ended.
    ///
    /// # Safety
    ///
    /// `self` must be initialised.
    pub(super) unsafe fn wait(&self) {
        // SAFETY: The work is initialised.
        unsafe { flush_work(self.work.get()) };
    }

    /// # Safety
    ///
    /// Only the work queue may call this, for the `work` of a `Background`.
    unsafe extern "C" fn outlast_commit(work: *mut work_struct) {
        // SAFETY: By the type invariant we own a reference on the commit.
        unsafe {
            let commit = *(*work.cast::<Self>()).commit.get();
            flush_work(&raw mut (*commit).commit_work);
            ssd13xx_drm_atomic_commit_put(commit);
        }
    }
}
