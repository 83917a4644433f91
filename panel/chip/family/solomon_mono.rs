// SPDX-License-Identifier: GPL-2.0-only

//! The SSD1306 and its close relatives.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::Clock,
        commands::{CommandSet, Contrast, Dc, Modes, Pointer, Precharge, Window, WiringBits},
        controller::{Buses, ComAxis, Controller, Gpios, Iref, Pump, Timing},
        drive::Drive,
        glass::{Glass, Wiring},
        ram::Ram,
        scroller::{PageScroll, Scroller, ScrollerKind},
    },
};

pub(super) const PADS: WiringBits = WiringBits {
    opcode: Some(0xda),
    base: 0x02,
    segment_remap: 0,
    com_reversed: 0,
    interleaved: 0x10,
    banks_swapped: 0x20,
    red_blue_swapped: 0,
    swaps_sequential: true,
    second: None,
    has_dual_com: false,
};

pub(super) const COMMANDS: CommandSet = CommandSet {
    arguments: Dc::Command,
    idle: Some(0xe3),
    unlock: &[],
    modes: Modes::Separate,
    contrast: Contrast::Single {
        opcode: 0x81,
        min: 0,
        max: 0xff,
    },
    multiplex: 0xa8,
    display_offset: 0xd3,
    start_line: None,
    wiring: PADS,
    clock: 0xd5,
    precharge: Precharge::Nibbles(0xd9),
    vcomh: 0xdb,
    window: Some(Window {
        columns: 0x21,
        lines: 0x22,
        write: None,
    }),
    pointer: Some(Pointer::Pages),
};

pub(super) const CONTRAST_FROM_ONE: Contrast = Contrast::Single {
    opcode: 0x81,
    min: 1,
    max: 0xff,
};

pub(super) const UNLOCK: &[u8] = &[0xfd, 0x12];
const FADE_OFF: &[u8] = &[0x23, 0x00];
const ZOOM_OFF: &[u8] = &[0xd6, 0x00];
const PUMP_OFF: &[u8] = &[0x8d, 0x10];

const VCOMH_IN_FOURS: Allowed = Allowed::OneOf(&[
    0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x18, 0x1c, 0x20, 0x24, 0x28, 0x2c, 0x30, 0x34, 0x38, 0x3c,
]);

const fn scroller(layout: PageScroll, intervals: &'static [u32]) -> Option<Scroller> {
    Some(Scroller {
        kind: ScrollerKind::Pages(layout),
        intervals,
    })
}

/// What every row of every family starts from.
pub(super) const BASE: Controller = Controller {
    name: "",
    ram: Ram::mono(128, 64),
    com_axis: ComAxis::Rows,
    min_com_lines: 16,
    com_reversal_is_known: true,
    scans_forward_in_mainline: false,
    segments_oppose_coms: false,
    commands: COMMANDS,
    fixed_registers: &[],
    buses: Buses::all(10_000),
    timing: Timing::USUAL,
    clock: Clock::linear(370, 8, 50),
    precharge: [Allowed::Range(1, 15); 2],
    vcomh: Allowed::OneOf(&[0x00, 0x10, 0x20, 0x30]),
    pump: None,
    iref: None,
    vp_capacitor: None,
    gpios: None,
    greys: None,
    has_area_colour: false,
    monochrome: None,
    scroller: None,
    common_glass: Glass::new(128, 64, Wiring::scan(true, true)),
    drive: Drive::new(0x7f, (1, 8), [2, 2], 0x20),
};

pub(crate) static SSD1305: Controller = Controller {
    name: "SSD1305",
    scans_forward_in_mainline: true,
    ram: Ram::mono(132, 64),
    fixed_registers: &[
        &[0xad, 0x8e],       // External VCC.
        &[0x82, 0x80],       // Brightness of the colour banks.
        &[0x92, 0, 0, 0, 0], // Every bank has colour A.
        &[0x93, 0, 0, 0, 0],
    ],
    buses: Buses {
        three_wire: false,
        ..Buses::all(4_000)
    },
    clock: Clock::linear(360, 7, 50),
    vcomh: VCOMH_IN_FOURS,
    has_area_colour: true,
    scroller: scroller(PageScroll::Ssd1305, &[6, 32, 64, 128, 3, 4, 2]),
    common_glass: Glass {
        column_offset: 4,
        ..Glass::new(128, 32, Wiring::scan(true, true))
    },
    drive: Drive::new(0x7f, (1, 7), [2, 2], 0x34),
    ..BASE
};

