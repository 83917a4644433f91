// SPDX-License-Identifier: GPL-2.0-only

//! Reads the pixel formats that clients draw in.

use crate::panel::{
    geometry::Span,
    memory::{words, WORD},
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

/// The BT.601 weights in 256ths, as the kernel's format helpers have them.
const RED: u64 = 77;
const GREEN: u64 = 150;
const BLUE: u64 = 29;

/// The lumas of the two XRGB pixels in a word, from two multiplications.
///
/// Each weighted sum lands in the upper 16 bits of its pixel. No product carries into those.
#[inline(always)]
fn luma_pair(pixels: u64) -> [u8; 2] {
    let red_blue = (pixels & 0x00ff_00ff_00ff_00ff).wrapping_mul((BLUE << 16) | RED);
    let green = (pixels & 0x0000_ff00_0000_ff00).wrapping_mul(GREEN << 8);
    let sums = red_blue.wrapping_add(green);
    [(sums >> 24) as u8, (sums >> 56) as u8]
}

/// Widens to XRGB, repeating the high bits so that white stays white.
fn widen(rgb565: u16) -> u32 {
    let pixel = u32::from(rgb565);
    let red_blue = ((pixel & 0xf800) << 8) | ((pixel & 0x001f) << 3);
    let green = (pixel & 0x07e0) << 5;
    red_blue | ((red_blue >> 5) & 0x07_0007) | green | ((green >> 6) & 0x0300)
}

fn narrow(xrgb: u32) -> u16 {
    (((xrgb >> 8) & 0xf800) | ((xrgb >> 5) & 0x07e0) | ((xrgb >> 3) & 0x001f)) as u16
}

fn rgb565_pixels(raw: &[u8]) -> impl Iterator<Item = u16> + '_ {
    raw.chunks_exact(2)
        .map(|pixel| u16::from_le_bytes([pixel[0], pixel[1]]))
}

impl Format {
    /// The bytes of a row that hold `pixels`.
    pub(super) fn bytes_of(self, pixels: Span) -> Span {
        let bits = match self {
            Self::Xrgb8888 => 32,
            Self::Rgb565 => 16,
            Self::R8 => 8,
            Self::R1 | Self::R1LowBitFirst => 1,
        };
        Span::new(pixels.start * bits / 8, (pixels.end * bits).div_ceil(8))
    }

    /// The grey level of the pixel `index` places into `pixels`, in the formats without colour.
    fn grey(self, raw: &[u8], pixels: Span, index: usize) -> u8 {
        let bit = pixels.start % 8 + index;
        match self {
            Self::R1 => 0xff * ((raw[bit / 8] >> (7 - bit % 8)) & 1),
            Self::R1LowBitFirst => 0xff * ((raw[bit / 8] >> (bit % 8)) & 1),
            _ => raw[index],
        }
    }

    /// Fills `lumas`, a whole number of words, from the `raw` bytes of `pixels`.
    pub(super) fn to_luma(self, raw: &[u8], pixels: Span, lumas: &mut [u8]) {
        match self {
            Self::Xrgb8888 => {
                for (lumas, raw) in lumas.chunks_exact_mut(WORD).zip(raw.chunks_exact(4 * WORD)) {
                    for (lumas, pair) in lumas.chunks_exact_mut(2).zip(words(raw)) {
                        [lumas[0], lumas[1]] = luma_pair(pair);
                    }
                }
            }
            Self::Rgb565 => {
                for (luma, pixel) in lumas.iter_mut().zip(rgb565_pixels(raw)) {
                    [*luma, _] = luma_pair(widen(pixel).into());
                }
            }
            Self::R8 => lumas.copy_from_slice(&raw[..lumas.len()]),
            Self::R1 | Self::R1LowBitFirst => {
                for (index, luma) in lumas.iter_mut().enumerate() {
                    *luma = self.grey(raw, pixels, index);
                }
            }
        }
    }

    /// Fills `out` with big-endian RGB565 from the `raw` bytes of `pixels`.
    pub(super) fn to_rgb565(self, raw: &[u8], pixels: Span, reversed: bool, out: &mut [u8]) {
        fn fill(out: &mut [u8], reversed: bool, pixels: impl Iterator<Item = u16>) {
            let put = |(out, pixel): (&mut [u8], u16)| out.copy_from_slice(&pixel.to_be_bytes());
            if reversed {
                out.rchunks_exact_mut(2).zip(pixels).for_each(put);
            } else {
                out.chunks_exact_mut(2).zip(pixels).for_each(put);
            }
        }

        match self {
            Self::Xrgb8888 => {
                let xrgb = |pixel: &[u8]| pixel.try_into().map_or(0, u32::from_le_bytes);
                fill(out, reversed, raw.chunks_exact(4).map(xrgb).map(narrow));
            }
            Self::Rgb565 => fill(out, reversed, rgb565_pixels(raw)),
            Self::R8 | Self::R1 | Self::R1LowBitFirst => {
                let xrgb = |index| u32::from(self.grey(raw, pixels, index)) * 0x01_0101;
                fill(out, reversed, (0..pixels.len()).map(xrgb).map(narrow));
            }
        }
    }
}
