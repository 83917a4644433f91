// SPDX-License-Identifier: GPL-2.0-only

//! `solomon,monochrome`: the CH1120 as a mono chip.

use harness::{Area, Bus, Format, Image, Object, Setup, Start, Wiring};

fn in_mono(name: &str, bus: &Bus) -> Wiring {
    Wiring::new(name, bus).properties("solomon,monochrome;")
}

#[test]
fn every_module_shows_frames_and_changes_upright_and_turned() {
    let wirings = [
        in_mono("x140-ch1120", &Bus::i2c()),
        in_mono("ch1120-128x128", &Bus::spi()),
        in_mono("ch1120-128x160", &Bus::spi()),
    ];
    Setup::new(wirings).run(|rig| {
        for panel in rig.panels() {
            let (size, card) = (panel.size(), panel.open_card());
            let noise = Image::noise(size, 1);
            let buffer = card.show(&noise);
            panel.expect_image(&noise.black_and_white());

            let area = Area::new(3, 5, 20, 9);
            let patched = noise.patched(area, &Image::noise(size, 2));
            let traffic = panel.traffic_of(|| {
                card.update(&buffer, &patched, &[area]);
                panel.expect_image(&patched.black_and_white());
            });
            // It touches three pages of 20 columns, or four of 9 on glass that is turned.
            assert!(traffic.data_bytes <= 60, "{traffic:?}");

            let bits = card
                .add_buffer(Format::R1.padded_layout(size, 64, 4))
                .unwrap();
            let image = Image::test_card(size).black_and_white();
            card.draw(&bits, &image);
            card.set_crtc(&bits, 0, 0).unwrap();
            panel.expect_image(&image);
            card.commit(0, &[(Object::Plane, "rotation", 1 << 2)])
                .unwrap();
            panel.expect_image(&image.turned().turned());

            assert_eq!(panel.get("threshold"), "128");
            assert!(!rig.list(&panel.sysfs("")).contains(&"scroll".into()));
        }
    });
}

#[test]
fn the_console_can_be_1_bit_deep() {
    let setup = Setup::new([in_mono("x140-ch1120", &Bus::spi())]);
    setup.start(Start::Unloaded).run(|rig| {
        rig.load_driver("fbdev_bpp=1");
        let panel = rig.panel(0);
        assert_eq!(panel.fbdev().bits, 1);
        panel.print("Fj");
        assert_eq!(panel.chip().arguments(0xac), Some(&[0x01][..]));
    });
}

#[test]
fn another_chip_and_a_near_miss_get_a_warning_and_stay_grey() {
    let wirings = [
        in_mono("x140-ssd1320", &Bus::spi()),
        Wiring::new("x140-ch1120", &Bus::spi()).properties("monochrome;"),
    ];
    Setup::new(wirings).run(|rig| {
        rig.expect_log("solomon,monochrome does not apply to the SSD1320, and is ignored");
        rig.expect_log("monochrome is ignored; did you mean solomon,monochrome?");
        rig.panels().iter().for_each(|panel| panel.exercise(0));
    });
}
