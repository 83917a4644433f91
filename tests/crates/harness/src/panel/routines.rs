// SPDX-License-Identifier: GPL-2.0-only

//! Steps that many tests take with a panel.

use super::Panel;
use crate::{Area, Buffer, Card, Event, Image, Timed};
use std::time::Duration;

impl<'rig> Panel<'rig> {
    /// Opens the card, and waits until the glass shows a picture through it.
    #[track_caller]
    pub fn show(&self, image: &Image) -> (Card<'rig>, Buffer) {
        let card = self.open_card();
        let buffer = card.show(image);
        self.expect_image(image);
        (card, buffer)
    }

    /// Checks a test card from a DRM client, and then some random partial updates.
    #[track_caller]
    pub fn exercise(&self, updates: u64) {
        let mut image = Image::test_card(self.size());
        let (card, buffer) = self.show(&image);
        for seed in 0..updates {
            let area = Area::random(self.size(), seed);
            image = image.patched(area, &Image::noise(self.size(), seed));
            card.update(&buffer, &image, &[area]);
            self.expect_image(&image);
        }
    }

    /// Prints on the console, which must be on this panel, and waits until the glass follows.
    #[track_caller]
    pub fn print(&self, text: &str) -> Image {
        let fbdev = self.fbdev();
        let before = fbdev.read();
        self.rig.write("/dev/tty1", text);
        let after = fbdev.read();
        assert!(after != before, "the console drew nothing on {self}");
        self.expect_image(&after);
        after
    }

    /// Writes one of the driver's sysfs attributes.
    #[track_caller]
    pub fn set(&self, attribute: &str, value: impl ToString) {
        self.rig.write(&self.sysfs(attribute), value.to_string());
    }

    #[track_caller]
    pub fn get(&self, attribute: &str) -> String {
        self.rig.read(&self.sysfs(attribute))
    }

    #[track_caller]
    pub fn set_brightness(&self, brightness: u8) {
        self.rig
            .write(&self.backlight("brightness"), brightness.to_string());
    }

    /// One of the driver's counters in debugfs.
    #[track_caller]
    pub fn counter(&self, name: &str) -> u64 {
        let path = format!("/sys/kernel/debug/ssd13xx_rs-{}/{name}", self.device_name());
        self.rig
            .read(&path)
            .parse()
            .expect("the counter is no number")
    }

    /// When each I2C or SPI message since the last [`Self::take_history`] ended, and its bytes.
    pub fn take_messages(&self) -> Vec<(Duration, Vec<u8>)> {
        let message = |Timed { time, event }| match event {
            Event::I2cWrite { bytes, .. } | Event::SpiBytes { bytes, .. } => Some((time, bytes)),
            _ => None,
        };
        self.take_history()
            .into_iter()
            .filter_map(message)
            .collect()
    }
}
