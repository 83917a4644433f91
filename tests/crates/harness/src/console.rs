// SPDX-License-Identifier: GPL-2.0-only

//! Workloads for the kernel's console, with the most that each may cost.

use crate::{Image, Panel, Rig};
use emulator::Traffic;

pub struct Workload {
    pub name: &'static str,
    /// The most I2C clocks on an SSD1306 128x64, as a share of mainline's.
    pub limit: f64,
    /// Brings the console into the state to start from.
    preparation: &'static str,
    steps: &'static [&'static str],
}

pub const WORKLOADS: [Workload; 2] = [
    Workload {
        name: "fbcon, a short line scrolls in",
        limit: 0.15,
        preparation: "\x1bceth0: link up\nsda: 2 parts\nmounted /home\nsshd started\ncron started\nntp: in sync\nload 0.42\nlogin: pi",
        steps: &["\n$ uptime", "\nup 3 days", "\n$ ls", "\nbin etc usr", "\n$ date", "\nFri 18:02", "\n$ whoami", "\npi"],
    },
    Workload {
        name: "fbcon, one key",
        limit: 1.0,
        preparation: "\x1bc$ ",
        steps: &["u", "p", "t", "i", "m", "e", "-", "W"],
    },
];

impl Workload {
    /// The traffic of all the steps together, and the pictures from before the first one on.
    pub fn measure(&self, rig: &Rig, panel: &Panel<'_>) -> (Traffic, Vec<Image>) {
        rig.write("/dev/tty1", self.preparation);
        let mut pictures = vec![panel.fbdev().read()];
        panel.expect_image(&pictures[0]);
        let traffic =
            panel.traffic_of(|| pictures.extend(self.steps.iter().map(|step| panel.print(step))));
        (traffic, pictures)
    }
}
