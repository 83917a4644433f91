// SPDX-License-Identifier: GPL-2.0-only

//! The arm64 kernel, with panels in its device tree.

use harness::{Bus, Card, Image, Rig, Setup, Start, Wiring};

#[test]
fn udev_loads_the_driver_and_names_each_panel() {
    let panels = [
        Wiring::new("ssd1306-128x32", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::spi()),
    ];
    Setup::new(panels).start(Start::Unloaded).run(|rig| {
        // Another driver's card, which must get no name and moves the panels' numbers.
        rig.sh("/usr/sbin/modprobe vgem");
        rig.sh("/usr/lib/systemd/systemd-udevd --daemon --resolve-names=never");
        rig.sh("udevadm trigger --action=add -s i2c -s spi -s drm && udevadm settle");

        let target = |link: &str| rig.sh(&format!("realpath {link}")).trim().to_owned();
        for panel in rig.panels() {
            let folder = format!("/dev/oled/{}", panel.device_name());
            assert_eq!(target(&format!("{folder}/card")), panel.card_path());
            assert_eq!(target(&format!("{folder}/fb")), panel.fbdev().path());
            let card = Card::open(rig, &format!("{folder}/card")).expect("the link opens");
            let image = Image::test_card(panel.size());
            card.show(&image);
            panel.expect_image(&image);
        }
        assert_eq!(rig.list("/dev/oled"), ["0-003c", "card", "fb", "spi1.0"]);

        // The short names pass to the panel that is left.
        let (kept, gone) = (rig.panel(0), rig.panel(1));
        gone.unbind();
        rig.sh("udevadm settle");
        assert_eq!(rig.list("/dev/oled"), ["0-003c", "card", "fb"]);
        assert_eq!(target("/dev/oled/card"), kept.card_path());
        assert_eq!(target("/dev/oled/fb"), kept.fbdev().path());

        gone.bind();
        show_by_fbdev(rig);
        assert!(rig.sh("ssd13xx-doctor").contains(crate::HEALTHY));
    });
}

fn show_by_fbdev(rig: &Rig) {
    for panel in rig.panels() {
        let (fbdev, image) = (panel.fbdev(), Image::noise(panel.size(), 1));
        fbdev.set_blank(false);
        fbdev.write(0, &image);
        panel.expect_image(&image);
    }
}
