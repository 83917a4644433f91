// SPDX-License-Identifier: GPL-2.0-only

//! What the chips can do by themselves: inversion, all-on and scrolling.

use harness::{Bus, Image, Setup, Wiring};

#[test]
fn the_backlights_switch_keeps_the_panel_off_under_a_client() {
    Setup::new([Wiring::new("ssd1309-2.42", &Bus::spi()).switched()]).run(|rig| {
        let panel = rig.panel(0);
        let (card, buffer) = panel.show(&Image::test_card(panel.size()));
        let image = Image::noise(panel.size(), 1);
        rig.write(&panel.backlight("bl_power"), "4");
        assert!(panel.is_off());

        let traffic = panel.traffic_of(|| {
            card.draw(&buffer, &image);
            card.flip(&buffer).unwrap();
            card.next_event();
            card.set_dpms(false).unwrap();
            card.set_dpms(true).unwrap();
            panel.set_brightness(77);
        });
        assert!(traffic.messages == 0 && panel.is_off());

        rig.write(&panel.backlight("bl_power"), "0");
        panel.expect_image(&image);
        assert_eq!(panel.chip().arguments(0x81), Some(&[77][..]));
    });
}

#[test]
fn invert_and_all_on_outlast_blanking_and_suspend() {
    let names = ["ssd1306-128x64", "ssd1327-96x96", "ssd1331-96x64"];
    Setup::new(names.map(|name| Wiring::new(name, &Bus::spi()))).run(|rig| {
        for panel in rig.panels() {
            let bars = |first| {
                Image::from_fn(panel.size(), |x, y| {
                    Image::WHITE * u32::from((x / 3 + y) % 2 == first)
                })
            };
            let (card, _) = panel.show(&bars(0));
            for (attribute, expected) in [
                ("invert", bars(1)),
                ("all_on", Image::filled(panel.size(), Image::WHITE)),
            ] {
                panel.set(attribute, 1);
                panel.expect_image(&expected);
                card.set_dpms(false).unwrap();
                card.set_dpms(true).unwrap();
                panel.expect_image(&expected);
                rig.suspend_and_resume();
                panel.expect_image(&expected);
                assert_eq!(panel.get(attribute), "1");
                panel.set(attribute, 0);
                panel.expect_image(&bars(0));
            }
        }
    });
}

#[test]
fn a_scroll_costs_no_traffic_takes_frames_and_leaves_the_picture_whole() {
    let cases = [
        ("ssd1306-128x64", "up-left"),
        ("ssd1309-2.42", "right"),
        ("x140-ch1120", "left"),
        ("ssd1327-128x128", "left"),
        ("ssd1331-96x64", "down-right"),
        ("ssd1351-128x128", "right"),
    ];
    Setup::new(cases.map(|(name, _)| Wiring::new(name, &Bus::spi()))).run(|rig| {
        let panels = rig.panels();
        let picture = |index: usize| Image::noise(panels[index].size(), 1);
        let mut clients = Vec::new();
        for (index, (panel, (_, direction))) in panels.iter().zip(cases).enumerate() {
            let (card, buffer) = panel.show(&Image::test_card(panel.size()));
            let intervals = panel.get("scroll_interval_available");
            let fastest = intervals.split(' ').next().unwrap();
            panel.set("scroll_interval", fastest);
            panel.set("scroll_area", "8 16");
            panel.set("scroll", direction);
            assert_eq!(panel.chip().scroll().unwrap().rows, 8..24, "{panel}");

            let still = panel.chip().glass();
            let moving = panel.traffic_of(|| {
                rig.wait_until("the picture to move", || {
                    rig.now();
                    panel.chip().glass() != still
                })
            });
            assert_eq!(moving.messages, 0);

            card.update(&buffer, &picture(index), &[]);
            card.set_dpms(false).unwrap();
            card.set_dpms(true).unwrap();
            clients.push(card);
        }
        rig.suspend_and_resume();
        for (index, (panel, (_, direction))) in panels.iter().zip(cases).enumerate() {
            assert!(
                panel.chip().scrolling() && panel.get("scroll") == direction,
                "{panel}"
            );
            panel.set("scroll", "off");
            panel.expect_image(&picture(index));
        }
    });
}

#[test]
fn attributes_are_there_only_where_they_act() {
    let names = ["sh1106-128x64", "ssd1351-128x128"];
    Setup::new(names.map(|name| Wiring::new(name, &Bus::spi()))).run(|rig| {
        let has =
            |panel: usize, name: &str| rig.list(&rig.panel(panel).sysfs("")).contains(&name.into());
        assert!(has(0, "dither") && has(0, "threshold") && !has(0, "scroll"));
        assert!(!has(1, "dither") && !has(1, "threshold") && has(1, "scroll"));
        assert_eq!(rig.panel(1).get("scroll_available"), "off left right");
    });
}
