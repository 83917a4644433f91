// SPDX-License-Identifier: GPL-2.0-only

//! Any plan gives the wanted picture, for no more than a repaint.

use crate::{
    panel::{
        chip::{commands::Pointer, controller::ComAxis},
        geometry::{Area, Size},
        wire::{Framing, Link},
    },
    support::{
        chips::{for_each_chip_and_seed, Pair},
        image::Image,
        rig::Rig,
    },
};
use emulator::Chip;
use fastrand::Rng;

/// Moves the picture up by any number of rows, around or with new rows coming in.
fn scrolled(image: &Image, random: &mut Rng) -> Image {
    let (height, wraps) = (image.size.height, random.bool());
    let rows = random.usize(..height);
    image.rearranged(image.size, |x, y| {
        (wraps || y + rows < height).then_some((x, (y + rows) % height))
    })
}

/// What it costs to address the picture from scratch and send all of it, worked out by hand.
fn repaint_clocks(rig: &mut Rig) -> u32 {
    let (chip, link, in_ram) = (rig.config.chip, rig.board().link, rig.config.glass.in_ram());
    let line_bytes = chip.ram.columns_of(in_ram.x).len() * chip.ram.column_bytes;
    let lines = chip.ram.lines_of(in_ram.y).len();
    // The start line and then the mode and window, or the pointer of each page.
    let bursts = match &chip.commands.window {
        Some(window) if window.write.is_some() => {
            vec![(1, 1), (1, 2), (1, 2), (1, lines * line_bytes)]
        }
        Some(_) => vec![(9, lines * line_bytes)],
        None if chip.commands.pointer == Some(Pointer::Lines) => {
            [vec![(5, line_bytes)], vec![(4, line_bytes); lines - 1]].concat()
        }
        None => {
            let start_line = 1 + usize::from(chip.commands.start_line.is_some());
            [
                vec![(start_line + 3, line_bytes)],
                vec![(3, line_bytes); lines - 1],
            ]
            .concat()
        }
    };
    let words: usize = bursts.iter().map(|(commands, data)| commands + data).sum();
    let send = |units: usize, room: usize, header: usize, unit_clocks: usize| {
        units.div_ceil(room) * (link.setup_clocks as usize + header) + units * unit_clocks
    };
    let max = link.max_transfer;
    let each_run = |cost: &dyn Fn(usize) -> usize| {
        bursts
            .iter()
            .map(|(commands, data)| cost(*commands) + cost(*data))
            .sum()
    };
    (match link.framing {
        Framing::ControlByte => each_run(&|bytes| send(bytes, max - 1, 9, 9)),
        Framing::DcLine => each_run(&|bytes| send(bytes, max, 0, 8)),
        Framing::NineBitWords => send(words, max / 2, 0, 9),
        Framing::NineBitPacked => send(words.next_multiple_of(8), max / 9 * 8, 0, 9),
    }) as u32
}

#[test]
fn any_plan_gives_the_wanted_picture_for_no_more_than_a_repaint() {
    for_each_chip_and_seed(20, |pair, random| {
        let (mut rig, mut image) = Rig::lit(pair, random);
        rig.assert_shows(&image);
        let repaint = repaint_clocks(&mut rig);
        for _ in 0..12 {
            match random.u8(..6) {
                0 => image = Image::noise(image.size, random),
                1 | 2 => image = scrolled(&image, random),
                _ => {}
            }
            for _ in 0..random.usize(..5) {
                image.scribble(random);
            }
            let clocks = rig.present(&image);
            rig.assert_shows(&image);
            assert!(
                clocks <= repaint,
                "{clocks} clocks, but a repaint takes {repaint}"
            );
            assert_eq!(rig.present(&image), 0);
        }
    });
}

#[test]
fn a_scroll_of_any_distance_moves_the_start_line() {
    for_each_chip_and_seed(4, |pair, random| {
        let mut rig = Rig::around(&pair.common(), random);
        let Size { width, height } = rig.config.glass.size;
        let tall = Image::noise(Size::new(width, 9 * height), random);
        let mut top = 4 * height;
        let window =
            |top: usize| tall.rearranged(Size::new(width, height), |x, y| Some((x, top + y)));
        rig.present(&window(top));
        for _ in 0..8 {
            let (rows, ram_rows) = (random.usize(1..height / 2), pair.driver.ram.size.height);
            let down = random.u8(..4) == 0;
            top = if down { top - rows } else { top + rows };
            let before = rig.emulator().start_line();
            rig.present(&window(top));
            rig.assert_shows(&window(top));
            if pair.driver.com_axis == ComAxis::Rows {
                let moved = if down { ram_rows - rows } else { rows };
                assert_eq!(rig.emulator().start_line(), (before + moved) % ram_rows);
            }
        }
    });
}

#[test]
fn a_curve_among_other_changes_gives_the_wanted_picture() {
    for_each_chip_and_seed(3, |pair, random| {
        let (mut rig, _) = Rig::lit(pair, random);
        let size = rig.config.glass.size;
        for _ in 0..5 {
            let (period, thickness) = (3.0 + 20.0 * random.f32(), random.usize(1..9));
            let wave =
                |x: usize| (size.height as f32 * (0.5 + 0.4 * (x as f32 / period).sin())) as usize;
            let mut image = Image::from_fn(size, |x, y| {
                let (a, b) = (wave(x), wave(x + 1));
                0xff_ffff * u32::from((a.min(b)..a.max(b) + thickness).contains(&y))
            });
            rig.present(&Image::from_fn(size, |_, _| 0));
            for _ in 0..random.usize(..3) {
                image.scribble(random);
            }
            rig.present(&image);
            rig.assert_shows(&image);
        }
    });
}

#[test]
fn the_gap_between_two_busy_panes_is_not_sent() {
    let mut rig = Rig::bare(&Pair::of(Chip::Ssd1327).common(), Link::i2c(256));
    let panes = |colour| {
        Image::from_fn(Size::new(128, 128), |x, _| {
            colour * u32::from(!(48..80).contains(&x))
        })
    };
    rig.present(&panes(0));
    let before = rig.emulator().traffic().data_bytes;
    rig.present(&panes(0xff_ffff));
    assert_eq!(rig.emulator().traffic().data_bytes - before, 96 * 128 / 2);
}

#[test]
fn a_window_that_the_chip_holds_is_not_sent_again() {
    let mut rig = Rig::bare(&Pair::of(Chip::Ssd1306).common(), Link::i2c(256));
    let line = |colour| Image::from_fn(Size::new(128, 64), |x, _| colour * u32::from(x == 40));
    rig.present(&line(0));
    // Address, control byte and eight data bytes make 92 clocks; the columns are 47 more.
    assert_eq!(rig.present(&line(0xff_ffff)), 47 + 92);
    assert_eq!(rig.present(&line(0)), 92);
}

#[test]
fn pointer_commands_share_the_message_of_their_data() {
    let mut rig = Rig::bare(&Pair::of(Chip::Sh1106).common(), Link::i2c(256));
    let size = Size::new(128, 64);
    let dots = |lit: usize| Image::from_fn(size, |x, y| 0xff_ffff * u32::from(y == 0 && x < lit));
    rig.present(&dots(0));
    rig.present(&dots(1));
    let before = rig.emulator().traffic().messages;
    rig.draw(&dots(2), Area::whole(size));
    // One column nibble behind its own control byte.
    assert_eq!(rig.show(), 18 + 29);
    assert_eq!(rig.emulator().traffic().messages - before, 1);
}
