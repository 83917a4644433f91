// SPDX-License-Identifier: GPL-2.0-only

//! Judges and carries out commands and RAM writes.

use super::Panel;
use crate::address::{Axis, Mode};
use crate::chip::{Command, Role};
use crate::decoder::Decoded;
use crate::{Depth, Kind};

pub(super) const DISPLAY_OFF: u8 = 0xAE;

impl Panel {
    pub(super) fn receive(&mut self, dc: bool, byte: u8) {
        if let Some(opcode) = self.decoder.waiting() {
            if dc == self.spec.arguments_are_data {
                return self.command_byte(byte);
            }
            if !self.decoder.out_of_step() {
                self.report(
                    Kind::MissingArguments,
                    format_args!("{opcode:02X} did not get all its arguments"),
                );
            }
        }
        if dc {
            return self.data_byte(byte);
        }
        if self.spec.arguments_are_data {
            self.decoder.both_start_afresh();
        }
        self.writing_ram = false;
        self.addressing.end_write();
        self.ram.drop_partial_write();
        self.command_byte(byte);
    }

    fn command_byte(&mut self, byte: u8) {
        if !self.decoder.out_of_step() {
            self.faults.slipped = false;
        } else if !self.faults.foreign {
            self.addressing.assume_sent();
            if self.faults.slipped {
                self.excuse_if_opcode(byte);
            }
        }
        let Some(Decoded {
            opcode,
            command,
            garbled,
        }) = self.decoder.feed(byte)
        else {
            return;
        };
        let arguments = self.decoder.arguments().to_vec();
        if garbled && arguments.contains(&DISPLAY_OFF) {
            self.faults.display_off_lost = true;
        }
        let garbled = garbled || self.faults.foreign;
        match command {
            Some(command) => self.command(command, opcode, &arguments, garbled),
            None if garbled => {}
            None => self.report(
                Kind::UnknownOpcode,
                format_args!("the {} has no opcode {opcode:02X}", self.spec.name),
            ),
        }
    }

    fn command(&mut self, command: &Command, opcode: u8, arguments: &[u8], garbled: bool) {
        if !garbled {
            self.check_arguments(command, opcode, arguments);
        }
        if self.faults.unplugged {
            return;
        }
        let protected = !self.registers.unprotected && self.spec.protected.contains(&opcode);
        if protected || self.registers.locked && command.role != Role::Lock {
            if !garbled {
                self.ignore_as_locked(command.role, format_args!("{opcode:02X}"));
            }
            return;
        }
        if garbled {
            return self.execute_by_accident(command, opcode, arguments);
        }

        self.check_role(command.role, opcode, arguments);
        let (scan, pump, protection) = (
            self.registers.scan,
            self.registers.pump,
            self.registers.unprotected,
        );
        self.execute(command, opcode, arguments);
        self.clone_takes_command(command.role, opcode);
        // The CH1120's rotation is modelled in the 1-bit mode, which a fault may have ended.
        let excused = command.role == Role::Rotation && self.faults.upset(Role::Portrait);
        if self.registers.scan.unmodelled.count() > scan.unmodelled.count() && !excused {
            self.report_not_modelled(opcode);
        }
        if command.role == Role::PumpWhileAsleep && pump != self.registers.pump {
            self.check_pump_switch();
        }
        // Unlocking alone does not make up for a protection that a fault brought back.
        if self.spec.protected.is_empty()
            || command.role != Role::Lock
            || protection
            || self.registers.unprotected
        {
            self.faults.mend(command.role, opcode);
        }
        match command.role {
            Role::Display => {
                self.display_switched(scan.display_on);
                self.check_drive();
            }
            Role::Pump | Role::PumpWhileAsleep => self.check_pump(),
            Role::Lock => self.faults.inherited_lock = false,
            _ => {}
        }
    }

    /// Carries a command out, whoever is to blame for it.
    pub(super) fn execute(&mut self, command: &Command, opcode: u8, arguments: &[u8]) {
        let look = |panel: &Self| (panel.registers.scan, panel.registers.scrolling, panel.lit());
        let before = look(self);
        self.registers.execute(command, opcode, arguments);
        self.writing_ram = command.role == Role::WriteRam;
        if self.registers.scrolling != before.1 {
            self.scroll_switched();
        }
        let shift = self.registers.shift.take();
        if let Some(shift) = &shift {
            self.ram.shift_once(&self.registers.address, shift);
        }
        if shift.is_some() || look(self) != before {
            self.watch_glass();
        }
    }

