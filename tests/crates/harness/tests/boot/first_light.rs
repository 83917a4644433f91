// SPDX-License-Identifier: GPL-2.0-only

//! The modules whose data sheets the driver was written to, through each kind of client.

use harness::{Bus, Image, Setup, Wiring};

fn works_for_every_client(name: &str, bus: Bus, probe_line: &str, size_mm: (u32, u32)) {
    Setup::new([Wiring::new(name, &bus).switched()]).run(|rig| {
        let panel = rig.panel(0);
        let log = rig.kernel_log();
        let ours: Vec<_> = log
            .iter()
            .filter(|line| line.starts_with("ssd13xx_rs ") && !line.contains("[drm]"))
            .collect();
        assert_eq!(
            ours,
            [&format!("ssd13xx_rs {}: {probe_line}", panel.device_name())]
        );

        panel.print("fbcon");
        let console = panel.print(&"\nscrolls".repeat(9));

        let card = panel.open_card();
        assert_eq!(
            (card.info.driver.as_str(), card.info.object_counts),
            ("ssd13xx_rs", [1; 4])
        );
        assert_eq!((card.size(), card.info.size_mm), (panel.size(), size_mm));
        let (mode, real_hz) = (card.info.modes[0], panel.chip().frame_rate().unwrap());
        assert!(
            (mode.timing_hz / real_hz - 1.0).abs() < 0.01,
            "{mode:?} for {real_hz} Hz"
        );
        drop(card);
        panel.exercise(4);
        panel.expect_image(&console);

        let (fbdev, noise) = (panel.fbdev(), Image::noise(panel.size(), 1));
        assert_eq!((fbdev.name.as_str(), fbdev.bits), ("fb0", 32));
        fbdev.write(0, &noise);
        panel.expect_image(&noise);
        fbdev.write_mapped(0, &noise.mirrored());
        panel.expect_image(&noise.mirrored());

        rig.power_off();
        assert!(panel.is_off());
    });
}

#[test]
fn kseom09101_on_i2c() {
    works_for_every_client("kseom09101-4", Bus::i2c(), "SSD1306 128x32 on I2C", (22, 6));
}

#[test]
fn nb_104_0085_on_i2c() {
    works_for_every_client("nb-104-0085", Bus::i2c(), "SSD1306 128x32 on I2C", (22, 6));
}

#[test]
fn ssd1309_on_i2c() {
    works_for_every_client(
        "ssd1309-2.42",
        Bus::i2c(),
        "SSD1309 128x64 on I2C",
        (55, 27),
    );
}

#[test]
fn ssd1309_on_spi() {
    works_for_every_client(
        "ssd1309-2.42",
        Bus::spi(),
        "SSD1309 128x64 on 4-wire SPI",
        (55, 27),
    );
}
