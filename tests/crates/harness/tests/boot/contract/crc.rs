// SPDX-License-Identifier: GPL-2.0-only

//! The CRC source, judged by the emulator's glass.

use super::client::Client;
use emulator::Pixel;
use harness::{Bus, Errno, Format, Image, Object, Panel, Rig, Setup, Wiring};
use std::collections::BTreeMap;

fn crc_file(panel: &Panel<'_>, name: &str) -> String {
    let number = panel.card_path().replace("/dev/dri/card", "");
    format!("/sys/kernel/debug/dri/{number}/crtc-0/crc/{name}")
}

fn crc_of_glass(panel: &Panel<'_>) -> u32 {
    let level = |pixel: &Pixel| match *pixel {
        Pixel::Mono(lit) => lit.into(),
        Pixel::Grey(level) => level.into(),
        Pixel::Rgb565(colour) => colour,
        Pixel::Undefined => panic!("{panel} shows unwritten RAM"),
    };
    let glass = panel.chip().glass();
    let levels = glass.pixels().iter().map(level);
    crc32fast::hash(&levels.flat_map(u16::to_le_bytes).collect::<Vec<_>>())
}

/// The CRC of each frame. A line that is still being written is left out.
fn entries(text: &str) -> BTreeMap<u32, u32> {
    let hex = |word: &str| u32::from_str_radix(word.strip_prefix("0x")?, 16).ok();
    let entry = |line: &str| {
        let (frame, crc) = line.split_once(' ').filter(|_| line.len() == 21)?;
        Some((hex(frame)?, hex(crc)?))
    };
    // DRM ends each with a newline and a zero byte.
    text.split(['\n', '\0']).filter_map(entry).collect()
}

/// The first entry must be right at once, as the commit before it has returned.
#[track_caller]
fn checked_crc(rig: &Rig, panel: &Panel<'_>) -> u32 {
    let first = entries(&rig.sh(&format!("head -n 1 {}", crc_file(panel, "data"))));
    let crc = first.into_values().next().expect("there is no entry");
    assert_eq!(crc, crc_of_glass(panel), "{panel}");
    crc
}

#[test]
fn equal_pictures_agree_whatever_their_format_rotation_or_start_line() {
    let modules = [
        "ssd1306-72x40",
        "sh1107-64x128",
        "ssd1322-128x64",
        "ssd1363-256x128",
        "ssd1331-96x64",
    ];
    Setup::new(modules.map(|name| Wiring::new(name, &Bus::spi()))).run(|rig| {
        for panel in rig.panels() {
            let (width, height) = panel.size();
            let noise = Image::noise((width, height + 3), 1).black_and_white();
            let from_row = |top| Image::from_fn(panel.size(), |x, y| noise.pixel(x, top + y));
            let (card, buffer) = panel.show(&from_row(0));
            let before = checked_crc(rig, &panel);

            let picture = from_row(3);
            card.update(&buffer, &picture, &[]);
            let scrolled = checked_crc(rig, &panel);
            assert_ne!(scrolled, before);

            // Each of these comes out as `picture` once the plane has turned or mirrored it.
            for (format, rotation, image) in [
                (Format::Argb8888, 1 << 0, picture.clone()),
                (Format::Rgb565, 1 << 2, picture.turned().turned()),
                (Format::R8, 1 << 3, picture.turned()),
                (Format::Xrgb8888, (1 << 0) | (1 << 4), picture.mirrored()),
            ] {
                let buffer = card.add_buffer(format.layout(image.size())).unwrap();
                card.draw(&buffer, &image);
                let plane = [
                    ("FB_ID", buffer.id.into()),
                    ("SRC_W", (image.size().0 as u64) << 16),
                    ("SRC_H", (image.size().1 as u64) << 16),
                    ("rotation", rotation),
                ];
                let plane = plane.map(|(name, value)| (Object::Plane, name, value));
                card.commit(0, &plane).unwrap();
                assert_eq!(checked_crc(rig, &panel), scrolled, "{panel} {format:?}");
            }

            panel.set("invert", 1);
            assert_ne!(checked_crc(rig, &panel), scrolled);
        }
    });
}

#[test]
fn every_frame_has_an_entry_and_a_flip_shows_after_its_event() {
    let bus = Bus::i2c().clock(400_000).real_time();
    Setup::new([Wiring::new("ssd1306-128x64", &bus)]).run(|rig| {
        let client = Client::new(rig);
        let (panel, card) = (&client.panel, &client.card);
        let control = crc_file(panel, "control");
        assert_eq!(rig.try_write(&control, "plane"), Err(Errno::INVAL));
        rig.write(&control, "auto\n");

        // A busy host can keep the reader away for longer than DRM's buffer lasts.
        rig.allow_log("Overflow of CRC buffer");
        let reader = rig.sh(&format!(
            "dd bs=64 <{} >/tmp/crc 2>&1 & echo $!",
            crc_file(panel, "data")
        ));
        let entry_of = |frame| {
            let mut found = None;
            rig.wait_until("an entry", || {
                found = entries(&rig.read("/tmp/crc")).get(&frame).copied();
                found.is_some()
            });
            found.unwrap()
        };
        rig.wait_until("the capture", || !rig.read("/tmp/crc").is_empty());

        for (buffer, _) in [&client.back, &client.front, &client.back] {
            let old = crc_of_glass(panel);
            card.flip(buffer).unwrap();
            let frame = card.next_event().sequence;
            let around = [entry_of(frame), entry_of(frame + 1)];
            assert_eq!(around, [old, crc_of_glass(panel)]);
            assert_ne!(around[0], around[1]);
        }

        // While someone captures, even a plain commit returns only when it is on display.
        card.update(&client.back.0, &client.front.1, &[]);
        let frame = rig.ask("vblank /dev/dri/card0 0").unwrap()[0] as u32;
        client.assert_shown(&client.front.1);
        assert_eq!(entry_of(frame + 1), crc_of_glass(panel));

        let frames: Vec<u32> = entries(&rig.read("/tmp/crc")).into_keys().collect();
        assert!(
            frames.windows(2).all(|pair| pair[1] == pair[0] + 1),
            "{frames:?}"
        );
        rig.sh(&format!("kill {reader}"));
    });
}
