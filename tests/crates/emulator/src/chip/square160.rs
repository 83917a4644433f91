// SPDX-License-Identifier: GPL-2.0-only

//! The two 160x160 grey chips, alike in RAM and geometry and in little else.

use super::clock::{self, binary, phases};
use super::command::{nop, not_modelled, op, Allowed, Allowed::*, Command, Role};
use super::common::*;
use super::grey_table::{self, longest_pulse};
use super::{Spec, Timing, MS};
use crate::address::Layout;
use crate::registers::Registers;
use crate::scan::Pads;
use crate::Scroll;

const LINE: Allowed = Range(0, 159);

const BASE: &[Command] = &[
    op(0x20, &[Range(0, 1)])
        .reset(&[0])
        .role(Role::Addressing)
        .does(|r, _, a| r.address.mode = increment(bit(a[0], 0))),
    column_window(0x21),
    row_window(0x22),
    start_line(0xA2, &[LINE]),
    offset(0xD3, &[LINE]),
];

fn set_ch1120_scroll(registers: &mut Registers, opcode: u8, arguments: &[u8]) {
    let sideways = i64::from(bit(opcode, 1));
    registers.set_scroll(Scroll {
        columns: span(arguments[0], arguments[1], 1),
        rows: span(arguments[2], arguments[3], 1),
        columns_per_step: direction(opcode) * sideways,
        rows_per_step: 0,
        rectangle_rows_per_step: direction(opcode) * (1 - sideways),
        frames_per_step: SCROLL_FRAMES[usize::from(arguments[4] & 7)],
    });
}

const CH1120_COMMANDS: &[Command] = &[
    column_nibbles(0x14),
    op(0x23, &[Any, Any])
        .reset(&[1, 1])
        .does(|r, _, a| r.scan.unmodelled.fade = bit(a[0], 7)),
    op(0x24, &[LINE, LINE, LINE, LINE, Range(0, 7)])
        .through(0x27)
        .spans(&[(0, 1), (2, 3)])
        .role(Role::ScrollSetup)
        .does(set_ch1120_scroll),
    SCROLL_MODES,
    op(0x2C, &[Any; 4])
        .through(0x2D)
        .does(|r, opcode, _| r.scan.unmodelled.partial = bit(opcode, 0)),
    SCROLL_SWITCH,
    not_modelled(0x5A, &[]),
    CONTRAST.reset(&[0x80]),
    op(0x92, &[Any]),
    op(0x93, &[Range(1, 31)]).reset(&[0x1A]),
    op(0x99, &[Any; 3]).reset(&[0; 3]),
    op(0xA3, &[Range(0, 1)])
        .reset(&[0])
        .role(Role::Rotation)
        .does(|r, _, a| {
            r.scan.turned = bit(a[0], 0);
            // Other drivers show what the turn does in the 1-bit mode only.
            r.scan.unmodelled.rotated = r.scan.turned && !r.scan.mono;
        }),
    multiplex(0xA8, &[LINE]).reset(&[159]),
    op(0xAC, &[Bits(0, 0x13)])
        .reset(&[0])
        .role(Role::Portrait)
        .does(|r, _, a| {
            r.scan.mono_along_com = bit(a[0], 1);
            r.scan.mono = bit(a[0], 0);
            r.scan.unmodelled.rotated &= !r.scan.mono;
        }),
    op(0xAD, &[Bits(0, 0xCF)])
        .reset(&[2])
        .does(|r, _, a| r.internal_iref = bit(a[0], 2)),
    row_pointer(&[LINE]),
    // The data sheet's text has 15 arguments, and its table 16.
    grey_table::load(0xB8, &[Range(0, 127); 15]),
    grey_table::linear(0xBA),
    op(0xD5, &[Any]).reset(&[0]),
    op(0xD8, &[Range(0, 31)]).through(0xD9).reset(&[2]),
    op(0xDA, &[Range(0, 2)]).reset(&[0]).does(|r, _, a| {
        r.scan.seg_pads = Pads {
            alternating: !bit(a[0], 1),
            swapped: bit(a[0], 0),
        };
    }),
    op(0xDB, &[Any]).reset(&[0x3F]),
    op(0xDC, &[Any]).reset(&[0]),
    op(0xDD, &[Range(0, 0x1D)]).reset(&[0x0F]),
    op(0xDE, &[Bits(0, 0x11)]).reset(&[0x11]),
    not_modelled(0xE0, &[]).through(0xE2),
    nop(0xE3),
    not_modelled(0xEB, &[Any]),
    not_modelled(0xEE, &[]),
    op(0xFD, &[Any, Any])
        .reset(&[0x2A, 0x52])
        .role(Role::Lock)
        .does(|r, _, a| r.locked = a != [0x2A, 0x52]),
];

pub const CH1120: Spec = Spec {
    identity: Some(0x20),
    commands: &[CH1120_COMMANDS, BASE, SWITCHES],
    absent: &[0x2A],
    timing: Timing {
        vdd_to_reset: 20 * MS,
        frames_from_display_off_to_panel_off: 2,
        frames_between_scroll_switches: 1,
        ..SINO_WEALTH_TIMING
    },
    drive_rule: Some((
        "its longest pulse, precharge and discharge to exceed 101 clocks",
        |r| clock::ch1120_drive(r) > 101.,
    )),
    row_rate: Some(clock::ch1120),
    ..chip("CH1120", 160, 160, Layout::Pairs)
};

const SSD1320_COMMANDS: &[Command] = &[
    op(0x25, &[Range(0, 1)])
        .reset(&[0])
        .role(Role::Portrait)
        .does(|r, _, a| {
            r.address.layout = if bit(a[0], 0) {
                Layout::PortraitPairs
            } else {
                Layout::Pairs
            };
        }),
    start_lines(0x7F),
    CONTRAST.taking(&[Range(1, 0xFF)]),
    multiplex(0xA8, &[Range(15, 159)]).reset(&[159]),
    internal_iref(&[Bits(0, 0x10)]).reset(&[0]),
    op(0xBC, &[Range(0, 0x1F)]).reset(&[0x1E]),
    grey_table::load(0xBE, &[Range(0, 127); 15]),
    grey_table::linear(0xBF),
    op(
        0xD5,
        &[Rule("a low nibble of 0 to 8", |value| value & 15 <= 8)],
    )
    .reset(&[0x41]),
    op(0xD8, &[OneOf(&[0xD5, 0xF5])]).reset(&[0xF5]),
    op(0xD9, &[PHASES]).reset(&[0x72]),
    SEG_PADS,
    op(0xDB, &[Bits(0, 0x30)]).reset(&[0x20]),
    LOCK,
];

pub const SSD1320: Spec = Spec {
    commands: &[SSD1320_COMMANDS, BASE, SWITCHES],
    timing: SLOW_SUPPLY_TIMING,
    drive_rule: Some(("its longest pulse to exceed its two phases", |r| {
        longest_pulse(r, 60) > phases(r, 0xD9)
    })),
    row_rate: Some(|r| binary(r, 0xD5, 4, 2550.) / (phases(r, 0xD9) + 66.)),
    ..chip("SSD1320", 160, 160, Layout::Pairs)
};
