// SPDX-License-Identifier: GPL-2.0-only

//! Every module that has a name, and every chip on each of its buses.

mod libraries;
mod vendors;

use harness::{Bus, Image, Interface, Module, Panel, Setup, Wiring};
use std::convert::identity;

/// The kernel has room for 32 framebuffer devices.
const PANELS_A_BOOT: usize = 23;

fn exercise_all(wirings: Vec<Wiring>, prepare: fn(Setup) -> Setup, exercise: fn(&Panel<'_>)) {
    assert!(!wirings.is_empty());
    for wirings in wirings.chunks(PANELS_A_BOOT) {
        prepare(Setup::new(wirings.to_vec())).run(|rig| rig.panels().iter().for_each(exercise));
    }
}

/// The first module of each chip that has this bus.
pub fn one_module_a_chip(bus: Interface) -> Vec<Module> {
    let mut modules: Vec<Module> = Vec::new();
    for module in Module::all() {
        if module.buses.contains(&bus) && modules.iter().all(|other| other.chip != module.chip) {
            modules.push(module);
        }
    }
    modules
}

fn every_chip_on(interface: Interface, bus: impl Fn(Bus) -> Bus) {
    let wire = |module: &Module| Wiring::new(&module.name, &bus(Bus::new(interface)));
    let wirings = one_module_a_chip(interface).iter().map(wire).collect();
    let prepare = match interface {
        // On a busy host's clock, logging each edge takes longer than DRM waits for a flip.
        Interface::Parallel8080 | Interface::Parallel6800 => Setup::counted_clock,
        _ => identity,
    };
    exercise_all(wirings, prepare, |panel| panel.exercise(1));
}

#[test]
fn every_module_shows_a_picture_and_partial_updates_within_its_vendors_current() {
    let wire = |module: Module| Wiring::new(&module.name, &Bus::new(module.buses[0])).switched();
    let wirings = Module::all().into_iter().map(wire).collect();
    exercise_all(wirings, identity, |panel| {
        panel.exercise(4);
        vendors::assert_gentle(panel);
    });
}

/// The remedy that docs/symptoms.md gives for a node such as the norns's.
#[test]
fn an_ssd1322_node_with_no_size_needs_two_properties_on_the_128x64_glass() {
    let node = "compatible = \"solomon,ssd1322\";";
    let bare = Wiring::with_node("ssd1322-128x64", &Bus::spi(), node);
    let remedy = "solomon,segments-per-pixel = <2>; solomon,segment-remap;";
    Setup::new([bare.clone(), bare.properties(remedy)]).run(|rig| {
        let (panel, image) = (rig.panel(0), Image::test_card((128, 64)));
        let card = panel.open_card();
        card.show(&Image::from_fn((256, 64), |x, y| image.pixel(x / 2, y)));
        panel.expect_image(&image.mirrored());
        rig.panel(1).exercise(0);
    });
}

#[test]
fn every_chip_on_i2c() {
    every_chip_on(Interface::I2c, |bus| bus);
}

#[test]
fn every_chip_on_4_wire_spi() {
    every_chip_on(Interface::Spi4, |bus| bus);
}

#[test]
fn every_chip_on_3_wire_spi_with_9_bit_words() {
    every_chip_on(Interface::Spi3, Bus::nine_bit_words);
}

#[test]
fn every_chip_on_3_wire_spi_with_8_bit_words() {
    every_chip_on(Interface::Spi3, |bus| bus);
}

#[test]
#[ignore = "slow; tests/suites/slow/parallel-buses runs it"]
fn every_chip_on_an_8080_bus() {
    every_chip_on(Interface::Parallel8080, |bus| bus);
}

#[test]
#[ignore = "slow; tests/suites/slow/parallel-buses runs it"]
fn every_chip_on_a_6800_bus() {
    every_chip_on(Interface::Parallel6800, |bus| bus);
}
