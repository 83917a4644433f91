// SPDX-License-Identifier: GPL-2.0-only

//! The cost model against the framer.

use crate::{
    panel::{
        chip::commands::Dc,
        wire::{cost::Meter, Framer, Link, Sink},
    },
    support::{
        board::{bus_of, random_link, Board},
        chips::PAIRS,
    },
};
use emulator::{Bus, Module};
use fastrand::Rng;

#[test]
fn the_meter_counts_exactly_what_the_framer_sends() {
    let module = Module::named("ssd1306-128x64").unwrap();
    for seed in 0..2000 {
        let mut random = Rng::with_seed(seed);
        let link = random_link(&[Bus::I2c, Bus::Spi4, Bus::Spi3], &mut random);
        let mut config = random.choice(PAIRS).unwrap().common().config;
        config.plain_writes = random.u8(..4) == 0;
        let link = link.suiting(&config);
        let mut board = Board::new(
            emulator::Panel::new(&module, emulator::Board::new(bus_of(&link))),
            link,
        );
        let mut buffer = vec![0; link.max_transfer];
        let (mut framer, mut meter) = (
            Framer::new(&mut board, &link, &mut buffer, 0xe3),
            Meter::new(&link),
        );

        for index in 0..random.usize(..12) {
            let (dc, len) = match index == 0 && random.bool() || random.bool() {
                true => (Dc::Command, random.usize(1..4)),
                false => (Dc::Data, random.usize(1..300)),
            };
            framer.put(dc, &vec![0xe3; len]);
            meter.put(dc, &vec![0xe3; len]);
        }
        framer.finish().unwrap();
        assert_eq!(meter.clocks(), board.clocks, "seed {seed}, {link:?}");
    }
}

#[test]
fn sharing_a_message_never_costs_more_than_two_messages() {
    for max_message in 2..=33 {
        let link = Link::i2c(max_message);
        let alone = |bytes: usize| 20 * bytes.div_ceil(max_message - 1) + 9 * bytes;
        for (commands, data) in
            (1..=3).flat_map(|commands| (1..=128).map(move |data| (commands, data)))
        {
            let mut meter = Meter::new(&link);
            meter.put(Dc::Command, &vec![0xe3; commands]);
            meter.put(Dc::Data, &vec![0; data]);
            assert!(
                meter.clocks() as usize <= alone(commands) + alone(data),
                "{commands} and {data} bytes on {link:?}"
            );
        }
    }
}
