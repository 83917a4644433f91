// SPDX-License-Identifier: GPL-2.0-only

//! Supplies that the driver does not own, and buses that fail on the way down.

use emulator::Kind;
use harness::{
    supplies, Bus, Event, Fault, Image, Interface, Panel, Rail, Rig, Setup, Start,
    Supply::{self, *},
    Wiring,
};
use std::time::Duration;

const FAILED: &str = Fault::MESSAGES[0];
const THREE_MESSAGES: Fault = Fault::cut(0, 0).times(3);

/// How a board provides VDD and VCC.
#[derive(Clone, Copy, Debug)]
struct Mix([Rail; 2]);

impl Mix {
    fn all() -> Vec<Self> {
        Rail::ALL
            .iter()
            .flat_map(|&vdd| Rail::ALL.map(|vcc| Self([vdd, vcc])))
            .collect()
    }

    fn rails(self) -> impl Iterator<Item = (Supply, Rail)> {
        [Vdd, Vcc]
            .into_iter()
            .zip(self.0)
            .filter(|(_, rail)| *rail != Rail::Absent)
    }

    fn wiring(self) -> Wiring {
        let supplies = match self.0.map(|rail| rail != Rail::Absent) {
            [false, true] => supplies::LONE_VCC,
            [vdd, vcc] => supplies::switched(vdd, vcc, false),
        };
        let wiring = Wiring::new("ssd1309-128x64", &Bus::i2c()).supplies(supplies);
        self.rails()
            .fold(wiring, |wiring, (supply, rail)| match rail {
                Rail::Shared | Rail::BootOn => wiring.boot_on(supply),
                Rail::AlwaysOn => wiring.always_on(supply),
                _ => wiring,
            })
    }

    /// The display is off, and so is each supply that nothing else needs.
    fn is_down(self, panel: &Panel) -> bool {
        let [vdd, vcc] = self.0.map(Rail::has_other_user);
        let stays_on = |supply| vcc || (vdd && supply == Vdd);
        let chip = panel.chip();
        !chip.display_on()
            && self
                .rails()
                .all(|(supply, _)| chip.supply_on(supply) == stays_on(supply))
    }
}

/// How long a supply was off for, each time since the history was last taken.
fn rests(panel: &Panel, supply: Supply) -> Vec<Duration> {
    let mut edges = panel.take_history();
    edges.retain(|step| matches!(step.event, Event::Supply(which, _) if which == supply));
    let rests = edges
        .windows(2)
        .filter(|pair| pair[1].event == Event::Supply(supply, true));
    rests.map(|pair| pair[1].time - pair[0].time).collect()
}

/// Writes an attribute of every panel at once, as each write waits for its panel.
fn set_all(rig: &Rig, attribute: &str, value: u32) {
    rig.sh(&format!(
        "for file in /sys/bus/i2c/devices/*/{attribute}; do echo {value} >$file & done; wait"
    ));
}

fn try_every_mix(wire: impl Fn(Wiring) -> Wiring) {
    let mixes = Mix::all();
    let setup = Setup::new(mixes.iter().map(|mix| wire(mix.wiring()))).start(Start::Unbound);
    // Or the kernel would cut the supplies of the last panels before they are bound.
    setup.kernel_argument("regulator_ignore_unused").run(|rig| {
        rig.allow_log(FAILED);
        rig.allow_log("Not disabling unused regulators");
        let panels = rig.panels();
        let each = || mixes.iter().zip(&panels);
        let image = Image::test_card((128, 64));
        let mut clients = Vec::new();
        for (mix, panel) in each() {
            for (supply, _) in mix.rails().filter(|(_, rail)| *rail == Rail::Shared) {
                panel.set_supply_neighbour(supply, true);
            }
            panel.bind();
            clients.push(panel.show(&image));
        }
        let set_faults = |fault| panels.iter().for_each(|panel| panel.set_fault(fault));
        let expect_all_lit = || panels.iter().for_each(|panel| panel.expect_image(&image));

        for fault in [Fault::NONE, THREE_MESSAGES, Fault::DEAD] {
            set_faults(fault);
            let errors: Vec<_> = panels.iter().map(|panel| panel.counter("errors")).collect();
            set_all(rig, "off_after_sec", 1);
            for (panel, before) in panels.iter().zip(errors).filter(|_| fault.count != 0) {
                rig.wait_until("the fault", || panel.counter("errors") >= before + 3);
            }
            set_faults(Fault::NONE);
            for (mix, panel) in each() {
                rig.wait_until(&format!("{mix:?} to go down after {fault:?}"), || {
                    mix.is_down(panel)
                });
            }
            set_all(rig, "off_after_sec", 0);
            expect_all_lit();
        }
        set_all(rig, "reset", 1);
        expect_all_lit();

        set_faults(THREE_MESSAGES);
        rig.power_off();
        for (mix, panel) in each() {
            assert!(mix.is_down(panel), "{mix:?} after power-off");
            let rests = rests(panel, mix.rails().next().map_or(Vdd, |(logic, _)| logic));
            assert!(
                rests.iter().all(|rest| *rest >= Duration::from_millis(100)),
                "{mix:?}: {rests:?}"
            );
        }
        // The guest has gone, so there is nothing to close.
        std::mem::forget(clients);
    });
}

