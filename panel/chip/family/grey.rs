// SPDX-License-Identifier: GPL-2.0-only

//! Solomon's grey chips, which keep all of the wiring in one remap register.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::{Clock, ClockKind},
        commands::{CommandSet, Contrast, Dc, Modes, Precharge, Window, WiringBits},
        controller::{Buses, Controller, Gpios, Iref, Timing, VpCapacitor},
        drive::Drive,
        family::solomon_mono::{self, BASE, PADS, UNLOCK},
        glass::{Glass, Wiring},
        greys::{Greys, TableForm},
        ram::{Depth, NibbleOrder, Ram},
        scroller::{Scroller, ScrollerKind},
    },
};

pub(super) const REMAP: WiringBits = WiringBits {
    opcode: Some(0xa0),
    base: 0x00,
    // A true mirror reverses the two pixels of each byte as well.
    segment_remap: 0x03,
    com_reversed: 0x10,
    interleaved: 0x40,
    banks_swapped: 0,
    ..PADS
};

pub(super) const COMMANDS: CommandSet = CommandSet {
    unlock: &[UNLOCK],
    modes: Modes::Exclusive {
        normal: 0xa4,
        all_on: 0xa5,
    },
    display_offset: 0xa2,
    start_line: Some(0xa1),
    wiring: REMAP,
    clock: 0xb3,
    precharge: Precharge::Nibbles(0xb1),
    vcomh: 0xbe,
    window: Some(Window {
        columns: 0x15,
        lines: 0x75,
        write: None,
    }),
    pointer: None,
    ..solomon_mono::COMMANDS
};

/// The variant where arguments travel as data.
pub(super) const DATA_ARGUMENTS: CommandSet = CommandSet {
    arguments: Dc::Data,
    modes: Modes::Exclusive {
        normal: 0xa6,
        all_on: 0xa5,
    },
    multiplex: 0xca,
    window: Some(Window {
        columns: 0x15,
        lines: 0x75,
        write: Some(0x5c),
    }),
    ..COMMANDS
};

pub(super) const INTERNAL_CORE_SUPPLY: &[u8] = &[0xab, 0x01];
pub(super) const PHASES_FROM_2_AND_3: [Allowed; 2] = [Allowed::Range(2, 15), Allowed::Range(3, 15)];

pub(super) const FAMILY: Controller = Controller {
    timing: Timing::CORE_REGULATOR,
    vcomh: Allowed::Range(0, 7),
    ..BASE
};

/// For the chips with four pixels at an address.
const QUAD_COMMANDS: CommandSet = CommandSet {
    idle: Some(0xa9),
    contrast: Contrast::Single {
        opcode: 0xc1,
        min: 0,
        max: 0xff,
    },
    wiring: WiringBits {
        base: 0x04,
        segment_remap: 0x02,
        interleaved: 0x20,
        second: Some(0x01),
        has_dual_com: true,
        ..REMAP
    },
    ..DATA_ARGUMENTS
};

pub(crate) static SSD1322: Controller = Controller {
    name: "SSD1322",
    ram: Ram {
        depth: Depth::Grey(NibbleOrder::HighFirst),
        column_bytes: 2,
        ..Ram::grey(480, 128)
    },
    commands: QUAD_COMMANDS,
    fixed_registers: &[
        INTERNAL_CORE_SUPPLY,
        &[0xa9],             // No partial display.
        &[0xb4, 0xa0, 0xfd], // External VSL, better low greys.
        &[0xd1, 0xa2, 0x20], // Normal display enhancement.
        &[0xb6, 0x08],       // Second precharge.
        &[0xbb, 0x1f],       // Precharge level.
        &[0xc7, 0x0f],       // Full master current.
    ],
    buses: Buses {
        i2c: false,
        ..Buses::all(10_000)
    },
    clock: Clock {
        kind: ClockKind::PowerOfTwo(10),
        phase_clocks: [2, 1],
        ..Clock::linear(1940, 5, 123)
    },
    precharge: PHASES_FROM_2_AND_3,
    common_glass: Glass {
        column_offset: 112,
        ..Glass::new(256, 64, Wiring::scan(false, true))
    },
    gpios: Some(Gpios {
        // Both float.
        at_rest: 0x00,
        ..Gpios::TWO
    }),
    greys: Some(Greys {
        after_table: &[&[0x00]],
        ..Greys::sixteen(180, 112)
    }),
    drive: Drive::new(0x9f, (2, 9), [2, 14], 0x07),
    ..FAMILY
};

