// SPDX-License-Identifier: GPL-2.0-only

//! Buses, panels and supplies that fail.

use crate::{amount, run_without_leaks};
use harness::{
    Area, Bus, Event, Fault, Image, Interface, Panel, Rig, Setup, Start, Supply, Wiring,
};
use std::time::Duration;

const FAILED: &str = Fault::MESSAGES[0];

/// Runs `action` once for each of its messages and for each place to cut that message.
fn sweep(panel: &Panel<'_>, prepare: impl Fn(), action: impl Fn()) {
    prepare();
    panel.settle();
    panel.take_history();
    action();
    panel.settle();
    let messages = panel.take_messages();
    assert!(!messages.is_empty());

    for (skip, (_, bytes)) in (0..).zip(messages) {
        let length = bytes.len() as u32;
        // Long messages are pixels, where one place is like another.
        let is_worth_a_try =
            |keep: &u32| amount(false, length < 64) || [0, 2, length / 2 + 1].contains(keep);
        for keep in (0..length).filter(is_worth_a_try) {
            prepare();
            let errors = panel.counter("errors");
            panel.set_fault(Fault::cut(skip, keep));
            action();
            assert!(
                panel.counter("errors") > errors,
                "{panel}: message {skip} was not cut at {keep}"
            );
        }
    }
}

#[test]
fn a_cut_in_any_message_heals_by_itself() {
    let wirings = [
        Wiring::new("kseom09101-4", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::spi()).switched(),
        Wiring::new("ssd1306-96x16", &Bus::new(Interface::Spi3)),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        for text in Fault::MESSAGES {
            rig.allow_log(text);
        }
        for panel in rig.panels() {
            let image = Image::test_card(panel.size());
            let (card, buffer) = panel.show(&image);
            let light = || {
                card.set_dpms(true).unwrap();
                panel.expect_image(&image);
            };
            let darken = || {
                card.set_dpms(false).unwrap();
                panel.expect_off();
            };
            sweep(&panel, darken, light);
            sweep(&panel, light, darken);

            let areas = [Area::new(5, 1, 9, 3), Area::new(60, 9, 20, 7)];
            let changed = areas.iter().fold(image.clone(), |image, area| {
                image.patched(*area, &Image::noise(panel.size(), 1))
            });
            let present = |image: &Image| {
                card.update(&buffer, image, &areas);
                panel.expect_image(image);
            };
            let start_afresh = || {
                card.draw(&buffer, &image);
                darken();
                light();
            };
            sweep(&panel, start_afresh, || present(&changed));
        }
    });
}

/// Ends an outage of a second, and checks what the driver did about it.
fn expect_recovery(rig: &Rig, panel: &Panel<'_>, image: &Image, mend: impl FnOnce()) {
    let (errors, start) = (panel.counter("errors"), rig.now());
    rig.sleep(Duration::from_secs(1));
    let failures = panel.counter("errors") - errors;
    assert!(
        (1..=30 * (rig.now() - start).as_secs()).contains(&failures),
        "{failures} failures"
    );

    mend();
    panel.set_fault(Fault::NONE);
    let back = rig.now();
    panel.expect_image(image);
    let (done, _) = *panel.take_messages().last().unwrap();
    assert!(done.saturating_sub(back) < Duration::from_secs(2));
    rig.expect_log(&format!("{}: {FAILED}", panel.device_name()));
    rig.expect_log(&format!("{}: recovered after", panel.device_name()));
}

