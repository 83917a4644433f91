// SPDX-License-Identifier: GPL-2.0-only

//! The power order. The emulator fails a test on any breach of it.

use harness::{supplies, Bus, Event, Image, Setup, Start, Supply, Wiring};
use std::time::Duration;

fn every_arrangement() -> Vec<Wiring> {
    let (i2c, spi) = (Bus::i2c(), Bus::spi());
    vec![
        Wiring::new("ssd1309-2.42", &i2c).switched(),
        Wiring::new("ssd1306-128x64", &spi).switched(),
        Wiring::new("kseom09101-4", &i2c).seed(7),
        Wiring::new("nb-104-0085", &i2c).supplies(supplies::LONE_VCC),
        Wiring::new("ssd1306-128x32", &spi).supplies(supplies::LONE_VBAT),
        Wiring::new("ssd1309-128x64", &spi).supplies(supplies::VDD),
        Wiring::new("ssd1307-128x39", &i2c),
    ]
}

#[test]
fn holds_in_blanking_suspend_unbinding_and_unloading() {
    Setup::new(every_arrangement()).run(|rig| {
        let panels = rig.panels();
        let expect_all_lit = || {
            for panel in &panels {
                panel.expect_image(&Image::test_card(panel.size()));
                assert_eq!(panel.chip().contrast(), 77, "{panel}");
            }
        };
        for panel in &panels {
            let fbdev = panel.fbdev();
            fbdev.set_blank(true);
            assert!(panel.is_off(), "{panel}");
            panel.set_brightness(77);
            assert!(panel.is_off(), "{panel}");
            fbdev.set_blank(false);
            fbdev.write(0, &Image::test_card(panel.size()));
        }
        expect_all_lit();

        // A client's picture, as the console would draw over the first panel on resume.
        let clients: Vec<_> = panels
            .iter()
            .map(|panel| panel.show(&Image::test_card(panel.size())))
            .collect();
        panels[0].take_history();
        rig.suspend_and_resume();
        expect_all_lit();
        let history = panels[0].take_history();
        assert!(history
            .iter()
            .any(|step| step.event == Event::Supply(Supply::Vdd, false)));
        drop(clients);

        for panel in &panels {
            panel.unbind();
            assert!(panel.is_off(), "{panel}");
            panel.bind();
            panel.exercise(0);
        }
        rig.unload_driver().unwrap();
        assert!(panels.iter().all(|panel| panel.is_off()));
    });
}

#[test]
fn follows_the_data_sheets_step_by_step() {
    Setup::new([Wiring::new("ssd1309-2.42", &Bus::i2c()).switched()]).run(|rig| {
        let panel = rig.panel(0);
        let (card, _) = panel.show(&Image::test_card(panel.size()));
        panel.take_history();
        card.set_dpms(false).unwrap();
        card.set_dpms(true).unwrap();

        let mut steps: Vec<(String, Duration)> = Vec::new();
        for step in panel.take_history() {
            let name = match step.event {
                Event::Supply(supply, on) => format!("{supply:?} {on}"),
                Event::Reset(high) => format!("RES# {high}"),
                Event::I2cWrite { bytes, .. } => match bytes[..2] {
                    [0x00, 0xae] => "off".into(),
                    [0x00, 0xaf] => "on".into(),
                    _ => "RAM".into(),
                },
                other => panic!("{other:?}"),
            };
            steps.push((name, step.time));
        }
        steps.dedup_by(|later, earlier| later.0 == earlier.0);
        let names: Vec<_> = steps.iter().map(|(name, _)| name.as_str()).collect();
        let down = ["off", "Vcc false", "RES# false", "Vdd false"];
        let up = ["Vdd true", "RES# true", "off", "RAM", "Vcc true", "on"];
        assert_eq!(names, [&down[..], &up].concat());
        for (from, to) in [(1, 3), (8, 9)] {
            assert!(steps[to].1 - steps[from].1 >= Duration::from_millis(100));
        }
    });
}

#[test]
fn probe_waits_for_a_supply_and_for_a_gpio_chip() {
    let wirings = [(); 2].map(|()| Wiring::new("ssd1309-2.42", &Bus::spi()).switched());
    Setup::new(wirings).start(Start::Unloaded).run(|rig| {
        let (first, second) = (rig.panel(0), rig.panel(1));
        first.set_supply_present(Supply::Vcc, false);
        second.set_gpios_present(false);
        rig.load_driver("");
        assert!(!first.is_bound() && !second.is_bound());

        first.set_supply_present(Supply::Vcc, true);
        second.set_gpios_present(true);
        for panel in [first, second] {
            rig.wait_until("the deferred probe", || {
                !rig.list(&panel.sysfs("graphics")).is_empty()
            });
            panel.exercise(0);
        }
    });
}
