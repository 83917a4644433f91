// SPDX-License-Identifier: GPL-2.0-only

//! Cheap modules and loose wires: faults that no bus reports.

use crate::{
    panel::{
        geometry::{Area, Size},
        healing::Healing,
        power::Fault,
        wire::{Framing, Link},
    },
    support::{
        board::random_link,
        chips::{for_each_chip_and_seed, Pair},
        image::Image,
        rig::Rig,
    },
};
use emulator::{Bus, Chip, Depth, Event, Flaws, Supplies, Supply};
use fastrand::Rng;

/// When the cures come, for a picture that changes at this pace and a cure of this length.
fn cures(size: Size, pace: u64, cure: u64) -> Vec<u64> {
    let mut healing = Healing::new(size);
    let changes = (1..)
        .map(|count| count * pace)
        .take_while(|now| *now < 1_000_000);
    let cures = changes.filter(|now| {
        let is_due = healing.picture_changed(*now);
        if is_due {
            healing.cured(*now, now + cure);
        }
        is_due
    });
    [0].into_iter().chain(cures).collect()
}

fn gaps(times: &[u64]) -> impl Iterator<Item = u64> + '_ {
    assert!(times.len() > 3);
    times.windows(2).map(|pair| pair[1] - pair[0])
}

#[test]
fn a_small_panel_is_cured_within_20_s_but_not_much_sooner() {
    for pace in [10, 1000, 7000, 12_000, 19_000] {
        let times = cures(Size::new(128, 64), pace, 95);
        assert!(gaps(&times).all(|gap| gap + 95 <= 20_000 && gap + pace > 19_000));
    }
}

#[test]
fn a_large_panel_is_cured_as_soon_as_half_a_percent_of_the_bus_allows() {
    for (pace, cure, gap) in [
        (1000, 740, 148_000),
        (60_000, 290, 60_000),
        (1000, 20, 19_000),
    ] {
        let times = cures(Size::new(128, 128), pace, cure);
        assert!(gaps(&times[1..]).all(|each| each == gap), "{times:?}");
    }
}

#[test]
fn the_cure_mends_a_brown_out_a_foreign_write_and_a_lost_byte() {
    for_each_chip_and_seed(6, |pair, random| {
        let (mut rig, mut image) = Rig::lit(pair, random);
        let data = (0..random.usize(1..99)).map(|_| random.u8(..)).collect();
        let foreign = |dc, bytes| Event::ForeignWrite { dc, bytes };
        for fault in [
            Event::BrownOut,
            foreign(true, data),
            foreign(false, vec![0xae, 0xa7]),
            Event::LoseByteAfter(random.usize(..3)),
        ] {
            rig.board().apply(fault);
            // The chip's own waits after power-up.
            rig.board().now_ns += 1_000_000_000;
            image = Image::noise(image.size, random);
            rig.present(&image);
            rig.panel.forget();
            rig.show();
            rig.assert_shows(&image);
        }
    });
}

#[test]
fn a_byte_lost_on_spi_never_shifts_a_later_frame() {
    for_each_chip_and_seed(12, |pair, random| {
        let specimen = pair.common();
        let link = Link::spi(Framing::DcLine, 4096, 4000);
        let (mut rig, size) = (Rig::bare(&specimen, link), specimen.config.glass.size);
        rig.present(&Image::from_fn(size, |_, _| 0));
        // Each frame turns every pixel of the same window, so nothing of the damage is left in it.
        let patch = |colour| {
            let is_inside = |x, y| (32..64).contains(&x) && (8..24).contains(&y);
            Image::from_fn(size, |x, y| u32::from(is_inside(x, y)) * colour)
        };
        rig.present(&patch(0xff_ffff));
        let before = rig.emulator().traffic();
        rig.present(&patch(0));
        let after = rig.emulator().traffic();
        let sent =
            after.command_bytes + after.data_bytes - before.command_bytes - before.data_bytes;

        let lost = sent - 1 - random.u64(..8);
        rig.board().apply(Event::LoseByteAfter(lost as usize));
        for colour in [0xff_ffff, 0, 0xff_ffff] {
            rig.present(&patch(colour));
        }
        rig.assert_shows(&patch(0xff_ffff));
    });
}

