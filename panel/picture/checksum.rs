// SPDX-License-Identifier: GPL-2.0-only

//! A checksum of a picture that does not depend on how it lies in the chip.

use crate::panel::{
    chip::ram::Depth,
    memory::Heap,
    picture::{frame::Frame, view::View},
};

/// That of zlib's CRC-32, with the lowest bit first.
const POLYNOMIAL: u32 = 0xedb8_8320;

/// The CRC-32 of the glass, row by row from the top left, with two little-endian bytes a pixel.
///
/// `shown` is given a pixel's level in `frame` and the level of white.
pub(crate) fn of<H: Heap>(frame: &Frame<H>, view: &View, shown: impl Fn(u16, u16) -> u16) -> u32 {
    let (glass, size) = (&view.glass, view.glass.size);
    let mirrored = |at: usize, flip: bool, extent: usize| if flip { extent - 1 - at } else { at };
    let mut crc = u32::MAX;
    for y in (0..size.height).map(|y| mirrored(y, view.by_chip.flip_y, size.height)) {
        for x in (0..size.width).map(|x| mirrored(x, view.by_chip.flip_x, size.width)) {
            let column = glass.column_offset + x * glass.segments_per_pixel;
            let (level, white) = level_at(frame, column, y);
            crc ^= u32::from(shown(level, white));
            for _ in 0..u16::BITS {
                crc = (crc >> 1) ^ (POLYNOMIAL * (crc & 1));
            }
        }
    }
    !crc
}

/// A pixel's level, and that of white.
fn level_at<H: Heap>(frame: &Frame<H>, x: usize, y: usize) -> (u16, u16) {
    match frame.depth() {
        Depth::Mono => (u16::from(frame.line(y / 8)[x] >> (y % 8)) & 1, 1),
        Depth::Grey(order) => {
            let nibble = x ^ order as usize;
            let byte = frame.line(y)[nibble / 2];
            (u16::from(byte >> (nibble % 2 * 4)) & 0xf, 0xf)
        }
        Depth::Colour => {
            let bytes = &frame.line(y)[2 * x..];
            (u16::from_be_bytes([bytes[0], bytes[1]]), u16::MAX)
        }
    }
}
