// SPDX-License-Identifier: GPL-2.0-only

//! Runs `tests/clients/frames.py`, which draws through libraries that speak to the chip themselves.

use crate::{luma, project_path, Image, Rig};
use std::{fs, time::Duration};

/// The archives of `tests/clients/setup` that it needs.
pub const ARCHIVES: &[&str] = &["python", "luma", "adafruit"];

/// A run that has shown its first picture.
pub struct Player<'rig>(&'rig Rig);

impl<'rig> Player<'rig> {
    /// Each place is a library and the node of a bus.
    #[track_caller]
    pub fn start(rig: &'rig Rig, places: &[(&str, String)], pictures: &[Image]) -> Self {
        let level = |image: &Image, at: usize| {
            u8::from(luma(image.pixel(at % 128, at / 128)) >= 128) * u8::MAX
        };
        let levels = |image| (0..128 * 64).map(move |at| level(image, at));
        let program = fs::read(project_path("tests/clients/frames.py"));
        rig.sh("rm -rf /tmp/frames && mkdir /tmp/frames && cd /tmp/frames && mkfifo input && : >output");
        rig.write(
            "/tmp/frames/frames.py",
            program.expect("it is in the checkout"),
        );
        rig.write(
            "/tmp/frames/pictures",
            pictures.iter().flat_map(levels).collect::<Vec<_>>(),
        );
        let word =
            |(library, node): &(&str, String)| node.replace("/dev/i2c-", &format!("{library}:"));
        let words = places.iter().map(word).collect::<Vec<_>>().join(" ");
        rig.sh(&format!(
            "cd /tmp/frames
            {{ /usr/bin/python3 frames.py pictures {words} <>input >output 2>&1; echo status $? >>output; }} &"
        ));
        let player = Self(rig);
        player.wait_for("ready");
        player
    }

    /// Shows the other pictures, and gives the time that each took the program.
    #[track_caller]
    pub fn finish(self) -> Vec<Duration> {
        self.0.write("/tmp/frames/input", "\n");
        let output = self.wait_for("status 0");
        let seconds = output.lines().filter_map(|line| line.parse().ok());
        seconds.map(Duration::from_secs_f64).collect()
    }

    #[track_caller]
    fn wait_for(&self, word: &str) -> String {
        let mut output = String::new();
        self.0.wait_until(word, || {
            self.0.sleep(Duration::from_millis(200));
            output = self.0.read("/tmp/frames/output");
            output.contains(word) || output.contains("status")
        });
        assert!(output.contains(word), "{output}");
        output
    }
}
