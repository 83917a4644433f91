// SPDX-License-Identifier: GPL-2.0-only

//! Pixel formats, rotation and shading.

use crate::modules::one_module_a_chip;
use harness::{
    luma, Area, Bus, Depth, Errno, Format, Image, Interface, Object, Panel, Rig, Setup, Start,
    Wiring,
};
use std::collections::BTreeSet;

const FAMILIES: [&str; 5] = [
    "ssd1306-72x40",
    "sh1107-64x128",
    "ssd1327-96x96",
    "ssd1325-128x64",
    "ssd1331-96x64",
];

fn one_of_each_family() -> Setup {
    Setup::new(FAMILIES.map(|name| Wiring::new(name, &Bus::spi())))
}

#[test]
fn every_format_is_shown_exactly() {
    one_of_each_family().run(|rig| {
        for panel in rig.panels() {
            let card = panel.open_card();
            for format in [
                Format::Xrgb8888,
                Format::Argb8888,
                Format::Rgb565,
                Format::R8,
                Format::R1,
            ] {
                let layout = format.padded_layout(panel.size(), 64, 4);
                if format == Format::R1 && panel.module().chip.depth() != Depth::Mono {
                    assert_eq!(card.add_buffer(layout).err(), Some(Errno::INVAL));
                    continue;
                }
                let (buffer, noise) = (
                    card.add_buffer(layout).unwrap(),
                    Image::noise(panel.size(), 1),
                );
                card.draw(&buffer, &noise);
                card.set_crtc(&buffer, 0, 0).unwrap();
                let pitch = layout.pitch as usize;
                panel.expect_image(&format.decode(
                    &format.encode(&noise, pitch),
                    panel.size(),
                    pitch,
                ));
            }
        }
    });
}

#[test]
fn the_plane_turns_and_reflects_every_way_on_every_chip() {
    const REFLECT_X: u64 = 1 << 4;
    const REFLECT_Y: u64 = 1 << 5;
    let modules = one_module_a_chip(Interface::Spi4);
    assert!(modules.len() >= 16);
    let names = modules.iter().map(|module| module.name.as_str());
    // These add glass that is narrower than RAM, and so moves to other columns when it is mirrored.
    let names: BTreeSet<_> = names.chain(FAMILIES).collect();
    Setup::new(names.iter().map(|name| Wiring::new(name, &Bus::spi()))).run(|rig| {
        for panel in rig.panels() {
            let (card, _) = panel.show(&Image::test_card(panel.size()));
            for (quarters, reflection) in (0..4).flat_map(|quarters| {
                [0, REFLECT_X, REFLECT_Y].map(|reflection| (quarters, reflection))
            }) {
                let mut image = Image::test_card(panel.size()).turned_by(quarters % 2);
                let (width, height) = image.size();
                let on_glass = |image: &Image| match reflection {
                    REFLECT_X => image.mirrored().turned_by(quarters),
                    REFLECT_Y => image.flipped().turned_by(quarters),
                    _ => image.turned_by(quarters),
                };
                let buffer = card.buffer_with(&image);
                let plane = [
                    ("FB_ID", buffer.id.into()),
                    ("SRC_W", (width as u64) << 16),
                    ("SRC_H", (height as u64) << 16),
                    ("rotation", (1 << quarters) | reflection),
                ];
                card.commit(0, &plane.map(|(name, value)| (Object::Plane, name, value)))
                    .unwrap();
                panel.expect_image(&on_glass(&image));

                let area = Area::random(image.size(), quarters as u64 + reflection);
                image = image.patched(area, &Image::noise(image.size(), 1));
                card.update(&buffer, &image, &[area]);
                panel.expect_image(&on_glass(&image));
            }
        }
    });
}

#[test]
fn the_plane_may_be_anywhere_and_leaves_the_rest_black() {
    one_of_each_family().run(|rig| {
        for panel in rig.panels() {
            let (card, _) = panel.show(&Image::test_card(panel.size()));
            let places = [
                ((21, 13), (5_isize, 3_isize)),
                ((256, 11), (-7, 20)),
                ((9, 256), (50, -1)),
                ((30, 30), (300, 0)),
            ];
            for (quarters, (size, at)) in places.into_iter().cycle().take(5).enumerate() {
                let quarters = (quarters + 1) % 4;
                let mut image = Image::noise(size, 1).turned_by(4 - quarters);
                let on_glass = |image: &Image| {
                    image
                        .mirrored()
                        .turned_by(quarters)
                        .placed(at, panel.size())
                };
                let buffer = card.buffer_with(&image);
                let plane = [
                    ("FB_ID", buffer.id.into()),
                    ("SRC_W", (image.size().0 as u64) << 16),
                    ("SRC_H", (image.size().1 as u64) << 16),
                    ("CRTC_X", at.0 as u64),
                    ("CRTC_Y", at.1 as u64),
                    ("CRTC_W", size.0 as u64),
                    ("CRTC_H", size.1 as u64),
                    ("rotation", (1 << quarters) | (1 << 4)),
                ];
                card.commit(0, &plane.map(|(name, value)| (Object::Plane, name, value)))
                    .unwrap();
                panel.expect_image(&on_glass(&image));

                let area = Area::new(2, 3, image.size().0 - 4, 5);
                image = image.patched(area, &Image::noise(image.size(), 2));
                card.update(&buffer, &image, &[area]);
                panel.expect_image(&on_glass(&image));
            }
        }
    });
}