pub(crate) static SSD1325: Controller = Controller {
    name: "SSD1325",
    ram: Ram::grey(128, 80),
    // The offset that modules need does not fit the rule that the other chips follow.
    com_reversal_is_known: false,
    commands: CommandSet {
        unlock: &[],
        contrast: Contrast::Single {
            opcode: 0x81,
            min: 0,
            max: 0x7f,
        },
        ..COMMANDS
    },
    fixed_registers: &[
        &[0xad, 0x02], // External VCC.
        &[0x86],       // The full current range.
        &[0xb0, 0x28], // Precharge compensation on,
        &[0xb4, 0x03], // at the recommended level.
        &[0xbc, 0x10], // Precharge level.
        &[0xbf, 0x0e], // Segment low voltage.
        &[0x23, 0x02], // Scrolling wraps around.
    ],
    buses: Buses::four_wire(4_000),
    timing: Timing::USUAL,
    clock: Clock {
        phase_clocks: [0, 0],
        ..Clock::linear(630, 4, 0x51)
    },
    vcomh: Allowed::Range(0, 0x1f),
    scroller: Some(Scroller {
        kind: ScrollerKind::Ssd1325,
        intervals: &[12, 64, 128, 256],
    }),
    common_glass: Glass {
        com_offset: 0x4c,
        ..Glass::new(128, 64, Wiring::scan(false, true))
    },
    greys: Some(Greys {
        form: TableForm::Steps { row_period: 0xb2 },
        // It has no command for a linear table. These steps fill the row.
        linear: &[0xb8, 0x01, 0x11, 0x22, 0x32, 0x43, 0x54, 0x65, 0x76],
        ..Greys::sixteen(105, 52)
    }),
    drive: Drive::new(0xe0, (2, 15), [5, 5], 0x1c),
    ..FAMILY
};

pub(crate) static SSD1327: Controller = Controller {
    name: "SSD1327",
    ram: Ram::grey(128, 128),
    commands: CommandSet {
        idle: Some(0xb2),
        ..COMMANDS
    },
    fixed_registers: &[
        INTERNAL_CORE_SUPPLY,
        &[0xb6, 0x04], // Second precharge,
        &[0xd5, 0x62], // enabled, with the internal VSL.
        &[0xbc, 0x08], // Precharge level.
    ],
    buses: Buses::all(6_250),
    clock: Clock::linear(595, 0, 30),
    scroller: Some(Scroller {
        kind: ScrollerKind::Ssd1327,
        intervals: &[6, 32, 64, 256, 3, 4, 5, 2],
    }),
    common_glass: Glass::new(128, 128, Wiring::scan(true, true)),
    gpios: Some(Gpios::ONE),
    greys: Some(Greys::sixteen(63, 28)),
    drive: Drive::new(0x80, (1, 0), [4, 7], 0x07),
    ..FAMILY
};

pub(crate) static SSD1362: Controller = Controller {
    name: "SSD1362",
    ram: Ram::grey(256, 64),
    min_com_lines: 4,
    commands: CommandSet {
        idle: None,
        wiring: WiringBits {
            banks_swapped: 0x80,
            ..REMAP
        },
        ..COMMANDS
    },
    fixed_registers: &[
        INTERNAL_CORE_SUPPLY,
        &[0x23, 0x00], // No fading.
        &[0xb6, 0x04], // Second precharge.
        &[0xbc, 0x04], // Precharge level.
    ],
    clock: Clock {
        kind: ClockKind::PowerOfTwo(8),
        phase_clocks: [2, 2],
        ..Clock::linear(1100, 10, 68)
    },
    iref: Some(Iref {
        internal: &[&[0xad, 0x9e]],
        external: &[&[0xad, 0x8e]],
    }),
    vp_capacitor: Some(VpCapacitor {
        fitted: &[0xbd, 0x01],
        absent: &[0xbd, 0x00],
    }),
    gpios: Some(Gpios {
        at_rest: 0x02,
        ..Gpios::TWO
    }),
    greys: Some(Greys::sixteen(255, 60)),
    common_glass: Glass::new(256, 64, Wiring::scan(true, false)),
    drive: Drive::new(0x9f, (1, 10), [2, 2], 0x07),
    ..FAMILY
};

pub(crate) static SSD1363: Controller = Controller {
    name: "SSD1363",
    ram: Ram {
        depth: Depth::Grey(NibbleOrder::BytesSwapped),
        column_bytes: 2,
        ..Ram::grey(320, 160)
    },
    min_com_lines: 4,
    commands: CommandSet {
        wiring: WiringBits {
            base: 0x00,
            second: Some(0x00),
            ..QUAD_COMMANDS.wiring
        },
        ..QUAD_COMMANDS
    },
    fixed_registers: &[
        &[0xa9],             // No partial display.
        &[0xb4, 0x32, 0x0c], // Better low greys.
        &[0xb6, 0xc8],       // Second precharge.
        &[0xbb, 0x0c],       // Precharge level.
    ],
    buses: Buses {
        i2c_opcodes_go_alone: true,
        ..FAMILY.buses
    },
    clock: Clock {
        kind: ClockKind::PowerOfTwo(8),
        phase_clocks: [2, 2],
        ..Clock::linear(2400, 6, 68)
    },
    iref: Some(Iref {
        internal: &[&[0xad, 0x90]],
        external: &[&[0xad, 0x80]],
    }),
    vp_capacitor: Some(VpCapacitor {
        fitted: &[0xba, 0x03],
        absent: &[0xba, 0x02],
    }),
    greys: Some(Greys::sixteen(255, 60)),
    common_glass: Glass {
        column_offset: 32,
        com_offset: 0x20,
        ..Glass::new(256, 128, Wiring::scan(true, true))
    },
    drive: Drive {
        internal_iref: true,
        ..Drive::new(0xa0, (2, 6), [4, 7], 0x04)
    },
    ..FAMILY
};