#[test]
fn a_lost_start_line_is_made_up_for_by_the_next_frame() {
    let link = Link::spi(Framing::DcLine, 4096, 4000);
    let mut rig = Rig::bare(&Pair::of(Chip::Ssd1306).common(), link);
    let (size, random) = (rig.config.glass.size, &mut Rng::with_seed(0));
    let first = Image::noise(size, random);
    rig.present(&first);
    let mut moved = first.rearranged(size, |x, y| Some((x, (y + 8) % 64)));
    rig.board().apply(Event::LoseByteAfter(0));
    rig.present(&moved);
    assert!(rig.emulator().glass() != moved.on_glass(Depth::Mono));
    moved.scribble(random);
    rig.present(&moved);
    rig.assert_shows(&moved);
}

fn held_for_2_s(link: Link) -> Rig {
    let mut specimen = Pair::of(Chip::Sh1106).common();
    specimen.module.flaws.reset_hold_ns = 2_000_000_000;
    let board = emulator::Board {
        supplies: Supplies::Lone(Supply::Vdd),
        reset_wired: false,
        ..emulator::Board::new(Bus::I2c)
    };
    Rig::new(&specimen, link, board)
}

#[test]
fn a_modules_own_reset_is_waited_out_with_the_power_on() {
    let mut rig = held_for_2_s(Link::i2c(256));
    let hasty = rig.panel.power().take_over(false, |_| ());
    assert!(matches!(hasty, Err(Fault::Bus(()))) && rig.board().now_ns < 500_000_000);
    rig.panel.power().take_over(true, |_| ()).unwrap();

    let image = Image::noise(rig.config.glass.size, &mut Rng::with_seed(0));
    rig.draw(&image, Area::whole(image.size));
    for _ in 0..2 {
        assert!(rig.panel.show(rig.look).is_err() && rig.panel.power().may_be_starting());
        rig.board().now_ns += 2_000_000_000;
        rig.panel.power().down_if_heard().unwrap();
        rig.show();
        rig.assert_shows(&image);
        rig.panel.power().down().unwrap();
    }
    // Blanking does not fail for want of an answer.
    rig.panel.show(rig.look).unwrap_err();
    rig.panel.power().down().unwrap();
}

#[test]
fn plain_writes_suit_a_clone_and_still_send_only_changes() {
    for_each_chip_and_seed(4, |pair, random| {
        let mut specimen = pair.random(random);
        specimen.config.plain_writes = true;
        if pair.emulated.depth() == Depth::Mono {
            specimen.module.flaws = Flaws::CLONE;
        }
        let mut buses = specimen.module.buses.clone();
        // A transfer there ends wherever the words fill it, so it cannot begin with an address.
        buses.retain(|bus| *bus != Bus::Spi3);
        let link = random_link(&buses, random);
        let (mut rig, size) = (Rig::bare(&specimen, link), specimen.config.glass.size);
        rig.look.double_buffer = true;
        let mut image = Image::noise(size, random);
        let repaint = rig.present(&image);
        for _ in 0..4 {
            image = image.rearranged(size, |x, y| Some((x, (y + 8) % size.height)));
            image.scribble(random);
            rig.present(&image);
            rig.assert_shows(&image);
            assert_eq!(rig.emulator().start_line(), 0);
        }
        let dotted = image.rearranged(size, |x, y| (x + y > 0).then_some((x, y)));
        assert!(rig.present(&dotted) < repaint / 10);
        rig.panel.power().down().unwrap();
        rig.assert_no_violation();
    });
}

#[test]
fn the_chip_is_left_in_the_addressing_mode_of_power_up() {
    let mut rig = Rig::bare(&Pair::of(Chip::Ssd1306).common(), Link::i2c(256));
    let (size, random) = (rig.config.glass.size, &mut Rng::with_seed(0));
    let mut image = Image::noise(size, random);
    rig.present(&image);
    image = image.rearranged(size, |x, y| Some((x, (y + 8) % 64)));
    image.scribble(random);
    rig.present(&image);
    rig.panel.power().halt().unwrap();
    let chip = rig.emulator();
    let registers = [0x20, 0x21, 0x22].map(|opcode| chip.arguments(opcode).unwrap());
    assert_eq!(registers, [&[2][..], &[0, 127], &[0, 7]]);
    assert_eq!(chip.start_line(), 0);
}
