// SPDX-License-Identifier: GPL-2.0-only

//! What the demo and the shell share: choosing a panel, and showing its glass.

mod screen;

pub use screen::Screen;

use crate::{Bus, Interface, Module, Rig, Setup, Wiring};
use protocol::Request;
use std::{env, process};

/// The names for `BUS`, and for people.
const BUSES: [(&str, &str, Interface); 5] = [
    ("i2c", "I2C", Interface::I2c),
    ("spi", "4-wire SPI", Interface::Spi4),
    ("spi3", "3-wire SPI", Interface::Spi3),
    ("8080", "an 8080 bus", Interface::Parallel8080),
    ("6800", "a 6800 bus", Interface::Parallel6800),
];
const DEFAULT_PANEL: &str = "ssd1309-2.42";

/// A module and the bus to put it on.
pub struct Choice {
    pub module: Module,
    pub interface: Interface,
}

impl Choice {
    /// An empty name picks the default.
    pub fn new(panel: &str, bus: &str) -> Result<Self, String> {
        let panel = if panel.is_empty() {
            DEFAULT_PANEL
        } else {
            panel
        };
        let module = Module::named(panel).map_err(|_| {
            let names: Vec<_> = Module::all()
                .into_iter()
                .map(|module| module.name)
                .collect();
            let rows: Vec<_> = names.chunks(4).map(|row| row.join("  ")).collect();
            format!(
                "there is no panel {panel:?}. PANEL can be:\n  {}",
                rows.join("\n  ")
            )
        })?;
        let offered = || {
            BUSES
                .iter()
                .filter(|(.., kind)| module.buses.contains(kind))
        };
        match offered().find(|(name, ..)| bus.is_empty() || *name == bus) {
            Some(&(.., interface)) => Ok(Self { module, interface }),
            None => {
                let names: Vec<_> = offered().map(|(name, ..)| *name).collect();
                Err(format!(
                    "{panel} has no bus {bus:?}. BUS can be: {}",
                    names.join(" ")
                ))
            }
        }
    }

    /// Reads `PANEL BUS [--check]`. Exits on a bad name, and also after a check.
    pub fn from_arguments() -> Self {
        let arguments = env::args_os().skip(1);
        let arguments: Vec<_> = arguments
            .map(|text| text.to_string_lossy().into_owned())
            .collect();
        let argument = |index| arguments.get(index).map_or("", String::as_str);
        match Self::new(argument(0), argument(1)) {
            Ok(_) if argument(2) == "--check" => process::exit(0),
            Ok(choice) => choice,
            Err(message) => {
                eprintln!("error: {message}");
                process::exit(2)
            }
        }
    }

    /// For example `ssd1309-2.42 (SSD1309, 128x64) on I2C`.
    pub fn description(&self) -> String {
        let Module {
            name,
            chip,
            width,
            height,
            ..
        } = &self.module;
        let bus = BUSES.iter().find(|(.., kind)| *kind == self.interface);
        let (_, bus, _) = bus.expect("every interface is listed");
        format!("{name} ({}, {width}x{height}) on {bus}", chip.name())
    }

    /// Boots a board that switches the module's supplies, with the kernel's console on the panel.
    pub fn boot<T>(&self, show: impl FnOnce(&Rig) -> T) -> T {
        println!("Booting Linux with an emulated {} ...", self.description());
        let wiring = Wiring::new(&self.module.name, &Bus::new(self.interface)).switched();
        Setup::new([wiring])
            .kernel_argument("console=tty0 fbcon=font:6x8 vt.global_cursor_default=1")
            .kernel_argument("console_msg_format=default printk.time=0")
            .run(show)
    }
}

/// The guest's serial port, once a person's shell has it.
pub struct Terminal<'rig> {
    rig: &'rig Rig,
    taken: usize,
}

impl<'rig> Terminal<'rig> {
    /// Starts the shell. The agent takes no more requests, and powers off when the shell ends.
    pub fn start(rig: &'rig Rig) -> Self {
        rig.kernel_log();
        let mut session = rig.session.borrow_mut();
        session.end_with(Request::Interact);
        let taken = session.kernel_log.bytes().len();
        Self { rig, taken }
    }

    pub fn type_in(&self, keys: &[u8]) {
        self.rig.session.borrow_mut().machine.type_in(keys);
    }

    /// What has been printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        let output = self.rig.session.borrow().kernel_log.bytes()[self.taken..].to_vec();
        self.taken += output.len();
        output
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_without_i2c_starts_on_spi() {
        let choice = Choice::new("ssd1322-256x64", "").unwrap();
        assert_eq!(choice.interface, Interface::Spi4);
    }

    #[test]
    fn a_bad_name_gets_the_good_ones() {
        let error = |panel, bus| Choice::new(panel, bus).err().unwrap();
        assert!(error("ssd1306", "").contains("kseom09101-4"));
        assert!(error("kseom09101-4", "spi").ends_with("BUS can be: i2c"));
    }
}
