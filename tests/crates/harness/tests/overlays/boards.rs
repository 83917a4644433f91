// SPDX-License-Identifier: GPL-2.0-only

//! The boards' trees, and our overlays for them.

use crate::tools::{compile, file, run, FOLDER, KERNEL_SOURCE};
use harness::project_path;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

pub type Board = LazyLock<PathBuf>;

pub static PI_3: Board = Board::new(|| in_kernel("arm64/boot/dts/broadcom/bcm2837-rpi-3-b"));
pub static PI_4: Board = Board::new(|| in_kernel("arm64/boot/dts/broadcom/bcm2711-rpi-4-b"));
pub static BEAGLEBONE: Board = Board::new(|| in_kernel("arm/boot/dts/ti/omap/am335x-boneblack"));

/// Raspberry Pi's own trees are not packaged. This is mainline's, with what theirs add to SPI0.
pub static VENDOR_PI_4: Board = Board::new(|| {
    let base = "#include <arm64/broadcom/bcm2711-rpi-4-b.dts>\nspi0: &spi {};";
    compile(&file("vendor-pi-4.dts", [base, VENDOR_SPI].join("\n")))
});

/// Only the labels of their Pi 5 tree, which has no `spi`.
pub static VENDOR_PI_5: Board = Board::new(|| {
    let base = "/dts-v1/; / { spi0: spi {}; i2c1: i2c {};
        gpio: gpio { gpio-controller; #gpio-cells = <2>; }; };";
    compile(&file("vendor-pi-5.dts", [base, VENDOR_SPI].join("\n")))
});

const VENDOR_SPI: &str = r#"
    &gpio {
        spi0_pins: spi0-pins { brcm,pins = <9 10 11>; brcm,function = <4>; };
        spi0_cs_pins: spi0-cs-pins { brcm,pins = <8 7>; brcm,function = <1>; };
    };
    &spi0 {
        pinctrl-names = "default";
        pinctrl-0 = <&spi0_pins &spi0_cs_pins>;
        cs-gpios = <&gpio 8 1>, <&gpio 7 1>;
        spidev0: spidev@0 { compatible = "spidev"; reg = <0>; };
        spidev1: spidev@1 { compatible = "spidev"; reg = <1>; };
    };"#;

fn in_kernel(name: &str) -> PathBuf {
    compile(format!("{KERNEL_SOURCE}/arch/{name}.dts").as_ref())
}

/// What `scripts/build-overlays` leaves. It must give no warning.
pub static OVERLAYS: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = FOLDER.join("over lays; $(false)");
    let script = project_path("scripts/build-overlays");
    assert_eq!(run(Command::new(script).arg(&folder)), "");
    folder
});

pub fn overlay(family: &str, name: &str) -> PathBuf {
    OVERLAYS.join(format!("{family}/{name}.dtbo"))
}
