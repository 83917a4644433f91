// SPDX-License-Identifier: GPL-2.0-only

//! The two 160x160 grey chips. They share their geometry commands and little else.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::{Clock, ClockKind},
        commands::{CommandSet, Pointer, Precharge, WiringBits},
        controller::{Buses, Controller, Identity, Iref, Timing},
        drive::Drive,
        family::solomon_mono::{self, BASE, CONTRAST_FROM_ONE, PADS, UNLOCK},
        glass::{Glass, Wiring},
        greys::{Greys, PulseLimit},
        ram::Ram,
        scroller::{Scroller, ScrollerKind},
    },
};

const COMMANDS: CommandSet = CommandSet {
    start_line: Some(0xa2),
    pointer: None,
    ..solomon_mono::COMMANDS
};

const FAMILY: Controller = Controller {
    ram: Ram::grey(160, 160),
    // Wisevision's listing reverses both directions, but in portrait mode, which mirrors once more.
    common_glass: Glass::new(160, 160, Wiring::scan(false, true)),
    segments_oppose_coms: true,
    ..BASE
};

const HORIZONTAL_INCREMENT: &[u8] = &[0x20, 0x00];

const fn ch1120_registers(
    [increment, pixel_format, rotation]: [&'static [u8]; 3],
) -> [&'static [u8]; 11] {
    [
        &[0x2e], // No scroll, also in the mode that offers none.
        increment,
        pixel_format,
        rotation,
        &[0x23, 0x01, 0x01],             // No breathing.
        &[0x2c, 0x00, 0x9f, 0x00, 0x9f], // No partial display.
        &[0x28],                         // Scrolling is continuous.
        &[0xd8, 0x02],                   // Back discharge.
        &[0xdc, 0x00],                   // Row gap.
        &[0xdd, 0x0f],                   // Precharge level.
        &[0xde, 0x11],                   // RAM power.
    ]
}

const CH1120_IN_GREY: Controller = Controller {
    name: "CH1120",
    min_com_lines: 1,
    commands: CommandSet {
        unlock: &[&[0xfd, 0x2a, 0x52]],
        wiring: WiringBits {
            interleaved: 0x02,
            banks_swapped: 0x01,
            swaps_sequential: false,
            ..PADS
        },
        precharge: Precharge::Separate([0x93, 0xd9]),
        ..COMMANDS
    },
    fixed_registers: &ch1120_registers([
        HORIZONTAL_INCREMENT,
        &[0xac, 0x00], // Grey.
        &[0xa3, 0x00], // No rotation.
    ]),
    buses: Buses {
        identity: Some(Identity::Ch1120),
        ..Buses::all(20_000)
    },
    timing: Timing {
        frames_before_cut: 2,
        frames_around_scroll_start: 1,
        needs_reset_line: true,
        ..Timing::SLOW_SUPPLY
    },
    clock: Clock {
        kind: ClockKind::Ch1120,
        ..Clock::linear(4400, 0, 103)
    },
    precharge: [Allowed::Range(1, 31), Allowed::Range(0, 31)],
    vcomh: Allowed::Range(0, 0xff),
    greys: Some(Greys {
        // The data sheet has 15 widths in one place and 16 in another. A NOP is safe with either.
        after_table: &[&[0xe3]],
        // The table after reset is curved.
        linear: &[0xba],
        // The sum must exceed 101 clocks, of which the back discharge has 2.
        limit: PulseLimit::WithPhasesAtLeast(100),
        ..Greys::sixteen(127, 90)
    }),
    iref: Some(Iref {
        internal: &[&[0xad, 0x06]],
        external: &[&[0xad, 0x02]],
    }),
    scroller: Some(Scroller {
        kind: ScrollerKind::Ch1120,
        intervals: &[6, 32, 64, 128, 3, 4, 5, 2],
    }),
    drive: Drive::new(0x80, (2, 0), [2, 31], 0x3f),
    ..FAMILY
};

pub(crate) static CH1120: Controller = Controller {
    monochrome: Some(&CH1120_IN_MONO),
    ..CH1120_IN_GREY
};

/// The data sheet explains only whole frames for this mode, and its scrolling only for grey. Parts
/// of a frame are written as SparkFun's library does it.
static CH1120_IN_MONO: Controller = Controller {
    ram: Ram::mono(160, 160),
    commands: CommandSet {
        window: None,
        pointer: Some(Pointer::Turned),
        ..CH1120_IN_GREY.commands
    },
    fixed_registers: &ch1120_registers([
        &[0x20, 0x01], // Vertical increment,
        &[0xac, 0x01], // of 1-bit rows,
        &[0xa3, 0x01], // turned: that makes pages, as on the mono chips.
    ]),
    scroller: None,
    ..CH1120_IN_GREY
};

pub(crate) static SSD1320: Controller = Controller {
    name: "SSD1320",
    commands: CommandSet {
        idle: None,
        unlock: &[UNLOCK],
        contrast: CONTRAST_FROM_ONE,
        ..COMMANDS
    },
    fixed_registers: &[
        HORIZONTAL_INCREMENT,
        &[0x25, 0x00], // Not portrait.
        &[0xbc, 0x1e], // Precharge level.
        &[0xd8, 0xf5], // No low-grey enhancement.
    ],
    buses: Buses {
        identity: Some(Identity::NotCh1120),
        ..Buses::all(15_000)
    },
    timing: Timing::SLOW_SUPPLY,
    clock: Clock {
        kind: ClockKind::PowerOfTwo(8),
        ..Clock::linear(2550, 4, 66)
    },
    iref: Some(Iref {
        internal: &[&[0xad, 0x10]],
        external: &[&[0xad, 0x00]],
    }),
    greys: Some(Greys {
        opcode: 0xbe,
        linear: &[0xbf],
        limit: PulseLimit::LongerThanPhases,
        ..Greys::sixteen(127, 60)
    }),
    drive: Drive::new(0xdf, (2, 1), [2, 7], 0x20),
    ..FAMILY
};
