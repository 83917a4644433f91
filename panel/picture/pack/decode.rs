// SPDX-License-Identifier: GPL-2.0-only

//! Reads the pixel formats that clients draw in.

use super::luma::{lumas, lumas_in, twice};
use crate::panel::{
    geometry::Span,
    memory::{join, splat, swap_bytes, Heap},
};

/// A client's pixel format. The wide ones are little-endian.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Xrgb8888,
    Rgb565,
    /// A grey level.
    R8,
    /// One bit, with the leftmost pixel in bit 7.
    R1,
    /// One bit, with the leftmost pixel in bit 0.
    R1LowBitFirst,
}

/// Widens two RGB565 pixels to XRGB, repeating the high bits so that white stays white.
#[inline(always)]
fn widen(pair: u32) -> u64 {
    let pixels = u64::from(pair) | (u64::from(pair >> 16) << 32);
    let red_blue = ((pixels & twice(0xf800)) << 8) | ((pixels & twice(0x001f)) << 3);
    let green = (pixels & twice(0x07e0)) << 5;
    red_blue | ((red_blue >> 5) & twice(0x07_0007)) | green | ((green >> 6) & twice(0x0300))
}

#[inline(always)]
fn lumas_of_rgb565(pixels: u64) -> u32 {
    lumas::<8>(|pair| widen((u64::from_le(pixels) >> (32 * pair)) as u32))
}

/// Cuts two XRGB pixels to RGB565.
#[inline(always)]
fn narrow(pixels: u64) -> u32 {
    let cut = ((pixels >> 8) & twice(0xf800))
        | ((pixels >> 5) & twice(0x07e0))
        | ((pixels >> 3) & twice(0x001f));
    (cut | (cut >> 16)) as u32
}

/// White in the lane of each bit that is set.
#[inline(always)]
fn spread(bits: u8) -> u64 {
    let tops = (splat(bits) & 0x8040_2010_0804_0201).wrapping_add(splat(0x7f));
    ((tops >> 7) & splat(1)).wrapping_mul(0xff)
}

/// Where some pixels of a row are, and where they go in the row's buffer.
pub(super) struct Excerpt {
    pub(super) format: Format,
    /// The bytes to take from the client's row.
    pub(super) from: Span,
    /// The bytes of the buffer to put them in.
    pub(super) to: Span,
    /// The bit of the buffer that lane 0 comes from. Only 1-bit formats have any but 0.
    first_bit: usize,
}

impl Excerpt {
    /// The first of `pixels` will be in lane `lead` of the result.
    pub(super) fn new(format: Format, pixels: Span, lead: usize) -> Self {
        let bits = match format {
            Format::Xrgb8888 => 32,
            Format::Rgb565 => 16,
            Format::R8 => 8,
            Format::R1 | Format::R1LowBitFirst => 1,
        };
        let from = Span::new(pixels.start * bits / 8, (pixels.end * bits).div_ceil(8));
        let start = (lead * bits).div_ceil(8);
        Self {
            format,
            from,
            to: Span::new(start, start + from.len()),
            first_bit: 8 * start + pixels.start * bits % 8 - lead * bits,
        }
    }

    /// Fills `out` with lumas, a lane a pixel, from the buffer.
    pub(super) fn to_luma<H: Heap>(&self, raw: &[u64], out: &mut [u64]) {
        match self.format {
            Format::Xrgb8888 => {
                for (out, raw) in out.iter_mut().zip(raw.chunks_exact(4)) {
                    *out = join(lumas_in::<8>(raw), lumas_in::<8>(&raw[2..]));
                }
            }
            Format::Rgb565 => {
                for (out, raw) in out.iter_mut().zip(raw.chunks_exact(2)) {
                    *out = join(lumas_of_rgb565(raw[0]), lumas_of_rgb565(raw[1]));
                }
            }
            Format::R8 => out.copy_from_slice(&raw[..out.len()]),
            Format::R1 | Format::R1LowBitFirst => {
                let (bytes, shift) = (&H::bytes(raw)[self.first_bit / 8..], self.first_bit % 8);
                for (out, pair) in out.iter_mut().zip(bytes.windows(2)) {
                    let bits = match self.format {
                        Format::R1 => u16::from_be_bytes([pair[0], pair[1]]).reverse_bits(),
                        _ => u16::from_le_bytes([pair[0], pair[1]]),
                    };
                    *out = spread((bits >> shift) as u8).to_le();
                }
            }
        }
    }

    /// Like [`Self::to_luma`], but all that a lane tells is whether its pixel is black.
    pub(super) fn to_nonzero<H: Heap>(&self, raw: &[u64], out: &mut [u64]) {
        match self.format {
            Format::Xrgb8888 => {
                let pixels = H::bytes(raw).chunks_exact(4);
                for (out, pixel) in H::bytes_mut(out).iter_mut().zip(pixels) {
                    *out = pixel[0] | pixel[1] | pixel[2];
                }
            }
            Format::Rgb565 => {
                let pixels = H::bytes(raw).chunks_exact(2);
                for (out, pixel) in H::bytes_mut(out).iter_mut().zip(pixels) {
                    *out = pixel[0] | pixel[1];
                }
            }
            Format::R8 | Format::R1 | Format::R1LowBitFirst => self.to_luma::<H>(raw, out),
        }
    }

    /// Fills `out` with big-endian RGB565, four pixels a word, from the buffer.
    pub(super) fn to_rgb565<H: Heap>(&self, raw: &mut [u64], out: &mut [u64]) {
        let word = |first, second| {
            swap_bytes((u64::from(narrow(first)) | (u64::from(narrow(second)) << 32)).to_le())
        };
        match self.format {
            Format::Xrgb8888 => {
                for (out, raw) in out.iter_mut().zip(raw.chunks_exact(2)) {
                    *out = word(u64::from_le(raw[0]), u64::from_le(raw[1]));
                }
            }
            Format::Rgb565 => {
                for (out, raw) in out.iter_mut().zip(raw.iter()) {
                    *out = swap_bytes(*raw);
                }
            }
            Format::R8 | Format::R1 | Format::R1LowBitFirst => {
                let (raw, lumas) = raw.split_at_mut(raw.len() / 2);
                self.to_luma::<H>(raw, &mut lumas[..out.len().div_ceil(2)]);
                let greys = |left, right| (u64::from(left) | (u64::from(right) << 32)) * 0x01_0101;
                for (out, lumas) in out.iter_mut().zip(H::bytes(lumas).chunks_exact(4)) {
                    *out = word(greys(lumas[0], lumas[1]), greys(lumas[2], lumas[3]));
                }
            }
        }
    }
}