    fn check_arguments(&mut self, command: &Command, opcode: u8, arguments: &[u8]) {
        for (allowed, &value) in command.arguments.iter().zip(arguments) {
            if !allowed.allows(value) {
                let name = self.spec.name;
                self.report(
                    Kind::ArgumentOutOfRange,
                    format_args!("{opcode:02X} {arguments:02X?}: the {name} takes {allowed}, not {value:02X}"),
                );
            }
        }
        if let Some((rule, _)) = command.rule.filter(|(_, holds)| !holds(arguments)) {
            self.report(
                Kind::BadDriveValues,
                format_args!(
                    "{opcode:02X} {arguments:02X?}: the {} takes {rule}",
                    self.spec.name
                ),
            );
        }
        if command
            .spans
            .iter()
            .any(|&(start, end)| arguments[start] > arguments[end])
        {
            self.report(
                Kind::StartAfterEnd,
                format_args!("{opcode:02X} {arguments:02X?} starts after its end"),
            );
        }
    }

    fn check_drive(&mut self) {
        let broken = self
            .spec
            .drive_rule
            .filter(|(_, holds)| !holds(&self.registers));
        if let Some((rule, _)) = broken.filter(|_| self.display_on() && !self.faults.disturbed) {
            self.report(
                Kind::BadDriveValues,
                format_args!("the {} needs {rule}", self.spec.name),
            );
        }
    }

    fn check_role(&mut self, role: Role, opcode: u8, arguments: &[u8]) {
        if !arguments.is_empty() && role != Role::Lock {
            self.require_display_off_sent();
        }
        let address = self.registers.address;
        let windowed = matches!(address.mode, Mode::Horizontal | Mode::Vertical);
        // The CH1120 has both kinds of position command in one mode, until a window is set.
        let pointers_allowed = |axis: Axis, window| {
            let window_used = axis.window_used && !self.faults.upset(window);
            !windowed || self.module.chip.depth() != Depth::Mono && !window_used
        };
        match role {
            Role::ColumnPointer => {
                self.check_mode(opcode, pointers_allowed(address.column, Role::ColumnWindow))
            }
            Role::RowPointer => {
                self.check_mode(opcode, pointers_allowed(address.row, Role::RowWindow))
            }
            Role::ColumnWindow => {
                self.check_window(opcode, arguments, address.counts().0, windowed)
            }
            Role::RowWindow => self.check_window(opcode, arguments, address.counts().1, windowed),
            Role::ScrollSetup => self.check_scroll_setup(arguments),
            Role::ScrollSwitch => self.check_scroll_switch(opcode),
            Role::Shift => self.check_shift(arguments),
            Role::NotModelled => self.report_not_modelled(opcode),
            _ => {}
        }
    }

    pub(super) fn report_not_modelled(&mut self, opcode: u8) {
        self.report(
            Kind::NotModelled,
            format_args!("what {opcode:02X} does here is not modelled"),
        );
    }

    fn check_mode(&mut self, opcode: u8, allowed: bool) {
        if !allowed && !self.faults.upset(Role::Addressing) {
            self.report(
                Kind::WrongAddressingMode,
                format_args!("{opcode:02X} does not belong to the current addressing mode"),
            );
        }
    }

    fn check_window(&mut self, opcode: u8, arguments: &[u8], count: usize, windowed: bool) {
        self.check_mode(opcode, windowed);
        let layout_upset = self.faults.upset(Role::Portrait);
        if arguments.iter().any(|&value| usize::from(value) >= count) && !layout_upset {
            self.report(
                Kind::ArgumentOutOfRange,
                format_args!(
                    "{opcode:02X} {arguments:02X?}: the last address is {:02X}",
                    count - 1
                ),
            );
        }
    }

    fn data_byte(&mut self, byte: u8) {
        if self.faults.unplugged {
            return;
        }
        if self.registers.locked {
            return self.ignore_as_locked(Role::WriteRam, "RAM data");
        }
        if self.spec.arguments_are_data && !self.writing_ram {
            if !self.decoder.out_of_step() && !self.faults.upset(Role::WriteRam) {
                self.report(
                    Kind::StrayData,
                    "data that is no argument and follows no 5C",
                );
            }
            return;
        }
        self.require_display_off_sent();
        self.require_no_scroll(Kind::RamAccessWhileScrolling, "a RAM write");
        if !self.clone_takes_data() {
            return;
        }
        if self.registers.scan.mono {
            return self.mono_byte(byte);
        }

        let address = &mut self.registers.address;
        let (columns, rows) = address.counts();
        let (column, row) = (address.column.at, address.row.at);
        if column < columns && row < rows {
            if self.ram.write(address, byte) {
                address.advance(self.spec.page_end);
            }
        } else if !self.faults.upset(Role::ColumnPointer) && !self.faults.upset(Role::Portrait) {
            self.report(
                Kind::ArgumentOutOfRange,
                format_args!("a write at column {column}, row {row} is outside the RAM"),
            );
        }
    }
}
