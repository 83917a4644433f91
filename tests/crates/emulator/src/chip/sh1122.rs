// SPDX-License-Identifier: GPL-2.0-only

//! The SH1122. No data sheet was seen: this is what u8g2, Zephyr and rpi-rackplay send, with the
//! SH1106's timing. The last of them shows that the pointer runs on into the next row.

use super::command::{op, ops, Allowed::*, Command, Role};
use super::common::*;
use super::{sh110x, Spec};
use crate::address::Layout;

const COMMANDS: &[Command] = &[
    column_nibbles(0x17),
    // The discharge level.
    ops(0x30, 0x3F),
    start_lines(0x7F),
    // The high nibble is the first pixel, either way round.
    ops(0xA0, 0xA1).does(|r, opcode, _| {
        r.address.mirrored = bit(opcode, 0);
        r.address.nibbles_swapped = !bit(opcode, 0);
    }),
    multiplex(0xA8, &[Range(15, 63)]).reset(&[63]),
    converter(&[Bits(0x80, 0x0F)])
        .reset(&[0x81])
        .role(Role::PumpWhileAsleep),
    row_pointer(&[Range(0, 63)]),
    scan_direction(0xC0),
    scan_direction(0xC8),
    offset(0xD3, &[Range(0, 63)]),
    // The precharge voltage.
    op(0xDC, &[Any]).reset(&[0x35]),
];

/// u8g2 needs start line 32 with C8, so that also exchanges the halves of the glass.
const fn scan_direction(opcode: u8) -> Command {
    op(opcode, &[]).does(|r, opcode, _| {
        r.scan.com_reversed = bit(opcode, 3);
        r.scan.com_pads.swapped = bit(opcode, 3);
    })
}

pub const SH1122: Spec = Spec {
    commands: &[COMMANDS, sh110x::BASE, SWITCHES],
    reset_opcodes: &[0xA0],
    timing: SINO_WEALTH_TIMING,
    ..chip("SH1122", 256, 64, Layout::Pairs)
};
