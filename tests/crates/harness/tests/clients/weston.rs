// SPDX-License-Identifier: GPL-2.0-only

//! Weston on its DRM backend, with pixman.

use crate::debian::{as_user, boot, colour, mark_console, Job};
use crate::media::Clip;
use crate::page::recipe;

#[test]
#[ignore = "slow; tests/suites/slow/media runs it"]
fn weston_shows_a_wayland_client_and_gives_the_console_back() {
    let [weston] = recipe("Weston");
    boot(colour(), &["video", "weston"], |rig| {
        let panel = rig.panel(0);
        let (console, clip) = (mark_console(&panel), Clip::save(rig, panel.size()));
        clip.watch(&panel, Job::start(rig, &as_user(&weston)));
        panel.expect_image(&console);
    });
}
