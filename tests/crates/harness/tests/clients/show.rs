// SPDX-License-Identifier: GPL-2.0-only

//! `ssd13xx show`. `desktop.rs` has its unit.

use crate::debian::{as_user, boot, run, Job, SIZE};
use crate::fonts::Font;
use crate::media::save_picture;
use crate::page::recipe;
use emulator::Pixel;
use harness::{project_path, Area, Bus, Image, Rig, Setup, Wiring};
use std::fs;

/// The guest has no network and no sensor, and its load varies.
const AS_ON_A_BOARD: &str = r#"
printf '#!/bin/sh\necho "eth0 UP 192.168.1.23/24"\n' >/usr/bin/ip; chmod +x /usr/bin/ip
echo raspberrypi >/proc/sys/kernel/hostname
echo 0.42 0.30 0.11 1/90 500 >/tmp/load; mount --bind /tmp/load /proc/loadavg
mount -t tmpfs none /sys/class; mkdir -p /sys/class/thermal/thermal_zone0
echo 47800 >/sys/class/thermal/thermal_zone0/temp"#;

fn expect_readme_picture(rig: &Rig) {
    let panel = rig.panel(0);
    rig.sh(AS_ON_A_BOARD);
    let job = Job::start(rig, &as_user("ssd13xx show --status"));
    let (old, documented) = (
        panel.chip().glass(),
        fs::read(project_path("docs/show.png")),
    );
    rig.wait_until("the status", || panel.chip().glass() != old);
    job.signal("STOP");
    panel.settle();
    let shown = panel.chip().glass().to_png(4).unwrap();
    fs::write("/build/show.png", &shown).unwrap();
    assert!(
        documented.is_ok_and(|file| file == shown),
        "docs/show.png is not /build/show.png"
    );
    job.signal("CONT");
    job.stop();
    panel.expect_image(&Image::filled(SIZE, 0));
}

#[test]
fn show_sets_text_and_dithers_pictures() {
    let [lines, _] = recipe("Text and pictures");
    let [words, pipe, picture] = *lines.lines().collect::<Vec<_>>() else {
        panic!("the page has other lines there");
    };
    let panels = [
        Wiring::new("ssd1306-128x64", &Bus::i2c()),
        Wiring::new("ssd1325-128x64", &Bus::spi()).in_overlay(),
    ];
    boot(
        Setup::new(panels),
        &["python", "command", "console"],
        |rig| {
            let panel = rig.panel(0);
            let said = run(rig, words);
            assert!(said.contains("the console has left the panel"), "{said}");
            let large = Font::named("Uni2-Terminus32x16");
            panel.expect_image(&large.centred(&["Back at", "5"], SIZE));

            let job = Job::start(rig, &as_user(pipe.split_once("| ").unwrap().1));
            for (font, lines) in [
                ("Uni2-DejaVu59x32", ["21:5"].as_slice()),
                ("Uni2-Terminus20x10", &["each line", "replaces the", "last"]),
            ] {
                job.type_line(&lines.join(" "));
                panel.expect_image(&Font::named(font).centred(lines, SIZE));
            }
            job.stop();

            // A square of twice the height: a quarter of white, and black below that.
            let source = Image::from_fn((128, 128), |_, y| if y < 64 { 0x40_4040 } else { 0 });
            save_picture(rig, &source);
            let mean = |index: usize, area: Area| {
                let glass = rig.panel(index).chip().glass();
                let places = (0..SIZE.0 * SIZE.1).map(|n| (n % SIZE.0, n / SIZE.0));
                let level = |(x, y)| match glass.pixel(x, y) {
                    Pixel::Mono(lit) => 255 * usize::from(lit),
                    Pixel::Grey(level) => 17 * usize::from(level),
                    other => panic!("the glass has {other:?}"),
                };
                let sum: usize = places
                    .filter(|&(x, y)| area.contains(x, y))
                    .map(level)
                    .sum();
                sum / (area.width * area.height)
            };
            let expect_dithered = |index: usize| {
                rig.panel(index).settle();
                let grey = mean(index, Area::new(32, 0, 64, 30));
                assert!((61..=66).contains(&grey), "0x40 has become {grey}");
                for dark in [(0, 0, 32, 64), (96, 0, 32, 64), (0, 36, 128, 28)] {
                    assert_eq!(mean(index, Area::new(dark.0, dark.1, dark.2, dark.3)), 0);
                }
            };
            run(rig, &as_user(picture));
            expect_dithered(0);

            let card = panel.open_card();
            let refusal = run(rig, &as_user("! ssd13xx show text"));
            assert!(
                refusal.contains("another program has /dev/dri/card0"),
                "{refusal}"
            );
            drop(card);

            expect_readme_picture(rig);
            rig.sh("umount /sys/class");

            rig.panel(1).add_node();
            rig.sh("/usr/bin/udevadm settle");
            let device = rig.panel(1).device_name();
            run(rig, &as_user(&format!("{picture} --device {device}")));
            expect_dithered(1);
        },
    );
}
