// SPDX-License-Identifier: GPL-2.0-only

//! The CH1120's 1-bit mode.

use crate::{
    panel::{device::Nudge, geometry::Orientation, picture::pack::Format, wire::Link},
    support::{
        chips::{Pair, Specimen},
        image::Image,
        rig::Rig,
    },
};
use emulator::{Chip, Delivery, Depth, Event, Pixel};
use fastrand::Rng;

fn in_mono(mut specimen: Specimen) -> Specimen {
    specimen.config.chip = specimen.config.chip.monochrome.unwrap();
    specimen
}

/// Runs `test` on any glass and board.
fn for_each_rig(test: impl Fn(&mut Rig, &mut Rng)) {
    for seed in 0..12 {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let specimen = std::iter::repeat_with(|| Pair::of(Chip::Ch1120).random(&mut random))
            .find(|specimen| specimen.config.glass.segments_per_pixel == 1);
        let mut rig = Rig::around(&in_mono(specimen.unwrap()), &mut random);
        rig.look.double_buffer = seed % 2 == 0;
        test(&mut rig, &mut random);
    }
}

fn black_and_white(image: &Image) -> Image {
    let picture = image.on_glass(Depth::Mono);
    Image::from_fn(image.size, |x, y| {
        0xff_ffff * u32::from(picture.pixel(x, y) == Pixel::Mono(true))
    })
}

#[test]
fn any_format_is_shown_any_way_up() {
    for_each_rig(|rig, random| {
        let size = rig.config.glass.size;
        for format in [Format::Xrgb8888, Format::R1, Format::R1LowBitFirst] {
            let turn = Orientation::turned(random.u32(..4))
                .after(Orientation::mirrored(random.bool(), false));
            rig.turn(turn);
            let mut image = Image::noise(turn.source_size(size), random);
            image.format = format;
            rig.present(&image);
            let damage = image.scribble(random);
            rig.draw(&image, damage);
            rig.show();
            rig.assert_shows(&black_and_white(&image).rearranged(size, |x, y| {
                let x = if turn.flip_x { size.width - 1 - x } else { x };
                let y = if turn.flip_y { size.height - 1 - y } else { y };
                Some(turn.swap((x, y)))
            }));
        }
    });
}

#[test]
fn the_picture_outlasts_a_cut_transfer_noise_and_the_orbit() {
    for_each_rig(|rig, random| {
        let size = rig.config.glass.size;
        rig.present(&Image::noise(size, random));
        let (image, cut) = (
            Image::noise(size, random),
            rig.board().transfers + random.usize(..4),
        );
        rig.board().saboteur = Box::new(move |number, len| match number == cut {
            true => Delivery::CutAfter(len / 2),
            false => Delivery::Whole,
        });
        rig.present(&image);
        let image = black_and_white(&image);
        rig.assert_shows(&image);

        for _ in 0..4 {
            rig.board().apply(Event::Noise);
            rig.panel.forget();
            rig.show();
            rig.assert_shows(&image);
        }

        let (right, down) = (true, true);
        rig.look.nudge = Nudge { right, down };
        rig.show();
        rig.assert_shows(&image.rearranged(size, |x, y| x.checked_sub(1).zip(y.checked_sub(1))));
    });
}

#[test]
fn a_frame_is_a_quarter_of_the_bytes_and_an_unchanged_one_is_none() {
    let grey = Pair::of(Chip::Ch1120).common();
    let bytes = [grey.clone(), in_mono(grey)].map(|specimen| {
        let mut rig = Rig::bare(&specimen, Link::i2c(256));
        let size = rig.config.glass.size;
        rig.present(&Image::from_fn(size, |_, _| 0));
        let before = rig.emulator().traffic().data_bytes;
        let white = Image::from_fn(size, |_, _| 0xff_ffff);
        rig.present(&white);
        assert_eq!(rig.present(&white), 0);
        rig.emulator().traffic().data_bytes - before
    });
    assert_eq!(bytes, [12_800, 3_200]);
}
