// SPDX-License-Identifier: GPL-2.0-only

//! What programs for /dev/fbN rely on: `fsync`, and the older drivers' names, depths and answers.
//!
//! The expected values are those in the source of each driver.

use harness::{reference_picture, Bus, Depth, Format, Image, Panel, Rig, Setup, Start, Wiring};
use std::time::Duration;

#[test]
fn fsync_returns_when_the_picture_has_been_sent_and_nothing_else_waits() {
    // A frame takes half a second.
    let bus = Bus::i2c().clock(10_000).real_time();
    Setup::new([Wiring::new("ssd1306-128x32", &bus)]).run(|rig| {
        let panel = rig.panel(0);
        let mut seed = 0;
        let mut is_shown_after = |command: &str| {
            seed += 1;
            let image = Image::noise(panel.size(), seed);
            rig.write("/tmp/image", Format::Xrgb8888.encode(&image, 4 * 128));
            rig.sh(command);
            let is_shown = panel.chip().glass() == reference_picture(&image, Depth::Mono);
            panel.expect_image(&image);
            is_shown
        };
        assert!(is_shown_after(
            "dd if=/tmp/image of=/dev/fb0 bs=4096 conv=fsync"
        ));
        assert!(is_shown_after("cat /tmp/image >/dev/fb0; sync /dev/fb0"));
        assert!(is_shown_after(
            "(sleep 0.3; cat /tmp/image) | dd of=/dev/fb0 conv=fsync"
        ));
        // On a busy machine the frame can be over before the reply, so try until one is not.
        rig.wait_until("a plain write to return early", || {
            !is_shown_after("cat /tmp/image >/dev/fb0")
        });

        panel.take_history();
        let returned = Duration::from_nanos(rig.ask("fill /dev/fb0 255").unwrap()[0]);
        panel.expect_image(&Image::filled(panel.size(), Image::WHITE));
        assert!(panel.take_messages().last().unwrap().0 <= returned);

        // The console counts too, and a dark panel has nothing to wait for.
        rig.sh("printf '\\033cgoodbye' >/dev/tty1; sync /dev/fb0");
        let glass = panel.chip().glass();
        assert!(glass == reference_picture(&panel.fbdev().read(), Depth::Mono));
        panel.fbdev().set_blank(true);
        rig.sh("dd if=/tmp/image of=/dev/fb0 conv=fsync");
        panel.expect_off();
    });
}

/// The framebuffer's name, depth and line length, the backlight's name, and the connector's type.
fn identity(rig: &Rig, panel: &Panel<'_>) -> String {
    let fbdev = panel.fbdev();
    let name = rig.read(&format!("/sys/class/graphics/{}/name", fbdev.name));
    let backlight = rig.list(&panel.sysfs("backlight")).concat();
    let card = panel.card_path().replace("/dev/dri/", "");
    let connectors = rig.list(&panel.sysfs(&format!("drm/{card}")));
    let connector = connectors.iter().find_map(|name| name.strip_prefix(&card));
    let kind = connector.unwrap().split('-').nth(1).unwrap();
    format!(
        "{name}, {}, {}, {backlight}, {kind}",
        fbdev.bits, fbdev.pitch
    )
}

fn three_panels() -> Setup {
    Setup::new([
        Wiring::new("ssd1306-72x40", &Bus::i2c()),
        Wiring::new("ssd1306-128x64", &Bus::spi()),
        Wiring::new("ssd1331-96x64", &Bus::spi()),
    ])
    .start(Start::Unloaded)
}

/// Links the driver to the stand-in for DRM's helper that `tests/testbus/gpu.c` has.
fn load_driver_on_a_kernel_that_pads_lines(rig: &Rig, parameters: &str) {
    let (helper, stand_in) = (
        b"drm_gem_shmem_dumb_create\0",
        b"testbus_round_dumb_create\0",
    );
    let mut module = rig.try_read("/modules/ssd13xx_rs.ko").unwrap();
    let places = module.windows(helper.len()).enumerate();
    let places: Vec<_> = places
        .filter_map(|(at, name)| (name == helper).then_some(at))
        .collect();
    assert!(!places.is_empty());
    for at in places {
        module[at..][..helper.len()].copy_from_slice(stand_in);
    }
    rig.write("/tmp/padded.ko", module);
    rig.sh(&format!("insmod /tmp/padded.ko {parameters}"));
}

