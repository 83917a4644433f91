// SPDX-License-Identifier: GPL-2.0-only

//! A grey picture to draw on.

use embedded_graphics::{
    mono_font::{MonoFont, MonoTextStyle},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use std::convert::Infallible;

#[derive(Clone)]
pub struct Canvas {
    pub width: usize,
    pub height: usize,
    lumas: Vec<u8>,
}

impl Canvas {
    pub fn from_fn(
        width: usize,
        height: usize,
        mut is_lit: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        Self::from_lumas(width, height, |x, y| u8::MAX * u8::from(is_lit(x, y)))
    }

    pub(crate) fn from_lumas(
        width: usize,
        height: usize,
        mut luma: impl FnMut(usize, usize) -> u8,
    ) -> Self {
        let lumas = (0..width * height)
            .map(|at| luma(at % width, at / width))
            .collect();
        Self {
            width,
            height,
            lumas,
        }
    }

    pub fn black(width: usize, height: usize) -> Self {
        Self::from_fn(width, height, |_, _| false)
    }

    /// What lies outside is dark.
    pub fn is_lit(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.lumas[y * self.width + x] >= 128
    }

    pub fn xrgb(&self, x: usize, y: usize) -> u32 {
        0x01_0101 * u32::from(self.lumas[y * self.width + x])
    }

    pub(crate) fn add(&mut self, shape: &impl Drawable<Color = BinaryColor>) {
        let Ok(_) = shape.draw(self);
    }

    pub(crate) fn write(&mut self, font: &MonoFont<'_>, x: i32, y: i32, text: &str) {
        let style = MonoTextStyle::new(font, BinaryColor::On);
        self.add(&Text::with_baseline(
            text,
            Point::new(x, y),
            style,
            Baseline::Top,
        ));
    }
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

impl DrawTarget for Canvas {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            if self.bounding_box().contains(point) {
                self.lumas[point.y as usize * self.width + point.x as usize] =
                    u8::MAX * u8::from(colour.is_on());
            }
        }
        Ok(())
    }
}