#[test]
fn a_panel_that_is_mounted_turned_is_upright_for_the_console_and_plain_clients() {
    let mounted = |degrees| {
        Wiring::new("ssd1306-128x64", &Bus::i2c()).properties(&format!("rotation = <{degrees}>;"))
    };
    Setup::new([90, 180, 270].map(mounted)).run(|rig| {
        rig.write("/dev/tty1", "F");
        let console = rig.panel(0).fbdev().read();
        assert!(console.size() == (64, 128) && console != Image::filled((64, 128), Image::BLACK));
        rig.panel(0).expect_image(&console.turned_by(3));

        for (panel, quarters) in rig.panels().iter().zip(1..) {
            let card = panel.open_card();
            let image = Image::test_card(card.size());
            card.show(&image);
            panel.expect_image(&image.turned_by(4 - quarters));
        }
        let upside_down = rig.panel(1);
        assert_eq!(upside_down.chip().arguments(0xda), Some(&[0x12][..]));
        assert!(upside_down.chip().remap() != rig.panel(0).chip().remap());
    });
}

fn coloured_text_reads_as_plain_text(rig: &Rig, panel: &Panel<'_>) {
    let fbdev = panel.fbdev();
    let glass_with = |attributes: &str| {
        rig.write("/dev/tty1", "\x1bc");
        panel.print(&format!("\x1b[{attributes}m[ OK ]\x1b[K\x1b[m"));
        panel.chip().glass()
    };
    // A console without colours has thicker letters for bright ones.
    let (plain, bold) = (glass_with("0"), glass_with("1"));
    assert!(plain.to_ascii().contains('#') && (bold == plain || fbdev.bits == 1));
    for attributes in ["31", "32", "34", "37;44", "30;42"] {
        assert!(glass_with(attributes) == plain, "{attributes}");
    }
    for attributes in ["1;31", "1;32", "1;34"] {
        assert!(glass_with(attributes) == bold, "{attributes}");
    }
    assert!(glass_with("7") != plain);

    // The console's green and bright blue are still dark when a program draws them.
    let colours = [0x00_aa00, 0x55_55ff, Image::WHITE];
    let stripes = Image::from_fn(panel.size(), |x, _| colours[x % 3]);
    fbdev.write(0, &stripes);
    panel.expect_image(&stripes);
}

#[test]
fn the_framebuffer_device_can_be_16_bits_or_1_bit_deep() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())])
        .start(Start::Unloaded)
        .run(|rig| {
            let panel = rig.panel(0);
            let consoles = [32, 16, 1].map(|bits| {
                rig.load_driver(&format!("fbdev_bpp={bits}"));
                let fbdev = panel.fbdev();
                assert_eq!((fbdev.bits, fbdev.pitch), (bits, 128 * bits / 8));
                rig.write("/dev/tty1", "\x1bc");
                panel.print("Fj");
                let console = panel.chip().glass();
                coloured_text_reads_as_plain_text(rig, &panel);

                let lit = |seed| Image::exact_noise(panel.size(), Depth::Mono, seed);
                fbdev.write(0, &lit(1));
                panel.expect_image(&lit(1));
                fbdev.write_mapped(0, &lit(2));
                panel.expect_image(&lit(2));
                rig.unload_driver().unwrap();
                console
            });
            assert!(consoles[0] == consoles[1] && consoles[0] == consoles[2]);
        });
}

#[test]
fn threshold_and_dither_act_at_once_and_agree_with_partial_updates() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]).run(|rig| {
        let panel = rig.panel(0);
        let ramp = Image::from_fn(panel.size(), |x, _| 0x02_0202 * x as u32);
        let (card, buffer) = panel.show(&ramp);
        panel.set("threshold", 40);
        panel.expect_image(&Image::from_fn(panel.size(), |x, y| {
            Image::WHITE * u32::from(luma(ramp.pixel(x, y)) >= 40)
        }));

        let quarter = Image::filled(panel.size(), 0x40_4040);
        let lit_pixels = || panel.chip().glass().to_ascii().matches('#').count();
        card.update(&buffer, &quarter, &[]);
        panel.set("dither", 1);
        rig.wait_until("a quarter to be lit", || lit_pixels() == 128 * 64 / 4);
        let dithered = panel.chip().glass();

        let area = Area::new(13, 5, 37, 21);
        card.update(&buffer, &quarter.patched(area, &ramp), &[area]);
        rig.wait_until("the patch", || panel.chip().glass() != dithered);
        card.update(&buffer, &quarter, &[area]);
        panel.expect_picture(&dithered);
    });
}
