// SPDX-License-Identifier: GPL-2.0-only

//! Odd writes to sysfs and to /dev/fbN.

use super::Tally;
use fastrand::Rng;
use harness::{Image, Panel, Request, Rig};

const WORDS: [&str; 24] = [
    "0",
    "1",
    "2",
    "5",
    "8",
    "16",
    "32",
    "255",
    "256",
    "-1",
    "+7",
    "0x10",
    "4294967295",
    "4294967296",
    "18446744073709551615",
    "99999999999999999999999",
    "left",
    "up-right",
    "down",
    "off",
    "on",
    "%s%n",
    "é",
    "\0",
];

fn odd_text(random: &mut Rng) -> Vec<u8> {
    let word = |random: &mut Rng| random.choice(WORDS).unwrap();
    match random.u8(..12) {
        0 => (0..random.usize(1..4096)).map(|_| random.u8(..)).collect(),
        1 => word(random).repeat(random.usize(1..150)).into(),
        2..5 => [
            word(random),
            random.choice([" ", ",", "\t", "\n"]).unwrap(),
            word(random),
        ]
        .concat()
        .into(),
        _ => [word(random), random.choice(["", "\n", " \r\n"]).unwrap()]
            .concat()
            .into(),
    }
}

/// A refused value changes nothing, and setting the old one again brings the picture back.
pub fn fuzz_attributes(rig: &Rig, panel: &Panel<'_>, random: &mut Rng, rounds: usize) {
    let ours = [
        "invert",
        "all_on",
        "threshold",
        "dither",
        "double_buffer",
        "dim_after_sec",
        "off_after_sec",
        "orbit_interval_sec",
        "refresh_interval_ms",
        "scroll",
        "scroll_area",
        "scroll_interval",
    ];
    let present = rig.list(&panel.sysfs(""));
    let ours = ours
        .into_iter()
        .filter(|name| present.contains(&name.to_string()));
    let paths: Vec<_> = ours
        .map(|name| panel.sysfs(name))
        .chain([panel.backlight("brightness")])
        .collect();
    let defaults: Vec<_> = paths.iter().map(|path| rig.read(path)).collect();

    let image = Image::test_card(panel.size());
    let (_client, mut tally) = (panel.show(&image), Tally::default());
    for _ in 0..rounds / 10 {
        for _ in 0..10 {
            let path = random.choice(&paths).unwrap();
            let before = rig.read(path);
            if tally.note(rig.try_write(path, odd_text(random))).is_none() {
                assert_eq!(rig.read(path), before, "{path}");
            }
        }
        for (path, default) in paths
            .iter()
            .zip(&defaults)
            .filter(|(path, default)| rig.read(path) != **default)
        {
            rig.write(path, default);
        }
        panel.expect_image(&image);
    }
    tally.assert_mixed();
}

/// Whatever is done to the device, the glass shows what it holds.
pub fn fuzz_fbdev(rig: &Rig, panel: &Panel<'_>, random: &mut Rng, rounds: usize) {
    let (fbdev, mut tally) = (panel.fbdev(), Tally::default());
    let length = fbdev.pitch * fbdev.size.1;
    for _ in 0..rounds {
        let result = if random.bool() {
            let inside = random.usize(..length);
            let offset = random
                .choice([inside, inside, length - 1, length, 1 << 40])
                .unwrap();
            let bytes: Vec<u8> = (0..random.usize(1..3 * fbdev.pitch))
                .map(|_| random.u8(..))
                .collect();
            rig.call(Request::Write {
                path: fbdev.path(),
                offset: offset as u64,
                bytes: bytes.into(),
            })
        } else {
            let name = random
                .choice(["pan", "virtual_size", "bits_per_pixel", "blank", "mode"])
                .unwrap();
            let result = rig.try_write(
                &format!("/sys/class/graphics/{}/{name}", fbdev.name),
                odd_text(random),
            );
            fbdev.set_blank(false);
            result
        };
        tally.note(result);
        panel.expect_image(&fbdev.read());
    }
    tally.assert_mixed();
}
