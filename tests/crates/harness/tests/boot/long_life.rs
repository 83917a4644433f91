// SPDX-License-Identifier: GPL-2.0-only

//! Dimming, sleeping and orbiting.

use harness::{Bus, Image, Setup, Wiring};

#[test]
fn an_unchanged_picture_dims_then_sleeps_and_the_next_one_wakes_it() {
    let wiring = Wiring::new("ssd1306-128x64", &Bus::i2c()).switched();
    let wiring = wiring.properties("default-brightness = <200>; solomon,dim-after-sec = <1>;");
    Setup::new([wiring]).run(|rig| {
        let panel = rig.panel(0);
        let image = Image::test_card(panel.size());
        let (card, buffer) = panel.show(&image);
        // The same frame again is no change.
        let repeat_until = |what, condition: &dyn Fn() -> bool| {
            rig.wait_until(what, || {
                card.update(&buffer, &image, &[]);
                condition()
            })
        };
        repeat_until("dimming", &|| panel.chip().contrast() == 50);
        panel.set("off_after_sec", 2);
        repeat_until("power-down", &|| panel.is_off());

        panel.take_history();
        card.update(&buffer, &image.mirrored(), &[]);
        panel.expect_image(&image.mirrored());
        let sets_contrast = |(_, bytes): &(_, Vec<u8>)| {
            bytes[0] == 0 && bytes.windows(2).any(|pair| pair == [0x81, 200])
        };
        assert!(panel.take_messages().iter().any(sets_contrast));
    });
}

#[test]
fn the_picture_orbits_by_one_pixel() {
    let wiring = Wiring::new("ssd1327-96x96", &Bus::i2c());
    Setup::new([wiring.properties("solomon,orbit-interval-sec = <1>;")]).run(|rig| {
        let panel = rig.panel(0);
        let image = Image::test_card(panel.size());
        let card = panel.open_card();
        card.show(&image);
        for (right, down) in [(1, 0), (1, 1), (0, 1)] {
            panel.expect_image(&Image::from_fn(panel.size(), |x, y| {
                if x < right || y < down {
                    Image::BLACK
                } else {
                    image.pixel(x - right, y - down)
                }
            }));
        }
        panel.set("orbit_interval_sec", 0);
        panel.expect_image(&image);
    });
}
