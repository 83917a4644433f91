// SPDX-License-Identifier: GPL-2.0-only

//! Gives each panel its place on the board: a bus number, an address and lines.

pub mod bus;
pub mod tree;
pub mod wiring;

use crate::{Interface, Supply, Wiring};
use std::fmt;

/// Each panel has a block of line numbers in the bus log. The first 16 are its GPIO chip's.
const LINES_A_PANEL: u16 = 32;

/// A line's place in its panel's block.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Pin {
    /// 0 to 7.
    Data(u16),
    Reset,
    Dc,
    ChipSelect,
    /// WR# or E.
    Strobe,
    /// RD# or R/W#.
    Read,
    Supply(Supply),
    Pwm,
}

impl Pin {
    pub fn offset(self) -> u16 {
        match self {
            Self::Data(bit) => bit,
            Self::Reset => 8,
            Self::Dc => 9,
            Self::ChipSelect => 10,
            Self::Strobe => 11,
            Self::Read => 12,
            Self::Supply(supply) => 16 + supply as u16,
            Self::Pwm => 20,
        }
    }
}

/// The line number of a pin in a panel's block.
pub fn line_of(panel: usize, pin: Pin) -> u16 {
    panel as u16 * LINES_A_PANEL + pin.offset()
}

pub fn supply_name(supply: Supply) -> String {
    format!("{supply:?}").to_lowercase()
}

/// A panel in its place.
#[derive(Clone)]
pub struct Site {
    pub wiring: Wiring,
    pub index: usize,
    pub bus_number: u16,
    /// The I2C address or chip select.
    pub target: u16,
}

impl Site {
    pub fn interface(&self) -> Interface {
        self.wiring.bus.interface
    }

    pub fn is_parallel(&self) -> bool {
        self.wiring.bus.subsystem() == "platform"
    }

    /// The panel in whose block a pin's line is.
    pub fn owner(&self, pin: Pin) -> usize {
        match pin {
            Pin::Reset => self.wiring.reset_of,
            Pin::Dc => self.wiring.dc_of,
            Pin::Supply(_) => self.wiring.supplies_of,
            _ => None,
        }
        .unwrap_or(self.index)
    }

    pub fn line(&self, pin: Pin) -> u16 {
        line_of(self.owner(pin), pin)
    }

    pub fn switched_supplies(&self) -> impl Iterator<Item = Supply> + '_ {
        let all = [Supply::Vdd, Supply::Vcc, Supply::Vbat].into_iter();
        all.filter(|&supply| self.wiring.supplies.switches(supply))
    }

    /// The name that Linux gives the panel's device.
    pub fn device_name(&self) -> String {
        match self.interface() {
            Interface::I2c => format!("{}-{:04x}", self.bus_number, self.target),
            Interface::Spi4 | Interface::Spi3 => format!("spi{}.{}", self.bus_number, self.target),
            Interface::Parallel8080 | Interface::Parallel6800 => format!("oled{}", self.index),
        }
    }

    // The node names of what `tests/testbus` provides, which are also their labels and devices.

    pub fn bus_node(&self) -> String {
        format!("testbus{}", self.bus_number)
    }

    pub fn gpio_node(&self, pin: Pin) -> String {
        format!("testgpio{}", self.owner(pin))
    }

    pub fn supply_node(&self, supply: Supply) -> String {
        format!("{}{}", supply_name(supply), self.owner(Pin::Supply(supply)))
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (index, module, device) = (self.index, &self.wiring.module.name, self.device_name());
        write!(f, "panel {index} ({module} at {device})")
    }
}

pub struct Board {
    pub sites: Vec<Site>,
}

impl Board {
    /// Numbers buses from 0, in the order in which the panels first use them.
    pub fn new(panels: impl IntoIterator<Item = Wiring>) -> Self {
        let mut sites: Vec<Site> = Vec::new();
        for (index, mut wiring) in panels.into_iter().enumerate() {
            if let Some(owner) = wiring.supplies_of {
                wiring.supplies = sites[owner].wiring.supplies;
                wiring.left_on.clone_from(&sites[owner].wiring.left_on);
            }
            let on_bus = |site: &&Site| site.wiring.bus.identity == wiring.bus.identity;
            let neighbours: Vec<_> = sites.iter().filter(on_bus).collect();
            let buses = sites.iter().map(|site| site.bus_number + 1).max();
            let first_target = match wiring.bus.interface {
                Interface::I2c => 0x3c,
                _ => 0,
            };
            sites.push(Site {
                index,
                bus_number: neighbours
                    .first()
                    .map_or(buses.unwrap_or(0), |site| site.bus_number),
                target: wiring
                    .address
                    .unwrap_or(first_target + neighbours.len() as u16),
                wiring,
            });
        }
        Self { sites }
    }
}
