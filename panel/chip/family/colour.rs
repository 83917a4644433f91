// SPDX-License-Identifier: GPL-2.0-only

//! Solomon's colour chips, driven at 16 bits a pixel.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::{Clock, ClockKind},
        commands::{CommandSet, Contrast, WiringBits},
        controller::{Buses, Controller, Gpios, Timing},
        drive::Drive,
        family::grey::{
            self, COMMANDS, DATA_ARGUMENTS, FAMILY, INTERNAL_CORE_SUPPLY, PHASES_FROM_2_AND_3,
        },
        glass::{Glass, Wiring},
        greys::Greys,
        ram::Ram,
        scroller::{Scroller, ScrollerKind},
    },
};

const REMAP: WiringBits = WiringBits {
    base: 0x40,
    segment_remap: 0x02,
    interleaved: 0x20,
    red_blue_swapped: 0x04,
    ..grey::REMAP
};

pub(crate) static SSD1331: Controller = Controller {
    name: "SSD1331",
    ram: Ram::colour(96, 64),
    commands: CommandSet {
        contrast: Contrast::PerColour {
            opcodes: [0x81, 0x82, 0x83],
            white: [0x91, 0x50, 0x7d],
        },
        wiring: WiringBits {
            banks_swapped: 0x08,
            ..REMAP
        },
        ..COMMANDS
    },
    fixed_registers: &[
        &[0xad, 0x8e], // External VCC.
        &[0xb0, 0x0b], // No power saving.
        &[0x87, 0x06], // Master current.
        &[0x8a, 0x64], // Second precharge of each colour.
        &[0x8b, 0x78],
        &[0x8c, 0x64],
        &[0xbb, 0x3a], // Precharge level.
    ],
    buses: Buses::four_wire(6_600),
    timing: Timing::USUAL,
    clock: Clock::linear(890, 13, 125),
    vcomh: Allowed::OneOf(&[0x00, 0x10, 0x20, 0x30, 0x3e]),
    scroller: Some(Scroller {
        kind: ScrollerKind::Ssd1331,
        intervals: &[6, 10, 100, 200],
    }),
    common_glass: Glass::new(96, 64, Wiring::scan(true, true)),
    greys: Some(Greys {
        // For the odd levels; the chip works out the even ones.
        widths: 32,
        ..Greys::sixteen(125, 125)
    }),
    drive: Drive::new(0x91, (1, 15), [1, 3], 0x3e),
    ..FAMILY
};

pub(crate) static SSD1351: Controller = Controller {
    name: "SSD1351",
    ram: Ram::colour(128, 128),
    commands: CommandSet {
        contrast: Contrast::Triple {
            opcode: 0xc1,
            white: [0xc8, 0x80, 0xc8],
        },
        wiring: WiringBits {
            base: 0x44,
            ..REMAP
        },
        ..DATA_ARGUMENTS
    },
    fixed_registers: &[
        &[0xfd, 0xb1], // Opens the offset, clock and drive registers, so it comes first.
        INTERNAL_CORE_SUPPLY,
        &[0xb2, 0x00, 0x00, 0x00], // No display enhancement.
        &[0xb4, 0xa0, 0xb5, 0x55], // External VSL.
        &[0xb6, 0x01],             // Second precharge.
        &[0xbb, 0x17],             // Precharge level.
        &[0xc7, 0x0f],             // Full master current.
    ],
    buses: Buses {
        i2c: false,
        ..Buses::all(4_500)
    },
    clock: Clock {
        kind: ClockKind::PowerOfTwo(10),
        phase_clocks: [2, 1],
        ..Clock::linear(2800, 13, 135)
    },
    precharge: PHASES_FROM_2_AND_3,
    scroller: Some(Scroller {
        kind: ScrollerKind::Ssd1351,
        // The data sheet only calls them normal, slow and slowest.
        intervals: &[1, 2, 3],
    }),
    common_glass: Glass::new(128, 128, Wiring::scan(false, true)),
    gpios: Some(Gpios::TWO),
    greys: Some(Greys {
        widths: 63,
        min_step: 2,
        ..Greys::sixteen(180, 124)
    }),
    drive: Drive::new(0xc8, (2, 15), [2, 3], 0x05),
    ..FAMILY
};

/// Two relatives of the SSD1351. No driver shows how fast they scroll.
const WITHOUT_DATA_SHEET: Controller = Controller {
    buses: Buses {
        i2c: false,
        ..Buses::all(10_000)
    },
    clock: Clock {
        kind: ClockKind::PowerOfTwo(8),
        phase_clocks: [2, 2],
        ..Clock::linear(2800, 13, 135)
    },
    ..FAMILY
};

pub(crate) static SSD1333: Controller = Controller {
    name: "SSD1333",
    ram: Ram::colour(176, 176),
    commands: CommandSet {
        idle: None,
        contrast: Contrast::Triple {
            opcode: 0xc1,
            white: [0xff; 3],
        },
        wiring: WiringBits {
            base: 0x44,
            ..REMAP
        },
        ..DATA_ARGUMENTS
    },
    fixed_registers: &[
        &[0xb6, 0x08], // Second precharge.
        &[0xb9],       // The linear grey table.
        &[0xbb, 0x17], // Precharge level.
        &[0xc7, 0x0f], // Full master current.
    ],
    common_glass: Glass::new(176, 176, Wiring::scan(false, true)),
    // PiFinder finds that pixels bleed above twice this contrast.
    drive: Drive::new(0x50, (2, 15), [2, 3], 0x05),
    ..WITHOUT_DATA_SHEET
};

pub(crate) static SSD1357: Controller = Controller {
    name: "SSD1357",
    ram: Ram::colour(128, 128),
    commands: CommandSet {
        idle: None,
        contrast: Contrast::Triple {
            opcode: 0xc1,
            white: [0x32, 0x29, 0x53],
        },
        wiring: WiringBits {
            second: Some(0x00),
            ..REMAP
        },
        ..DATA_ARGUMENTS
    },
    fixed_registers: &[
        &[0x9e],       // No scroll.
        &[0xb6, 0x01], // Second precharge.
        &[0xbb, 0x00], // Precharge level.
        &[0xc7, 0x0f], // Full master current.
    ],
    common_glass: Glass {
        column_offset: 32,
        ..Glass::new(64, 128, Wiring::scan(false, false))
    },
    greys: Some(Greys {
        widths: 63,
        ..Greys::sixteen(180, 124)
    }),
    drive: Drive::new(0x53, (1, 2), [4, 8], 0x07),
    ..WITHOUT_DATA_SHEET
};
