// SPDX-License-Identifier: GPL-2.0-only

//! The kernel's console: in small fonts, beside another display, and kept off the panel.

use crate::debian::{as_user, boot, mono, run, SIZE};
use crate::fonts::Font;
use crate::page::recipe;
use harness::{Format, Image, Rig};
use std::time::Duration;

/// Stands for HDMI. Our driver has brought the helpers of DRM.
pub fn load_vkms(rig: &Rig) {
    rig.allow_log("faux_driver vkms: [drm] [PLANE:");
    rig.sh("cd /modules; [ -e /sys/module/configfs ] || insmod configfs.ko; insmod vkms.ko");
}

/// The name of the driver whose framebuffer changes when the console in front prints.
pub fn console_owner(rig: &Rig) -> String {
    let script = "cd /sys/class/graphics; sum() { head -c 40000 /dev/$1 | md5sum; }
        for fb in fb[0-9]; do
            printf '\\033[H\\033[J' >/dev/tty0; before=$(sum $fb); printf text >/dev/tty0
            [ \"$(sum $fb)\" = \"$before\" ] || cat $fb/name
        done";
    rig.sh(script).trim().trim_end_matches("drmfb").into()
}

/// Has a user write a picture, which the console must then leave alone.
pub fn expect_picture_to_stay(rig: &Rig, seed: u64) {
    let (panel, picture) = (rig.panel(0), Image::noise(SIZE, seed));
    let pixels = Format::Xrgb8888.encode(&picture, panel.fbdev().pitch);
    rig.write("/root/pixels", pixels);
    run(rig, &as_user("dd if=pixels of=/dev/oled/fb bs=32K"));
    panel.expect_image(&picture);
    let traffic = panel.traffic_of(|| {
        rig.write("/dev/tty1", "text\n");
        // The cursor blinks five times a second.
        rig.sleep(Duration::from_secs(1));
    });
    assert_eq!(traffic.messages, 0);
    panel.expect_image(&picture);
}

#[test]
fn the_console_has_eight_rows_in_the_kernels_small_font() {
    let [_, _, argument] = recipe("The console");
    let setup = mono().kernel_argument(&argument);
    setup.run(|rig| Font::kernel_6x8().expect_on_console(rig, (21, 8)));
}

#[test]
fn the_console_comes_and_goes_and_returns_on_a_later_screen() {
    let [off, on, _] = recipe("The console");
    let [find] = recipe("Finding the panel");
    boot(mono(), &["python", "command", "console"], |rig| {
        assert_eq!(console_owner(rig), "ssd13xx_rs");
        run(rig, &as_user(&on));
        Font::named("Lat15-Terminus12x6").expect_on_console(rig, (21, 5));

        rig.write("/dev/tty1", "\x1b[?25h");
        run(rig, &as_user(&off));
        rig.panel(0).expect_image(&Image::filled(SIZE, 0));
        expect_picture_to_stay(rig, 1);

        load_vkms(rig);
        rig.sh("/usr/bin/udevadm settle");
        assert_eq!(console_owner(rig), "vkms");
        expect_picture_to_stay(rig, 2);
        assert_eq!(run(rig, &as_user(&find)), "/dev/dri/card0\n/dev/fb0");
    });
}
