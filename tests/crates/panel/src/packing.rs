// SPDX-License-Identifier: GPL-2.0-only

//! Formats, damage, orientation and shading.

use crate::{
    panel::{
        chip::ram::Depth,
        geometry::{Area, Orientation, Size, Span},
        picture::{
            pack::{luma, Format, Shading},
            view::View,
        },
    },
    support::{
        chips::{for_each_chip_and_seed, Pair},
        image::Image,
        rig::Rig,
    },
};
use emulator::{Chip, Picture, Pixel};
use fastrand::Rng;

const FORMATS: [Format; 5] = [
    Format::Xrgb8888,
    Format::Rgb565,
    Format::R8,
    Format::R1,
    Format::R1LowBitFirst,
];

/// Mirrors, and then turns counter-clockwise a quarter at a time, as DRM defines it.
fn transformed(image: &Image, (flip_x, flip_y): (bool, bool), quarters: u32) -> Image {
    let Size { width, height } = image.size;
    let mirrored = image.rearranged(image.size, |x, y| {
        Some((
            if flip_x { width - 1 - x } else { x },
            if flip_y { height - 1 - y } else { y },
        ))
    });
    (0..quarters).fold(mirrored, |image, _| {
        let Size { width, height } = image.size;
        image.rearranged(Size::new(height, width), |x, y| Some((width - 1 - y, x)))
    })
}

#[test]
fn damage_in_any_format_and_orientation_reaches_the_glass() {
    for_each_chip_and_seed(10, |pair, random| {
        let (mut rig, _) = Rig::lit(pair, random);
        for _ in 0..3 {
            let (flips, plane, mount) = (
                (random.bool(), random.bool()),
                random.u32(..4),
                random.u32(..4),
            );
            let orientation = Orientation::turned(mount)
                .after(Orientation::turned(plane))
                .after(Orientation::mirrored(flips.0, flips.1));
            rig.turn(orientation);

            let mut image = Image::noise(orientation.source_size(rig.config.glass.size), random);
            image.format = random.choice(FORMATS).unwrap();
            image.origin = (random.usize(..20), random.usize(..20));
            rig.present(&image);
            for _ in 0..4 {
                let damage = image.scribble(random);
                rig.draw(&image, damage);
            }
            rig.show();
            rig.assert_shows(&transformed(&image, flips, plane + mount));
        }
    });
}

/// The driver uses one of the two, by the width of its processor.
#[test]
fn both_ways_to_weigh_pixels_give_their_lumas() {
    let mut random = Rng::with_seed(0);
    for _ in 0..10_000 {
        // Full channels are the likeliest to carry into a neighbour.
        let mut channel = || if random.bool() { 255 } else { random.u8(..) };
        let pixels = [(); 8].map(|()| [(); 4].map(|()| channel()));
        let pair =
            |at: usize| u64::from_le_bytes(*pixels[2 * at..].as_flattened().first_chunk().unwrap());
        let lumas = pixels.map(|pixel| {
            let [blue, green, red, _] = pixel.map(u32::from);
            (77 * red + 150 * green + 29 * blue) / 256
        });
        let bytes: u32 = (0..4).map(|at| lumas[at] << (8 * at)).sum();
        let nibbles: u32 = (0..8).map(|at| (lumas[at] / 16) << (4 * at)).sum();
        assert_eq!(
            [luma::in_pairs::<8>(pair), luma::singly::<8>(pair)],
            [bytes; 2]
        );
        assert_eq!(
            [luma::in_pairs::<4>(pair), luma::singly::<4>(pair)],
            [nibbles; 2]
        );
    }
}

/// Runs of black take a short cut, which one pixel anywhere in them must end.
#[test]
fn lone_pixels_show_on_black_and_go_again() {
    for_each_chip_and_seed(2, |pair, random| {
        let (mut rig, noise) = Rig::lit(pair, random);
        for _ in 0..2 {
            let image = Image::from_fn(noise.size, |_, _| match random.u32(..40) {
                channel @ 0..3 => 0xff << (8 * channel),
                _ => random.u32(..) << 24,
            });
            rig.present(&image);
            rig.assert_shows(&image);
        }
    });
}

#[test]
fn the_chip_does_the_mirroring() {
    let mut random = Rng::with_seed(0);
    let (mut rig, image) = Rig::lit(Pair::of(Chip::Ssd1306), &mut random);
    let upright = rig.emulator().remap();
    rig.turn(Orientation::turned(2));
    rig.present(&image);
    assert_ne!(rig.emulator().remap(), upright);
    let view = View::new(rig.config.chip, rig.config.glass, Orientation::turned(2));
    assert_eq!(view.by_packing, Orientation::default());
}

