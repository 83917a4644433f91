// SPDX-License-Identifier: GPL-2.0-only

//! The panel among Debian's systemd, udev, logind and desktops, with vkms in the place of HDMI.
//!
//! Booting systemd is dear, and some checks span a reboot, so a test holds many.

use crate::console::{console_owner, expect_picture_to_stay, load_vkms};
use crate::debian::{as_user, boot_without_udev, mono, run, SIZE};
use crate::fonts::Font;
use crate::page::{program, recipe};
use crate::systemd::{wait_for, Systemd};
use harness::{Bus, Image, Rig, Setup, Wiring};
use std::time::Duration;

const MODULE: &str = "ssd1306-128x64";
const BACKLIGHT_UNIT: &str = "systemd-backlight@backlight:0-003c.service";

/// A vendor's daemon, which notes the bus that it got, and lights eight rows of two columns.
const VENDOR_UNIT: &str = "[Unit]
Description=A case's daemon
[Service]
Type=oneshot
RemainAfterExit=yes
User=pi
SupplementaryGroups=i2c
ExecStart=/bin/busybox sh -c 'stat -Lc %%T /dev/i2c-0 >/root/bus'
ExecStart=-/usr/sbin/i2ctransfer -y 0 w7@0x3c 0 0xa1 0xc8 0xb0 0x00 0x10 0xaf w3 0x40 0xff 0xff
[Install]
WantedBy=board.target
";

#[test]
#[ignore = "slow; tests/suites/slow/desktop runs it"]
fn the_desktop_the_console_and_systemd_leave_the_panel_to_its_program() {
    let setup = Setup::new([Wiring::new(MODULE, &Bus::i2c())]);
    let archives = ["python", "command", "console", "desktop"];
    boot_without_udev(setup, &archives, |rig| {
        let panel = rig.panel(0);
        rig.sh(
            "mkdir -p /boot /etc/systemd/system; echo user_overlays >/boot/boot.scr
            : >/boot/armbianEnv.txt; insmod /modules/i2c-dev.ko",
        );
        rig.write("/etc/systemd/system/argoneond.service", VENDOR_UNIT);

        load_vkms(rig);
        assert_eq!(console_owner(rig), "ssd13xx_rs");
        let systemd = Systemd::boot(rig);
        systemd.settle();
        the_other_screen_has_console_and_desktop(rig, &systemd, "card1");
        the_group_sets_what_is_the_drivers(rig);
        the_status_drifts_until_it_is_disabled(rig, &systemd);
        a_service_is_moved_to_the_proxy(rig, &systemd);
        the_proxy_has_the_access_of_the_real_bus(rig, &systemd);
        systemd.shut_down();

        panel.unbind();
        rig.sh("rm /root/bus; rmmod vkms");
        load_vkms(rig);
        let systemd = boot_with_a_slow_probe(rig);
        expect_vendors_picture(rig);
        assert_eq!(panel.chip().contrast(), 3);
        the_other_screen_has_console_and_desktop(rig, &systemd, "card0");
        without_the_driver_the_service_has_the_real_bus(rig, &systemd);
        the_console_is_asked_for(rig, &systemd);
        the_panel_is_handed_back(&systemd);
    });
}

#[test]
#[ignore = "slow; tests/suites/slow/desktop runs it"]
fn xorg_and_mutter_take_the_panel_only_once_it_is_handed_back() {
    let archives = ["python", "command", "console", "desktop", "mutter", "xorg"];
    boot_without_udev(mono(), &archives, |rig| {
        rig.sh("/usr/lib/*/glib-2.0/glib-compile-schemas /usr/share/glib-2.0/schemas");
        // The panel is card0, which a desktop would prefer.
        load_vkms(rig);
        let systemd = Systemd::boot(rig);
        systemd.settle();
        for (seed, desktop) in (1..).zip(["Xorg", "mutter"]) {
            assert_eq!(start_desktop(rig, &systemd, desktop), "card1");
            expect_picture_to_stay(rig, seed);
            stop_desktop(rig, desktop);
        }

        the_panel_is_handed_back(&systemd);
        // mutter heeds any tag that a card has had since booting.
        systemd.shut_down();
        let systemd = Systemd::boot(rig);
        systemd.settle();
        for desktop in ["Xorg", "mutter"] {
            assert!(start_desktop(rig, &systemd, desktop).contains("card0"));
            stop_desktop(rig, desktop);
        }
    });
}