/// Also the SSD1306B, which adds the internal IREF and the pump levels other than 7.5 V.
pub(crate) static SSD1306: Controller = Controller {
    name: "SSD1306",
    scans_forward_in_mainline: true,
    fixed_registers: &[FADE_OFF, ZOOM_OFF],
    // 0x40 is not in the data sheet, but most libraries send it.
    vcomh: Allowed::OneOf(&[0x00, 0x20, 0x30, 0x40]),
    pump: Some(Pump {
        on: &[
            &[&[0x8d, 0x14]],
            &[&[0x8d, 0x15]],
            &[&[0x8d, 0x94]],
            &[&[0x8d, 0x95]],
        ],
        microvolts: &[7_500_000, 6_000_000, 8_500_000, 9_000_000],
        off: &[PUMP_OFF],
        only_while_dark: false,
    }),
    iref: Some(Iref {
        internal: &[&[0xad, 0x30]],
        // The plain SSD1306 lacks the opcode.
        external: &[],
    }),
    scroller: scroller(PageScroll::Ssd1306, &[5, 64, 128, 256, 3, 4, 25, 2]),
    drive: BASE.drive.pumped(),
    ..BASE
};

pub(crate) static SSD1307: Controller = Controller {
    name: "SSD1307",
    scans_forward_in_mainline: true,
    ram: Ram::mono(128, 39),
    fixed_registers: &[FADE_OFF, ZOOM_OFF],
    clock: Clock::linear(425, 12, 50),
    vcomh: Allowed::OneOf(&[0x00, 0x20, 0x30]),
    scroller: scroller(PageScroll::Ssd1306, &[5, 64, 128, 256, 3, 4, 25, 2]),
    common_glass: Glass::new(128, 39, Wiring::scan(true, false)),
    drive: Drive::new(0x7f, (2, 12), [2, 2], 0x20),
    ..BASE
};

pub(crate) static SSD1309: Controller = Controller {
    name: "SSD1309",
    scans_forward_in_mainline: true,
    commands: CommandSet {
        unlock: &[UNLOCK],
        ..COMMANDS
    },
    gpios: Some(Gpios {
        opcode: 0xdc,
        ..Gpios::ONE
    }),
    clock: Clock::linear(450, 7, 65),
    vcomh: VCOMH_IN_FOURS,
    scroller: scroller(PageScroll::Ssd1309, &[5, 64, 128, 256, 2, 3, 4, 1]),
    drive: Drive::new(0x7f, (1, 10), [2, 2], 0x34),
    ..BASE
};

pub(crate) static SSD1315: Controller = Controller {
    name: "SSD1315",
    commands: CommandSet {
        contrast: CONTRAST_FROM_ONE,
        ..COMMANDS
    },
    fixed_registers: &[FADE_OFF, ZOOM_OFF],
    timing: Timing::SLOW_SUPPLY,
    clock: Clock::linear(688, 8, 99),
    pump: Some(Pump {
        on: &[&[&[0x8d, 0x14]], &[&[0x8d, 0x94]], &[&[0x8d, 0x95]]],
        microvolts: &[7_500_000, 8_500_000, 9_000_000],
        off: &[PUMP_OFF],
        only_while_dark: false,
    }),
    iref: Some(Iref {
        internal: &[&[0xad, 0x10]],
        external: &[&[0xad, 0x00]],
    }),
    scroller: scroller(PageScroll::Ssd1315, &[6, 32, 64, 128, 3, 4, 5, 2]),
    drive: Drive {
        internal_iref: true,
        ..Drive::new(0x7f, (1, 9), [2, 2], 0x30).pumped()
    },
    ..BASE
};

pub(crate) static SSD1316: Controller = Controller {
    name: "SSD1316",
    ram: Ram::mono(128, 39),
    min_com_lines: 9,
    commands: CommandSet {
        contrast: CONTRAST_FROM_ONE,
        ..COMMANDS
    },
    fixed_registers: &[FADE_OFF, ZOOM_OFF],
    timing: Timing {
        discharge_ms: 500,
        ..Timing::USUAL
    },
    clock: Clock::linear(425, 12, 50),
    vcomh: Allowed::OneOf(&[0x00, 0x20, 0x30]),
    pump: Some(Pump {
        on: &[&[&[0x8d, 0x15]], &[&[0x8d, 0x14]]],
        microvolts: &[7_500_000, 9_000_000],
        off: &[PUMP_OFF],
        only_while_dark: false,
    }),
    iref: Some(Iref {
        internal: &[&[0xad, 0x10]],
        external: &[&[0xad, 0x00]],
    }),
    scroller: scroller(PageScroll::Ssd1309, &[6, 32, 64, 128, 3, 4, 5, 2]),
    common_glass: Glass::new(128, 32, Wiring::scan(true, false)),
    drive: Drive::new(0x45, (2, 12), [2, 2], 0x20).pumped(),
    ..BASE
};
