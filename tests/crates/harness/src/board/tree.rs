// SPDX-License-Identifier: GPL-2.0-only

//! A board's device tree.

use super::{line_of, supply_name, Board, Pin, Site};
use crate::{Interface, Supplies, Supply};
use std::fs;
use std::process::Command;
use tempfile::NamedTempFile;

const ACTIVE_HIGH: u32 = 0;
const ACTIVE_LOW: u32 = 1;
/// For `testbus,targets`.
const NO_LINE: u16 = u16::MAX;

/// Runs the device-tree compiler.
pub fn dtc(arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let file = NamedTempFile::new().expect("cannot make a temporary file");
    fs::write(&file, input).expect("cannot write dtc's input");
    let mut command = Command::new("dtc");
    let run = command.arg("-q").args(arguments).arg(file.path());
    let run = run.output().expect("cannot start dtc");
    let errors = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "dtc failed: {errors}");
    run.stdout
}

pub fn compile_overlay(source: &str) -> Vec<u8> {
    let source = format!("/dts-v1/;\n/plugin/;\n{source}");
    dtc(&["-I", "dts", "-O", "dtb"], source.as_bytes())
}

impl Board {
    /// Adds the board to the source of a machine's tree, and compiles it with symbols.
    pub fn compile(&self, base: &str) -> Vec<u8> {
        let mut source = base.to_owned();
        for site in &self.sites {
            source += &surroundings(site);
        }
        let mut on_buses: Vec<_> = self
            .sites
            .iter()
            .filter(|site| !site.is_parallel())
            .collect();
        on_buses.sort_by_key(|site| site.bus_number);
        for bus in on_buses.chunk_by(|a, b| a.bus_number == b.bus_number) {
            source += &controller(bus);
        }
        for site in self.sites.iter().filter(|site| !site.wiring.in_overlay) {
            source += &panel(site);
        }
        dtc(&["-@", "-I", "dts", "-O", "dtb"], source.as_bytes())
    }
}

fn root_node(name: &str, kind: &str, properties: &str) -> String {
    format!("/ {{ {name}: {name} {{ compatible = \"testbus,{kind}\"; {properties} }}; }};\n")
}

/// A panel's GPIO chip, supplies and PWM.
fn surroundings(site: &Site) -> String {
    let at = |pin| format!("testbus,line = <{}>;", line_of(site.index, pin));
    let mut gpio = at(Pin::Data(0)) + "gpio-controller; #gpio-cells = <2>;";
    if site.wiring.sleeping_gpios {
        gpio += "testbus,sleeping;";
    }
    let mut source = root_node(&site.gpio_node(Pin::Data(0)), "gpio", &gpio);
    if site.wiring.supplies_of.is_none() {
        for supply in site.switched_supplies() {
            let name = site.supply_node(supply);
            let mut properties =
                format!("regulator-name = \"{name}\"; {}", at(Pin::Supply(supply)));
            let left_on = site
                .wiring
                .left_on
                .iter()
                .filter(|(which, _)| *which == supply);
            properties.extend(left_on.map(|(_, constraint)| *constraint));
            source += &root_node(&name, "supply", &properties);
        }
    }
    if site.wiring.pwm {
        let name = format!("testpwm{}", site.index);
        source += &root_node(&name, "pwm", &(at(Pin::Pwm) + "#pwm-cells = <3>;"));
    }
    source
}

/// The controller of the bus that these panels are on.
fn controller(sites: &[&Site]) -> String {
    let (first, bus) = (sites[0], &sites[0].wiring.bus);
    let mut properties = format!(
        "#address-cells = <1>; #size-cells = <0>; testbus,number = <{}>; {}",
        first.bus_number,
        bus.properties.concat()
    );
    if bus.interface == Interface::I2c {
        let fitted = sites.iter().filter(|site| site.wiring.fitted);
        let targets: Vec<_> = fitted.map(|site| i2c_target(site)).collect();
        properties += &format!("testbus,targets = <{}>;", targets.join(" "));
        properties += &format!("clock-frequency = <{}>;", bus.hz);
    }
    root_node(&first.bus_node(), bus.subsystem(), &properties)
}

fn i2c_target(site: &Site) -> String {
    let logic_supply = match site.wiring.supplies {
        Supplies::Lone(supply) => Some(supply),
        Supplies::Switched { vdd, .. } => vdd.then_some(Supply::Vdd),
    };
    let power = logic_supply.map_or(NO_LINE, |supply| site.line(Pin::Supply(supply)));
    let reset = if site.wiring.reset {
        site.line(Pin::Reset)
    } else {
        NO_LINE
    };
    // With nothing to drive it, the data line reads high.
    let status = site.wiring.module.chip.status_byte(false).unwrap_or(0xff);
    let flaws = site.wiring.module.flaws;
    let (hold_ms, is_mute) = (
        flaws.reset_hold_ns / 1_000_000,
        u8::from(flaws.never_acknowledges),
    );
    format!(
        "{} {power} {reset} {status} {hold_ms} {is_mute}",
        site.target
    )
}

/// A panel's own node. It suits both a tree and an overlay.
pub fn panel(site: &Site) -> String {
    let (label, target) = (format!("oled{}", site.index), site.target);
    let properties = connections(site);
    let mut source = if site.is_parallel() {
        format!("&{{/}} {{ {label}: {label} {{ {properties} }}; }};\n")
    } else {
        let node = format!("{label}: {label}@{target:x} {{ reg = <{target}>; {properties} }};");
        format!("&{} {{ {node} }};\n", site.bus_node())
    };
    for part in &site.wiring.node {
        source += &format!("&{label} {{\n{part}\n}};\n");
    }
    source
}

/// The properties that say how a panel is connected.
fn connections(site: &Site) -> String {
    let wiring = &site.wiring;
    let cells = |pin: Pin, flag| format!("<&{} {} {flag}>", site.gpio_node(pin), pin.offset());
    let gpio = |name, pin, flag| format!("{name}-gpios = {};", cells(pin, flag));

    let mut properties = Vec::new();
    if wiring.reset {
        properties.push(gpio("reset", Pin::Reset, wiring.reset_flag));
    }
    if wiring.pwm {
        properties.push(format!("pwms = <&testpwm{} 0 3000 0>;", site.index));
    }
    for supply in site.switched_supplies() {
        let (name, node) = (supply_name(supply), site.supply_node(supply));
        properties.push(format!("{name}-supply = <&{node}>;"));
    }
    if wiring.bus.subsystem() == "spi" {
        properties.push(format!("spi-max-frequency = <{}>;", wiring.bus.hz));
    }
    if site.interface() == Interface::Spi4 || site.is_parallel() {
        properties.push(gpio("dc", Pin::Dc, wiring.dc_flag));
    }
    if site.is_parallel() {
        let (strobe, read, flag) = match site.interface() {
            Interface::Parallel8080 => ("wr", "rd", ACTIVE_LOW),
            _ => ("enable", "rw", ACTIVE_HIGH),
        };
        let data: Vec<_> = (0..8)
            .map(|bit| cells(Pin::Data(bit), ACTIVE_HIGH))
            .collect();
        properties.push(format!("data-gpios = {};", data.join(", ")));
        properties.push(gpio(strobe, Pin::Strobe, flag));
        if wiring.optional_lines {
            properties.push(gpio("cs", Pin::ChipSelect, ACTIVE_LOW));
            properties.push(gpio(read, Pin::Read, flag));
        }
    }
    properties.join(" ")
}