#[test]
fn every_mix_with_a_reset_line() {
    try_every_mix(|wiring| wiring);
}

#[test]
fn every_mix_without_a_reset_line() {
    try_every_mix(Wiring::without_reset);
}

#[test]
fn blanking_suspend_and_unbinding_do_what_can_be_done() {
    let ssd1309 = || Wiring::new("ssd1309-128x64", &Bus::i2c());
    let wirings = [
        ssd1309()
            .supplies(supplies::LONE_VCC)
            .always_on(Vcc)
            .without_reset(),
        ssd1309().switched().always_on(Vcc),
        Wiring::new("ssd1307-128x39", &Bus::i2c()).without_reset(),
    ];
    Setup::new(wirings).run(|rig| {
        let (deaf, image) = (rig.panel(0), Image::test_card((128, 64)));
        let (card, _) = deaf.show(&image);
        deaf.set_fault(THREE_MESSAGES);
        card.set_dpms(false).unwrap();
        rig.expect_log(&format!("0-003c: {FAILED}"));
        rig.expect_log("0-003c: recovered after");
        rig.now();
        assert!(!deaf.chip().display_on());

        // What a suspend could not switch off is tried again after it.
        card.set_dpms(true).unwrap();
        deaf.set_fault(Fault::DEAD);
        card.set_dpms(false).unwrap();
        rig.suspend_and_resume();
        rig.expect_log("the panel may stay lit");
        deaf.set_fault(Fault::NONE);
        rig.wait_until("the panel to go dark", || !deaf.chip().display_on());

        let fed = rig.panel(1);
        fed.fbdev().set_blank(true);
        assert!(fed.chip().supply_on(Vdd) && fed.take_violations().is_empty());
        // A driver that has gone cannot hold a regulator.
        fed.unbind();
        rig.expect_log(
            "1-003c: vdd-supply went off under a live vcc-supply; make it regulator-always-on",
        );
        let kinds: Vec<_> = fed.take_violations().iter().map(|one| one.kind).collect();
        assert_eq!(kinds, [Kind::VddOffBeforePanelSupply]);

        let clocked = rig.panel(2);
        clocked.exercise(0);
        clocked.set_fault(Fault::DEAD);
        rig.allow_log(&format!("2-003c: {FAILED}"));
        clocked.unbind();
        assert!(!clocked.chip().pwm_on() && !clocked.chip().lit());
    });
}

#[test]
fn a_parallel_bus_is_low_while_vdd_is_off() {
    let on = |interface| Wiring::new("ssd1306-96x16", &Bus::new(interface)).switched();
    let wirings = [
        on(Interface::Parallel8080),
        on(Interface::Parallel6800),
        on(Interface::Parallel8080)
            .without_optional_lines()
            .without_reset(),
    ];
    Setup::new(wirings).run(|rig| {
        for (index, panel) in rig.panels().iter().enumerate() {
            let image = Image::test_card(panel.size());
            let (card, _) = panel.show(&image);
            card.set_dpms(false).unwrap();
            let lines = panel
                .take_history()
                .into_iter()
                .rev()
                .find_map(|step| match step.event {
                    Event::Parallel(lines) => Some(lines),
                    _ => None,
                });
            let lines = lines.unwrap();
            let is_tied_high = index == 2;
            assert_eq!(
                (
                    lines.cs,
                    lines.dc,
                    lines.wr_or_e,
                    lines.rd_or_rw,
                    lines.data
                ),
                (false, false, false, is_tied_high, 0)
            );
            card.set_dpms(true).unwrap();
            panel.expect_image(&image);
        }
    });
}

#[test]
fn a_dead_spi_bus_logs_little_and_is_right_soon_after_its_return() {
    Setup::new([Wiring::new("ssd1322-256x64", &Bus::spi().real_time()).switched()]).run(|rig| {
        for text in Fault::MESSAGES {
            rig.allow_log(text);
        }
        let panel = rig.panel(0);
        let images = [0, 1].map(|seed| Image::noise(panel.size(), seed));
        let (card, buffer) = panel.show(&images[0]);
        card.draw(&buffer, &images[1]);
        let (before, start) = (rig.kernel_log().len(), rig.now());
        panel.set_fault(Fault::DEAD);
        while rig.now() - start < Duration::from_secs(5) {
            card.dirty(&buffer, &[]).unwrap();
            rig.sleep(Duration::from_millis(50));
        }
        // The worst time to come back is just after a try.
        let errors = panel.counter("errors");
        rig.wait_until("a try", || panel.counter("errors") > errors);
        panel.set_fault(Fault::NONE);
        let back = rig.now();
        panel.expect_image(&images[1]);

        let (done, _) = *panel.take_messages().last().unwrap();
        assert!(done.saturating_sub(back) < Duration::from_secs(2));
        let lines = rig.kernel_log().len() - before;
        println!(
            "{lines} lines in {:?}; right after {:?}",
            back - start,
            done - back
        );
        assert!(
            (10.0..12.0 * (back - start).as_secs_f64()).contains(&(lines as f64)),
            "{lines} lines"
        );
    });
}
