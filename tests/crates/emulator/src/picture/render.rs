// SPDX-License-Identifier: GPL-2.0-only

//! Pictures for people: PNG, terminal and plain text.

use super::{Picture, Pixel};
use std::io;

type Rgb = [u8; 3];

const UNLIT: Rgb = [10, 12, 18];
const LIT: Rgb = [170, 228, 255];
const UNDEFINED: Rgb = [255, 0, 160];

impl Pixel {
    fn rgb(self) -> Rgb {
        let glow = |level: u8| {
            [0, 1, 2].map(|at| {
                UNLIT[at] + (u16::from(LIT[at] - UNLIT[at]) * u16::from(level.min(15)) / 15) as u8
            })
        };
        match self {
            Self::Mono(lit) => glow(if lit { 15 } else { 0 }),
            Self::Grey(level) => glow(level),
            Self::Rgb565(value) => [(11, 31), (5, 63), (0, 31)]
                .map(|(shift, most)| (((value >> shift) & most) * 255 / most) as u8),
            Self::Undefined => UNDEFINED,
        }
    }

    fn letter(self) -> char {
        let level = match self {
            Self::Undefined => return '?',
            Self::Mono(true) => return '#',
            Self::Mono(false) => 0,
            Self::Grey(level) => level.into(),
            Self::Rgb565(_) => self.rgb().map(u32::from).iter().sum::<u32>().div_ceil(51),
        };
        char::from_digit(level, 16)
            .filter(|_| level > 0)
            .unwrap_or('.')
    }
}

impl Picture {
    /// One letter a pixel: `.` dark, `#` lit, a hex digit for brightness, `?` undefined.
    pub fn to_ascii(&self) -> String {
        self.pixels
            .chunks(self.width.max(1))
            .flat_map(|row| row.iter().map(|pixel| pixel.letter()).chain(['\n']))
            .collect()
    }

    /// Two pixel rows a line, as true-colour half blocks. Each line resets the colours.
    pub fn to_terminal(&self) -> String {
        let mut text = String::new();
        for y in (0..self.height).step_by(2) {
            let mut current = None;
            for x in 0..self.width {
                let lower = if y + 1 < self.height {
                    self.pixel(x, y + 1).rgb()
                } else {
                    [0; 3]
                };
                let colours = (self.pixel(x, y).rgb(), lower);
                if current.replace(colours) != Some(colours) {
                    for (layer, [red, green, blue]) in [(38, colours.0), (48, colours.1)] {
                        text += &format!("\x1b[{layer};2;{red};{green};{blue}m");
                    }
                }
                text.push('▀');
            }
            text += "\x1b[0m\n";
        }
        text
    }

    /// A PNG file with `scale` dots to a pixel's side. From 3 up, the gaps between pixels show.
    pub fn to_png(&self, scale: usize) -> io::Result<Vec<u8>> {
        let side = |pixels: usize| {
            let dots = pixels
                .checked_mul(scale)
                .and_then(|dots| u16::try_from(dots).ok());
            dots.filter(|&dots| dots > 0).ok_or_else(|| {
                let text = format!("scale {scale} does not give a side of 1 to 65535 dots");
                io::Error::new(io::ErrorKind::InvalidInput, text)
            })
        };
        let (width, height) = (side(self.width)?, side(self.height)?);
        let in_gap = |dot: usize| scale >= 3 && dot % scale == scale - 1;
        let mut dots = Vec::new();
        for y in 0..height.into() {
            for x in 0..width.into() {
                let colour = self.pixel(x / scale, y / scale).rgb();
                dots.extend(if in_gap(x) || in_gap(y) {
                    colour.map(|part| part / 3)
                } else {
                    colour
                });
            }
        }

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width.into(), height.into());
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&dots)?;
        writer.finish()?;
        Ok(file)
    }
}
