// SPDX-License-Identifier: GPL-2.0-only

//! Modules that fail in ways which no bus reports, or that answer late or never.

use harness::{
    reference_picture, supplies, Area, Bus, CardRequest, Depth, Event, Fault, Flaws, Image, Panel,
    Request, Setup, Start, Wiring,
};
use std::time::Duration;

const SIZE: (usize, usize) = (128, 64);
const SECOND: Duration = Duration::from_secs(1);

fn shows(panel: &Panel<'_>, image: &Image) -> bool {
    panel.chip().lit() && panel.chip().glass() == reference_picture(image, Depth::Mono)
}

#[test]
fn silent_damage_is_gone_within_20_s_while_the_picture_changes() {
    let foreign = Event::ForeignWrite {
        dc: true,
        bytes: vec![0xa5; 999],
    };
    let i2c = || Wiring::new("ssd1306-128x64", &Bus::i2c());
    let cases = [
        (Wiring::new("sh1106-128x64", &Bus::i2c()), Event::BrownOut),
        (i2c(), foreign),
        (
            Wiring::new("ssd1309-2.42", &Bus::spi()),
            Event::LoseByteAfter(12),
        ),
        (i2c().properties("solomon,no-heal;"), Event::BrownOut),
        (i2c(), Event::BrownOut),
    ];
    let setup = Setup::new(cases.iter().map(|(wiring, _)| wiring.clone()));
    setup.run(|rig| {
        let panels = rig.panels();
        let [healing @ .., unhealing, idle] = &panels[..] else {
            unreachable!()
        };
        assert_eq!([unhealing.get("heal"), idle.get("heal")], ["0", "1"]);
        let background = Image::test_card(SIZE);
        let clients: Vec<_> = panels.iter().map(|panel| panel.show(&background)).collect();
        // What the first frame draws is not drawn again.
        let background = background.patched(Area::new(0, 40, 64, 16), &Image::noise(SIZE, 99));
        for ((panel, (_, fault)), (card, buffer)) in panels.iter().zip(&cases).zip(&clients[..4]) {
            // On a busy host, the cure might be due before the damage is seen.
            let heal = panel.get("heal");
            panel.set("heal", 0);
            panel.inject(fault.clone());
            let frames = panel.counter("frames");
            card.update(buffer, &background, &[]);
            rig.wait_until("the frame", || panel.counter("frames") > frames);
            panel.set("heal", heal);
            assert!(!shows(panel, &background), "{panel}");
        }
        idle.inject(cases[4].1.clone());
        idle.take_history();

        // Two changes a second for 19.5 s.
        let image = |seed| background.patched(Area::new(96, 8, 16, 8), &Image::noise(SIZE, seed));
        let mut requests = Vec::new();
        for seed in 0..39 {
            requests.push(Request::Sleep(SECOND / 2));
            for (card, buffer) in &clients[..4] {
                let (id, clips) = (buffer.id, Vec::new());
                let steps = [
                    buffer.drawing(&image(seed)),
                    CardRequest::Dirty { buffer: id, clips },
                ];
                requests.extend(steps.map(|step| card.request(step)));
            }
        }
        rig.call_all(&requests).unwrap();
        healing
            .iter()
            .for_each(|panel| panel.expect_image(&image(38)));
        assert!(!unhealing.chip().lit());
        assert_eq!(idle.take_messages(), []);
    });
}

#[test]
fn a_module_that_resets_itself_for_2_s_lights_each_time() {
    let flaws = Flaws {
        reset_hold_ns: 2_000_000_000,
        ..Flaws::default()
    };
    let slow = |bus| {
        Wiring::new("sh1106-128x64", &bus)
            .supplies(supplies::VDD)
            .without_reset()
            .flaws(flaws)
    };
    let wirings = [
        slow(Bus::i2c()),
        slow(Bus::spi()),
        Wiring::new("ssd1306-128x64", &Bus::i2c()),
    ];
    // The guest's time then stands still while a busy host has stopped it.
    let setup = Setup::new(wirings).counted_clock();
    setup.start(Start::Unbound).run(|rig| {
        let (on_i2c, on_spi, late) = (rig.panel(0), rig.panel(1), rig.panel(2));
        late.set_fault(Fault::DEAD);
        let start = rig.now();
        assert!(!on_i2c.probe() && !late.probe());
        assert!(rig.now() - start < SECOND);
        let message = rig.expect_log("no panel answers at this address");
        assert!(message.ends_with("; trying for 15 s more"), "{message}");
        on_spi.bind();
        rig.wait_until("the second try", || {
            on_i2c.is_bound() && !rig.list(&on_i2c.sysfs("backlight")).is_empty()
        });
        assert!(rig.list(&late.sysfs("drm")).is_empty());
        late.set_fault(Fault::NONE);

        let image = Image::test_card(SIZE);
        let clients = [on_i2c.show(&image), on_spi.show(&image)];
        let expect_both = || [&on_i2c, &on_spi].map(|panel| panel.expect_image(&image));
        for on in [false, true] {
            clients
                .iter()
                .for_each(|(card, _)| card.set_dpms(on).unwrap());
        }
        expect_both();
        rig.suspend_and_resume();
        expect_both();
        late.exercise(0);
    });
}

#[test]
fn a_mute_module_a_clone_and_the_wisevision_each_have_a_property() {
    let mute = |bus| {
        let flaws = Flaws {
            never_acknowledges: true,
            ..Flaws::default()
        };
        Wiring::new("ssd1309-128x64", &bus)
            .flaws(flaws)
            .properties("solomon,no-acknowledge;")
    };
    let clone = Wiring::new("ssd1306-128x32", &Bus::smbus()).flaws(Flaws::CLONE);
    let wirings = [
        mute(Bus::i2c().ignoring_nak()),
        clone.properties("solomon,plain-writes; solomon,double-buffer;"),
        mute(Bus::i2c()),
        Wiring::new("x140-ch1120", &Bus::spi()),
        Wiring::new("x140-ssd1320", &Bus::spi()),
    ];
    Setup::new(wirings).run(|rig| {
        rig.panel(0).exercise(2);
        rig.expect_log("solomon,double-buffer is ignored, as solomon,plain-writes");
        rig.panel(1).exercise(4);
        rig.expect_log("use i2c-gpio on the same pins");
        rig.allow_log("failed with error -95");
        assert!(!rig.panel(2).is_bound());
        for wisevision in &rig.panels()[3..] {
            assert_eq!(wisevision.get("refresh_interval_ms"), "60000");
        }
    });
}
