// SPDX-License-Identifier: GPL-2.0-only

//! Makes `fsync` on /dev/fbN return when the picture has been sent.
//!
//! fbdev gives a driver no hook for that: `fsync` only flushes the work that collects written
//! pages. So that work goes on to wait for the display, and opening, writing and panning queue it
//! as a write to a mapping does. The last close would flush it too, but must not wait for the wire.
//! We count as one more open file to prevent that, and do the rest of its job here.

use crate::abstractions::{
    bindings::*,
    kms::{keeper::Keeper, objects::Objects, Pipe},
};
use kernel::{container_of, prelude::*, types::Opaque};

/// # Invariants
///
/// `ops`, `own_ops` and `collect_pages` are valid and constant once the `fb_info` is registered,
/// and its lock guards `files`.
pub(super) struct Hooks {
    ops: Opaque<fb_ops>,
    /// The emulation's operations, and the function of its work.
    own_ops: Opaque<*const fb_ops>,
    collect_pages: Opaque<work_func_t>,
    files: Opaque<usize>,
}

impl Hooks {
    /// Puts our hooks in front of the emulation's, and returns the table that `info` then has.
    ///
    /// # Safety
    ///
    /// `info` must be new from the emulation of the device of `Tables<T>` that holds `self`.
    pub(super) unsafe fn install<T: Pipe>(&self, info: *mut fb_info) -> *mut fb_ops {
        let ops = self.ops.get();
        // SAFETY: Nobody else uses `info` or its work yet. It holds the device, and so our table.
        unsafe {
            *self.own_ops.get() = (*info).fbops;
            ops.copy_from_nonoverlapping((*info).fbops, 1);
            (*ops).fb_open = Some(open);
            (*ops).fb_release = Some(release);
            (*ops).fb_write = Some(write);
            (*ops).fb_pan_display = Some(pan);
            (*info).fbops = ops;

            let function = &raw mut (*info).deferred_work.work.func;
            *self.collect_pages.get() = function.replace(Some(collect_and_wait::<T>));
            ssd13xx_fbdev_stay_open(info);
        }
        ops
    }
}

/// # Safety
///
/// Our hooks must be installed in `info`, which must be registered, or have been, and stay for `'a`.
unsafe fn parts<'a>(info: *mut fb_info) -> (*mut drm_fb_helper, &'a Hooks, &'a fb_ops) {
    // SAFETY: Its data is its helper, which holds one of our devices. The emulation's table is static.
    unsafe {
        let helper = (*info).par.cast::<drm_fb_helper>();
        let hooks = &Objects::of((*helper).dev).fbdev.hooks;
        (helper, hooks, &**hooks.own_ops.get())
    }
}

/// # Safety
///
/// `info` must be as for [`parts`].
unsafe fn collect_pages(info: *mut fb_info) {
    // SAFETY: The function takes a lock of its own, and needs the work only to find `info`.
    unsafe {
        if let Some(collect) = *parts(info).1.collect_pages.get() {
            collect(&raw mut (*info).deferred_work.work);
        }
    }
}

/// # Safety
///
/// Only the work queue may call this, for an `fb_info` from [`Hooks::install::<T>`].
unsafe extern "C" fn collect_and_wait<T: Pipe>(work: *mut work_struct) {
    // SAFETY: The emulation flushes this work before it frees anything.
    unsafe {
        let info = container_of!(work, fb_info, deferred_work.work);
        let (helper, ..) = parts(info);
        collect_pages(info);
        flush_work(&raw mut (*helper).damage_work);
        Objects::of((*helper).dev).pipe::<T>().wait_until_sent();
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through [`Hooks::ops`].
unsafe extern "C" fn open(info: *mut fb_info, is_file: c_int) -> c_int {
    // SAFETY: The arguments are passed on as they came. For a file, the caller holds the lock.
    unsafe {
        let (_, hooks, own) = parts(info);
        let status = own.fb_open.map_or(0, |open| open(info, is_file));
        if status == 0 && is_file != 0 {
            *hooks.files.get() += 1;
            ssd13xx_fbdev_queue_work(info);
        }
        status
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through [`Hooks::ops`].
unsafe extern "C" fn release(info: *mut fb_info, is_file: c_int) -> c_int {
    // SAFETY: The arguments are passed on as they came. For a file, the caller holds the lock, and
    // with the last file the last mapping has gone.
    unsafe {
        let (helper, hooks, own) = parts(info);
        if is_file != 0 {
            // The emulation now lets go of the module, but this close may yet free the device.
            drop(Keeper::new(Objects::of((*helper).dev)));
            *hooks.files.get() -= 1;
            if *hooks.files.get() == 0 {
                collect_pages(info);
                ssd13xx_fbdev_closed(helper);
            }
        }
        own.fb_release.map_or(0, |release| release(info, is_file))
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through [`Hooks::ops`].
unsafe extern "C" fn write(
    info: *mut fb_info,
    bytes: *const c_char,
    len: usize,
    position: *mut loff_t,
) -> isize {
    // SAFETY: The arguments are passed on as they came, and the file keeps `info` alive.
    unsafe {
        let written = (parts(info).2.fb_write).map_or(0, |write| write(info, bytes, len, position));
        ssd13xx_fbdev_queue_work(info);
        written
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through [`Hooks::ops`].
unsafe extern "C" fn pan(mode: *mut fb_var_screeninfo, info: *mut fb_info) -> c_int {
    // SAFETY: The arguments are passed on as they came, and the caller keeps `info` alive.
    unsafe {
        let status = (parts(info).2.fb_pan_display).map_or(0, |pan| pan(mode, info));
        if status == 0 {
            ssd13xx_fbdev_queue_work(info);
        }
        status
    }
}
