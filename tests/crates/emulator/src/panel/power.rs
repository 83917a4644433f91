// SPDX-License-Identifier: GPL-2.0-only

//! The supplies, and the order in which they and the display go on and off.

use super::Panel;
use crate::chip::{Role, MS};
use crate::ram::Cell;
use crate::{Kind, Supplies, Supply, Vcc};

const PANEL_SUPPLY_TO_DISPLAY_ON: u64 = 100 * MS;
const SUPPLIES: [Supply; 3] = [Supply::Vdd, Supply::Vcc, Supply::Vbat];

/// The times are `None` for a supply that was never switched, and no wait applies to it.
#[derive(Clone, Default)]
pub(super) struct Power {
    on: [bool; 3],
    pwm: bool,
    pub vdd_on_at: Option<u64>,
    panel_on_at: Option<u64>,
    panel_off_at: Option<u64>,
    display_off_at: Option<u64>,
    /// The host has sent display-off since power-up or reset.
    pub display_off_sent: bool,
}

impl Power {
    pub fn new(supplies: Supplies, left_on: &[Supply]) -> Self {
        Self {
            on: SUPPLIES.map(|supply| match supplies {
                Supplies::Lone(lone) => left_on.contains(&lone),
                _ => !supplies.switches(supply) || left_on.contains(&supply),
            }),
            ..Self::default()
        }
    }
}

impl Panel {
    /// A lone supply feeds all three.
    pub fn supply_on(&self, supply: Supply) -> bool {
        self.power.on[supply as usize]
    }

    pub fn pwm_on(&self) -> bool {
        self.power.pwm
    }

    pub(super) fn has_vdd(&self) -> bool {
        self.supply_on(Supply::Vdd)
    }

    pub(super) fn glass_has_supplies(&self) -> bool {
        self.power.on == [true; 3] && (self.power.pwm || !self.board.pwm_wired)
    }

    pub(super) fn switch_pwm(&mut self, on: bool) {
        self.power.pwm = on;
        self.watch_glass();
    }

    pub(super) fn switch_supply(&mut self, supply: Supply, on: bool) {
        if !self.board.supplies.switches(supply) {
            return self.report(
                Kind::NotOnBoard,
                format_args!("the board does not switch {supply:?}"),
            );
        }
        if self.supply_on(supply) == on {
            return;
        }
        let lone = matches!(self.board.supplies, Supplies::Lone(_));
        match (on, lone, supply) {
            (true, true, _) => {
                (self.power.vdd_on_at, self.power.panel_on_at) = (Some(self.now), Some(self.now))
            }
            (true, false, Supply::Vdd) => self.vdd_rises(),
            (true, false, _) => self.panel_supply_rises(supply),
            (false, true, _) => self.panel_supply_falls(supply),
            (false, false, Supply::Vdd) => self.vdd_falls(),
            (false, false, _) => self.panel_supply_falls(supply),
        }
        let had_vdd = self.has_vdd();
        self.power.on[supply as usize] = on;
        if lone {
            self.power.on = [on; 3];
        }
        match (had_vdd, self.has_vdd()) {
            (true, false) => self.lose_vdd(),
            (false, true) => self.regain_vdd(),
            _ => {}
        }
        if !self.has_vdd() {
            self.power.panel_off_at = None;
        }
        self.watch_glass();
    }

    fn vdd_rises(&mut self) {
        self.power.vdd_on_at = Some(self.now);
        // A pump with no supply of its own has its VBAT from the same pin, as on the 0.91" modules.
        let switches = |supply| self.board.supplies.switches(supply);
        if self.module.vcc == Vcc::Pumped && !switches(Supply::Vbat) && !switches(Supply::Vcc) {
            self.power.panel_on_at = Some(self.now);
        }
    }

    fn panel_supply_rises(&mut self, supply: Supply) {
        self.power.panel_on_at = Some(self.now);
        if !self.has_vdd() {
            return self.report(
                Kind::PanelSupplyBeforeVdd,
                format_args!("{supply:?} came on before VDD"),
            );
        }
        let missing = if self.faults.disturbed || self.faults.unplugged {
            return;
        } else if !self.power.display_off_sent || self.host_left_display_on() {
            "display-off"
        } else if self
            .find_under_glass(&[Cell::Unwritten, Cell::Scrolled])
            .is_some()
        {
            "the RAM under the glass was written"
        } else {
            return;
        };
        self.report(
            Kind::PanelSupplyBeforeSetup,
            format_args!("{supply:?} came on before {missing}"),
        );
    }

    fn host_left_display_on(&self) -> bool {
        self.registers.scan.display_on && !self.faults.excuse_display_on()
    }

    fn require_display_off(&mut self, supply: Supply) {
        if self.host_left_display_on() {
            self.report(
                Kind::SupplyOffWhileDisplayOn,
                format_args!("{supply:?} went off with the display on"),
            );
        }
    }

    fn panel_supply_falls(&mut self, supply: Supply) {
        self.require_display_off(supply);
        let least = self.frames_ns(self.spec.timing.frames_from_display_off_to_panel_off);
        let since = self.power.display_off_at.filter(|_| !self.faults.disturbed);
        self.require_wait(
            since,
            least,
            Kind::PanelSupplyOffTooEarly,
            "display-off to panel supply off",
        );
        self.power.panel_off_at = Some(self.now);
    }

    fn vdd_falls(&mut self) {
        self.require_display_off(Supply::Vdd);
        for supply in [Supply::Vcc, Supply::Vbat] {
            if self.board.supplies.switches(supply) && self.supply_on(supply) {
                self.report(
                    Kind::VddOffBeforePanelSupply,
                    format_args!("VDD went off before {supply:?}"),
                );
            }
        }
        let least = self.spec.timing.panel_off_to_vdd_off;
        self.require_wait(
            self.power.panel_off_at,
            least,
            Kind::VddOffTooEarly,
            "panel supply off to VDD off",
        );
    }

    pub(super) fn require_display_off_sent(&mut self) {
        if !self.power.display_off_sent {
            self.report(
                Kind::SetupBeforeDisplayOff,
                "registers or RAM written before display-off",
            );
        }
    }

    /// The host has sent display-on or display-off.
    pub(super) fn display_switched(&mut self, was_on: bool) {
        self.faults.display_off_lost = false;
        if std::mem::take(&mut self.faults.inherited) {
            self.watch_glass();
        } else if was_on && !self.registers.scan.display_on {
            self.power.display_off_at = Some(self.now);
        }
        if !self.registers.scan.display_on {
            self.power.display_off_sent = true;
        } else if self.power.on != [true; 3] {
            self.report(
                Kind::DisplayOnWithoutSupply,
                "display-on while the panel supply is off",
            );
        } else {
            self.require_wait(
                self.power.panel_on_at,
                PANEL_SUPPLY_TO_DISPLAY_ON,
                Kind::DisplayOnTooEarly,
                "panel supply on to display-on",
            );
        }
        self.check_pump();
    }

    pub(super) fn check_pump(&mut self) {
        let upset = self.faults.upset(Role::Pump) || self.faults.upset(Role::PumpWhileAsleep);
        if self.registers.pump
            && self.module.vcc == Vcc::External
            && self.host_left_display_on()
            && !upset
        {
            self.report(
                Kind::PumpWithExternalVcc,
                "the chip's converter runs against an external VCC",
            );
        }
    }

    pub(super) fn check_pump_switch(&mut self) {
        if self.host_left_display_on() && !self.faults.upset(Role::PumpWhileAsleep) {
            self.report(
                Kind::PumpSwitchedWhileDisplayOn,
                "the pump may only be switched while the display is off",
            );
        }
    }
}
