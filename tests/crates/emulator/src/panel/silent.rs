// SPDX-License-Identifier: GPL-2.0-only

//! Faults that no bus reports, so that the host goes on in ignorance.

use super::commands::DISPLAY_OFF;
use super::wire::Word;
use super::Panel;
use crate::chip::Role;

impl Panel {
    pub(super) fn brown_out(&mut self) {
        if !self.faults.unplugged {
            self.replug();
        }
    }

    /// The host has sent a byte without error, and the chip has not had it.
    pub(super) fn miss(&mut self, (dc, byte): Word) {
        self.faults.disturbed = true;
        let is_argument = dc == self.spec.arguments_are_data && self.decoder.host_owes() > 0;
        if dc && !is_argument {
            return self.faults.mark_upset(Role::ColumnPointer);
        }
        if !dc && self.spec.arguments_are_data {
            self.decoder.host_starts_afresh();
        }
        if let Some(command) = self.decoder.waiting().and_then(|at| self.spec.command(at)) {
            self.faults.mark_upset(command.role);
        }
        self.faults.slipped = true;
        self.addressing.assume_sent();
        self.excuse_if_opcode(byte);
        self.decoder.miss(byte);
    }

    /// The chip will not take this byte as the host means it. If it is meant as an opcode, the host
    /// is wrong about that register from now on.
    pub(super) fn excuse_if_opcode(&mut self, byte: u8) {
        let meant = self.spec.command(byte);
        if let Some(command) = meant.filter(|_| self.decoder.host_owes() == 0) {
            self.faults.mark_upset(command.role);
            self.power.display_off_sent |= byte == DISPLAY_OFF;
        }
    }

    pub(super) fn foreign_write(&mut self, dc: bool, bytes: &[u8]) {
        if !self.awake_at(self.now) {
            return;
        }
        let host_owes = self.decoder.host_owes();
        self.faults.foreign = true;
        for &byte in bytes {
            self.receive(dc, byte);
        }
        self.faults.foreign = false;
        self.decoder.resume_host(host_owes);
        self.faults.slipped = true;
        self.faults.disturbed = true;
        // Data moves the pointer, and a command ends a write.
        self.faults.mark_upset(if dc {
            Role::ColumnPointer
        } else {
            Role::WriteRam
        });
    }
}
