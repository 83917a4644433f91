// SPDX-License-Identifier: GPL-2.0-only

//! mpv on DRM, and ffmpeg on the framebuffer device.

use crate::debian::{as_user, boot_for_mmap, grey, mark_console, run, Job, SIZE};
use crate::media::{save_picture, Clip};
use crate::page::recipe;
use harness::Image;

#[test]
#[ignore = "slow; tests/suites/slow/media runs it"]
fn mpv_and_ffmpeg_show_every_frame_and_a_still_picture_stays() {
    let [mpv, ffmpeg] = recipe("Video");
    let [still, _] = recipe("Other viewers");
    boot_for_mmap(grey(), &["video"], |rig| {
        let panel = rig.panel(0);
        let (console, clip) = (mark_console(&panel), Clip::save(rig, SIZE));
        clip.watch(&panel, Job::start(rig, &as_user(&mpv)));
        panel.expect_image(&console);
        clip.watch(&panel, Job::start(rig, &as_user(&ffmpeg)));

        let picture = Image::test_card(SIZE);
        save_picture(rig, &picture);
        run(rig, &as_user(&still));
        panel.settle();
        panel.expect_image(&picture);
    });
}
