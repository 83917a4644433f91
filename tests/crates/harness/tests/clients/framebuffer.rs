// SPDX-License-Identifier: GPL-2.0-only

//! fbi and Python on the framebuffer device.

use crate::debian::{as_user, boot_for_mmap, colour, mark_console, mono, run, Job, SIZE};
use crate::media::save_picture;
use crate::page::recipe;
use harness::{reference_picture, Area, Format, Image, Panel, Rig};

/// Waits until the glass shows a picture that may yet change.
fn expect_latest(rig: &Rig, panel: &Panel<'_>, image: impl Fn() -> Image) {
    rig.wait_until("the glass to follow the framebuffer", || {
        let expected = reference_picture(&image(), panel.module().chip.depth());
        panel.chip().lit() && panel.chip().glass() == expected
    });
}

#[test]
fn fbi_shows_a_picture_and_gives_the_console_back() {
    let [_, fbi] = recipe("Other viewers");
    boot_for_mmap(colour(), &["fbi"], |rig| {
        let panel = rig.panel(0);
        let (console, picture) = (mark_console(&panel), Image::noise(panel.size(), 1));
        save_picture(rig, &picture);
        let job = Job::start(rig, &as_user(&fbi));
        panel.expect_image(&picture);
        job.finish();
        rig.sh("kill $(pidof fbi)");

        // fbi has printed its own messages after the mark.
        let (fbdev, mark) = (panel.fbdev(), Area::new(0, 0, 40, 8));
        expect_latest(rig, &panel, || fbdev.read().patched(mark, &console));
    });
}

#[test]
fn the_python_clock_ticks_and_a_mapped_picture_outlasts_its_script() {
    let program = include_str!("../../../../clients/clock.py");
    boot_for_mmap(mono(), &["python"], |rig| {
        let (panel, fbdev) = (rig.panel(0), rig.panel(0).fbdev());
        rig.write("/root/clock.py", program);
        let mut seen = vec![Image::filled(SIZE, Image::BLACK), fbdev.read()];
        let job = Job::start(rig, "python3 clock.py");
        for _ in 0..3 {
            job.wait_for("the clock to tick", || !seen.contains(&fbdev.read()));
            job.signal("STOP");
            expect_latest(rig, &panel, || fbdev.read());
            seen.push(fbdev.read());
            job.signal("CONT");
        }
        job.stop();

        // The script is gone before the kernel looks for changed pages.
        let picture = Image::noise(SIZE, 1);
        rig.write(
            "/root/pixels",
            Format::Xrgb8888.encode(&picture, fbdev.pitch),
        );
        let script = "import mmap, os
pixels = open('pixels', 'rb').read()
mmap.mmap(os.open('/dev/oled/fb', os.O_RDWR), len(pixels))[:] = pixels
os._exit(0)";
        run(rig, &format!("python3 -c \"{script}\""));
        panel.settle();
        panel.expect_image(&picture);
    });
}
