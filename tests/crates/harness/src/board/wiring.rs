// SPDX-License-Identifier: GPL-2.0-only

//! One panel of a board: the module, how it is connected, and what its node says.

use crate::{project_path, Bus, Flaws, Module, Supplies, Supply};

/// The usual arrangements. The node names each supply that the board switches.
pub mod supplies {
    use crate::{Supplies, Supply};

    pub const NONE: Supplies = Supplies::ALWAYS_ON;
    pub const VDD: Supplies = switched(true, false, false);
    pub const VDD_VCC: Supplies = switched(true, true, false);
    pub const VDD_VBAT: Supplies = switched(true, false, true);
    /// `vcc-supply` feeds the whole module.
    pub const LONE_VCC: Supplies = Supplies::Lone(Supply::Vcc);
    /// `vbat-supply` feeds the whole module.
    pub const LONE_VBAT: Supplies = Supplies::Lone(Supply::Vbat);

    pub const fn switched(vdd: bool, vcc: bool, vbat: bool) -> Supplies {
        Supplies::Switched { vdd, vcc, vbat }
    }
}

/// A module on a bus. At first its supplies are always on, and a reset pin is wired if it has one.
#[derive(Clone, Debug)]
pub struct Wiring {
    pub(crate) module: Module,
    pub(crate) bus: Bus,
    /// Device-tree source. Each part may override or delete the properties of earlier ones.
    pub(crate) node: Vec<String>,
    pub(crate) address: Option<u16>,
    pub(crate) supplies: Supplies,
    /// The supplies that are on before the driver comes, each with its regulator's property.
    pub(crate) left_on: Vec<(Supply, &'static str)>,
    pub(crate) supplies_of: Option<usize>,
    pub(crate) reset: bool,
    pub(crate) reset_of: Option<usize>,
    pub(crate) reset_flag: u32,
    pub(crate) dc_of: Option<usize>,
    pub(crate) dc_flag: u32,
    pub(crate) optional_lines: bool,
    pub(crate) sleeping_gpios: bool,
    pub(crate) pwm: bool,
    pub(crate) fitted: bool,
    pub(crate) in_overlay: bool,
    pub(crate) seed: u64,
}

impl Wiring {
    /// A named module, with its node from `dt-bindings/modules`.
    #[track_caller]
    pub fn new(name: &str, bus: &Bus) -> Self {
        let file = project_path(&format!("dt-bindings/modules/{name}.dtsi"));
        Self::with_node(name, bus, &format!("/include/ {file:?}"))
    }

    /// A named module, with a node of these properties. The board adds `reg`, lines and supplies.
    #[track_caller]
    pub fn with_node(name: &str, bus: &Bus, properties: &str) -> Self {
        match Module::named(name) {
            Ok(module) => Self::custom(module, bus, properties),
            Err(error) => panic!("{error}"),
        }
    }

    /// Any module that the emulator can make.
    pub fn custom(module: Module, bus: &Bus, properties: &str) -> Self {
        Self {
            reset: module.reset_pin,
            pwm: module.chip == emulator::Chip::Ssd1307,
            module,
            bus: bus.clone(),
            node: vec![properties.into()],
            address: None,
            supplies: supplies::NONE,
            left_on: Vec::new(),
            supplies_of: None,
            reset_of: None,
            reset_flag: 1,
            dc_of: None,
            dc_flag: 0,
            optional_lines: true,
            sleeping_gpios: false,
            fitted: true,
            in_overlay: false,
            seed: 0,
        }
    }

    /// Adds to the node, as in `solomon,height = <32>;` or `/delete-property/ solomon,com-seq;`.
    pub fn properties(mut self, source: &str) -> Self {
        self.node.push(source.into());
        self
    }

    /// The I2C address or chip select. Otherwise a bus's panels count up from 0x3c, or from 0.
    pub fn address(self, address: u16) -> Self {
        let address = Some(address);
        Self { address, ..self }
    }

    pub fn supplies(self, supplies: Supplies) -> Self {
        Self { supplies, ..self }
    }

    /// Switches VDD, and the supply that the module makes its panel voltage from.
    pub fn switched(self) -> Self {
        let supplies = match self.module.vcc {
            emulator::Vcc::External => supplies::VDD_VCC,
            emulator::Vcc::Pumped => supplies::VDD_VBAT,
        };
        self.supplies(supplies)
    }

    /// One of the switched supplies is on at first, as after a boot loader's splash.
    pub fn boot_on(mut self, supply: Supply) -> Self {
        self.left_on.push((supply, "regulator-boot-on;"));
        self
    }

    /// One of the switched supplies never goes off.
    pub fn always_on(mut self, supply: Supply) -> Self {
        self.left_on.push((supply, "regulator-always-on;"));
        self
    }

    /// Uses the very supplies of the panel at this place in the list.
    pub fn sharing_supplies_of(self, panel: usize) -> Self {
        let supplies_of = Some(panel);
        Self {
            supplies_of,
            ..self
        }
    }

    pub fn without_reset(self) -> Self {
        Self {
            reset: false,
            ..self
        }
    }

    /// The module's converter runs by itself.
    pub fn without_pwm(self) -> Self {
        Self { pwm: false, ..self }
    }

    /// Uses the very reset line of the panel at this place in the list.
    pub fn sharing_reset_of(self, panel: usize) -> Self {
        let reset_of = Some(panel);
        Self { reset_of, ..self }
    }

    /// Uses the very D/C line of the panel at this place in the list.
    pub fn sharing_dc_of(self, panel: usize) -> Self {
        let dc_of = Some(panel);
        Self { dc_of, ..self }
    }

    /// The flag cells of `reset-gpios` and `dc-gpios`, which are rightly 1 and 0.
    pub fn gpio_flags(self, reset_flag: u32, dc_flag: u32) -> Self {
        Self {
            reset_flag,
            dc_flag,
            ..self
        }
    }

    /// On a parallel bus, ties chip select and the read line to their writing levels.
    pub fn without_optional_lines(self) -> Self {
        Self {
            optional_lines: false,
            ..self
        }
    }

    /// Puts the panel's lines on a chip that sleeps, as an I2C expander does.
    pub fn sleeping_gpios(self) -> Self {
        Self {
            sleeping_gpios: true,
            ..self
        }
    }

    pub fn flaws(mut self, flaws: Flaws) -> Self {
        self.module.flaws = flaws;
        self
    }

    /// The node is there, but nothing answers at its I2C address.
    pub fn not_fitted(self) -> Self {
        Self {
            fitted: false,
            ..self
        }
    }

    /// Leaves the node out of the tree until [`Panel::add_node`](crate::Panel::add_node).
    pub fn in_overlay(self) -> Self {
        Self {
            in_overlay: true,
            ..self
        }
    }

    /// Picks the state that a chip with no reset line starts in, and what noise hits.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}
