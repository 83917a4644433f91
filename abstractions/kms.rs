// SPDX-License-Identifier: GPL-2.0-only

//! A DRM device with one fixed mode, whose pixels the CPU copies out of GEM shmem buffers.
//!
//! The device has a primary plane, a CRTC, an encoder and a connector, on the atomic helpers. Its
//! vblank comes from a timer, and the driver says when a flip may take the next one.
//!
//! C header: [`include/drm/drm_atomic_helper.h`](srctree/include/drm/drm_atomic_helper.h)

mod background;
mod card;
mod commit;
mod crc;
mod export;
mod fbdev;
mod flip;
mod keeper;
mod mode;
mod objects;
mod plane;
mod tables;
mod vblank;

pub(crate) use card::Card;
pub(crate) use crc::Checksums;
pub(crate) use flip::Flip;
pub(crate) use plane::{Picture, Rect};

use super::bindings;
use kernel::prelude::*;

/// What a driver does for its display pipe. These may sleep, and commits call theirs one at a time.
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

    /// Returns when all that was drawn so far has been sent, or has failed.
    #[cfg_attr(not(CONFIG_DRM_FBDEV_EMULATION), allow(dead_code))]
    fn wait_until_sent(&self);

    /// Sets the checksum of the picture before it returns, and after each change. `None` ends that.
    fn report_checksums(&self, checksums: Option<Checksums>);
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub(crate) enum Format {
    Xrgb8888 = bindings::SSD13XX_FORMAT_XRGB8888,
    /// With premultiplied alpha.
    Argb8888 = bindings::SSD13XX_FORMAT_ARGB8888,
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
    pub(crate) has_spi_connector: bool,
    pub(crate) formats: &'a [Format],
    pub(crate) fbdev: Framebuffer<'a>,
}

/// What /dev/fbN is.
pub(crate) struct Framebuffer<'a> {
    /// One of the display's formats.
    pub(crate) format: Format,
    /// Up to 15 bytes, in place of the one that DRM makes up.
    pub(crate) name: Option<&'a CStr>,
    /// A request for another mode succeeds, and gets this one.
    pub(crate) has_fixed_mode: bool,
}
