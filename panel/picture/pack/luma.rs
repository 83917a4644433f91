// SPDX-License-Identifier: GPL-2.0-only

//! Weighs the colours of XRGB pixels, as many at a time as a register holds.

/// The BT.601 weights in 256ths, as the kernel's format helpers have them.
const RED: u32 = 77;
const GREEN: u32 = 150;
const BLUE: u32 = 29;

/// The factors that bring a pixel's weighted sum into its upper 16 bits, and carry nothing there.
///
/// The first is for the whole pixel, which spares a mask. The second is for red and blue alone, and
/// takes back what the first gave them. The unused byte ends up below the next pixel's sum.
const GREEN_FACTOR: u32 = GREEN << 8;
const RED_AND_BLUE_FACTOR: u32 = ((BLUE << 16) | RED) - GREEN_FACTOR;

/// Repeats `pixel` in both halves of a word.
pub(super) const fn twice(pixel: u32) -> u64 {
    pixel as u64 * 0x1_0000_0001
}

/// The top `BITS` of the lumas of as many pixels as fill the result, with the first lowest.
///
/// `pair` gives each two pixels, with the first in the low half.
#[inline(always)]
pub(super) fn lumas<const BITS: usize>(pair: impl Fn(usize) -> u64) -> u32 {
    if usize::BITS == 64 {
        in_pairs::<BITS>(pair)
    } else {
        singly::<BITS>(pair)
    }
}

#[inline(always)]
pub(crate) fn in_pairs<const BITS: usize>(pair: impl Fn(usize) -> u64) -> u32 {
    let mut lumas = 0;
    for index in 0..16 / BITS {
        let pixels = pair(index);
        let red_and_blue = (pixels & twice(0xff_00ff)).wrapping_mul(RED_AND_BLUE_FACTOR.into());
        let green = pixels.wrapping_mul(GREEN_FACTOR.into());
        let tops = red_and_blue.wrapping_add(green) & twice(!(u32::MAX >> BITS));
        lumas = (lumas >> (2 * BITS)) | tops;
    }
    ((lumas >> BITS) | (lumas >> 32)) as u32
}

/// A 32-bit processor takes three multiplications for one of 64 bits.
#[inline(always)]
pub(crate) fn singly<const BITS: usize>(pair: impl Fn(usize) -> u64) -> u32 {
    let weigh = |index: usize| {
        let pixel = (pair(index / 2) >> (32 * (index % 2))) as u32;
        let red_and_blue = (pixel & 0xff_00ff).wrapping_mul(RED_AND_BLUE_FACTOR);
        red_and_blue.wrapping_add(pixel.wrapping_mul(GREEN_FACTOR))
    };
    let mut lumas = 0;
    for index in 0..32 / BITS {
        lumas |= (weigh(index) >> (32 - BITS)) << (BITS * index);
    }
    lumas
}

/// [`lumas`] of the XRGB pixels at the start of `raw`.
#[inline(always)]
pub(super) fn lumas_in<const BITS: usize>(raw: &[u64]) -> u32 {
    lumas::<BITS>(|pair| u64::from_le(raw[pair]))
}
