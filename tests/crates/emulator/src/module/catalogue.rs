// SPDX-License-Identifier: GPL-2.0-only

//! The modules that have a name.

use super::{Module, Upright, Vcc};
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

/// CH1120 glass whose 128 COM lines run down the picture, side by side.
fn sideways(height: usize, offset: usize, commands: &[u8]) -> Module {
    module(
        Ch1120,
        128,
        height,
        Upright {
            transposed: true,
            ..Upright::new(0, 128, offset, commands)
        },
    )
}

fn called(name: &str, module: &Module) -> Module {
    Module {
        name: name.into(),
        ..module.clone()
    }
}

pub fn all() -> Vec<Module> {
    let ssd1306_128x32 = plain(Ssd1306, 128, 32, 0, 0, SEQUENTIAL);
    let four_pin = Module {
        reset_pin: false,
        buses: vec![I2c],
        ..ssd1306_128x32.clone()
    };
    let ssd1309 = plain(Ssd1309, 128, 64, 0, 0, ALTERNATING);
    let ch1120 = plain(Ch1120, 160, 160, 0, 0, &[0xA1, 0xC8, 0xDA, 0x00]);
    let ssd1320 = plain(Ssd1320, 160, 160, 0, 0, ALTERNATING);
    vec![
        called("kseom09101-4", &four_pin),
        called("nb-104-0085", &four_pin),
        Module {
            buses: vec![I2c, Spi4, Parallel8080, Parallel6800],
            ..called("ssd1309-2.42", &ssd1309)
        },
        called("x140-ch1120", &ch1120),
        called("x140-ssd1320", &ssd1320),
        plain(Ssd1306, 128, 64, 0, 0, ALTERNATING),
        ssd1306_128x32,
        plain(Ssd1306, 96, 16, 0, 0, SEQUENTIAL),
        plain(Ssd1306, 64, 48, 32, 0, ALTERNATING),
        plain(Ssd1306, 64, 32, 32, 0, ALTERNATING),
        Module {
            lacks_iref_resistor: true,
            ..called(
                "ssd1306-72x40",
                &plain(Ssd1306b, 72, 40, 28, 0, ALTERNATING),
            )
        },
        plain(Ssd1315, 128, 64, 0, 0, ALTERNATING),
        ssd1309,
        plain(Ssd1305, 128, 32, 4, 0, ALTERNATING),
        // No such module is documented. These are the values for a node with no wiring properties.
        plain(Ssd1307, 128, 39, 0, 0, COM_FORWARD),
        plain(Ssd1316, 128, 32, 0, 0, COM_FORWARD),
        plain(Sh1106, 128, 64, 2, 0, ALTERNATING),
        plain(Sh1106, 72, 40, 30, 0x0C, ALTERNATING),
        module(Sh1107, 64, 128, Upright::new(0, 128, 0x60, UNMAPPED)),
        Module {
            vcc: Vcc::External,
            ..module(Sh1107, 80, 128, Upright::new(0, 80, 0x68, UNMAPPED))
        },
        plain(Sh1107, 128, 128, 0, 0, UNMAPPED),
        // x runs from COM16 to COM143, and y from SEG0 to SEG127. Its maker sends A0 C8 D3 10 and
        // lets A3 01 turn the picture, taken here to be clockwise: without A3, those values put
        // RAM row r at x = 127 - r and RAM column c at y = c. With C0 D3 90, row r is at x = r.
        sideways(128, 0x90, UNMAPPED),
        // x runs from COM143 to COM16, and y from SEG0 to SEG159: A0 C8 D3 10 puts RAM row r at
        // x = r and RAM column c at y = c.
        sideways(160, 0x10, &[0xA0, 0xC8]),
        ch1120,
        ssd1320,
        plain(Ssd1320, 160, 32, 0, 0x60, UNMAPPED),
        plain(Ssd1320, 128, 72, 32, 0x2C, &[0xA0, 0xC8, 0xDA, 0x32]),
        plain(Ssd1322, 256, 64, 112, 0, &[0xA0, 0x14, 0x11]),
        plain(Ssd1325, 128, 64, 0, 0x4C, &[0xA0, 0x50]),
        plain(Ssd1327, 128, 128, 0, 0, &[0xA0, 0x53]),
        plain(Ssd1327, 96, 96, 16, 0x20, &[0xA0, 0x53]),
        plain(Ssd1362, 256, 64, 0, 0, &[0xA0, 0xC3]),
        plain(Ssd1331, 96, 64, 0, 0, &[0xA0, 0x72]),
        plain(Ssd1351, 128, 128, 0, 0, &[0xA0, 0x74]),
    ]
}
