// SPDX-License-Identifier: GPL-2.0-only

//! With double buffering, each bus message leaves a whole frame on the glass.

mod watch;

use crate::{
    panel::{
        chip::controller::ComAxis,
        device::Nudge,
        geometry::{Orientation, Size, Span},
        wire::{
            scroll::{Scroll, Step},
            Link,
        },
    },
    support::{
        board::random_link,
        chips::{for_each_chip_and_seed, Pair, Specimen},
        image::Image,
        rig::Rig,
    },
};
use emulator::Delivery;
use fastrand::Rng;
use std::{cell::Cell, rc::Rc};
use watch::Client;

/// Any glass that leaves room, and often the largest.
fn with_room(pair: Pair, random: &mut Rng) -> Specimen {
    let chip = pair.driver;
    let half = chip.com_axis.pick(chip.ram.size) / 2;
    let least = if random.bool() { half } else { 1 };
    std::iter::repeat_with(|| pair.random(random))
        .find(|specimen| (least..=half).contains(&chip.com_lines(&specimen.config.glass)))
        .unwrap()
}

fn any_orientation(random: &mut Rng) -> Orientation {
    Orientation::turned(random.u32(..4)).after(Orientation::mirrored(random.bool(), false))
}

/// Any link that carries `least` bytes at once.
fn lit_client(pair: Pair, least: usize, random: &mut Rng) -> Client {
    let specimen = with_room(pair, random);
    let mut link = random_link(&specimen.module.buses, random);
    link.max_transfer = link.max_transfer.max(least);
    let mut client = Client::new(&specimen, link, any_orientation(random));
    client.image = Image::noise(client.image.size, random);
    client.show().unwrap();
    client
}

/// Does one of the things that clients, users and the driver's chores do.
fn stir(client: &mut Client, random: &mut Rng) {
    let size = client.image.size;
    match random.u8(..8) {
        0 => client.image = Image::noise(size, random),
        1 | 2 => {
            let (rows, up) = (random.usize(..size.height), random.bool());
            client.image = client.image.rearranged(size, |x, y| {
                let from = if up { y + rows } else { y.checked_sub(rows)? };
                (from < size.height).then_some((x, from))
            });
        }
        3 => {
            client.turn(any_orientation(random));
            client.image = Image::noise(client.image.size, random);
        }
        4 => {
            let (right, down) = (random.bool(), random.bool());
            client.look.nudge = Nudge { right, down };
        }
        5 => client.panel.forget(),
        _ => client.look.contrast ^= 0x40,
    }
    for _ in 0..random.usize(..3) {
        client.image.scribble(random);
    }
}

#[test]
fn no_message_leaves_a_mixture() {
    for_each_chip_and_seed(3, |pair, random| {
        // Looking at the glass after every few bytes of a large RAM takes too long.
        let ram = pair.driver.ram;
        let mut client = lit_client(pair, ram.stride() * ram.all_lines().end / 16, random);
        for _ in 0..12 {
            client.look.double_buffer = random.u8(..5) != 0;
            stir(&mut client, random);
            client.show().unwrap();
            assert!(!client.look.double_buffer || client.mixtures() == 0);
        }
    });
}

#[test]
fn without_the_option_the_same_watch_sees_mixtures() {
    for_each_chip_and_seed(1, |pair, random| {
        let specimen = pair.common();
        let mut link = random_link(&specimen.module.buses, random);
        link.max_transfer = 256;
        let mut client = Client::new(&specimen, link, Orientation::default());
        client.show().unwrap();
        client.look.double_buffer = false;
        client.image = Image::noise(client.image.size, random);
        client.show().unwrap();
        assert!(client.mixtures() != 0);
    });
}

