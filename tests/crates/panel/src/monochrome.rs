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
use workloads::{Moment, FRAMES, SEEDS, WORKLOADS};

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
            let window = |rig: &mut Rig| {
                [0x21, 0x22].map(|opcode| rig.emulator().arguments(opcode).map(Vec::from))
            };
            let before = window(rig);
            rig.board().apply(Event::Noise);
            if window(rig) != before {
                // The data sheet has no way back to the pointers but a reset.
                rig.panel.power().down().unwrap();
            }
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

#[test]
fn a_change_sends_only_its_own_bytes_in_the_mode_that_sparkfun_uses() {
    let mut rig = Rig::bare(&in_mono(Pair::of(Chip::Ch1120).common()), Link::i2c(256));
    let size = rig.config.glass.size;
    rig.present(&Image::from_fn(size, |_, _| 0));
    let before = rig.emulator().traffic();
    let dash = Image::from_fn(size, |x, y| {
        0xff_ffff * u32::from((150..155).contains(&x) && y == 3)
    });
    rig.present(&dash);
    rig.assert_shows(&dash);
    let after = rig.emulator().traffic();
    assert_eq!(after.data_bytes - before.data_bytes, 5);
    assert_eq!(after.command_bytes - before.command_bytes, 4);
    for opcode in [0xac, 0x20, 0xa3] {
        assert_eq!(rig.emulator().arguments(opcode), Some(&[0x01][..]));
    }
}

#[test]
fn a_ticking_clock_costs_under_2_percent_of_a_grey_repaint() {
    let mut rig = Rig::bare(&in_mono(Pair::of(Chip::Ch1120).common()), Link::i2c(256));
    let size = rig.config.glass.size;
    let clock = WORKLOADS
        .iter()
        .find(|it| it.name.contains("clock"))
        .unwrap();
    let mut present = |frame| {
        let canvas = (clock.draw)(Moment {
            width: size.width,
            height: size.height,
            seed: SEEDS[0],
            frame,
        });
        let image = Image::from_fn(size, |x, y| canvas.xrgb(x, y));
        let clocks = rig.present(&image);
        rig.assert_shows(&black_and_white(&image));
        clocks
    };
    present(0);
    let mean = (1..=FRAMES).map(present).sum::<u32>() / FRAMES as u32;
    assert!(mean < 9 * 12_800 / 50, "{mean} clocks");
}
