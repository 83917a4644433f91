// SPDX-License-Identifier: GPL-2.0-only

//! Commands and facts that several chips share.

use super::command::{op, ops, Allowed, Allowed::*, Command, Role};
use super::{Spec, Timing, MS, US};
use crate::address::{Axis, Layout, Mode, PageEnd};
use crate::scan::Pads;
use crate::Bus::{self, *};
use crate::Gpio;

pub const NO_3_WIRE: &[Bus] = &[I2c, Spi4, Parallel8080, Parallel6800];
pub const NO_I2C: &[Bus] = &[Spi4, Spi3, Parallel8080, Parallel6800];
pub const NO_I2C_OR_3_WIRE: &[Bus] = &[Spi4, Parallel8080, Parallel6800];

pub const TIMING: Timing = Timing {
    vdd_to_reset: 0,
    reset_pulse: 3 * US,
    reset_to_traffic: 0,
    vdd_to_traffic: 0,
    panel_off_to_vdd_off: 100 * MS,
    frames_from_display_off_to_panel_off: 0,
    frames_between_scroll_switches: 0,
};
pub const SLOW_SUPPLY_TIMING: Timing = Timing {
    vdd_to_reset: 20 * MS,
    ..TIMING
};
pub const SINO_WEALTH_TIMING: Timing = Timing {
    reset_pulse: 10 * US,
    reset_to_traffic: 2 * US,
    ..TIMING
};
/// For chips that make their own core voltage.
pub const REGULATOR_TIMING: Timing = Timing {
    vdd_to_reset: MS,
    reset_pulse: 100 * US,
    vdd_to_traffic: 300 * MS,
    ..TIMING
};

/// A chip with every bus and the usual timing, and as yet no commands.
pub const fn chip(name: &'static str, segs: usize, coms: usize, layout: Layout) -> Spec {
    Spec {
        name,
        segs,
        coms,
        layout,
        page_end: PageEnd::BackToStart,
        buses: &[I2c, Spi4, Spi3, Parallel8080, Parallel6800],
        identity: None,
        arguments_are_data: false,
        opcodes_go_alone: false,
        commands: &[],
        absent: &[],
        protected: &[],
        reset_opcodes: &[],
        timing: TIMING,
        drive_rule: None,
        row_rate: None,
    }
}

pub const fn bit(value: u8, number: u8) -> bool {
    (value >> number) & 1 != 0
}

/// The pixels from unit `start` to unit `end`, both included.
pub fn span(start: u8, end: u8, unit: usize) -> std::ops::Range<usize> {
    usize::from(start) * unit..(usize::from(end) + 1) * unit
}

/// Even opcodes scroll right and odd ones left.
pub fn direction(opcode: u8) -> i64 {
    if bit(opcode, 0) {
        -1
    } else {
        1
    }
}

pub fn pads(value: u8) -> Pads {
    Pads {
        alternating: bit(value, 4),
        swapped: bit(value, 5),
    }
}

pub fn increment(vertical: bool) -> Mode {
    if vertical {
        Mode::Vertical
    } else {
        Mode::Horizontal
    }
}

/// The frames for each scroll step on Sino Wealth's chips, and on the SSD1315 and SSD1316.
pub const SCROLL_FRAMES: [u32; 8] = [6, 32, 64, 128, 3, 4, 5, 2];

pub const ZERO: Allowed = OneOf(&[0]);
pub const PHASES: Allowed = Rule("two nibbles of 1 to F", |value| {
    value & 15 != 0 && value >> 4 != 0
});
pub const DIVIDER_TO_1024: Allowed = Rule("a low nibble of 0 to A", |value| value & 15 <= 10);

pub const DISPLAY: Command = ops(0xAE, 0xAF)
    .role(Role::Display)
    .does(|r, opcode, _| r.scan.display_on = bit(opcode, 0));
pub const DISPLAY_DIMMED: Command = op(0xAC, &[])
    .role(Role::Display)
    .does(|r, _, _| r.scan.display_on = true);
pub const CONTRAST: Command = op(0x81, &[Any])
    .reset(&[0x7F])
    .does(|r, _, a| r.contrast = a[0]);
pub const LOCK: Command = op(0xFD, &[OneOf(&[0x12, 0x16])])
    .reset(&[0x12])
    .role(Role::Lock)
    .does(|r, _, a| r.locked = bit(a[0], 2));
pub const FADE: Command = op(0x23, &[Bits(0, 0x3F)])
    .reset(&[0])
    .does(|r, _, a| r.scan.unmodelled.fade = a[0] & 0x30 != 0);
pub const SEG_PADS: Command = op(0xDA, &[Bits(0x02, 0x30)])
    .reset(&[0x12])
    .does(|r, _, a| r.scan.seg_pads = pads(a[0]));
pub const SCROLL_SWITCH: Command = scroll_switch(0x2E);
pub const WRITE_RAM: Command = op(0x5C, &[]).role(Role::WriteRam);

/// Two bits for each of the chip's `PINS` pins.
const fn gpios<const PINS: u8>(opcode: u8, allowed: &'static [Allowed]) -> Command {
    op(opcode, allowed).does(|r, _, a| {
        let states = [Gpio::Floating, Gpio::Input, Gpio::Low, Gpio::High];
        r.gpios = (0..PINS)
            .map(|pin| states[usize::from((a[0] >> (2 * pin)) & 3)])
            .collect();
    })
}

