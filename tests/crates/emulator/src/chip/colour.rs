// SPDX-License-Identifier: GPL-2.0-only

//! Solomon's colour chips.

use super::clock::{binary, linear, phases, phases_with_long_first};
use super::command::{nop, not_modelled, op, Allowed, Allowed::*, Command, Role};
use super::common::*;
use super::grey_table::{self, longest_pulse};
use super::{Spec, Timing, US};
use crate::address::Layout;
use crate::registers::Registers;
use crate::Scroll;

/// The bits of A0 that all of them share. `bytes` has the size of a pixel for each format.
fn remap(registers: &mut Registers, value: u8, bytes: [usize; 4]) {
    registers.address.mode = increment(bit(value, 0));
    registers.address.mirrored = bit(value, 1);
    registers.address.colours_swapped = bit(value, 2);
    registers.address.layout = Layout::Colour(bytes[usize::from(value >> 6)]);
    registers.scan.com_reversed = bit(value, 4);
    registers.scan.com_pads.alternating = bit(value, 5);
}

/// They scroll whole rows, and take the first row and their number as arguments 1 and 2.
fn band(arguments: &[u8]) -> Scroll {
    let first = usize::from(arguments[1]);
    Scroll {
        columns: 0..usize::MAX,
        rows: first..first + usize::from(arguments[2]),
        ..Scroll::default()
    }
}

const SSD1331_COMMANDS: &[Command] = &[
    not_modelled(0x21, &[Any; 7]),
    not_modelled(0x22, &[Any; 10]),
    not_modelled(0x23, &[Any; 6]),
    not_modelled(0x24, &[Any; 4]).through(0x25),
    op(0x26, &[Bits(0, 0x11)]).reset(&[0]),
    op(
        0x27,
        &[
            Range(0, 95),
            Range(0, 63),
            Range(0, 64),
            Range(0, 63),
            Range(0, 3),
        ],
    )
    .role(Role::ScrollSetup)
    .does(|r, _, a| {
        r.set_scroll(Scroll {
            columns_per_step: a[0].into(),
            rows_per_step: a[3].into(),
            frames_per_step: [6, 10, 100, 200][usize::from(a[4] & 3)],
            ..band(a)
        })
    }),
    SCROLL_SWITCH,
    CONTRAST.reset(&[0x80]),
    op(0x82, &[Any]).through(0x83).reset(&[0x80]),
    op(0x87, &[Range(0, 15)]).reset(&[15]),
    op(0x8A, &[Any]).through(0x8C),
    op(0xA0, &[Range(0, 0xBF)])
        .reset(&[0x40])
        .role(Role::Addressing)
        .does(|r, _, a| {
            remap(r, a[0], [1, 2, 3, 3]);
            r.scan.com_pads.swapped = bit(a[0], 3);
        }),
    start_line(0xA1, &[Range(0, 63)]),
    offset(0xA2, &[Range(0, 63)]),
    MODES_A4_NORMAL,
    multiplex(0xA8, &[Range(15, 63)]).reset(&[63]),
    op(0xAB, &[Any; 5]),
    DISPLAY_DIMMED,
    converter(&[Bits(0x8E, 1)]).reset(&[0x8F]),
    op(0xB0, &[OneOf(&[0x0B, 0x1A])]).reset(&[0x1A]),
    op(0xB1, &[PHASES]).reset(&[0x74]),
    op(0xB3, &[Any]).reset(&[0xD0]),
    grey_table::load(0xB8, &[Range(0, 125); 32]),
    grey_table::linear(0xB9),
    op(0xBB, &[Range(0, 0x3F)]).reset(&[0x3E]),
    nop(0xBC).through(0xBD),
    op(0xBE, &[Range(0, 0x3F)]).reset(&[0x3E]),
    nop(0xE3),
    LOCK,
];

pub const SSD1331: Spec = Spec {
    buses: NO_I2C_OR_3_WIRE,
    commands: &[SSD1331_COMMANDS, WINDOWED],
    row_rate: Some(|r| linear(r, 0xB3, 13, 890.) / (phases(r, 0xB1) + longest_pulse(r, 125))),
    ..chip("SSD1331", 96, 64, Layout::Colour(2))
};

