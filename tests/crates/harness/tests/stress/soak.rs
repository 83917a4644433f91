// SPDX-License-Identifier: GPL-2.0-only

//! The same thing, many times over.

use crate::{amount, run_without_leaks};
use harness::{Bus, CardRequest, Format, Image, Setup, Wiring};

fn small_panel() -> Setup {
    Setup::new([Wiring::new("ssd1306-96x16", &Bus::i2c())])
}

#[test]
fn binding_and_unbinding() {
    run_without_leaks(small_panel(), |rig| {
        let panel = rig.panel(0);
        for _ in 0..amount(20, 1_000) {
            panel.unbind();
            assert!(panel.is_off());
            panel.bind();
            rig.wait_until("light", || panel.chip().lit());
        }
        panel.exercise(1);
    });
}

#[test]
fn suspends_and_frames() {
    const BATCH: usize = 250;
    run_without_leaks(small_panel(), |rig| {
        let (panel, mut random) = (rig.panel(0), fastrand::Rng::with_seed(1));
        let (size, mut image) = (panel.size(), Image::test_card(panel.size()));
        let (card, buffer) = panel.show(&image);
        for _ in 0..amount(5, 200) {
            rig.suspend_and_resume();
            panel.expect_image(&image);
        }

        let frames = amount(1_000, 100_000);
        for _ in 0..frames / BATCH {
            let mut requests = Vec::new();
            for _ in 0..BATCH {
                let (x, y) = (random.usize(..size.0), random.usize(..size.1));
                image.set_pixel(x, y, !image.pixel(x, y));
                let store = CardRequest::Store {
                    buffer: buffer.id,
                    offset: (y * size.0 + x) * Format::Xrgb8888.bits() / 8,
                    bytes: image.pixel(x, y).to_le_bytes().to_vec().into(),
                };
                let dirty = CardRequest::Dirty {
                    buffer: buffer.id,
                    clips: Vec::new(),
                };
                requests.extend([card.request(store), card.request(dirty)]);
            }
            rig.call_all(&requests).unwrap();
            panel.expect_image(&image);
            panel.take_history();
        }
        panel.settle();
        assert!(panel.counter("frames") + panel.counter("dropped_frames") >= frames as u64);
    });
}
