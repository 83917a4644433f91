// SPDX-License-Identifier: GPL-2.0-only

//! What happens to the chip behind the host's back, and what the host is excused as a result.
//!
//! The host is not blamed for what it could not know or prevent, but the picture stays wrong until mended.
//!
//! | After | Excused | Until |
//! |---|---|---|
//! | A command cut, or short of a byte | Opcodes read as arguments, and the reverse | Both sides agree again |
//! | A register that a fault or a slow reset left wrong | Breaches that follow from it | The host sets that register |
//! | A fault that moved or lost the picture | Undefined RAM on the glass; scroll timing; pulse lengths | A reset or a power cut |
//! | A lost display-off | Cutting the supplies with the display on | A display command arrives |
//! | A failed command message | The same, since the bus may be dead | The next message |
//! | A start with VDD on, and no reset line or a supply left on | The seeded state: lit, scrolling, perhaps locked | The host switches the display, or sends `FD` |
//!
//! Also allowed are the SSD1306's `DB 40`, which its sheet omits and most modules use; a pump command
//! that changes nothing; and RAM that stays lit while it is rewritten after a scroll, as in the sheets.

use super::commands::DISPLAY_OFF;
use super::wire::Word;
use super::Panel;
use crate::chip::{Command, Role};
use crate::{Delivery, Kind};
use std::fmt::Display;

#[derive(Clone, Default)]
pub(super) struct Faults {
    pub unplugged: bool,
    /// The chip is as someone else left it, and the host has yet to switch the display.
    pub inherited: bool,
    pub inherited_lock: bool,
    /// A fault may have moved or lost the picture since the last reset.
    pub disturbed: bool,
    /// The command being carried out is not one that the host sent.
    pub by_accident: bool,
    /// The bytes being taken are another master's.
    pub foreign: bool,
    /// The host cannot know that the chip is out of step with it.
    pub slipped: bool,
    pub display_off_lost: bool,
    /// The last message had commands, and failed: the host may not get as far as display-off.
    commands_failing: bool,
    /// One bit for each role whose register a fault has set, and the host has not set since.
    upset: u32,
    /// The nibbles of an upset column that the host has set since.
    mended_nibbles: [bool; 2],
    last_noise: Option<u8>,
}

impl Faults {
    pub fn upset(&self, role: Role) -> bool {
        self.upset & (1 << role as u32) != 0
    }

    pub fn mark_upset(&mut self, role: Role) {
        if role == Role::ColumnPointer {
            self.mended_nibbles = [false; 2];
        }
        self.upset |= 1 << role as u32;
    }

    pub fn mend(&mut self, role: Role, opcode: u8) {
        if role == Role::ColumnPointer {
            self.mended_nibbles[usize::from(opcode >> 4)] = true;
            if self.mended_nibbles != [true; 2] {
                return;
            }
        }
        self.upset &= !(1 << role as u32);
    }

    pub fn excuse_display_on(&self) -> bool {
        self.inherited
            || self.display_off_lost
            || self.commands_failing
            || self.upset(Role::Display)
    }

    pub fn forget(&mut self) {
        *self = Self {
            unplugged: self.unplugged,
            last_noise: self.last_noise,
            ..Self::default()
        };
    }
}

impl Panel {
    /// The opcode whose register the last [`Event::Noise`](crate::Event::Noise) changed.
    pub fn last_noise(&self) -> Option<u8> {
        self.faults.last_noise
    }

    /// `lost` is the part of the message that did not arrive.
    pub(super) fn end_message(&mut self, delivery: Delivery, lost: impl Iterator<Item = Word>) {
        self.faults.commands_failing = false;
        if delivery != Delivery::Whole {
            self.decoder.host_starts_afresh();
            for (_, byte) in lost.filter(|(dc, _)| !dc) {
                self.faults.commands_failing = true;
                self.faults.display_off_lost |= byte == DISPLAY_OFF;
            }
        }
    }

