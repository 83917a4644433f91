// SPDX-License-Identifier: GPL-2.0-only

//! Reduces luma to the levels that mono and grey glass can show.

use crate::panel::{chip::ram::Depth, memory::splat};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shading {
    /// Luma below this is dark. Dithering does without it.
    pub(crate) threshold: u8,
    pub(crate) dither: bool,
}

/// The rows of an 8x8 Bayer matrix, scaled to 2..254 so that black and white stay pure.
const BAYER: [u64; 8] = {
    let mut rows = [0; 8];
    let mut cell = 0;
    while cell < 64 {
        let (x, y) = (cell % 8, cell / 8);
        let (mut rank, mut bit) = (0, 0);
        while bit < 3 {
            rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
            bit += 1;
        }
        rows[y] |= (rank as u64 * 4 + 2) << (8 * x);
        cell += 1;
    }
    rows
};

/// 1 in each lane where `values` is at least `limits`.
#[inline(always)]
fn at_least(values: u64, limits: u64) -> u64 {
    const TOP: u64 = splat(0x80);
    let low_bits_suffice = (values | TOP).wrapping_sub(limits & !TOP);
    (((values & !limits) | (!(values ^ limits) & low_bits_suffice)) & TOP) >> 7
}

#[inline(always)]
fn map_words(levels: &mut [u64], map: impl Fn(u64) -> u64) {
    for word in levels {
        *word = map(*word);
    }
}

impl Shading {
    /// Plain luma: half-way for mono, and no cut for grey.
    pub(crate) fn plain(depth: Depth) -> Self {
        Self {
            threshold: if depth == Depth::Mono { 128 } else { 0 },
            dither: false,
        }
    }

    /// A threshold of 1 on mono glass also lights the colours whose luma rounds to 0, as fbtft does.
    pub(super) fn lights_all_but_black(self, depth: Depth) -> bool {
        depth == Depth::Mono && self.threshold == 1 && !self.dither
    }

    /// Turns whole words of luma into levels.
    ///
    /// The dither pattern depends on the first lane's place alone, so partial updates agree.
    pub(super) fn apply(self, depth: Depth, (along, across): (usize, usize), levels: &mut [u64]) {
        let limits = if self.dither {
            BAYER[across % 8]
                .rotate_right(8 * (along % 8) as u32)
                .to_le()
        } else {
            splat(self.threshold)
        };
        let sixteenths = |lumas: u64| (lumas >> 4) & splat(0x0f);

        if depth == Depth::Mono && limits == splat(128) {
            map_words(levels, |lumas| (lumas >> 7) & splat(1));
        } else if depth == Depth::Mono {
            map_words(levels, |lumas| at_least(lumas, limits));
        } else if self.dither {
            map_words(levels, |lumas| {
                let (lumas, limits) = (lumas.to_ne_bytes(), limits.to_ne_bytes());
                let level =
                    |lane| ((u32::from(lumas[lane]) * 15 + u32::from(limits[lane])) / 255) as u8;
                u64::from_ne_bytes(core::array::from_fn(level))
            });
        } else if self.threshold == 0 {
            map_words(levels, sixteenths);
        } else {
            map_words(levels, |lumas| {
                sixteenths(lumas) & (at_least(lumas, limits) * 0x0f)
            });
        }
    }
}