#[test]
fn no_failed_transfer_leaves_a_mixture() {
    for_each_chip_and_seed(3, |pair, random| {
        // A command that was cut takes the next byte for its argument, and the same transfer mends
        // that. So that transfer must be long enough, and must not be cut in its turn.
        let mut client = lit_client(pair, 256, random);
        let (mut luck, mut was_cut) = (random.fork(), false);
        let faults = Rc::new(Cell::new(0));
        let left = faults.clone();
        client.board().saboteur = Box::new(move |_, len| {
            // The start line goes in a short transfer.
            let fails = left.get() != 0 && luck.u8(..if len < 10 { 2 } else { 8 }) == 0;
            left.set(left.get() - u8::from(fails));
            let delivery = match luck.usize(..len) {
                _ if !fails => Delivery::Whole,
                units if units == 0 || was_cut => return Delivery::Refused,
                units => Delivery::CutAfter(units),
            };
            was_cut = fails;
            delivery
        });
        for _ in 0..8 {
            stir(&mut client, random);
            faults.set(random.u8(1..=4));
            let _ = client.show();
            assert_eq!(client.mixtures(), 0);
        }
        faults.set(0);
        client.show().unwrap();
        assert_eq!(client.mixtures(), 0);
    });
}

#[test]
fn two_pictures_in_turn_cost_only_the_start_line() {
    for_each_chip_and_seed(3, |pair, random| {
        if !pair.driver.buses.i2c {
            return;
        }
        let mut rig = Rig::bare(&with_room(pair, random), Link::i2c(256));
        rig.look.double_buffer = true;
        let first = Image::noise(rig.config.glass.size, random);
        let mut similar = first.clone();
        similar.scribble(random);
        let moved = first.rearranged(first.size, |x, y| Some((x, y.checked_sub(1)?)));
        for second in [Image::noise(first.size, random), similar, moved] {
            for frame in 0..8 {
                let image = [&first, &second][frame % 2];
                let clocks = rig.present(image);
                rig.assert_shows(image);
                assert!(frame < 3 || clocks < 100, "{clocks} in frame {frame}");
            }
        }
    });
}

#[test]
fn a_scroll_still_sends_only_its_new_rows() {
    for_each_chip_and_seed(1, |pair, random| {
        let mut rig = Rig::around(&with_room(pair, random), random);
        rig.look.double_buffer = true;
        let size = rig.config.glass.size;
        if pair.driver.com_axis != ComAxis::Rows || size.width < 16 || size.height < 8 {
            return;
        }
        let tall = Image::noise(Size::new(size.width, size.height + 8), random);
        for top in 0..8 {
            let image = tall.rearranged(size, |x, y| Some((x, top + y)));
            rig.present(&image);
            rig.assert_shows(&image);
            assert_eq!(rig.emulator().start_line(), top);
        }
    });
}

/// These may show a mixture, but must end with the right picture.
#[test]
fn the_chips_own_scrolling_and_mirroring_and_glass_without_room_do_without() {
    for_each_chip_and_seed(4, |pair, random| {
        let specimen = match random.bool() {
            true => with_room(pair, random),
            false => pair.random(random),
        };
        let mut rig = Rig::around(&specimen, random);
        rig.look.double_buffer = true;
        let size = rig.config.glass.size;
        for _ in 0..6 {
            let flip = random.u8(..3) == 0;
            rig.turn(Orientation::mirrored(flip, flip));
            let image = Image::noise(size, random);
            rig.present(&image);
            if pair.driver.scroller.is_some() && random.bool() {
                rig.look.scroll = Some(Scroll {
                    step: Step { x: 1, y: 0 },
                    rows: Span::new(0, size.height),
                    interval: 0,
                });
                rig.show();
                assert!(rig.emulator().scrolling() && rig.emulator().start_line() == 0);
                rig.look.scroll = None;
                rig.show();
            }
            rig.assert_shows(&image.rearranged(size, |x, y| match flip {
                true => Some((size.width - 1 - x, size.height - 1 - y)),
                false => Some((x, y)),
            }));
        }
    });
}