    pub(super) fn execute_by_accident(&mut self, command: &Command, opcode: u8, arguments: &[u8]) {
        let before = (self.registers.scan, self.registers.scrolling);
        self.faults.mark_upset(command.role);
        self.faults.by_accident = true;
        self.execute(command, opcode, arguments);
        self.faults.by_accident = false;
        self.faults.disturbed |= before != (self.registers.scan, self.registers.scrolling);
    }

    pub(super) fn ignore_as_locked(&mut self, role: Role, what: impl Display) {
        if self.faults.upset(Role::Lock) {
            self.faults.mark_upset(role);
            self.faults.disturbed = true;
            self.addressing.assume_sent();
            self.power.display_off_sent |= role == Role::Display;
        } else if role != Role::Nop && !(self.faults.inherited_lock && self.registers.locked) {
            self.report(
                Kind::IgnoredWhileLocked,
                format_args!("the chip is locked against {what}"),
            );
        }
    }

    pub(super) fn unplug(&mut self) {
        self.faults.unplugged = true;
        self.lose_everything();
    }

    pub(super) fn replug(&mut self) {
        self.lose_everything();
        self.faults.unplugged = false;
        self.start_reset_circuit();
        if self.has_vdd() && !self.in_reset() {
            self.reset_unnoticed();
        }
    }

    pub(super) fn reset_unnoticed(&mut self) {
        self.load_reset_values();
        self.decoder.chip_starts_afresh();
        self.faults.disturbed = true;
        self.power.display_off_sent = true;
        for (_, command) in self.spec.opcodes() {
            self.faults.mark_upset(command.role);
        }
    }

    /// The opcodes that leave something behind in the chip, grouped by command.
    fn settings(&self) -> Vec<Vec<(u8, &'static Command)>> {
        let lasting = |role| {
            !matches!(
                role,
                Role::Nop | Role::WriteRam | Role::Shift | Role::NotModelled
            )
        };
        let opcodes: Vec<_> = self
            .spec
            .opcodes()
            .filter(|(_, command)| lasting(command.role))
            .collect();
        opcodes
            .chunk_by(|a, b| a.1.first == b.1.first)
            .map(<[_]>::to_vec)
            .collect()
    }

    fn random_arguments(&mut self, command: &Command) -> Vec<u8> {
        let mut arguments: Vec<u8> = (command.arguments.iter())
            .map(|allowed| {
                self.random.pick(
                    &(0..=u8::MAX)
                        .filter(|&value| allowed.allows(value))
                        .collect::<Vec<_>>(),
                )
            })
            .collect();
        for &(start, end) in command.spans {
            if arguments[start] > arguments[end] {
                arguments.swap(start, end);
            }
        }
        arguments
    }

    /// Leaves the chip as an earlier user might have: any value in any register, and scrolling.
    pub(super) fn scramble(&mut self) {
        self.faults.inherited = true;
        self.faults.inherited_lock = true;
        for setting in self.settings() {
            let (opcode, command) = self.random.pick(&setting);
            // Each of two one-way switches, such as C0 and C8, must be able to win.
            if setting.len() > 1
                || !command.arguments.is_empty()
                || self.random.pick(&[false, true])
            {
                let arguments = self.random_arguments(command);
                self.registers.execute(command, opcode, &arguments);
            }
        }
        self.registers.address.column.window_used = false;
        self.registers.address.row.window_used = false;
        self.registers.scrolling = self.registers.scroll.is_some();
        self.scroll_switched();
    }

    pub(super) fn noise(&mut self) {
        if !self.awake_at(self.now) {
            return;
        }
        let settings = self.settings();
        let settings: Vec<_> = settings.iter().collect();
        loop {
            let setting = self.random.pick(&settings);
            let (opcode, command) = self.random.pick(setting);
            let arguments = self.random_arguments(command);
            if self.registers.would_change(command, opcode, &arguments) {
                let writing_ram = self.writing_ram;
                self.execute_by_accident(command, opcode, &arguments);
                self.writing_ram = writing_ram;
                self.faults.disturbed = true;
                self.faults.last_noise = Some(opcode);
                return;
            }
        }
    }
}
