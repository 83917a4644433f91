// SPDX-License-Identifier: GPL-2.0-only

//! The modules that luma.oled knows, and what it is allowed on each.

use emulator::{Kind, Kind::*, Picture, Pixel, Vcc};
use harness::luma_oled::{play, Device};
use harness::{Image, Interface, Module};

/// A rule that luma.oled breaks: its kind, and words of the emulator's report.
pub type Breach = (Kind, &'static str);

#[derive(Clone, Copy)]
pub struct Case {
    pub module: &'static str,
    pub device: Device,
    pub breaches: &'static [Breach],
    /// What luma.oled makes of a picture, where it is known to be wrong on real glass.
    pub flaw: Option<fn(&Picture, usize, usize) -> Pixel>,
}

const fn case(module: &'static str, class: &'static str, breaches: &'static [Breach]) -> Case {
    Case {
        module,
        device: Device { class, flags: &[] },
        breaches,
        flaw: None,
    }
}

const SSD1306_PUMP: Breach = (UnknownOpcode, "no opcode 8D");
const SSD1306_PADS: Breach = (UnknownOpcode, "no opcode DA");
const SSD1306_VCOMH: Breach = (ArgumentOutOfRange, "DB [40]");
const NO_DISPLAY_OFF: Breach = (SetupBeforeDisplayOff, "before display-off");

const SSD1309: &[Breach] = &[SSD1306_PUMP, SSD1306_VCOMH];

pub const CASES: &[Case] = &[
    case("kseom09101-4", "ssd1306", &[]),
    case("nb-104-0085", "ssd1306", &[]),
    case("ssd1306-128x64", "ssd1306", &[]),
    case("ssd1306-128x32", "ssd1306", &[]),
    case("ssd1306-96x16", "ssd1306", &[]),
    case("ssd1306-64x48", "ssd1306", &[]),
    case("ssd1306-64x32", "ssd1306", &[]),
    case("ssd1305-128x32", "ssd1305", &[SSD1306_PUMP, SSD1306_VCOMH]),
    case("ssd1305-128x64", "ssd1305", &[SSD1306_PUMP, SSD1306_VCOMH]),
    case("ssd1309-2.42", "ssd1309", SSD1309),
    case("ssd1309-128x64", "ssd1309", SSD1309),
    case("ssd1315-128x64", "ssd1315", &[SSD1306_VCOMH]),
    // This class sends just what `ssd1306` does, which on the real module is "upside-down and
    // interlaced" (github.com/rm-hull/luma.oled/issues/402). The emulator must show that too.
    Case {
        flaw: Some(|upright, x, y| upright.pixel(x / 2 + x % 2 * 64, 31 - y)),
        ..case("ssd1316-128x32", "ssd1316", &[SSD1306_VCOMH])
    },
    case(
        "sh1106-128x64",
        "sh1106",
        &[(UnknownOpcode, "no opcode 20"), SSD1306_PUMP],
    ),
    // On the 1.54" module it leaves the first two columns unused
    // (github.com/rm-hull/luma.oled/issues/376).
    Case {
        flaw: Some(|upright, x, y| match x {
            0 | 1 => Pixel::Undefined,
            _ => upright.pixel(x - 2, y),
        }),
        ..case(
            "ch1116-128x64",
            "sh1106",
            &[
                (UnknownOpcode, "no opcode 20"),
                SSD1306_PUMP,
                (UndefinedRamShown, "at (0, 0)"),
            ],
        )
    },
    case("sh1107-64x128", "sh1107", &[SSD1306_PADS]),
    case("sh1107-80x128", "sh1107", &[SSD1306_PADS]),
    case("sh1107-128x128", "sh1107", &[SSD1306_PADS]),
    // This class writes columns 2 to 129, which suits the SH1106 and its clones. The CH1115 has
    // 128, and starts at 0 (github.com/rust-embedded-community/sh1106/issues/21).
    case("sh1106-128x64", "ch1115", &[]),
    Case {
        flaw: Some(|upright, x, y| match x {
            0 | 1 => Pixel::Undefined,
            127 => upright.pixel(127, y),
            _ => upright.pixel(x - 2, y),
        }),
        ..case(
            "ch1115-128x64",
            "ch1115",
            &[SSD1306_PADS, (UndefinedRamShown, "at (0, 0)")],
        )
    },
    case(
        "ssd1322-256x64",
        "ssd1322",
        &[NO_DISPLAY_OFF, (ArgumentOutOfRange, "B1 [F0]")],
    ),
    // It switches the display on before it clears the RAM.
    case(
        "ssd1322-128x64",
        "ssd1322_nhd",
        &[(UndefinedRamShown, "at (0, 0)")],
    ),
    case("ssd1325-128x64", "ssd1325", &[]),
    // It sends the SSD1325's grey table of 8 bytes, and so 7 bytes of later commands go with it.
    case(
        "ssd1327-128x128",
        "ssd1327",
        &[
            (ArgumentOutOfRange, "B8 [01"),
            (BadDriveValues, "B8 [01"),
            (UnknownOpcode, "no opcode 08"),
        ],
    ),
    case("ssd1362-256x64", "ssd1362", &[NO_DISPLAY_OFF]),
    case("ssd1363-256x128", "ssd1363", &[]),
    case("ssd1331-96x64", "ssd1331", &[]),
    // Glass is made in both colour orders, and this option picks the module's.
    Case {
        device: Device {
            class: "ssd1351",
            flags: &["bgr"],
        },
        ..case("ssd1351-128x128", "ssd1351", &[])
    },
];

impl Case {
    pub fn module(&self) -> Module {
        Module::named(self.module).unwrap()
    }

    /// The panel after each of these pictures from luma.oled.
    pub fn run(&self, bus: Interface, pictures: &[Image]) -> Vec<emulator::Panel> {
        let mut module = self.module();
        if self.module == "sh1107-80x128" {
            // luma.oled cannot stop the chip's converter, so it gets this glass on a board that
            // uses it.
            module.vcc = Vcc::Pumped;
        }
        let recording = self.device.record(bus, pictures);
        let mut panel = recording.started(&module);
        let after_each = recording.frames.iter().map(|frame| {
            play(&mut panel, frame);
            panel.clone()
        });
        after_each.collect()
    }
}
