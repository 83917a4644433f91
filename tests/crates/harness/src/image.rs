// SPDX-License-Identifier: GPL-2.0-only

//! Pictures as a client draws them.

use crate::{luma, Depth};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use std::convert::Infallible;

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    pub fn new(x: usize, y: usize, width: usize, height: usize) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// An area of at least one pixel inside a picture of this size.
    pub fn random((width, height): (usize, usize), seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let (x, y) = (random.usize(..width), random.usize(..height));
        Self::new(
            x,
            y,
            random.usize(1..=width - x),
            random.usize(1..=height - y),
        )
    }

    pub fn contains(&self, x: usize, y: usize) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }

    /// The area as a DRM damage rectangle.
    pub fn clip(&self) -> protocol::Clip {
        [self.x, self.y, self.x + self.width, self.y + self.height].map(|edge| edge as u16)
    }
}

/// An XRGB8888 picture. It is also a target for `embedded_graphics`, for text and shapes.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Image {
    width: usize,
    height: usize,
    pixels: Vec<u32>,
}

impl Image {
    pub const BLACK: u32 = 0x00_0000;
    pub const WHITE: u32 = 0xff_ffff;

    pub fn from_fn(
        (width, height): (usize, usize),
        mut pixel: impl FnMut(usize, usize) -> u32,
    ) -> Self {
        let pixels = (0..width * height).map(|index| pixel(index % width, index / width));
        Self {
            width,
            height,
            pixels: pixels.collect(),
        }
    }

    pub fn filled(size: (usize, usize), colour: u32) -> Self {
        Self::from_fn(size, |_, _| colour)
    }

    /// Random pixels. The unused byte is random too, so a driver that reads it is caught.
    pub fn noise(size: (usize, usize), seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self::from_fn(size, |_, _| random.u32(..))
    }

    /// Random pixels that glass of this depth has, so that no rounding comes into a test.
    pub fn exact_noise(size: (usize, usize), depth: Depth, seed: u64) -> Self {
        let noise = Self::noise(size, seed);
        Self::from_fn(size, |x, y| match depth {
            Depth::Mono => (noise.pixel(x, y) & 1) * Self::WHITE,
            Depth::Grey => (noise.pixel(x, y) & 15) * 0x11_1111,
            Depth::Colour => noise.pixel(x, y),
        })
    }

    /// A border, a letter F and a ramp of colour. No mirroring, turn or shift leaves it the same.
    pub fn test_card((width, height): (usize, usize)) -> Self {
        let letter = [
            Area::new(3, 3, 2, height * 2 / 3),
            Area::new(3, 3, width / 3, 2),
            Area::new(3, height / 3 + 1, width / 5, 1),
        ];
        Self::from_fn((width, height), |x, y| {
            let on_border = x == 0 || y == 0 || x == width - 1 || y == height - 1;
            if on_border || letter.iter().any(|stroke| stroke.contains(x, y)) {
                Self::WHITE
            } else if x >= width / 2 {
                let across = (x - width / 2) * 255 / width.div_ceil(2);
                let down = y * 255 / height;
                ((across << 16) | (down << 8) | (255 - across)) as u32
            } else {
                Self::BLACK
            }
        })
    }

    /// For mainline's driver, which weighs colours differently from series to series.
    pub fn black_and_white(&self) -> Self {
        Self::from_fn(self.size(), |x, y| match crate::luma(self.pixel(x, y)) {
            0..128 => Self::BLACK,
            _ => Self::WHITE,
        })
    }

    /// Width and height.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn pixel(&self, x: usize, y: usize) -> u32 {
        self.pixels[self.index(x, y)]
    }

    pub fn set_pixel(&mut self, x: usize, y: usize, colour: u32) {
        let index = self.index(x, y);
        self.pixels[index] = colour;
    }

    /// A copy in which an area is taken from the same place in another picture.
    pub fn patched(&self, area: Area, other: &Self) -> Self {
        Self::from_fn(self.size(), |x, y| {
            if area.contains(x, y) { other } else { self }.pixel(x, y)
        })
    }

    /// Black and white, as mono glass would show it.
    pub fn two_toned(&self) -> Self {
        Self::from_fn(self.size(), |x, y| {
            u32::from(luma(self.pixel(x, y)) >= 128) * Self::WHITE
        })
    }

    pub fn cropped(&self, area: Area) -> Self {
        Self::from_fn((area.width, area.height), |x, y| {
            self.pixel(area.x + x, area.y + y)
        })
    }

    /// In the middle of black of this size, which may cut it off.
    pub fn centred_in(&self, size: (usize, usize)) -> Self {
        let margin = |outer: usize, inner: usize| (outer as isize - inner as isize) / 2;
        self.placed(
            (margin(size.0, self.width), margin(size.1, self.height)),
            size,
        )
    }

    /// On black of this size, with its top left corner at `left`, `top`.
    pub fn placed(&self, (left, top): (isize, isize), size: (usize, usize)) -> Self {
        let within = |at: usize, start: isize, extent| {
            at.checked_add_signed(-start).filter(|&at| at < extent)
        };
        Self::from_fn(size, |x, y| {
            let at = within(x, left, self.width).zip(within(y, top, self.size().1));
            at.map_or(Self::BLACK, |(x, y)| self.pixel(x, y))
        })
    }

    /// Left and right exchanged.
    pub fn mirrored(&self) -> Self {
        Self::from_fn(self.size(), |x, y| self.pixel(self.width - 1 - x, y))
    }

    /// Top and bottom exchanged.
    pub fn flipped(&self) -> Self {
        Self::from_fn(self.size(), |x, y| self.pixel(x, self.height - 1 - y))
    }

    /// A quarter turn counter-clockwise.
    pub fn turned(&self) -> Self {
        Self::from_fn((self.height, self.width), |x, y| {
            self.pixel(self.width - 1 - y, x)
        })
    }

    /// That many quarter turns counter-clockwise.
    pub fn turned_by(&self, quarters: usize) -> Self {
        (0..quarters).fold(self.clone(), |image, _| image.turned())
    }

    fn index(&self, x: usize, y: usize) -> usize {
        assert!(x < self.width, "column {x} is outside the picture");
        y * self.width + x
    }
}

impl OriginDimensions for Image {
    fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

impl DrawTarget for Image {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        let bounds = self.bounding_box();
        for Pixel(point, colour) in pixels {
            if bounds.contains(point) {
                self.set_pixel(point.x as usize, point.y as usize, colour.into_storage());
            }
        }
        Ok(())
    }
}
