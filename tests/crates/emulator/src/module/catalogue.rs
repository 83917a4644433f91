// SPDX-License-Identifier: GPL-2.0-only

//! The modules that have a name, each with the source of its wiring.

use super::{Evidence, Evidence::*, Module, Source, Upright, Vcc};
use crate::Bus::*;
use crate::Chip::{self, *};

const ALTERNATING: &[u8] = &[0xA1, 0xC8, 0xDA, 0x12];
const SEQUENTIAL: &[u8] = &[0xA1, 0xC8, 0xDA, 0x02];
const COM_FORWARD: &[u8] = &[0xA1, 0xC0, 0xDA, 0x12];
const UNMAPPED: &[u8] = &[0xA0, 0xC0];

fn module(chip: Chip, width: usize, height: usize, upright: Upright) -> Module {
    Module::custom(chip, width, height, upright).expect("a listed module fits its chip")
}

/// Glass whose height is the multiplex ratio.
fn plain(
    chip: Chip,
    width: usize,
    height: usize,
    column: usize,
    offset: usize,
    commands: &[u8],
) -> Module {
    module(
        chip,
        width,
        height,
        Upright::new(column, height, offset, commands),
    )
}

/// CH1120 glass whose 128 COM lines run down the picture, side by side: x runs from COM16 to
/// COM143, and y from SEG0 up.
fn sideways(height: usize) -> Module {
    let upright = Upright {
        transposed: true,
        ..Upright::new(0, 128, 0x90, UNMAPPED)
    };
    module(Ch1120, 128, height, upright)
}

impl Module {
    fn called(self, name: &str) -> Self {
        Self {
            name: name.into(),
            ..self
        }
    }

    fn after(self, kind: Evidence, name: &'static str) -> Self {
        Self {
            source: Source { kind, name },
            ..self
        }
    }

    fn driven_by(self, driver: &'static str) -> Self {
        self.after(OutsideDriver, driver)
    }

    fn without_iref_resistor(self) -> Self {
        Self {
            lacks_iref_resistor: true,
            ..self
        }
    }
}

/// `tests/suites/luma` runs this driver on every module that names it.
const LUMA: &str = "luma.oled";
const U8G2: &str = "u8g2";
const WAVESHARE: &str = "Waveshare's examples";

fn ssd1306_128x32() -> Module {
    plain(Ssd1306, 128, 32, 0, 0, SEQUENTIAL).driven_by(LUMA)
}

fn ssd1309_128x64() -> Module {
    plain(Ssd1309, 128, 64, 0, 0, ALTERNATING).driven_by(LUMA)
}

/// Wisevision's listing has A1 C8 in portrait mode, which transposes the picture and so mirrors
/// it once. With the RAM's rows as the picture's rows, one flip must go. Which one only decides
/// the edge that is called the top; the SSD1320 modules in u8g2 keep C8.
fn square(chip: Chip, pads: u8) -> Module {
    plain(chip, 160, 160, 0, 0, &[0xA0, 0xC8, 0xDA, pads])
        .after(Inference, "Wisevision's listing, without its portrait mode")
}

fn with_own_data_sheets() -> Vec<Module> {
    let four_pin = Module {
        reset_pin: false,
        buses: vec![I2c],
        ..ssd1306_128x32()
    };
    vec![
        four_pin.clone().called("kseom09101-4"),
        four_pin.called("nb-104-0085"),
        Module {
            buses: vec![I2c, Spi4, Parallel8080, Parallel6800],
            ..ssd1309_128x64().called("ssd1309-2.42")
        },
        square(Ch1120, 0x00).called("x140-ch1120"),
        square(Ssd1320, 0x12).called("x140-ssd1320"),
    ]
}

