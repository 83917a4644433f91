// SPDX-License-Identifier: GPL-2.0-only

//! Devices that go away, and users that get in each other's way.

use crate::{amount, run_without_leaks};
use harness::{Bus, CardRequest, Errno, Image, Interface, Panel, Request, Rig, Setup, Wiring};

/// Takes a panel away from a client that has a flip on the wire, and a mapped buffer.
fn vanish_under_a_client(rig: &Rig, panel: &Panel<'_>, remove: impl FnOnce()) {
    let noise = |seed| Image::noise(panel.size(), seed);
    let (card, first) = panel.show(&noise(0));
    let second = card.buffer_with(&noise(1));
    let fbdev = panel.fbdev().path();
    rig.sh(&format!("exec 3<>{fbdev}; (while echo busy >&3; do :; done; until [ -e /tmp/go ]; do sleep 0.1; done; exec 3>&-; rm /tmp/go) 2>/dev/null &"));
    card.flip(&second).unwrap();
    remove();

    assert!(panel.is_off());
    card.draw(&first, &noise(2));
    assert_eq!(card.dirty(&first, &[]), Err(Errno::NODEV));
    assert_eq!(card.flip(&first), Err(Errno::NODEV));
    assert_eq!(rig.unload_driver(), Err(Errno::AGAIN));
    assert_eq!(panel.traffic_of(|| drop(card)).messages, 0);
    rig.sh("touch /tmp/go; while [ -e /tmp/go ]; do sleep 0.1; done");
}

#[test]
fn a_client_outlives_the_device_its_overlay_and_its_bus() {
    let slow = |bus: Bus| Wiring::new("ssd1309-2.42", &bus.clock(50_000).real_time()).switched();
    let wirings = [
        slow(Bus::i2c()),
        slow(Bus::spi()),
        slow(Bus::i2c()).in_overlay(),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        for panel in &rig.panels()[..2] {
            vanish_under_a_client(rig, panel, || panel.unbind());
            panel.bind();
            vanish_under_a_client(rig, panel, || panel.set_bus_present(false));
            panel.set_bus_present(true);
            panel.exercise(0);
        }
        let panel = rig.panel(2);
        panel.add_node();
        vanish_under_a_client(rig, &panel, || rig.remove_overlay().unwrap());
    });
}

#[test]
fn a_reader_of_checksums_outlives_the_device() {
    run_without_leaks(
        Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]),
        |rig| {
            // Nothing reads the entries.
            rig.allow_log("Overflow of CRC buffer");
            let unbind = rig.panel(0).sysfs("driver/unbind");
            rig.sh(&format!(
                "exec 3</sys/kernel/debug/dri/0/crtc-0/crc/data && echo 0-003c >{unbind} &&
            ! rmmod ssd13xx_rs && exec 3<&-"
            ));
            rig.unload_driver().unwrap();
            rig.load_driver("");
            rig.panel(0).exercise(0);
        },
    );
}

#[test]
fn everything_at_once_leaves_the_right_picture() {
    let wiring = Wiring::new("ssd1306-128x32", &Bus::i2c().real_time()).switched();
    run_without_leaks(Setup::new([wiring]), |rig| {
        let panel = rig.panel(0);
        let (card, buffer) = panel.show(&Image::test_card(panel.size()));
        let (device, fbdev) = (panel.sysfs(""), panel.fbdev().name);
        let loops = [
            format!("echo $((RANDOM % 256)) >{}", panel.backlight("brightness")),
            format!("echo $((RANDOM % 2 * 4)) >/sys/class/graphics/{fbdev}/blank"),
            format!("for name in invert all_on dither reset; do echo $((RANDOM % 2)) >{device}$name; done"),
            format!("for way in left up-right off; do echo $way >{device}scroll; done"),
            "echo console $RANDOM >/dev/tty1".into(),
            "echo devices >/sys/power/pm_test; echo freeze >/sys/power/state; sleep 1".into(),
        ];
        for (index, body) in loops.iter().enumerate() {
            rig.sh(&format!("(until [ -e /tmp/stop ]; do {body}; sleep 0.05; done; touch /tmp/done{index}) 2>/dev/null &"));
        }
        for seed in 0..amount(12, 200) {
            card.update(&buffer, &Image::noise(panel.size(), seed), &[]);
            card.flip(&buffer).unwrap();
            card.next_event();
            if seed % 4 == 0 {
                card.set_dpms(false).unwrap();
                card.set_dpms(true).unwrap();
            }
        }
        rig.sh(&format!(
            "touch /tmp/stop; until [ $(ls /tmp/done* | wc -l) = {} ]; do sleep 0.2; done",
            loops.len()
        ));
        assert_ne!(rig.read("/sys/power/suspend_stats/success"), "0");

        for attribute in ["invert", "all_on", "dither"] {
            panel.set(attribute, 0);
        }
        let image = Image::test_card(panel.size());
        card.update(&buffer, &image, &[]);
        panel.expect_image(&image);
        let brightness = rig.read(&panel.backlight("brightness"));
        assert_eq!(panel.chip().contrast().to_string(), brightness);
    });
}

