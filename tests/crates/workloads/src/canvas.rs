// SPDX-License-Identifier: GPL-2.0-only

//! A black and white picture to draw on.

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
    lit: Vec<bool>,
}

impl Canvas {
    pub fn from_fn(
        width: usize,
        height: usize,
        mut is_lit: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let lit = (0..width * height)
            .map(|at| is_lit(at % width, at / width))
            .collect();
        Self { width, height, lit }
    }

    pub fn black(width: usize, height: usize) -> Self {
        Self::from_fn(width, height, |_, _| false)
    }

    /// What lies outside is dark.
    pub fn is_lit(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.lit[y * self.width + x]
    }

    pub fn xrgb(&self, x: usize, y: usize) -> u32 {
        0xff_ffff * u32::from(self.is_lit(x, y))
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
                self.lit[point.y as usize * self.width + point.x as usize] = colour.is_on();
            }
        }
        Ok(())
    }
}
