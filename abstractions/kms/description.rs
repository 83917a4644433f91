// SPDX-License-Identifier: GPL-2.0-only

//! What a driver says of its display.

use crate::abstractions::bindings;
use kernel::prelude::*;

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
    /// The console draws in black and plain white alone, so that text of any colour can be read.
    pub(crate) has_two_tone_console: bool,
}