/// Waits until it shows something, and gives the cards that it has open.
fn start_desktop(rig: &Rig, systemd: &Systemd<'_>, name: &str) -> String {
    systemd.run(&format!("systemctl start {name}"));
    let shows = format!("grep -q 'allocated by = {name}' /sys/kernel/debug/dri/*/state");
    wait_for(rig, &shows);
    let cards = format!("ls -l /proc/$(pidof {name})/fd | grep -o 'card[0-9]' | sort -u");
    rig.sh(&cards).trim().into()
}

fn stop_desktop(rig: &Rig, name: &str) {
    rig.sh(&format!("killall {name}"));
    wait_for(rig, &format!("! pidof {name}"));
}

fn the_other_screen_has_console_and_desktop(rig: &Rig, systemd: &Systemd<'_>, card: &str) {
    assert_eq!(console_owner(rig), "vkms");
    assert_eq!(rig.list("/run/systemd/seats"), ["seat0"]);
    assert_eq!(start_desktop(rig, systemd, "labwc"), card);
    expect_picture_to_stay(rig, 1);

    // What a brightness key leads to.
    let session = rig.sh("grep -l SEAT=seat0 /run/systemd/sessions/*[0-9] | sed 's|.*/||'");
    let refusal = systemd.run(&format!(
        "! XDG_SESSION_ID={0} busctl call org.freedesktop.login1 \
            /org/freedesktop/login1/session/{0} org.freedesktop.login1.Session \
            SetBrightness ssu backlight 0-003c 99",
        session.trim()
    ));
    assert!(
        refusal.contains("does not belong to your seat"),
        "{refusal}"
    );
    stop_desktop(rig, "labwc");
}

fn the_group_sets_what_is_the_drivers(rig: &Rig) {
    let panel = rig.panel(0);
    let (brightness, invert) = (panel.backlight("brightness"), panel.sysfs("invert"));
    run(
        rig,
        &as_user(&format!("echo 200 >{brightness}; echo 1 >{invert}")),
    );
    rig.wait_until("the settings", || {
        panel.chip().contrast() == 200 && panel.chip().inverted()
    });
    panel.set("invert", 0);
    let for_root = "find . -maxdepth 1 -type f -perm -u+w ! -perm -g+w | sort";
    let kept = rig.sh(&format!("cd {}; {for_root}", panel.sysfs("")));
    assert_eq!(kept, "./i2c_proxy\n./uevent\n");
}

fn the_status_drifts_until_it_is_disabled(rig: &Rig, systemd: &Systemd<'_>) {
    let [_, enable] = recipe("Text and pictures");
    let (panel, fbdev) = (rig.panel(0), rig.panel(0).fbdev());
    let blank = Image::filled(SIZE, 0);
    fbdev.write(0, &blank);
    panel.expect_image(&blank);
    systemd.run(&as_user(&enable));
    let top_row = || {
        panel
            .chip()
            .glass()
            .to_ascii()
            .lines()
            .position(|row| row.contains('#'))
    };
    rig.wait_until("the status", || top_row().is_some());
    let first = top_row();
    rig.wait_until("it to move", || top_row() != first);
    systemd.run("systemctl disable --now ssd13xx-status; rm -r /run/ssd13xx_rs/console");
    panel.expect_image(&blank);
}

fn add(systemd: &Systemd<'_>, options: &str) -> String {
    systemd.run(&format!("ssd13xx add {MODULE} --i2c testbus0 {options}"))
}

fn expect_vendors_picture(rig: &Rig) {
    let lit = |x, y| Image::WHITE * u32::from(x < 2 && y < 8);
    rig.panel(0).expect_image(&Image::from_fn(SIZE, lit));
    assert_eq!(rig.read("/root/bus"), "1");
}

fn a_service_is_moved_to_the_proxy(rig: &Rig, systemd: &Systemd<'_>) {
    let [_, line, _] = program("Unmodified, on I2C");
    let (_, option) = line.split_once(MODULE).unwrap();
    systemd.run("systemctl enable --now argoneond");
    assert_eq!(rig.read("/root/bus"), "0");
    let said = add(systemd, &format!("--brightness 3 {option}"));
    assert!(said.contains("was restarted on the proxy"), "{said}");
    expect_vendors_picture(rig);
}

