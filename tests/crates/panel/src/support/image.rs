// SPDX-License-Identifier: GPL-2.0-only

//! Clients' pictures, and what the glass must make of them, worked out one pixel at a time.

use crate::panel::{
    geometry::{Area, Size, Span},
    picture::pack::{Format, Source},
};
use emulator::{Depth, Picture};
use fastrand::Rng;

/// A framebuffer. A pixel is its format's raw value.
#[derive(Clone)]
pub struct Image {
    pub size: Size,
    pub format: Format,
    pub origin: (usize, usize),
    pixels: Vec<u32>,
}

impl Image {
    pub fn from_fn(size: Size, mut pixel: impl FnMut(usize, usize) -> u32) -> Self {
        Self {
            size,
            format: Format::Xrgb8888,
            origin: (0, 0),
            pixels: (0..size.width * size.height)
                .map(|at| pixel(at % size.width, at / size.width))
                .collect(),
        }
    }

    pub fn noise(size: Size, random: &mut Rng) -> Self {
        Self::from_fn(size, |_, _| random.u32(..))
    }

    fn raw(&self, x: usize, y: usize) -> u32 {
        self.pixels[y * self.size.width + x]
    }

    pub fn rgb(&self, x: usize, y: usize) -> [u32; 3] {
        let raw = self.raw(x, y);
        let widen = |shift: u32, bits: u32| {
            let value = (raw >> shift) % (1 << bits);
            (value << (8 - bits)) | (value >> (2 * bits - 8))
        };
        match self.format {
            Format::Xrgb8888 => [widen(16, 8), widen(8, 8), widen(0, 8)],
            Format::Rgb565 => [widen(11, 5), widen(5, 6), widen(0, 5)],
            Format::R8 => [raw % 256; 3],
            Format::R1 | Format::R1LowBitFirst => [raw % 2 * 255; 3],
        }
    }

    pub fn on_glass(&self, depth: Depth) -> Picture {
        let meant = harness::Image::from_fn((self.size.width, self.size.height), |x, y| {
            let [red, green, blue] = self.rgb(x, y);
            (red << 16) | (green << 8) | blue
        });
        harness::reference_picture(&meant, depth)
    }

    /// A picture whose pixels come from the given places in this one, or are black.
    pub fn rearranged(
        &self,
        size: Size,
        from: impl Fn(usize, usize) -> Option<(usize, usize)>,
    ) -> Self {
        Self {
            format: self.format,
            origin: self.origin,
            ..Self::from_fn(size, |x, y| from(x, y).map_or(0, |(x, y)| self.raw(x, y)))
        }
    }

    /// Paints a random rectangle with noise or one colour, and returns it.
    pub fn scribble(&mut self, random: &mut Rng) -> Area {
        let mut span = |extent: usize| {
            let start = random.usize(..extent);
            let longest = if random.bool() { extent } else { 9 };
            Span::new(start, (start + random.usize(1..=longest)).min(extent))
        };
        let area = Area {
            x: span(self.size.width),
            y: span(self.size.height),
        };
        let colour = random.bool().then(|| random.u32(..));
        for y in area.y.range() {
            for x in area.x.range() {
                self.pixels[y * self.size.width + x] = colour.unwrap_or_else(|| random.u32(..));
            }
        }
        area
    }
}

impl Source for Image {
    fn format(&self) -> Format {
        self.format
    }

    fn origin(&self) -> (usize, usize) {
        self.origin
    }

    /// The framebuffer is white around the part that is shown.
    fn read(&self, y: usize, offset: usize, out: &mut [u8]) {
        let (left, top) = self.origin;
        let raw = |x: usize| match x.checked_sub(left) {
            Some(x) if x < self.size.width => self.raw(x, y - top),
            _ => u32::MAX,
        };
        let bits = |at: usize| {
            (0..8)
                .map(|bit| ((raw(8 * at + bit) % 2) as u8) << bit)
                .sum::<u8>()
        };
        for (at, byte) in (offset..).zip(out) {
            *byte = match self.format {
                Format::Xrgb8888 => raw(at / 4).to_le_bytes()[at % 4],
                Format::Rgb565 => raw(at / 2).to_le_bytes()[at % 2],
                Format::R8 => raw(at) as u8,
                Format::R1 => bits(at).reverse_bits(),
                Format::R1LowBitFirst => bits(at),
            };
        }
    }
}