#[test]
fn damage_that_is_empty_or_outside_changes_nothing() {
    for_each_chip_and_seed(1, |pair, random| {
        let (mut rig, image) = Rig::lit(pair, random);
        let (other, all) = (Image::noise(image.size, random), Span::new(0, usize::MAX));
        for bad in [
            Span::new(1, 1),
            Span::new(9, 0),
            Span::new(5000, usize::MAX),
        ] {
            rig.draw(&other, Area { x: bad, y: all });
            rig.draw(&other, Area { x: all, y: bad });
        }
        assert_eq!(rig.show(), 0);
        rig.draw(&other, Area { x: all, y: all });
        rig.show();
        rig.assert_shows(&other);
    });
}

#[test]
fn luma_below_the_threshold_is_dark() {
    for chip in [Chip::Ssd1306, Chip::Ssd1327] {
        let mut rig = Rig::around(&Pair::of(chip).common(), &mut Rng::with_seed(1));
        let luma = |x: usize, y: usize| ((y * 128 + x) % 256) as u8;
        let ramp = Image::from_fn(rig.config.glass.size, |x, y| {
            u32::from(luma(x, y)) * 0x01_0101
        });
        for threshold in 0..=255 {
            rig.shading.threshold = threshold;
            rig.present(&ramp);
            let glass = rig.emulator().glass();
            for (x, y) in (0..256).map(|at| (at % 128, at / 128)) {
                let level = if chip == Chip::Ssd1306 {
                    1
                } else {
                    luma(x, y) / 16
                };
                let level = if luma(x, y) >= threshold { level } else { 0 };
                assert_eq!(glass.pixel(x, y), chip.depth().pixel(level.into()));
            }
        }
    }
}

#[test]
fn a_threshold_of_1_lights_all_but_black_on_mono_glass() {
    let mut rig = Rig::around(&Pair::of(Chip::Ssd1306).common(), &mut Rng::with_seed(1));
    // Black, and each bit of a pixel alone. Those of the X byte are black too.
    let mut image = Image::from_fn(rig.config.glass.size, |x, y| {
        1u32.checked_shl((x + y) as u32 % 33).unwrap_or(0)
    });
    for (format, threshold) in FORMATS.into_iter().flat_map(|it| [(it, 1), (it, 2)]) {
        (image.format, rig.shading.threshold) = (format, threshold);
        rig.present(&image);
        let expected = Picture::from_fn(128, 64, |x, y| {
            let [red, green, blue] = image.rgb(x, y);
            Pixel::Mono(match threshold {
                1 => red + green + blue != 0,
                _ => (77 * red + 150 * green + 29 * blue) / 256 >= 2,
            })
        });
        assert!(rig.emulator().glass() == expected, "{format:?} {threshold}");
    }
}

#[test]
fn dithering_keeps_the_mean_brightness() {
    for (chip, top_level) in [(Chip::Ssd1306, 1.0), (Chip::Ssd1327, 15.0)] {
        let mut rig = Rig::around(&Pair::of(chip).common(), &mut Rng::with_seed(1));
        rig.shading.dither = true;
        for luma in (0..=255).step_by(5) {
            rig.present(&Image::from_fn(rig.config.glass.size, |_, _| {
                luma * 0x01_0101
            }));
            let glass = rig.emulator().glass();
            let level = |pixel: &Pixel| match *pixel {
                Pixel::Mono(lit) => f64::from(u8::from(lit)),
                Pixel::Grey(level) => f64::from(level),
                other => panic!("{other:?}"),
            };
            let mean = glass.pixels().iter().map(level).sum::<f64>() / glass.pixels().len() as f64;
            let tolerance = if luma % 255 == 0 { 0.0 } else { 1.0 / 64.0 };
            assert!(
                (mean - top_level * f64::from(luma) / 255.0).abs() <= tolerance,
                "luma {luma} gives {mean}"
            );
        }
    }
}

#[test]
fn dithering_is_stable_under_partial_updates() {
    for_each_chip_and_seed(3, |pair, random| {
        let mut rig = Rig::around(&pair.random(random), random);
        let orientation = Orientation::turned(random.u32(..4));
        rig.turn(orientation);
        rig.shading = Shading {
            dither: true,
            ..Shading::plain(Depth::Mono)
        };
        let mut image = Image::noise(orientation.source_size(rig.config.glass.size), random);
        rig.present(&image);
        for _ in 0..8 {
            let damage = image.scribble(random);
            rig.draw(&image, damage);
        }
        rig.show();
        assert_eq!(rig.present(&image), 0);
    });
}
