// SPDX-License-Identifier: GPL-2.0-only

//! Our hooks in front of the emulation's.
//!
//! `fb_open` stays the emulation's own. It is what pins this module for a file, so none of our code
//! may run before it. The table cannot name us as its owner: the console would then pin us too.

use super::fsync::{collect_pages, parts};
use crate::abstractions::{bindings::*, kms::keeper::Keeper};
use kernel::prelude::*;

/// Places in the console's palette. All that come after dark grey are light.
const BLACK: u32 = 0;
const PLAIN_WHITE: u32 = 7;
const DARK_GREY: u32 = 8;

/// # Safety
///
/// `info` must be new from the emulation of one of our devices, and have been through `fsync`'s
/// `install`.
pub(super) unsafe fn install(info: *mut fb_info) {
    // SAFETY: Nobody else uses `info` yet. It holds the device, and so our table.
    unsafe {
        let fbdev = &parts(info).1.fbdev;
        let ops = fbdev.ops.get();
        *fbdev.own_ops.get() = (*info).fbops;
        ops.copy_from_nonoverlapping((*info).fbops, 1);
        (*ops).fb_release = Some(release);
        (*ops).fb_write = Some(write);
        (*ops).fb_pan_display = Some(pan);
        (*ops).fb_imageblit = Some(blit);
        (*ops).fb_fillrect = Some(fill);
        (*ops).fb_copyarea = Some(copy);
        if *fbdev.has_fixed_mode.get() {
            (*ops).fb_check_var = Some(keep_mode);
        }
        (*info).fbops = ops;
    }
}

/// Lets one of the emulation's hooks draw, and gives `fsync` something to wait for.
///
/// # Safety
///
/// `info` must be valid, and have been through [`install`].
unsafe fn draw<R>(info: *mut fb_info, with: impl FnOnce(&fb_ops) -> R) -> R {
    // SAFETY: The emulation's table is static.
    let result = with(unsafe { &**parts(info).1.fbdev.own_ops.get() });
    // SAFETY: The emulation flushes the work before it frees `info`.
    unsafe { ssd13xx_fbdev_queue_work(info) };
    result
}

/// The ink and the paper that the console gets for those that it asks for.
///
/// # Safety
///
/// `info` must be as for [`draw`].
unsafe fn console_colours(info: *mut fb_info, ink: u32, paper: u32) -> (u32, u32) {
    // SAFETY: Both are constant. At a depth of 1 there is no palette, and no colour.
    if unsafe {
        !*parts(info).1.fbdev.has_two_tone_console.get()
            || (*info).fix.visual == SSD13XX_VISUAL_MONO10
    } {
        return (ink, paper);
    }
    let is_light = paper == PLAIN_WHITE || paper > DARK_GREY;
    let tone = |is_light| if is_light { PLAIN_WHITE } else { BLACK };
    (tone(is_light == (ink == paper)), tone(is_light))
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn blit(info: *mut fb_info, image: *const fb_image) {
    // SAFETY: The image is passed on as it came, or with other colours that are in the palette.
    unsafe {
        let mut image = image.read();
        (image.fg_color, image.bg_color) = console_colours(info, image.fg_color, image.bg_color);
        draw(info, |own| own.fb_imageblit.map(|blit| blit(info, &image)));
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn fill(info: *mut fb_info, area: *const fb_fillrect) {
    // SAFETY: The area is passed on as it came, or with another colour that is in the palette.
    unsafe {
        let mut area = area.read();
        area.color = console_colours(info, area.color, area.color).1;
        draw(info, |own| own.fb_fillrect.map(|fill| fill(info, &area)));
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn copy(info: *mut fb_info, area: *const fb_copyarea) {
    // SAFETY: The arguments are passed on as they came.
    unsafe { draw(info, |own| own.fb_copyarea.map(|copy| copy(info, area))) };
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn write(
    info: *mut fb_info,
    bytes: *const c_char,
    len: usize,
    at: *mut loff_t,
) -> isize {
    // SAFETY: The arguments are passed on as they came.
    unsafe {
        draw(info, |own| {
            own.fb_write.map_or(0, |write| write(info, bytes, len, at))
        })
    }
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn pan(mode: *mut fb_var_screeninfo, info: *mut fb_info) -> c_int {
    let offsets = |of: &fb_var_screeninfo| (of.xoffset, of.yoffset);
    // SAFETY: The arguments are passed on as they came, and the console's lock keeps the offsets
    // from changing under us. That ioctl takes no pointer.
    unsafe {
        let stays = offsets(&*mode) == offsets(&(*info).var);
        draw(info, |own| {
            let status = own.fb_pan_display.map_or(0, |pan| pan(mode, info));
            // That was no flip, but a program with a single buffer paces itself by it all the same.
            if let (0, true, Some(ioctl)) = (status, stays, own.fb_ioctl) {
                ioctl(info, SSD13XX_WAIT_FOR_VSYNC, 0);
            }
            status
        })
    }
}

/// Answers every request with the present mode. So would the core without a hook, but it would then
/// not restore the picture when the console comes back.
///
/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn keep_mode(mode: *mut fb_var_screeninfo, info: *mut fb_info) -> c_int {
    // SAFETY: `mode` is there to be written, and the console's lock guards that of `info`.
    unsafe {
        let activate = (*mode).activate;
        mode.copy_from(&raw const (*info).var, 1);
        (*mode).activate = activate;
    }
    0
}

/// # Safety
///
/// Only the fbdev core may call this, through the table of [`install`].
unsafe extern "C" fn release(info: *mut fb_info, is_file: c_int) -> c_int {
    // SAFETY: The arguments are passed on as they came, and `info` holds the device. For a file,
    // the caller holds the lock. The emulation's table is static.
    unsafe {
        let (helper, objects) = parts(info);
        if is_file != 0 {
            // The emulation now lets go of the module, but this close may yet free the device.
            drop(Keeper::new(objects.drm.get()));
            collect_pages(info);
            ssd13xx_fbdev_closed(helper);
        }
        let own = &**objects.fbdev.own_ops.get();
        own.fb_release.map_or(0, |release| release(info, is_file))
    }
}
