// SPDX-License-Identifier: GPL-2.0-only

//! The demo's animation: a lit, tumbling ring before drifting stars, with a caption.

use embedded_graphics::mono_font::ascii::{FONT_4X6, FONT_5X8, FONT_6X10, FONT_7X13_BOLD};
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::{Drawable, Point, RgbColor};
use embedded_graphics::text::{Alignment, Baseline, Text, TextStyleBuilder};
use harness::{luma, Area, Image};
use std::f32::consts::TAU;

const TITLE: &str = "ssd13xx_rs";
const FONTS: [&MonoFont<'_>; 4] = [&FONT_7X13_BOLD, &FONT_6X10, &FONT_5X8, &FONT_4X6];

pub struct Scene {
    pub size: (usize, usize),
    pub subtitle: String,
    /// Shades must be made of lit and dark pixels.
    pub dithered: bool,
}

impl Scene {
    pub fn frame(&self, seconds: f32) -> Image {
        let (stage, caption) = self.layout();
        let mut image = Image::filled(self.size, Image::BLACK);
        draw_ring(&mut image, stage, seconds);
        if self.dithered {
            image = dither(&image);
        }
        let text = self.draw_caption(&mut image, caption, seconds);
        draw_stars(&mut image, &[stage, text], seconds);
        image
    }

    /// A square for the ring, and the rest for the caption: beside it on wide glass, else below.
    fn layout(&self) -> (Area, Area) {
        let (width, height) = self.size;
        if width * 2 > height * 3 {
            let side = height.min(width * 7 / 16);
            let stage = Area::new(0, (height - side) / 2, side, side);
            (stage, Area::new(side, 0, width - side, height))
        } else {
            let side = width.min(height * 2 / 3);
            let stage = Area::new((width - side) / 2, 0, side, side);
            (stage, Area::new(0, side, width, height - side))
        }
    }

    /// Draws the title, a ripple and the subtitle, as far as they fit. Gives the area used.
    fn draw_caption(&self, image: &mut Image, area: Area, seconds: f32) -> Area {
        let fits = |font: &&MonoFont<'_>, text: &str, height: usize| {
            let size = font.character_size;
            size.width as usize * text.len() <= area.width && size.height as usize <= height
        };
        let title = FONTS
            .into_iter()
            .find(|font| fits(font, TITLE, area.height));
        let title = title.unwrap_or(&FONT_4X6);
        let title_height = title.character_size.height as usize;
        let ripple_height = area.height.saturating_sub(title_height).min(7);
        let spare = area.height.saturating_sub(title_height + ripple_height);
        let subtitle = [&FONT_5X8, &FONT_4X6].into_iter();
        let subtitle = subtitle
            .into_iter()
            .find(|font| fits(font, &self.subtitle, spare));
        let subtitle_height = subtitle.map_or(0, |font| font.character_size.height as usize);

        let top = area.y + (spare - subtitle_height) / 2;
        let centre = area.x + area.width / 2;
        draw_text(image, TITLE, title, centre, top);
        if let Some(font) = subtitle {
            let y = top + title_height + ripple_height;
            draw_text(image, &self.subtitle, font, centre, y);
        }
        let width = (title.character_size.width as usize * TITLE.len()).min(area.width);
        let ripple = Area::new(centre - width / 2, top + title_height, width, ripple_height);
        draw_ripple(image, ripple, seconds);

        let height = title_height + ripple_height + subtitle_height;
        Area::new(area.x, top, area.width, height)
    }
}

fn draw_text(image: &mut Image, text: &str, font: &MonoFont<'_>, centre: usize, top: usize) {
    let placing = TextStyleBuilder::new()
        .alignment(Alignment::Center)
        .baseline(Baseline::Top);
    let (at, style) = (
        Point::new(centre as i32, top as i32),
        MonoTextStyle::new(font, Rgb888::WHITE),
    );
    let Ok(_) = Text::with_text_style(text, at, style, placing.build()).draw(image);
}

fn draw_ripple(image: &mut Image, area: Area, seconds: f32) {
    if area.height < 3 {
        return;
    }
    let middle = (area.height - 1) as f32 / 2.0;
    for x in 0..area.width {
        let envelope = (x as f32 / area.width as f32 * TAU / 2.0).sin();
        let wave = (x as f32 * 0.35 - seconds * 6.0).sin();
        let y = (middle + (middle - 0.8) * envelope * wave).round() as usize;
        image.set_pixel(area.x + x, area.y + y, 0x60_d0ff);
    }
}

fn draw_stars(image: &mut Image, keep_clear: &[Area], seconds: f32) {
    let (width, height) = image.size();
    let mut random = fastrand::Rng::with_seed(1306);
    for _ in 0..width * height / 100 {
        let nearness = random.f32();
        let travelled = (seconds * (6.0 + 40.0 * nearness)) as usize;
        let x = width - 1 - (random.usize(..width) + travelled) % width;
        let y = random.usize(..height);
        if !keep_clear.iter().any(|area| area.contains(x, y)) {
            image.set_pixel(x, y, (80.0 + 175.0 * nearness) as u32 * 0x01_0101);
        }
    }
}

/// Plots points of a torus densely enough to leave no holes, the nearest winning.
fn draw_ring(image: &mut Image, stage: Area, seconds: f32) {
    const TUBE: f32 = 0.42;
    const LIGHT: [f32; 3] = [-0.42, -0.57, 0.71];
    let side = stage.width;
    let half = side as f32 / 2.0;
    let scale = (half - 1.0) / (1.0 + TUBE);
    let (tilt, spin) = ((seconds * 1.3).sin_cos(), (seconds * 0.7).sin_cos());
    let turn = |[x, y, z]: [f32; 3]| {
        let (y, z) = (y * tilt.1 - z * tilt.0, y * tilt.0 + z * tilt.1);
        [x * spin.1 - y * spin.0, x * spin.0 + y * spin.1, z]
    };
    let angles = |steps: usize| (0..steps).map(move |step| step as f32 * TAU / steps as f32);

    let mut nearest = vec![f32::MIN; side * side];
    for around in angles(side * 5) {
        let (sin, cos) = around.sin_cos();
        let tint = [0.0, 1.0, 2.0].map(|third| 0.8 + 0.2 * (around + third * TAU / 3.0).cos());
        for (up, out) in angles(side * 2).map(f32::sin_cos) {
            let reach = 1.0 + TUBE * out;
            let [x, y, z] = turn([reach * cos, reach * sin, TUBE * up]);
            let (x, y) = ((half + x * scale) as usize, (half + y * scale) as usize);
            if z > nearest[y * side + x] {
                nearest[y * side + x] = z;
                let normal = turn([out * cos, out * sin, up]);
                let facing: f32 = normal.iter().zip(LIGHT).map(|(a, b)| a * b).sum();
                let light = 0.12 + 1.15 * facing.max(0.0).powi(2);
                let channel = |tint: f32| (255.0 * light * tint * tint * 1.2) as u8;
                let [red, green, blue] = tint.map(channel);
                let colour = u32::from_be_bytes([0, red, green, blue]);
                image.set_pixel(stage.x + x, stage.y + y, colour);
            }
        }
    }
}

fn dither(image: &Image) -> Image {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    Image::from_fn(image.size(), |x, y| {
        Image::WHITE * u32::from(luma(image.pixel(x, y)) > BAYER[y % 4][x % 4] * 15 + 8)
    })
}
