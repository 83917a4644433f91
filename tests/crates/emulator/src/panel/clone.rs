// SPDX-License-Identifier: GPL-2.0-only

//! What a clone cannot do, though the chip that it is sold as can.

use super::Panel;
use crate::address::Mode;
use crate::chip::Role;
use crate::ram::Format;
use crate::Kind;

/// What the host has sent since its last write of data.
#[derive(Clone, Default)]
pub(super) struct Addressing {
    page: bool,
    nibbles: [bool; 2],
    /// While a write goes on: whether it had an address.
    write: Option<bool>,
}

impl Addressing {
    pub fn end_write(&mut self) {
        self.write = None;
    }

    /// A fault has garbled commands, which may have been an address.
    pub fn assume_sent(&mut self) {
        (self.page, self.nibbles) = (true, [true; 2]);
    }

    fn write_has_address(&mut self) -> bool {
        let sent = self.page && self.nibbles == [true; 2];
        (self.page, self.nibbles) = Default::default();
        *self.write.get_or_insert(sent)
    }
}

impl Panel {
    fn report_beyond_clone(&mut self, what: &str) {
        self.report(
            Kind::BeyondClone,
            format_args!("this clone fails with {what}"),
        );
    }

    fn lose_picture(&mut self) {
        self.ram.reformat(Format::Unknown);
        self.faults.disturbed = true;
    }

    pub(super) fn clone_takes_co_bit(&mut self) {
        if self.module.flaws.fails_with_co_bit {
            self.report_beyond_clone("the Co bit");
            self.lose_picture();
        }
    }

    fn in_mode_that_fails(&self) -> bool {
        self.module.flaws.fails_outside_page_mode && self.registers.address.mode != Mode::Page
    }

    pub(super) fn at_start_line_that_fails(&self) -> bool {
        self.module.flaws.fails_with_start_line && self.start_line() != 0
    }

    /// To be called once the host's command has been carried out.
    pub(super) fn clone_takes_command(&mut self, role: Role, opcode: u8) {
        match role {
            Role::RowPointer => self.addressing.page = true,
            Role::ColumnPointer => self.addressing.nibbles[usize::from(opcode >> 4)] = true,
            Role::Addressing if self.in_mode_that_fails() => {
                self.report_beyond_clone("any mode but page mode")
            }
            Role::StartLine if self.at_start_line_that_fails() => {
                self.report_beyond_clone("any start line but 0")
            }
            _ => {}
        }
    }

    /// Tells whether a byte of data reaches the RAM.
    pub(super) fn clone_takes_data(&mut self) -> bool {
        let judged = self.module.flaws.fails_without_address && !self.faults.foreign;
        let unaddressed = judged && !self.addressing.write_has_address();
        if unaddressed {
            self.report_beyond_clone("data that has no page and column of its own");
        }
        let fails = unaddressed || self.in_mode_that_fails();
        if fails {
            self.lose_picture();
        }
        !fails
    }
}
