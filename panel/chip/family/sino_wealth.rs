// SPDX-License-Identifier: GPL-2.0-only

//! Sino Wealth's chips and Chip Wealth's CH1115, which have no windows.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::{Clock, ClockKind},
        commands::{CommandSet, Pointer, WiringBits},
        controller::{Buses, ComAxis, Controller, Pump},
        drive::Drive,
        family::solomon_mono::{BASE, COMMANDS, PADS},
        glass::{Glass, Wiring},
        ram::{Depth, NibbleOrder, Ram},
        scroller::{Scroller, ScrollerKind},
    },
};

const fn clock(rated_khz: u32) -> Clock {
    Clock {
        kind: ClockKind::SinoWealth,
        ..Clock::linear(rated_khz, 5, 50)
    }
}

const FAMILY: Controller = Controller {
    min_com_lines: 1,
    buses: Buses::all(4_000),
    vcomh: Allowed::Range(0, 0xff),
    ..BASE
};

const FIXED_PADS: CommandSet = CommandSet {
    wiring: WiringBits {
        opcode: None,
        interleaved: 0,
        banks_swapped: 0,
        ..PADS
    },
    window: None,
    ..COMMANDS
};

pub(crate) static SH1106: Controller = Controller {
    name: "SH1106",
    scans_forward_in_mainline: true,
    ram: Ram::mono(132, 64),
    commands: CommandSet {
        wiring: WiringBits {
            banks_swapped: 0,
            ..PADS
        },
        window: None,
        ..COMMANDS
    },
    clock: clock(360),
    pump: Some(Pump {
        on: &[
            &[&[0xad, 0x8b], &[0x32]],
            &[&[0xad, 0x8b], &[0x30]],
            &[&[0xad, 0x8b], &[0x31]],
            &[&[0xad, 0x8b], &[0x33]],
        ],
        microvolts: &[8_000_000, 6_400_000, 7_400_000, 9_000_000],
        off: &[&[0xad, 0x8a]],
        only_while_dark: true,
    }),
    common_glass: Glass {
        column_offset: 2,
        ..BASE.common_glass
    },
    drive: Drive::new(0x7f, (1, 5), [2, 2], 0x35).pumped(),
    ..FAMILY
};

pub(crate) static SH1107: Controller = Controller {
    name: "SH1107",
    ram: Ram::mono(128, 128),
    com_axis: ComAxis::Columns,
    commands: CommandSet {
        start_line: Some(0xdc),
        ..FIXED_PADS
    },
    fixed_registers: &[&[0x20]], // Page addressing.
    clock: clock(720),
    pump: Some(Pump {
        on: &[&[&[0xad, 0x81]]],
        microvolts: &[],
        off: &[&[0xad, 0x8a]],
        only_while_dark: true,
    }),
    common_glass: Glass::new(128, 128, Wiring::scan(false, false)),
    drive: Drive::new(0x2f, (1, 5), [2, 2], 0x35).pumped(),
    ..FAMILY
};

pub(crate) static SH1122: Controller = Controller {
    name: "SH1122",
    ram: Ram {
        depth: Depth::Grey(NibbleOrder::HighFirst),
        ..Ram::grey(256, 64)
    },
    min_com_lines: 16,
    // u8g2 needs start line 32 with it, which does not fit the rule that the other chips follow.
    com_reversal_is_known: false,
    commands: CommandSet {
        idle: None,
        pointer: Some(Pointer::Lines),
        ..FIXED_PADS
    },
    fixed_registers: &[
        &[0xdc, 0x35], // Precharge level.
        &[0x30],       // Discharge level.
    ],
    clock: clock(360),
    pump: Some(Pump {
        on: &[&[&[0xad, 0x81]]],
        microvolts: &[],
        off: &[&[0xad, 0x80]],
        only_while_dark: true,
    }),
    common_glass: Glass::new(256, 64, Wiring::scan(false, false)),
    drive: Drive::new(0x80, (1, 5), [2, 2], 0x35).pumped(),
    ..FAMILY
};

pub(crate) static CH1115: Controller = Controller {
    name: "CH1115",
    commands: FIXED_PADS,
    fixed_registers: &[
        &[0xa2],             // The usual layout of the segment pads.
        &[0x82, 0x00],       // The reference current.
        &[0x23, 0x01],       // No breathing.
        &[0x24, 0x00, 0x7f], // Scrolling takes all columns,
        &[0x28],             // and is continuous.
    ],
    clock: clock(360),
    pump: Some(Pump {
        on: &[
            &[&[0xad, 0x8b], &[0x31]],
            &[&[0xad, 0x8b], &[0x32]],
            &[&[0xad, 0x8b], &[0x33]],
            &[&[0xad, 0x8b], &[0x30]],
        ],
        microvolts: &[7_400_000, 8_000_000, 9_000_000, 10_000_000],
        off: &[&[0xad, 0x8a]],
        only_while_dark: true,
    }),
    scroller: Some(Scroller {
        kind: ScrollerKind::Ch1115,
        intervals: &[6, 32, 64, 128, 3, 4, 5, 2],
    }),
    drive: Drive::new(0x80, (1, 10), [2, 2], 0x40).pumped(),
    ..FAMILY
};
