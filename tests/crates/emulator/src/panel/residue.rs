// SPDX-License-Identifier: GPL-2.0-only

//! A chip keeps its state through a short loss of VDD, as its capacitors take time to drain.

use super::{faults::Faults, scrolling::Clock, Panel};
use crate::chip::MS;
use crate::decoder::Decoder;
use crate::ram::Ram;
use crate::registers::Registers;

/// How long VDD must be off for the chip to start afresh.
pub(super) const DRAIN_TIME: u64 = 100 * MS;

#[derive(Clone)]
pub(super) struct Residue {
    since: u64,
    registers: Registers,
    ram: Ram,
    decoder: Decoder,
    faults: Faults,
    scroll_clock: Clock,
}

impl Panel {
    pub(super) fn lose_vdd(&mut self) {
        let residue = Residue {
            since: self.now,
            registers: self.registers.clone(),
            ram: self.ram.clone(),
            decoder: self.decoder.clone(),
            faults: self.faults.clone(),
            scroll_clock: self.scroll_clock.clone(),
        };
        self.lose_everything();
        self.start_afresh();
        self.reset.require(self.board.reset_wired);
        self.residue = Some(Box::new(residue));
    }

    pub(super) fn regain_vdd(&mut self) {
        self.start_reset_circuit();
        let residue = self.residue.take();
        let Some(residue) = residue.filter(|residue| self.now - residue.since < DRAIN_TIME) else {
            return;
        };
        Residue {
            since: _,
            registers: self.registers,
            ram: self.ram,
            decoder: self.decoder,
            faults: self.faults,
            scroll_clock: self.scroll_clock,
        } = *residue;
        if self.in_reset() {
            self.load_reset_values();
            self.start_afresh();
        } else if self.held_at(self.now) {
            self.reset_unnoticed();
        }
    }
}
