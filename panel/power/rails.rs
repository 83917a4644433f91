// SPDX-License-Identifier: GPL-2.0-only

//! The steps that raise and cut the supplies, each with its waits.
//!
//! A supply may be shared, always on, or left on by a boot loader. So after each request, it is
//! the regulator that says what came of it.

use crate::panel::{
    chip::controller::Timing,
    power::board::{Board, Fault, Supply},
    wire::Port,
};

/// What an RC circuit or a supervisor on the module may take to reset the chip.
const OWN_RESET_MS: u32 = 20;
/// The logic supply stays off this long, or its capacitors would carry the chip's state over.
const DRAIN_MS: u32 = 100;

/// In the order in which they come on.
const PANEL_SUPPLIES: [Supply; 3] = [Supply::Vbat, Supply::Vcc, Supply::Pwm];

type Outcome<B> = Result<(), Fault<<B as Port>::Error>>;

pub(super) struct Rails<B: Board> {
    pub(super) board: B,
    timing: &'static Timing,
    logic: Option<Supply>,
    /// A panel supply that has stayed on without us. It can come back at any time, so the logic
    /// keeps its supply from then on.
    foreign: Option<Supply>,
}

impl<B: Board> Rails<B> {
    pub(super) fn new(board: B, timing: &'static Timing) -> Self {
        Self {
            logic: Supply::of_logic(|supply| board.has_supply(supply)),
            board,
            timing,
            foreign: None,
        }
    }

    pub(super) fn sleep_millis(&mut self, millis: u32) {
        self.board.sleep_micros(millis * 1000);
    }

    fn request(&mut self, supply: Supply, on: bool) -> Outcome<B> {
        let requested = self.board.request(supply, on);
        requested.map_err(|error| Fault::Supply(supply, error))
    }

    pub(super) fn switches_logic(&self) -> bool {
        self.logic.is_some()
    }

    pub(super) fn logic_is_live(&self) -> bool {
        self.logic.is_none_or(|logic| self.board.is_live(logic))
    }

    /// Makes sure that the logic supply does not go off by another's doing.
    pub(super) fn keep_logic(&mut self) -> Outcome<B> {
        self.logic.map_or(Ok(()), |logic| self.request(logic, true))
    }

    /// Powers the logic, resets the chip, and waits until it can listen.
    pub(super) fn logic_on(&mut self) -> Outcome<B> {
        if self.logic.is_none() {
            return self.pulse_reset();
        }
        // A chip with power would take the lines' rising for a write.
        self.board.park_bus(false).map_err(Fault::Bus)?;
        self.keep_logic()?;
        self.sleep_millis(self.timing.before_reset_ms);
        self.pulse_reset()?;
        let own_reset = if self.board.has_reset() {
            0
        } else {
            OWN_RESET_MS
        };
        self.sleep_millis(self.timing.boot_ms.max(own_reset));
        Ok(())
    }

    fn pulse_reset(&mut self) -> Outcome<B> {
        if self.board.has_reset() {
            for held in [true, false] {
                self.board.hold_in_reset(held).map_err(Fault::ResetLine)?;
                self.board.sleep_micros(self.timing.reset_us);
            }
        }
        Ok(())
    }

    /// Darkens the glass without the bus. Tells whether that could be done.
    pub(super) fn force_reset(&mut self) -> bool {
        self.board.has_reset() && self.board.hold_in_reset(true).is_ok()
    }

    /// Tells whether any supply may have just reached the glass. On a module with one supply pin,
    /// that of the logic feeds the pump or converter too.
    pub(super) fn panel_on(&mut self) -> Result<bool, Fault<B::Error>> {
        for supply in PANEL_SUPPLIES {
            self.request(supply, true)?;
        }
        let is_present = |supply| self.board.has_supply(supply);
        Ok(is_present(Supply::Vdd) || PANEL_SUPPLIES.into_iter().any(is_present))
    }

    /// Cuts the panel supplies, and then the logic's unless one of those stays on.
    ///
    /// The glass may be `charged` by a pump, or by a supply that is off by now.
    pub(super) fn all_off(&mut self, mut charged: bool) -> Outcome<B> {
        let (logic, mut result) = (self.logic, Ok(()));
        for supply in PANEL_SUPPLIES
            .into_iter()
            .rev()
            .filter(|supply| Some(*supply) != logic)
        {
            charged |= self.board.is_live(supply);
            result = result.and(self.cut(supply));
        }
        result?;
        if self.foreign.is_some() {
            return Ok(());
        }
        self.logic_off(charged)
    }

    fn cut(&mut self, supply: Supply) -> Outcome<B> {
        // One that a boot loader left on goes off only when its last user lets go.
        if self.board.is_live(supply) {
            self.request(supply, true)?;
        }
        self.request(supply, false)?;
        if self.board.is_live(supply) {
            self.foreign = Some(supply);
        }
        Ok(())
    }

    fn logic_off(&mut self, charged: bool) -> Outcome<B> {
        let Some(logic) = self.logic else {
            return Ok(());
        };
        if charged {
            self.sleep_millis(self.timing.discharge_ms);
        }
        // A high line would feed the chip through its pin.
        let mut result = self.board.hold_in_reset(true).map_err(Fault::ResetLine);
        self.request(logic, false)?;
        if !self.board.is_live(logic) {
            result = result.and(self.board.park_bus(true).map_err(Fault::Bus));
            self.sleep_millis(DRAIN_MS);
        }
        result
    }

    /// Gives up a logic supply that was kept. Returns the live supply that it then went off under.
    pub(super) fn release(&mut self) -> Option<Supply> {
        let foreign = self.foreign.take()?;
        // Nothing is left to do about a fault.
        let _ = self.logic_off(true);
        (self.board.is_live(foreign) && !self.logic_is_live()).then_some(foreign)
    }
}