pub const fn one_gpio(opcode: u8) -> Command {
    gpios::<1>(opcode, &[Range(0, 3)]).reset(&[0x02])
}

pub const TWO_GPIOS: Command = gpios::<2>(0xB5, &[Range(0, 15)]).reset(&[0x0A]);

pub const fn scroll_switch(stop: u8) -> Command {
    ops(stop, stop + 1)
        .role(Role::ScrollSwitch)
        .does(|r, opcode, _| r.scrolling = bit(opcode, 0))
}

/// 28 scrolls without end; the others stop by themselves.
pub const SCROLL_MODES: Command = ops(0x28, 0x2B)
    .role(Role::ScrollSetup)
    .does(|r, opcode, _| r.scroll_is_finite = opcode != 0x28);

pub const fn internal_iref(allowed: &'static [Allowed]) -> Command {
    op(0xAD, allowed).does(|r, _, a| r.internal_iref = bit(a[0], 4))
}

/// AD, where its bit 0 switches the chip's own converter.
pub const fn converter(allowed: &'static [Allowed]) -> Command {
    op(0xAD, allowed)
        .role(Role::Pump)
        .does(|r, _, a| r.pump = bit(a[0], 0))
}

pub const fn multiplex(opcode: u8, allowed: &'static [Allowed]) -> Command {
    op(opcode, allowed)
        .role(Role::Multiplex)
        .does(|r, _, a| r.scan.multiplex = r.row(a[0]) + 1)
}

pub const fn offset(opcode: u8, allowed: &'static [Allowed]) -> Command {
    op(opcode, allowed)
        .reset(&[0])
        .does(|r, _, a| r.scan.offset = r.row(a[0]))
}

pub const fn start_line(opcode: u8, allowed: &'static [Allowed]) -> Command {
    op(opcode, allowed)
        .reset(&[0])
        .role(Role::StartLine)
        .does(|r, _, a| r.scan.start_line = r.row(a[0]))
}

pub const fn start_lines(last: u8) -> Command {
    ops(0x40, last)
        .role(Role::StartLine)
        .does(|r, opcode, _| r.scan.start_line = r.row(opcode - 0x40))
}

/// A window's range depends on the RAM layout, so it is checked when the command arrives.
const fn window(opcode: u8, role: Role) -> Command {
    op(opcode, &[Any, Any]).spans(&[(0, 1)]).role(role)
}

pub const fn column_window(opcode: u8) -> Command {
    window(opcode, Role::ColumnWindow)
        .does(|r, _, a| r.address.column = Axis::window(a, r.address.counts().0))
}

pub const fn row_window(opcode: u8) -> Command {
    window(opcode, Role::RowWindow)
        .does(|r, _, a| r.address.row = Axis::window(a, r.address.counts().1))
}

pub const fn column_nibbles(last: u8) -> Command {
    ops(0x00, last)
        .role(Role::ColumnPointer)
        .does(|r, opcode, _| {
            let (nibble, old) = (usize::from(opcode & 15), r.address.column.at);
            r.address.column.at = if bit(opcode, 4) {
                (nibble << 4) | old & 15
            } else {
                old & 0xF0 | nibble
            };
            r.address.page_start = r.address.column.at;
        })
}

pub const fn pages(last: u8) -> Command {
    ops(0xB0, last)
        .role(Role::RowPointer)
        .does(|r, opcode, _| r.address.row.at = usize::from(opcode & 15))
}

/// B0, where the row is its argument.
pub const fn row_pointer(allowed: &'static [Allowed]) -> Command {
    op(0xB0, allowed)
        .role(Role::RowPointer)
        .does(|r, _, a| r.address.row.at = r.row(a[0]))
}

/// The one-byte switches of the chips that have no 15 and 75 windows.
pub const SWITCHES: &[Command] = &[
    DISPLAY,
    ops(0xA0, 0xA1).does(|r, opcode, _| {
        r.address.mirrored = bit(opcode, 0);
        r.address.nibbles_swapped = bit(opcode, 0);
    }),
    ops(0xA4, 0xA5).does(|r, opcode, _| r.scan.all_on = bit(opcode, 0)),
    ops(0xA6, 0xA7).does(|r, opcode, _| r.scan.inverted = bit(opcode, 0)),
    op(0xC0, &[]).does(|r, _, _| r.scan.com_reversed = false),
    op(0xC8, &[]).does(|r, _, _| r.scan.com_reversed = true),
];

/// What the chips with 15 and 75 windows share.
pub const WINDOWED: &[Command] = &[DISPLAY, column_window(0x15), row_window(0x75)];

pub const MODES_A4_NORMAL: Command = ops(0xA4, 0xA7).does(|r, opcode, _| {
    [r.scan.all_on, r.scan.all_off, r.scan.inverted] =
        [0xA5, 0xA6, 0xA7].map(|mode| mode == opcode);
});
pub const MODES_A6_NORMAL: Command = ops(0xA4, 0xA7).does(|r, opcode, _| {
    [r.scan.all_off, r.scan.all_on, r.scan.inverted] =
        [0xA4, 0xA5, 0xA7].map(|mode| mode == opcode);
});