#[test]
fn a_dead_bus_and_an_unplugged_panel_are_waited_for() {
    let wirings = [
        Wiring::new("kseom09101-4", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::i2c()).switched(),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        for panel in rig.panels() {
            let noise = |seed| Image::noise(panel.size(), seed);
            let (card, buffer) = panel.show(&noise(0));
            panel.set_fault(Fault::DEAD);
            card.update(&buffer, &noise(1), &[]);
            expect_recovery(rig, &panel, &noise(1), || ());

            panel.set_brightness(9);
            panel.set_fault(Fault::DEAD);
            panel.inject(Event::Unplug);
            card.update(&buffer, &noise(2), &[]);
            expect_recovery(rig, &panel, &noise(2), || panel.inject(Event::Replug));
            assert_eq!(panel.chip().contrast(), 9);
        }

        // A bus that fails again and again must not flood the log.
        let panel = rig.panel(0);
        let (card, buffer) = panel.show(&Image::test_card(panel.size()));
        let (lines, start) = (rig.kernel_log().len(), rig.now());
        for seed in 0..40 {
            let image = Image::noise(panel.size(), seed);
            panel.set_fault(Fault::cut(0, 3));
            card.update(&buffer, &image, &[]);
            panel.expect_image(&image);
        }
        let windows = (rig.now() - start).as_secs() as usize / 30 + 2;
        assert!(rig.kernel_log().len() - lines <= 5 * windows);
    });
}

#[test]
fn noise_is_mended_by_the_refresh_or_by_a_reset() {
    let refreshed = Wiring::new("ssd1306-128x64", &Bus::i2c())
        .properties("solomon,refresh-interval-ms = <50>;");
    let wirings = [
        refreshed,
        Wiring::new("ssd1309-2.42", &Bus::spi()).switched(),
    ];
    run_without_leaks(Setup::new(wirings), |rig| {
        let upset = |panel: &Panel<'_>| {
            let glass = panel.chip().glass();
            while panel.chip().glass() == glass {
                panel.inject(Event::Noise);
            }
        };
        let image = Image::test_card((128, 64));
        let (refreshed, plain) = (rig.panel(0), rig.panel(1));
        let _clients = [refreshed.show(&image), plain.show(&image)];

        let resets = refreshed.chip().resets();
        for _ in 0..10 {
            upset(&refreshed);
            refreshed.expect_image(&image);
        }
        refreshed.take_history();
        rig.wait_until("a refresh", || {
            refreshed.take_messages().iter().any(|(_, bytes)| {
                assert!(
                    bytes[0] != 0 || !bytes.contains(&0xae),
                    "the display was switched off"
                );
                bytes[..] == [0x00, 0xaf]
            })
        });
        assert_eq!(refreshed.chip().resets(), resets);
        refreshed.set("refresh_interval_ms", 0);
        refreshed.settle();

        assert_eq!(plain.get("refresh_interval_ms"), "0");
        let resets = plain.chip().resets();
        upset(&plain);
        plain.set("reset", 1);
        plain.expect_image(&image);
        assert_eq!(plain.chip().resets(), resets + 1);
    });
}

#[test]
fn a_missing_panel_or_a_broken_supply_leaves_all_off_and_free() {
    let i2c = Bus::i2c();
    let wirings = [
        Wiring::new("ssd1309-2.42", &i2c).switched().not_fitted(),
        Wiring::new("ssd1309-2.42", &i2c)
            .switched()
            .sharing_reset_of(0),
    ];
    run_without_leaks(Setup::new(wirings).start(Start::Unbound), |rig| {
        rig.allow_log("failed with error");
        let (absent, panel) = (rig.panel(0), rig.panel(1));
        assert!(!absent.probe());
        let said = || {
            let log = rig.kernel_log().into_iter();
            log.filter(|line| line.contains("no panel answers at this address"))
                .collect::<Vec<_>>()
        };
        rig.expect_log("no panel answers at this address");
        rig.wait_until("the end of the search", || {
            rig.sleep(Duration::from_secs(1));
            said().len() > 1
        });
        assert!(
            said().len() == 2 && !said()[1].contains("trying"),
            "{:?}",
            said()
        );
        assert!(!absent.is_bound() && absent.is_off());

        panel.set_supply_broken(Supply::Vdd, true);
        assert!(!panel.probe() && panel.is_off());
        rig.expect_log("switching vdd-supply failed");
        panel.set_supply_broken(Supply::Vdd, false);

        panel.set_supply_broken(Supply::Vcc, true);
        rig.allow_log("failed to enable");
        panel.bind();
        rig.expect_log("switching vcc-supply failed");
        assert!(!panel.chip().display_on());
        panel.set_supply_broken(Supply::Vcc, false);
        panel.exercise(1);

        // The driver is unloaded in the middle of a search.
        panel.unbind();
        assert!(!absent.probe());
    });
}
