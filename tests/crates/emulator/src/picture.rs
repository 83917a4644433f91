// SPDX-License-Identifier: GPL-2.0-only

//! What the glass shows.

mod render;

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pixel {
    Mono(bool),
    /// A level from 0 to 15.
    Grey(u8),
    Rgb565(u16),
    /// Unwritten RAM, or a mode whose look is not known.
    Undefined,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Pixel>,
}

impl Picture {
    pub fn from_fn(
        width: usize,
        height: usize,
        mut pixel_at: impl FnMut(usize, usize) -> Pixel,
    ) -> Self {
        let pixels = (0..width * height)
            .map(|index| pixel_at(index % width, index / width))
            .collect();
        Self {
            width,
            height,
            pixels,
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Row after row, from the top left.
    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    pub fn pixel(&self, x: usize, y: usize) -> Pixel {
        assert!(
            x < self.width && y < self.height,
            "({x}, {y}) is outside the picture"
        );
        self.pixels[y * self.width + x]
    }

    /// How this differs from `expected`, for a failure message; `None` if it does not.
    pub fn difference(&self, expected: &Self) -> Option<String> {
        let (size, expected_size) = ((self.width, self.height), (expected.width, expected.height));
        if size != expected_size {
            return Some(format!("the size is {size:?}, not {expected_size:?}"));
        }
        let mut wrong = (0..self.pixels.len()).filter(|&at| self.pixels[at] != expected.pixels[at]);
        let first = wrong.next()?;
        Some(format!(
            "{} pixels differ; ({}, {}) is {:?}, not {:?}\nshown: {self:?}expected: {expected:?}",
            wrong.count() + 1,
            first % self.width,
            first / self.width,
            self.pixels[first],
            expected.pixels[first],
        ))
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}\n{}", self.width, self.height, self.to_ascii())
    }
}
