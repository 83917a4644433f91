// SPDX-License-Identifier: GPL-2.0-only

//! How hard each module's vendor drives it or, failing a vendor's code, the driver that it rests on.

use harness::Panel;

/// The contrast register (colour A's on a colour chip), the lines that are scanned, and who says so.
const DRIVES: &[(&str, u8, usize, &str)] = &[
    ("ch1115-128x64", 0x80, 64, "ER_OLEDM1_CH1115"),
    ("ch1116-128x64", 0x7f, 64, "luma.oled"),
    ("ch1120-128x128", 0xcf, 160, "SparkFun"),
    ("ch1120-128x160", 0x8f, 128, "u8g2"),
    ("ch1120-160x160", 0x80, 160, "the chip's reset"),
    ("kseom09101-4", 0x8f, 32, "Adafruit"),
    ("nb-104-0085", 0x8f, 32, "Adafruit"),
    ("oel1m0033", 0x7f, 64, "u8g2"),
    ("sh1106-128x64", 0x7f, 64, "luma.oled"),
    ("sh1106-72x40", 0x80, 40, "u8g2"),
    ("sh1107-128x128", 0x2f, 128, "u8g2"),
    ("sh1107-64x128", 0x4f, 64, "Adafruit"),
    ("sh1107-80x128", 0x6f, 80, "u8g2"),
    ("sh1122-256x64", 0x80, 64, "u8g2"),
    ("ssd1305-128x32", 0x2f, 64, "Adafruit"),
    ("ssd1305-128x64", 0x2f, 64, "Adafruit"),
    ("ssd1306-128x32", 0x8f, 32, "Adafruit"),
    ("ssd1306-128x64", 0xcf, 64, "Adafruit"),
    ("ssd1306-64x32", 0xcf, 32, "Adafruit"),
    ("ssd1306-64x48", 0x8f, 48, "SparkFun"),
    ("ssd1306-72x40", 0xaf, 40, "u8g2"),
    ("ssd1306-96x16", 0xaf, 16, "Adafruit"),
    ("ssd1307-128x39", 0x7f, 39, "Linux"),
    ("ssd1309-128x64", 0x6f, 64, "u8g2"),
    ("ssd1309-2.42", 0x32, 64, "its data sheet"),
    ("ssd1315-128x64", 0x7f, 64, "u8g2"),
    ("ssd1316-128x32", 0x45, 32, "u8g2"),
    ("ssd1320-128x72", 0xdf, 72, "u8g2"),
    ("ssd1320-160x160", 0xdf, 160, "Wisevision"),
    ("ssd1320-160x32", 0x5a, 32, "SparkFun"),
    ("ssd1322-128x64", 0x9f, 64, "u8g2"),
    ("ssd1322-256x64", 0x9f, 64, "u8g2"),
    ("ssd1325-128x64", 0x70, 64, "u8g2"),
    ("ssd1327-128x128", 0x2f, 128, "Adafruit"),
    ("ssd1327-128x96", 0x77, 96, "Waveshare"),
    ("ssd1327-96x96", 0x53, 96, "u8g2"),
    ("ssd1331-96x64", 0x91, 64, "Adafruit"),
    ("ssd1333-176x176", 0xa0, 176, "PiFinder, at most"),
    ("ssd1351-128x128", 0xc8, 128, "Adafruit"),
    ("ssd1351-128x96", 0xc8, 128, "Waveshare"),
    ("ssd1357-64x128", 0x32, 128, "Waveshare"),
    ("ssd1362-256x64", 0x7f, 64, "luma.oled"),
    ("ssd1363-256x128", 0x7f, 128, "luma.oled"),
    ("x140-ch1120", 0xdf, 160, "Wisevision"),
    ("x140-ssd1320", 0xdf, 160, "Wisevision"),
    ("zjy-m150", 0x53, 128, "u8g2"),
];

/// A pixel's mean current goes with the contrast, and with its line's share of a frame.
pub fn assert_gentle(panel: &Panel<'_>) {
    let (name, chip) = (&panel.module().name, panel.chip());
    let drive = DRIVES.iter().find(|(module, ..)| module == name);
    let (_, contrast, lines, source) = drive.unwrap_or_else(|| panic!("DRIVES lacks {name}"));
    let (ours, our_lines) = (chip.contrast(), chip.multiplex());
    assert!(
        usize::from(ours) * lines <= usize::from(*contrast) * our_lines,
        "{name} has {ours:#x} on {our_lines} lines, but {source} has {contrast:#x} on {lines}"
    );
    if name == "oel1m0033" {
        assert_eq!(chip.arguments(0xbe), Some(&[0x05][..]), "its VCOMH");
    }
}
