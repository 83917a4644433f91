// SPDX-License-Identifier: GPL-2.0-only

//! The SSD1363. No data sheet was seen: this is what u8g2, Zephyr and luma.oled agree on.

use super::command::{not_modelled, op, Allowed, Allowed::*, Command, Role};
use super::common::*;
use super::{grey, grey_table, Spec};
use crate::address::Layout;

const ROW: Allowed = Range(0, 159);

const COMMANDS: &[Command] = &[
    WRITE_RAM,
    not_modelled(0x5D, &[]),
    // Unlike the SSD1322, it has no nibble remap.
    op(0xA0, &[Bits(0, 0x33), Bits(0, 0x10)])
        .reset(&[0, 0])
        .role(Role::Addressing)
        .does(grey::remap_quads),
    start_line(0xA1, &[ROW]),
    offset(0xA2, &[ROW]),
    MODES_A6_NORMAL,
    // It ends a partial display, which no driver starts.
    op(0xA9, &[]),
    internal_iref(&[Bits(0x80, 0x10)]).reset(&[0x80]),
    op(0xB1, &[PHASES]),
    op(0xB3, &[Any]),
    op(0xB4, &[Any, Any]),
    op(0xB6, &[Bits(0xC0, 0x0F)]),
    grey_table::load(0xB8, &[Any; 15]),
    grey_table::linear(0xB9),
    op(0xBA, &[Bits(0x02, 1)]).does(|r, _, a| r.uses_vp_capacitor = bit(a[0], 0)),
    op(0xBB, &[Range(0, 0x1F)]).reset(&[7]),
    op(0xBE, &[Range(0, 7)]).reset(&[4]),
    op(0xC1, &[Any]).reset(&[0x7F]).does(CONTRAST.effect),
    multiplex(0xCA, &[Range(3, 159)]).reset(&[159]),
    LOCK,
];

pub const SSD1363: Spec = Spec {
    arguments_are_data: true,
    opcodes_go_alone: true,
    commands: &[COMMANDS, WINDOWED],
    ..chip("SSD1363", 320, 160, Layout::Quads)
};