#[test]
fn each_older_drivers_names_and_depth_can_be_had() {
    let cases = [
        (
            "",
            [
                "ssd13xx_rsdrmfb, 32, 288, DEVICE, Unknown",
                "ssd13xx_rsdrmfb, 32, 512, DEVICE, SPI",
                "ssd13xx_rsdrmfb, 32, 384, DEVICE, SPI",
            ],
        ),
        (
            "replaces=ssd1307fb",
            [
                "Solomon SSD1307, 1, 9, ssd1307fb0, Unknown",
                "Solomon SSD1307, 1, 16, ssd1307fb1, SPI",
                "Solomon SSD1307, 1, 12, ssd1307fb2, SPI",
            ],
        ),
        (
            "replaces=ssd130x",
            [
                "ssd130xdrmfb, 32, 288, DEVICE, Unknown",
                "ssd130xdrmfb, 32, 512, DEVICE, Unknown",
                "ssd130xdrmfb, 32, 384, DEVICE, Unknown",
            ],
        ),
        (
            "replaces=fbtft",
            [
                "fb_ssd1306, 16, 144, fb_ssd1306, Unknown",
                "fb_ssd1306, 16, 256, DEVICE, SPI",
                "fb_ssd1331, 16, 192, fb_ssd1331, SPI",
            ],
        ),
        (
            "replaces=ssd130x fbdev_bpp=16",
            [
                "ssd130xdrmfb, 16, 144, DEVICE, Unknown",
                "ssd130xdrmfb, 16, 256, DEVICE, Unknown",
                "ssd130xdrmfb, 16, 192, DEVICE, Unknown",
            ],
        ),
    ];
    three_panels().run(|rig| {
        for (parameters, identities) in cases {
            rig.load_driver(parameters);
            for (panel, expected) in rig.panels().iter().zip(identities) {
                let expected = expected.replace("DEVICE", &panel.device_name());
                assert_eq!(identity(rig, panel), expected, "{parameters}");

                let image = Image::noise(panel.size(), 1).black_and_white();
                panel.fbdev().write(0, &image);
                panel.expect_image(&image);
            }
            rig.unload_driver().unwrap();
        }

        load_driver_on_a_kernel_that_pads_lines(rig, "replaces=ssd1307fb");
        let (panel, image) = (rig.panel(0), Image::noise((72, 40), 2).black_and_white());
        assert_eq!(panel.fbdev().pitch, 9);
        panel.fbdev().write(0, &image);
        panel.expect_image(&image);

        let connector = rig.list("/sys/class/drm");
        assert!(
            connector.contains(&"card0-Unknown-1".into()),
            "{connector:?}"
        );
        rig.write("/sys/class/backlight/ssd1307fb1/brightness", "77");
        assert_eq!(rig.panel(1).chip().arguments(0x81), Some(&[77][..]));
    });
}

#[test]
fn the_older_drivers_ways_come_with_their_names() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::spi())])
        .start(Start::Unloaded)
        .run(|rig| {
            let panel = rig.panel(0);
            let darkest = [0x00_0008, 0x00_0400, 0x08_0000, Image::BLACK];
            let dim = Image::from_fn(panel.size(), |x, y| darkest[(x + y) % 4]);
            let lit = Image::from_fn(panel.size(), |x, y| Image::WHITE * dim.pixel(x, y).min(1));
            let black = Image::filled(panel.size(), Image::BLACK);

            for (parameters, answer, picture) in [
                ("replaces=fbtft", Some([128, 64, 16]), &lit),
                ("replaces=ssd1307fb", Some([128, 64, 1]), &black),
                ("replaces=ssd130x", None, &black),
                ("fbdev_bpp=16", None, &black),
            ] {
                rig.load_driver(parameters);
                let given = rig.ask("mode /dev/fb0 640 480 24").ok();
                assert_eq!(given, answer.map(Vec::from), "{parameters}");
                panel.print(&format!("\x1bc{parameters}"));
                panel.fbdev().write(0, &dim);
                panel.expect_image(picture);

                // Leaving a display server's console brings the text back, though the server stays.
                let server = panel.show(&Image::test_card(panel.size()).black_and_white());
                rig.ask("visit /dev/tty2 2").unwrap();
                panel.expect_image(&panel.fbdev().read());
                drop(server);
                rig.unload_driver().unwrap();
            }

            rig.write("/sys/bus/spi/drivers_autoprobe", "0");
            rig.load_driver("replaces=ssd1306");
            assert!(!panel.probe());
            rig.expect_log("replaces is ssd1306, but it can be ssd1307fb, ssd130x or fbtft");
            rig.allow_log("failed with error -22");
        });
}

#[test]
fn new_device_takes_the_names_of_ssd1307fb() {
    let modules = [
        "ssd1305-128x32",
        "ssd1306-128x64",
        "ssd1307-128x39",
        "ssd1309-128x64",
    ];
    let bare = |name| Wiring::new(name, &Bus::i2c()).without_reset().in_overlay();
    Setup::new(modules.map(bare)).run(|rig| {
        rig.allow_log("reset-gpios is missing");
        for (bus, panel) in rig.panels().iter().enumerate() {
            let path = format!("/sys/bus/i2c/devices/i2c-{bus}/new_device");
            rig.write(&path, format!("{}fb 0x3c\n", &modules[bus][..7]));
            let chip = modules[bus][..7].to_uppercase();
            let found = format!("{bus}-003c: {chip} ");
            assert!(rig.kernel_log().iter().any(|line| line.contains(&found)));
            // The SSD1307's glass needs a PWM, which only a node can give.
            if chip != "SSD1307" {
                panel.exercise(0);
            }
        }
    });
}