#[test]
fn after_shutdown_the_bus_is_left_alone_whatever_the_console_prints() {
    let on = |bus: &Bus| Wiring::new("ssd1309-2.42", bus);
    let wirings = [
        on(&Bus::i2c()),
        on(&Bus::spi()),
        on(&Bus::new(Interface::Parallel8080)),
    ];
    let setup =
        Setup::new(wirings.map(|wiring| wiring.properties("solomon,refresh-interval-ms = <300>;")));
    // With `initcall_debug`, the kernel prints a line for each device that it shuts down.
    let setup = setup.kernel_argument("initcall_debug console=tty0");
    setup.run(|rig| {
        rig.sh("while :; do echo $RANDOM >/dev/tty1; sleep 0.02; done &");
        let panels = rig.panels();
        rig.wait_until("all to light", || {
            panels.iter().all(|panel| panel.chip().lit())
        });
        panels[0].take_history();
        rig.power_off();

        assert!(panels.iter().all(Panel::is_off));
        let log = rig.kernel_log();
        let ours = log
            .iter()
            .position(|line| line.ends_with("0-003c: shutdown"))
            .unwrap();
        assert!(log.len() - ours > 3, "nothing was printed afterwards");
        let messages = panels[0].take_messages();
        let first_off = messages
            .iter()
            .position(|(_, bytes)| bytes[..2] == [0x00, 0xae]);
        assert_eq!(first_off, Some(messages.len() - 1));
    });
}

#[test]
fn eight_panels_share_two_buses_and_a_supply() {
    let (i2c, spi) = (Bus::i2c(), Bus::spi());
    let wirings = [
        Wiring::new("ssd1309-2.42", &i2c).supplies(harness::supplies::VDD),
        Wiring::new("sh1106-128x64", &i2c).sharing_supplies_of(0),
        Wiring::new("kseom09101-4", &i2c),
        Wiring::new("x140-ch1120", &i2c).switched(),
        Wiring::new("ssd1322-256x64", &spi),
        Wiring::new("ssd1331-96x64", &spi).switched(),
        Wiring::new("sh1107-64x128", &spi),
        Wiring::new("ssd1327-96x96", &spi),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        let panels = rig.panels();
        let noise =
            |index: usize, round: u64| Image::noise(panels[index].size(), 8 * round + index as u64);
        let clients: Vec<_> = (0..8)
            .map(|index| panels[index].show(&noise(index, 0)))
            .collect();
        for round in 1..4 {
            let draw = |index: usize| {
                clients[index]
                    .0
                    .request(clients[index].1.drawing(&noise(index, round)))
            };
            let dirty = |index: usize| {
                let (card, buffer) = &clients[index];
                card.request(CardRequest::Dirty {
                    buffer: buffer.id,
                    clips: Vec::new(),
                })
            };
            let requests: Vec<Request> = (0..8).map(draw).chain((0..8).map(dirty)).collect();
            rig.call_all(&requests).unwrap();
            (0..8).for_each(|index| panels[index].expect_image(&noise(index, round)));
        }

        clients[0].0.set_dpms(false).unwrap();
        assert!(!panels[0].chip().lit());
        panels[1].expect_image(&noise(1, 3));
        clients[1].0.set_dpms(false).unwrap();
        assert!(panels[0].is_off() && panels[1].is_off());
        for index in 0..2 {
            clients[index].0.set_dpms(true).unwrap();
            panels[index].expect_image(&noise(index, 3));
        }
    });
}
