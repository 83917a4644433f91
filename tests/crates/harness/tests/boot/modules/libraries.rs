// SPDX-License-Identifier: GPL-2.0-only

//! Presets that lie another way up than their owners' libraries, with the `rotation` that
//! docs/panels.md gives for each.

use emulator::{Board, Picture};
use harness::{Bus, Event, Image, Interface, Module, Setup, Wiring};

/// Command bytes, and the data after them.
type Write = (Vec<u8>, Vec<u8>);

struct Library {
    module: &'static str,
    rotation: u32,
    /// What it sends at start-up that bears on the picture's place, or on there being light.
    set_up: &'static [u8],
    /// What it sends for a picture whose text reads upright.
    draw: fn(&Image) -> Vec<Write>,
}

const LIBRARIES: [Library; 3] = [
    // ER_OLEDM1_CH1115
    Library {
        module: "ch1115-128x64",
        rotation: 180,
        set_up: &[0xa0, 0xa2, 0xc0, 0xad, 0x8b],
        draw: |image| pages(image, |page| vec![0x00, 0x10, 0xb0 | page]),
    },
    // SparkFun's Qwiic OLED library
    Library {
        module: "ch1120-128x128",
        rotation: 0,
        set_up: &[0xac, 0x01, 0x20, 0x01, 0xa0, 0xc0, 0xa3, 0x01, 0xd3, 0x10],
        draw: |image| pages(image, |page| vec![0xb0, 0x00, 0x10, page]),
    },
    // SparkFun's SSD1320 library, which flips each letter top to bottom.
    Library {
        module: "ssd1320-160x32",
        rotation: 180,
        set_up: &[0xa8, 0x1f, 0xd3, 0x60, 0xa0, 0xc0, 0xda, 0x12, 0xad, 0x10],
        draw: |image| {
            let level = |x, y| 0xf * is_lit(image, x, y);
            let row = |y| (0..80).map(move |x| level(2 * x, y) | (level(2 * x + 1, y) << 4));
            vec![(vec![], (0..32).rev().flat_map(row).collect())]
        },
    },
];

fn is_lit(image: &Image, x: usize, y: usize) -> u8 {
    u8::from(harness::luma(image.pixel(x, y)) >= 128)
}

fn pages(image: &Image, address: fn(u8) -> Vec<u8>) -> Vec<Write> {
    let (width, height) = image.size();
    let byte = |x, page| {
        (0..8)
            .map(|bit| is_lit(image, x, 8 * page + bit) << bit)
            .sum()
    };
    let page = |page| {
        (
            address(page as u8),
            (0..width).map(|x| byte(x, page)).collect(),
        )
    };
    (0..height / 8).map(page).collect()
}

impl Library {
    fn glass_for(&self, module: &Module, image: &Image) -> Picture {
        let board = Board {
            reset_wired: true,
            ..Board::new(Interface::Spi4)
        };
        let mut writes = vec![([&[0xae], self.set_up].concat(), vec![])];
        writes.extend((self.draw)(image));
        writes.push((vec![0xaf], vec![]));
        let traffic = writes.into_iter().flat_map(|(commands, data)| {
            let (low, high) = (Event::Dc(false), Event::Dc(true));
            [low, Event::spi(commands), high, Event::spi(data)]
        });
        let events = [false, true].map(Event::Reset).into_iter().chain(traffic);

        let mut chip = emulator::Panel::new(module, board);
        for (millis, event) in (100..).zip(events) {
            chip.apply(millis * 1_000_000, event);
        }
        chip.glass()
    }
}

#[test]
fn the_manuals_rotation_gives_the_picture_of_the_library() {
    let wirings = LIBRARIES.each_ref().map(|library| {
        let rotation = format!("rotation = <{}>;", library.rotation);
        Wiring::new(library.module, &Bus::spi()).properties(&rotation)
    });
    Setup::new(wirings).run(|rig| {
        for (panel, library) in rig.panels().iter().zip(&LIBRARIES) {
            let (card, image) = (panel.open_card(), Image::noise(panel.size(), 1));
            let image = image.black_and_white();
            card.show(&image);
            panel.expect_picture(&library.glass_for(panel.module(), &image));
        }
    });
}
