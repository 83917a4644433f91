// SPDX-License-Identifier: GPL-2.0-only

//! Nodes and parameters that are wrong.

use crate::run_without_leaks;
use harness::{Bus, Interface, Setup, Start, Wiring};

#[test]
fn a_bad_node_is_refused_by_name_before_anything_is_switched() {
    let cases = [
        (
            "ssd1306-128x64",
            "solomon,width = <129>;",
            "solomon,width is 129, but this SSD1306 panel takes 1..128",
        ),
        (
            "ssd1306-128x64",
            "solomon,height = <0>;",
            "solomon,height is 0, but this SSD1306 panel takes 16..64",
        ),
        (
            "ssd1306-128x64",
            "solomon,height = <0xffffffff>;",
            "solomon,height is 4294967295, but",
        ),
        (
            "ssd1306-72x40",
            "solomon,col-offset = <57>;",
            "solomon,col-offset is 57, but this SSD1306 panel takes 0..56",
        ),
        (
            "ssd1306-128x32",
            "solomon,page-offset = <5>;",
            "solomon,page-offset is 5, but this SSD1306 panel takes 0..4",
        ),
        (
            "ssd1309-2.42",
            "solomon,com-offset = <64>;",
            "solomon,com-offset is 64, but this SSD1309 panel takes 0..63",
        ),
        (
            "ssd1309-2.42",
            "solomon,prechargep1 = <0>;",
            "solomon,prechargep1 is 0, but this SSD1309 panel takes 1..15",
        ),
        (
            "ssd1322-256x64",
            "solomon,dclk-div = <3>;",
            "solomon,dclk-div is 3, but this SSD1322 panel takes 1, 2, 4,",
        ),
        (
            "ssd1351-128x128",
            "rotation = <45>;",
            "rotation is 45, but this SSD1351 panel takes 0, 90, 180, 270",
        ),
        (
            "sh1106-128x64",
            "default-brightness = <256>;",
            "default-brightness is 256, but this SH1106 panel takes 0..255",
        ),
        (
            "ssd1306-128x64",
            "solomon,width = <128 64>;",
            "solomon,width is 8 bytes long, but must be 4",
        ),
        (
            "ssd1306-128x64",
            "solomon,width = /bits/ 8 <128>;",
            "solomon,width is 1 bytes long, but must be 4",
        ),
        (
            "ssd1306-128x64",
            "solomon,height;",
            "solomon,height is 0 bytes long, but must be 4",
        ),
        (
            "ssd1305-128x32",
            "solomon,lookup-table = <63 63 63 63>;",
            "solomon,lookup-table is 16 bytes long",
        ),
        ("ssd1322-128x64", "solomon,width = <241>;", "solomon,width is 241, but this SSD1322 panel takes 1..240"),
        ("zjy-m150", "solomon,converter-pin = <1>;", "solomon,converter-pin is 1, but this SSD1327 panel takes 0..0"),
        ("x140-ch1120", "solomon,prechargep1 = <2>; solomon,prechargep2 = <2>;", "solomon,prechargep1 is 2, but this CH1120 panel takes 8..31"),
        ("ssd1327-96x96", "solomon,grayscale-table = <1 2 3>;", "solomon,grayscale-table has 12 values, but needs 15 on the SSD1327"),
        ("ssd1327-96x96", "solomon,grayscale-table;", "solomon,grayscale-table has 0 values, but needs 15 on the SSD1327"),
        ("ssd1362-256x64", "solomon,grayscale-table = [0102030405060708090a0b0c0d0e0e];", "solomon,grayscale-table goes from 14 to 14, but must rise by 1..255"),
        ("x140-ch1120", "solomon,grayscale-table = [0102030405060708090a0b0c0d0e0f];", "solomon,grayscale-table ends too low for the CH1120"),
        ("x140-ssd1320", "solomon,prechargep2 = <13>; solomon,grayscale-table = [0102030405060708090a0b0c0d0e0f];", "solomon,grayscale-table ends too low for the SSD1320, with precharge phases of 15"),
    ];
    let wirings =
        cases.map(|(name, bad, _)| Wiring::new(name, &Bus::spi()).switched().properties(bad));
    run_without_leaks(Setup::new(wirings).start(Start::Unbound), |rig| {
        rig.allow_log("failed with error -22");
        for (panel, (.., message)) in rig.panels().iter().zip(cases) {
            assert!(!panel.probe());
            rig.expect_log(&format!(" {}: error -22: {message}", panel.device_name()));
            assert_eq!(panel.take_history(), []);
        }
    });
}

#[test]
fn a_near_miss_gets_the_right_name_and_a_bad_parameter_its_values() {
    let wiring = Wiring::new("ssd1306-128x64", &Bus::i2c())
        .properties("width = <64>; segment-offset = <2>;");
    run_without_leaks(Setup::new([wiring]).start(Start::Unloaded), |rig| {
        rig.allow_log("failed with error -22");
        rig.load_driver("fbdev_bpp=24");
        rig.expect_log("fbdev_bpp is 24, but it can be 32, 16 or 1");
        assert!(!rig.panel(0).is_bound());
        rig.unload_driver().unwrap();

        rig.load_driver("");
        rig.expect_log("width is ignored; did you mean solomon,width?");
        rig.expect_log("segment-offset is ignored; did you mean solomon,col-offset?");
        rig.panel(0).exercise(0);
    });
}

#[test]
fn a_foreign_device_that_is_forced_on_the_driver_is_refused() {
    let wirings = [Bus::spi(), Bus::new(Interface::Parallel8080)]
        .map(|bus| Wiring::with_node("ssd1309-2.42", &bus, "compatible = \"acme,sensor\";"));
    run_without_leaks(Setup::new(wirings).start(Start::Unbound), |rig| {
        rig.allow_log("failed with error -22");
        for panel in rig.panels() {
            rig.write(&panel.sysfs("driver_override"), "ssd13xx_rs");
            assert!(!panel.probe());
            let name = panel.device_name();
            rig.expect_log(&format!("{name}: error -22: neither the compatible"));
            assert_eq!(panel.take_history(), []);
        }
    });
}
