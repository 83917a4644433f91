// SPDX-License-Identifier: GPL-2.0-only

//! Keeps a device and this module for a file that is not ours.
//!
//! DRM's CRC file and /dev/fbN both go on using them after the last hook of a close has returned.
//! So the references belong to a file of our own, which the VFS releases only once that system
//! call has ended.

use crate::abstractions::{bindings::*, c_struct};
use core::ptr::NonNull;
use kernel::{error::from_err_ptr, prelude::*};

/// All zeroes are a valid `Option<Keeper>`.
///
/// # Invariants
///
/// We own a reference on a file of [`OPERATIONS`], which owns one on the device that is its data.
#[repr(transparent)]
pub(super) struct Keeper(NonNull<file>);

const OPERATIONS: &file_operations = &c_struct!(file_operations {
    owner: kernel::module::this_module::<crate::LocalModule>().as_ptr(),
    release: Some(release),
});

impl Keeper {
    /// # Safety
    ///
    /// The caller must hold a reference on `drm`.
    pub(super) unsafe fn new(drm: *mut drm_device) -> Result<Self> {
        // SAFETY: The name is copied, and the table is static. The device is valid.
        let keeper = unsafe {
            let name = c"[drm keeper]".as_char_ptr();
            let keeper = from_err_ptr(anon_inode_getfile(name, OPERATIONS, drm.cast(), 0))?;
            drm_dev_get(drm);
            keeper
        };
        // INVARIANT: The file is new, and that reference is its own.
        NonNull::new(keeper).map(Self).ok_or(ENOMEM)
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        // SAFETY: We own a reference by the type invariant.
        unsafe { fput(self.0.as_ptr()) }
    }
}

/// # Safety
///
/// Only the VFS may call this, through [`OPERATIONS`].
unsafe extern "C" fn release(_: *mut inode, keeper: *mut file) -> c_int {
    // SAFETY: The file's data is a device, on which it owns a reference.
    unsafe { drm_dev_put(ssd13xx_file_data(keeper).cast()) };
    0
}