fn monochrome() -> Vec<Module> {
    vec![
        plain(Ssd1306, 128, 64, 0, 0, ALTERNATING).driven_by(LUMA),
        ssd1306_128x32(),
        plain(Ssd1306, 96, 16, 0, 0, SEQUENTIAL).driven_by(LUMA),
        plain(Ssd1306, 64, 48, 32, 0, ALTERNATING).driven_by(LUMA),
        plain(Ssd1306, 64, 32, 32, 0, ALTERNATING).driven_by(LUMA),
        plain(Ssd1306b, 72, 40, 28, 0, ALTERNATING)
            .called("ssd1306-72x40")
            .without_iref_resistor()
            .driven_by(U8G2),
        plain(Ssd1315, 128, 64, 0, 0, ALTERNATING).driven_by(LUMA),
        ssd1309_128x64(),
        plain(Ssd1305, 128, 32, 4, 0, ALTERNATING).driven_by(LUMA),
        // Adafruit's library starts at column 0 too. u8g2 knows such glass at columns 2 and 4.
        plain(Ssd1305, 128, 64, 0, 0, ALTERNATING).driven_by(LUMA),
        plain(Ssd1307, 128, 39, 0, 0, COM_FORWARD).after(
            Inference,
            "Linux's values for a node with no wiring properties",
        ),
        plain(Ssd1316, 128, 32, 0, 0, COM_FORWARD).driven_by(U8G2),
        plain(Sh1106, 128, 64, 2, 0, ALTERNATING).driven_by(LUMA),
        plain(Sh1106, 72, 40, 30, 0x0C, ALTERNATING).driven_by(U8G2),
        // The 1.54" module that is sold as an SH1106. Nothing but its first column tells them apart.
        plain(Sh1106, 128, 64, 0, 0, ALTERNATING)
            .called("ch1116-128x64")
            .driven_by("luma.oled from column 0, as in its issue 376"),
        module(Sh1107, 64, 128, Upright::new(0, 128, 0x60, UNMAPPED)).driven_by(LUMA),
        Module {
            vcc: Vcc::External,
            ..module(Sh1107, 80, 128, Upright::new(0, 80, 0x68, UNMAPPED)).driven_by(LUMA)
        },
        plain(Sh1107, 128, 128, 0, 0, UNMAPPED).driven_by(LUMA),
        // That library starts at column 0 either way up. This way up is luma.oled's.
        plain(Ch1115, 128, 64, 0, 0, &[0xA1, 0xC8, 0xA2]).driven_by("ER_OLEDM1_CH1115"),
    ]
}

fn grey_and_colour() -> Vec<Module> {
    let ssd1327 = plain(Ssd1327, 128, 128, 0, 0, &[0xA0, 0x53]).driven_by(LUMA);
    // Its columns run the other way from those of the 256x64 glass.
    let newhaven = Upright {
        segments_per_pixel: 2,
        ..Upright::new(112, 64, 0, &[0xA0, 0x16, 0x11])
    };
    vec![
        // Its maker sends A0 C8 D3 10 and lets A3 01 turn the picture, as SparkFun's offsets show.
        // Without A3, those values put RAM row r at x = 127 - r. With C0 D3 90, it is at x = r.
        sideways(128).after(Drawing, "Winstar WEO128128H"),
        sideways(160).after(Inference, "routed as the Winstar WEO128128H"),
        square(Ch1120, 0x00),
        square(Ssd1320, 0x12),
        // SparkFun's library sends A0, and mirrors the picture itself.
        plain(Ssd1320, 160, 32, 0, 0x60, COM_FORWARD).after(Drawing, "WiseChip UG-6032CSWBGA1"),
        plain(Ssd1320, 128, 72, 32, 0x2C, &[0xA0, 0xC8, 0xDA, 0x32])
            .driven_by("BuyDisplay's example"),
        plain(Ssd1322, 256, 64, 112, 0, &[0xA0, 0x14, 0x11]).driven_by(LUMA),
        module(Ssd1322, 128, 64, newhaven).driven_by(LUMA),
        plain(Ssd1325, 128, 64, 0, 0x4C, &[0xA0, 0x50]).driven_by(LUMA),
        ssd1327.clone(),
        plain(Ssd1327, 96, 96, 16, 0x20, &[0xA0, 0x53]).driven_by(U8G2),
        plain(Ssd1327, 128, 96, 0, 0x20, &[0xA0, 0x53]).driven_by(WAVESHARE),
        Module {
            gpio_enables_vcc: true,
            ..ssd1327.called("zjy-m150").driven_by(U8G2)
        },
        // u8g2 sends C3 with the high nibble first, which comes to the same.
        plain(Ssd1362, 256, 64, 0, 0, &[0xA0, 0x43]).driven_by(LUMA),
        // u8g2 sends C1 with the high nibble first.
        Module {
            lacks_vp_capacitor: true,
            ..plain(Ssd1362, 256, 64, 0, 0, &[0xA0, 0xC3])
                .called("oel1m0033")
                .without_iref_resistor()
                .driven_by(U8G2)
        },
        plain(Ssd1363, 256, 128, 32, 0x20, &[0xA0, 0x32, 0x00])
            .without_iref_resistor()
            .driven_by(LUMA),
        plain(Sh1122, 256, 64, 0, 0, UNMAPPED).driven_by(U8G2),
        plain(Ssd1331, 96, 64, 0, 0, &[0xA0, 0x72]).driven_by(LUMA),
        plain(Ssd1351, 128, 128, 0, 0, &[0xA0, 0x74]).driven_by(LUMA),
        // Its drivers scan 128 lines from start line 96, which comes to the same.
        plain(Ssd1351, 128, 96, 0, 0, &[0xA0, 0x74]).driven_by(WAVESHARE),
        plain(Ssd1333, 176, 176, 0, 0, &[0xA0, 0x74]).driven_by("PiFinder"),
        plain(Ssd1357, 64, 128, 32, 0, &[0xA0, 0x60, 0x00]).driven_by(WAVESHARE),
    ]
}

pub fn all() -> Vec<Module> {
    [with_own_data_sheets(), monochrome(), grey_and_colour()].concat()
}
