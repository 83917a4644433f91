// SPDX-License-Identifier: GPL-2.0-only

//! Hosts with limits and quirks.

use harness::{Bus, Interface, Module, Setup, Start, Wiring};

#[test]
fn transfers_are_as_long_as_each_host_allows() {
    let on = |bus: Bus| Wiring::new("ssd1306-128x64", &bus);
    let asking = |bytes: usize| format!("solomon,max-transfer-bytes = <{bytes}>;");
    let (wirings, limits): (Vec<_>, Vec<_>) = [
        (on(Bus::i2c()), 256),
        (on(Bus::i2c()).properties(&asking(2000)), 1025),
        (on(Bus::i2c().limit(40)).properties(&asking(2000)), 40),
        (on(Bus::i2c().limit(10)), 10),
        (on(Bus::i2c().limit(2)), 2),
        (on(Bus::smbus()), 33),
        (on(Bus::smbus_bytes_only()), 2),
        (on(Bus::cp2112()), 61),
        (on(Bus::spi().limit(64)).sleeping_gpios(), 64),
        (on(Bus::new(Interface::Spi3).limit(64)), 63),
    ]
    .into_iter()
    .unzip();
    Setup::new(wirings).run(|rig| {
        for (panel, limit) in rig.panels().iter().zip(limits) {
            panel.exercise(2);
            let longest = panel
                .take_messages()
                .iter()
                .map(|(_, bytes)| bytes.len())
                .max();
            assert_eq!(longest, Some(limit), "{panel}");
        }
    });
}

#[test]
fn odd_connections_work_or_are_named() {
    let x140_as = |glass: &str, node: &str| {
        let node = harness::project_path(&format!("dt-bindings/modules/{node}.dtsi"));
        Wiring::custom(
            Module::named(glass).unwrap(),
            &Bus::i2c(),
            &format!("/include/ {node:?}"),
        )
    };
    let wirings = [
        Wiring::new("ssd1306-128x64", &Bus::spi().clock(16_000_000)),
        Wiring::new("ssd1309-2.42", &Bus::new(Interface::Parallel8080)).without_optional_lines(),
        Wiring::new("ssd1309-2.42", &Bus::new(Interface::Parallel6800)).without_optional_lines(),
        x140_as("x140-ch1120", "x140-ssd1320"),
        x140_as("x140-ssd1320", "x140-ch1120"),
        Wiring::new("ssd1331-96x64", &Bus::spi()).properties("/delete-property/ dc-gpios;"),
    ];
    Setup::new(wirings).start(Start::Unbound).run(|rig| {
        let panels = rig.panels();
        for panel in &panels[..3] {
            panel.bind();
            panel.exercise(1);
        }
        rig.expect_log("16000000 Hz, above the 10000000 Hz that the SSD1306 is rated for");

        for (panel, advice) in panels[3..]
            .iter()
            .zip(["chipwealth,ch1120", "solomon,ssd1320"])
        {
            panel.bind();
            assert!(rig
                .expect_log(&format!("try compatible \"{advice}\""))
                .contains(&panel.device_name()));
            panel.unbind();
            assert!(
                !panel.take_violations().is_empty(),
                "the two chips' commands differ"
            );
        }

        assert!(!panels[5].probe());
        rig.expect_log("SSD1331: dc-gpios is missing, and the chip has no 3-wire SPI");
        rig.allow_log("failed with error -22");
    });
}
