// SPDX-License-Identifier: GPL-2.0-only

//! A DRM device with one fixed mode, whose pixels the CPU copies out of GEM shmem buffers.
//!
//! The device has a primary plane, a CRTC, an encoder and a connector, on the atomic helpers. It
//! has no vblank interrupt: the driver says when a flip is done.
//!
//! C header: [`include/drm/drm_atomic_helper.h`](srctree/include/drm/drm_atomic_helper.h)

mod card;
mod commit;
mod flip;
mod objects;
mod plane;
mod tables;

pub(crate) use card::Card;
pub(crate) use flip::Flip;
pub(crate) use plane::Picture;

use super::bindings;
use kernel::prelude::*;

/// What a driver does for its display pipe. Commits call these one at a time, and they may sleep.
///
/// Open files can still commit after the [`Card`] has been dropped.
pub(crate) trait Pipe: Send + Sync + 'static {
    const NAME: &'static CStr;
    const DESCRIPTION: &'static CStr;

    /// The plane has changed. With `None` it is off, and the display is to be black.
    fn draw(&self, picture: Option<&Picture<'_>>);

    /// The CRTC goes on, after the plane has been drawn, or off.
    fn set_active(&self, active: bool);

    /// A commit is complete. `flip` is there if a client wants to know when it is on display.
    ///
    /// The driver must let go of it soon: the next flip, a modeset and unplugging all wait for that.
    fn flush(&self, flip: Option<Flip>);
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub(crate) enum Format {
    Xrgb8888 = bindings::SSD13XX_FORMAT_XRGB8888,
    Rgb565 = bindings::SSD13XX_FORMAT_RGB565,
    R8 = bindings::SSD13XX_FORMAT_R8,
    R1 = bindings::SSD13XX_FORMAT_R1,
    /// The only 1-bit format that fbdev emulation takes. It has no palette: 1 is lit.
    C1 = bindings::SSD13XX_FORMAT_C1,
}

/// What a display is.
pub(crate) struct Description<'a> {
    pub(crate) width: u16,
    pub(crate) height: u16,
    /// 0 if unknown.
    pub(crate) width_mm: u16,
    pub(crate) height_mm: u16,
    pub(crate) frame_micros: u32,
    pub(crate) on_spi: bool,
    pub(crate) formats: &'a [Format],
    /// One of `formats`.
    pub(crate) fbdev_format: Format,
}
