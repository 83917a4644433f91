// SPDX-License-Identifier: GPL-2.0-only

//! luma.oled, Adafruit's library and i2cdetect, unmodified, on the I2C proxy.

use crate::debian::boot;
use harness::libraries::{Player, ARCHIVES};
use harness::{Bus, Image, Setup, Wiring};

#[test]
fn the_libraries_give_the_exact_picture_on_each_kind_of_panel() {
    let shared = Bus::i2c();
    let wirings = [
        Wiring::new("ssd1306-128x64", &shared),
        Wiring::new("sh1106-128x64", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::spi()),
        Wiring::new("ssd1322-256x64", &Bus::spi()),
        Wiring::new("ssd1306-128x32", &shared),
    ];
    let archives = [ARCHIVES, &["i2cdetect"]].concat();
    boot(Setup::new(wirings), &archives, |rig| {
        let panels = rig.panels();
        let (neighbour, panels) = panels.split_last().unwrap();
        neighbour.unbind();
        let libraries = [
            ("luma", "ssd1306"),
            ("luma-sh1106", "sh1106"),
            ("adafruit", "ssd1306"),
        ];
        // In each run of Python, the panels have different libraries.
        for turn in 0..libraries.len() {
            let mut places = Vec::new();
            for (index, panel) in panels.iter().enumerate() {
                let (library, chip) = libraries[(turn + index) % libraries.len()];
                panel.set("i2c_proxy", chip);
                places.push((library, panel.proxy_node().unwrap()));
            }
            let picture = Image::noise((128, 64), turn as u64).two_toned();
            let player = Player::start(rig, &places, &[picture.clone()]);
            for panel in panels {
                panel.expect_image(&picture.centred_in(panel.size()));
            }
            player.finish();
        }

        let found = |index: usize| {
            let bus = panels[index].proxy_node().unwrap().replace("/dev/i2c-", "");
            let table = rig.sh(&format!("/usr/sbin/i2cdetect -y {bus}"));
            let cells = table
                .lines()
                .skip(1)
                .flat_map(|row| row.split_whitespace().skip(1));
            cells
                .filter(|cell| *cell != "--")
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!([found(0), found(2)], ["3c 3d", "3c"]);
    });
}
