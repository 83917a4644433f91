// SPDX-License-Identifier: GPL-2.0-only

//! The names that the driver binds to.

use crate::{
    abstractions::spi,
    panel::chip::{
        controller::Controller,
        family::{colour::*, grey::*, grey160::*, sino_wealth::*, solomon_mono::*},
    },
};
use kernel::{c_str, i2c, of};

pub(crate) type Chip = &'static Controller;

/// Makes every bus's table from one list. SPI devices announce themselves by the bare name, even
/// when they come from a device tree.
macro_rules! id_tables {
    (
        $($vendor:literal, $name:literal => $chip:ident;)*
        i2c_only { $($i2c_name:literal => $i2c_chip:ident;)* }
    ) => {
        kernel::of_device_table!(OF, Chip, [
            $((of::DeviceId::new(c_str!(concat!($vendor, ",", $name))), &$chip),)*
        ]);
        kernel::i2c_device_table!(I2C, Chip, [
            $((i2c::DeviceId::new(c_str!($name)), &$chip),)*
            $((i2c::DeviceId::new(c_str!($i2c_name)), &$i2c_chip),)*
        ]);
        kernel::module_device_table!("spi", spi::DeviceId, SPI, Chip, [
            $((spi::DeviceId::new(c_str!($name)), &$chip),)*
        ]);

        static COMPATIBLES: &[(&str, Chip)] = &[$((concat!($vendor, ",", $name), &$chip),)*];
    };
}

id_tables! {
    "chipwealth", "ch1115" => CH1115;
    "chipwealth", "ch1120" => CH1120;
    "sinowealth", "sh1106" => SH1106;
    "sinowealth", "sh1107" => SH1107;
    "sinowealth", "sh1122" => SH1122;
    "solomon", "ssd1305" => SSD1305;
    "solomon", "ssd1306" => SSD1306;
    "solomon", "ssd1307" => SSD1307;
    "solomon", "ssd1309" => SSD1309;
    "solomon", "ssd1315" => SSD1315;
    "solomon", "ssd1316" => SSD1316;
    "solomon", "ssd1320" => SSD1320;
    "solomon", "ssd1322" => SSD1322;
    "solomon", "ssd1325" => SSD1325;
    "solomon", "ssd1327" => SSD1327;
    "solomon", "ssd1331" => SSD1331;
    "solomon", "ssd1333" => SSD1333;
    "solomon", "ssd1351" => SSD1351;
    "solomon", "ssd1357" => SSD1357;
    "solomon", "ssd1362" => SSD1362;
    "solomon", "ssd1363" => SSD1363;
    // Deprecated, but in many device trees.
    "solomon", "ssd1305fb-i2c" => SSD1305;
    "solomon", "ssd1306fb-i2c" => SSD1306;
    "solomon", "ssd1307fb-i2c" => SSD1307;
    "solomon", "ssd1309fb-i2c" => SSD1309;
    // What ssd1307fb took for `new_device`.
    i2c_only {
        "ssd1305fb" => SSD1305;
        "ssd1306fb" => SSD1306;
        "ssd1307fb" => SSD1307;
        "ssd1309fb" => SSD1309;
    }
}

pub(super) const OF_TABLE: of::IdTable<Chip> = &OF;
pub(super) const I2C_TABLE: i2c::IdTable<Chip> = &I2C;
pub(super) const SPI_TABLE: spi::IdTable<Chip> = &SPI;

pub(crate) fn chip_of(compatible: &str) -> Option<Chip> {
    COMPATIBLES
        .iter()
        .find(|(known, _)| *known == compatible)
        .map(|(_, chip)| *chip)
}