/// What the SSD1351 and its successors share.
const LATER: &[Command] = &[
    WRITE_RAM,
    not_modelled(0x5D, &[]),
    MODES_A6_NORMAL,
    op(0xB1, &[PHASES]).reset(&[0x82]),
    op(0xB3, &[DIVIDER_TO_1024]).reset(&[0xD1]),
    op(0xB6, &[Range(0, 15)]).reset(&[8]),
    grey_table::linear(0xB9),
    op(0xBB, &[Range(0, 0x1F)]).reset(&[0x17]),
    op(0xBE, &[Range(0, 7)]).reset(&[5]),
    op(0xC1, &[Any; 3])
        .reset(&[0x8A, 0x51, 0x8A])
        .does(CONTRAST.effect),
    op(0xC7, &[Range(0, 15)]).reset(&[15]),
    LOCK,
];

/// The rows and the scrolling of the SSD1351 and the SSD1357.
const ROWS_128: &[Command] = &[
    op(
        0x96,
        &[Any, Range(0, 127), Range(0, 128), ZERO, Range(0, 3)],
    )
    .role(Role::ScrollSetup)
    .does(|r, _, a| {
        let columns_per_step = match a[0] {
            0 => 0,
            1..=0x3F => 1,
            _ => -1,
        };
        r.set_scroll(Scroll {
            columns_per_step,
            frames_per_step: [1, 6, 10, 100][usize::from(a[4] & 3)],
            ..band(a)
        })
    }),
    scroll_switch(0x9E),
    start_line(0xA1, &[Range(0, 127)]),
    offset(0xA2, &[Range(0, 127)]),
    multiplex(0xCA, &[Range(15, 127)]).reset(&[127]),
];

const SSD1351_COMMANDS: &[Command] = &[
    op(0xA0, &[Bits(0, 0xF7)])
        .reset(&[0x20])
        .role(Role::Addressing)
        .does(|r, _, a| remap(r, a[0], [2, 2, 3, 3])),
    offset(0xA2, &[Range(0, 127)]).reset(&[0x60]),
    op(0xAB, &[Bits(0, 0xC1)]).reset(&[1]),
    nop(0xAD),
    nop(0xB0),
    op(0xB2, &[Any; 3]),
    op(0xB4, &[Any; 3]),
    TWO_GPIOS,
    grey_table::SSD1351,
    nop(0xD1),
    nop(0xE3),
    LOCK.taking(&[OneOf(&[0x12, 0x16, 0xB0, 0xB1])])
        .does(|r, _, a| match a[0] {
            0xB0 | 0xB1 => r.unprotected = bit(a[0], 0),
            value => r.locked = bit(value, 2),
        }),
];

pub const SSD1351: Spec = Spec {
    buses: NO_I2C,
    arguments_are_data: true,
    commands: &[SSD1351_COMMANDS, ROWS_128, LATER, WINDOWED],
    protected: &[0xA2, 0xB1, 0xB3, 0xBB, 0xBE, 0xC1],
    timing: Timing {
        reset_pulse: 2 * US,
        ..REGULATOR_TIMING
    },
    row_rate: Some(|r| binary(r, 0xB3, 13, 2800.) / (phases_with_long_first(r) + 134.)),
    ..chip("SSD1351", 128, 128, Layout::Colour(2))
};

/// A0 on the SSD1351's successors, whose first format has one byte for a pixel.
const fn later_remap(allowed: &'static [Allowed]) -> Command {
    op(0xA0, allowed)
        .role(Role::Addressing)
        .does(|r, _, a| remap(r, a[0], [1, 2, 3, 3]))
}

/// No data sheet was seen: this is what Waveshare's, SparkFun's and Zephyr's drivers send.
pub const SSD1357: Spec = Spec {
    buses: NO_I2C,
    arguments_are_data: true,
    commands: &[
        &[
            later_remap(&[Bits(0, 0x77), ZERO]),
            grey_table::load(0xB8, &[Range(0, 180); 63]),
        ],
        ROWS_128,
        LATER,
        WINDOWED,
    ],
    ..chip("SSD1357", 128, 128, Layout::Colour(2))
};

/// No data sheet was seen: this is what PiFinder's driver sends, which was written from one.
pub const SSD1333: Spec = Spec {
    name: "SSD1333",
    segs: 176,
    coms: 176,
    commands: &[
        &[
            later_remap(&[Bits(0x40, 0x37)]),
            start_line(0xA1, &[Range(0, 175)]),
            offset(0xA2, &[Range(0, 175)]),
            multiplex(0xCA, &[Range(15, 175)]).reset(&[175]),
        ],
        LATER,
        WINDOWED,
    ],
    ..SSD1357
};