fn the_proxy_has_the_access_of_the_real_bus(rig: &Rig, systemd: &Systemd<'_>) {
    let access = || rig.sh("stat -Lc '%U %G %a' /dev/oled/0-003c/i2c");
    assert_eq!(access(), "root i2c 660\n");
    let rules = r#"SUBSYSTEM=="i2c-dev", MODE="0666", TAG+="uaccess"
        KERNEL=="i2c-0", GROUP="tty", MODE="0640", TAG-="uaccess""#;
    rig.sh("mkdir -p /run/udev/rules.d");
    rig.write("/run/udev/rules.d/61-own.rules", format!("{rules}\n"));
    systemd.run("udevadm control --reload; udevadm trigger --settle -s i2c-dev");
    assert_eq!(access(), "root tty 640\n");
    assert!(!rig.read("/run/udev/data/c89:1").contains("Q:uaccess"));
}

/// udev is busy, as if loading the bus's module, until the service's helper waits for it. Even
/// then the panel is not found at once.
fn boot_with_a_slow_probe(rig: &Rig) -> Systemd<'_> {
    let rule = "/etc/udev/rules.d/10-slow.rules";
    rig.sh("mkfifo /root/gate");
    let wait = r#"SUBSYSTEM=="i2c", KERNEL=="i2c-0", RUN+="/bin/busybox cat /root/gate""#;
    rig.write(rule, format!("{wait}\n"));
    let systemd = Systemd::boot(rig);
    wait_for(rig, "ps | grep -q 'udevadm settl[e]'");
    rig.sh(&format!("rm {rule}; echo >/root/gate"));
    wait_for(rig, "! ps | grep -q 'udevadm settl[e]'");
    rig.sleep(Duration::from_secs(8));
    rig.panel(0).bind();
    systemd.settle();
    systemd
}

fn without_the_driver_the_service_has_the_real_bus(rig: &Rig, systemd: &Systemd<'_>) {
    let panel = rig.panel(0);
    // The user's own contrast is the one to come back.
    panel.set_brightness(77);
    systemd.run(&format!("systemctl stop {BACKLIGHT_UNIT}"));
    rig.unload_driver().unwrap();
    systemd.run("systemctl restart argoneond; systemctl reset-failed");
    assert_eq!(rig.read("/root/bus"), "0");
    panel.take_violations();
    rig.load_driver("");
    systemd.settle();
    assert_eq!(rig.read(&panel.backlight("brightness")), "77");
}

fn the_console_is_asked_for(rig: &Rig, systemd: &Systemd<'_>) {
    add(systemd, "--console");
    assert!(rig
        .list("/etc/systemd/system/argoneond.service.d")
        .is_empty());
    assert!(rig.list("/var/lib/systemd/backlight").is_empty());
    let font = Font::named("Lat15-Terminus12x6");
    font.expect_on_console(rig, (21, 5));

    // As at boot, the system's font comes after udev's work.
    systemd.run("udevadm trigger --settle --action=add -s graphics");
    let wanted_by = systemd.run("systemctl show -p WantedBy ssd13xx-console");
    assert!(wanted_by.contains("graphics-fb"), "{wanted_by}");
    systemd.run("systemctl restart console-setup ssd13xx-console");
    font.expect_on_console(rig, (21, 5));
    rig.sh("chvt 2");
    assert_eq!(console_owner(rig), "vkms");
}

fn the_panel_is_handed_back(systemd: &Systemd<'_>) {
    let [hand_back] = recipe("Desktops");
    let query = || systemd.run("udevadm info --query=property /dev/oled/card");
    let before = query();
    assert!(before.contains("ID_SEAT=seat-oled\n"), "{before}");
    systemd.run(&as_user(&hand_back));
    systemd.run("udevadm control --reload; udevadm trigger --settle -s drm");
    let properties = query();
    assert!(!properties.contains("ID_SEAT"), "{properties}");
    assert!(properties.contains("master-of-seat"), "{properties}");
}
