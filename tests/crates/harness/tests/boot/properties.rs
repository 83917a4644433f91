// SPDX-License-Identifier: GPL-2.0-only

//! Each property of a node reaches the chip.

use emulator::{Upright, Vcc};
use harness::{Bus, Chip, Image, Module, Setup, Wiring};

fn bare(module: &str, compatible: &str) -> Wiring {
    Wiring::with_node(
        module,
        &Bus::spi(),
        &format!("compatible = \"{compatible}\";"),
    )
}

#[test]
fn a_bare_node_is_the_common_module() {
    let wirings = [
        ("ssd1305-128x32", "solomon"),
        ("ssd1306-128x64", "solomon"),
        ("ssd1307-128x39", "solomon"),
        ("ssd1309-128x64", "solomon"),
        ("ssd1315-128x64", "solomon"),
        ("ssd1316-128x32", "solomon"),
        ("sh1106-128x64", "sinowealth"),
        ("sh1107-128x128", "sinowealth"),
        ("ch1115-128x64", "chipwealth"),
        ("ch1120-160x160", "chipwealth"),
        ("ssd1320-160x160", "solomon"),
        ("ssd1322-256x64", "solomon"),
        ("ssd1325-128x64", "solomon"),
        ("ssd1327-128x128", "solomon"),
        ("ssd1362-256x64", "solomon"),
        ("ssd1363-256x128", "solomon"),
        ("ssd1331-96x64", "solomon"),
        ("ssd1351-128x128", "solomon"),
        ("sh1122-256x64", "sinowealth"),
        ("ssd1333-176x176", "solomon"),
        ("ssd1357-64x128", "solomon"),
    ]
    .map(|(module, vendor)| {
        bare(
            module,
            &format!("{vendor},{}", module.split('-').next().unwrap()),
        )
    });
    Setup::new(wirings).run(|rig| rig.panels().iter().for_each(|panel| panel.exercise(0)));
}

#[test]
fn sizes_offsets_and_wiring_give_an_upright_picture() {
    let glass = |chip, compatible, (width, height), upright: Upright, properties: &str| {
        let module = Module::custom(chip, width, height, upright).unwrap();
        let size = format!("solomon,width = <{width}>; solomon,height = <{height}>;");
        Wiring::custom(
            module,
            &Bus::spi(),
            &format!("compatible = \"{compatible}\"; {size} {properties}"),
        )
    };
    let ssd1306 = |size, upright, properties| {
        glass(Chip::Ssd1306, "solomon,ssd1306", size, upright, properties)
    };
    let wirings = [
        ssd1306((100, 37), Upright::new(5, 37, 0, &[0xa1, 0xc0, 0xda, 0x12]), "solomon,col-offset = <5>;"),
        ssd1306(
            (96, 39),
            Upright::new(0, 39, 32, &[0xa0, 0xc8, 0xda, 0x22]),
            "solomon,com-offset = <32>; solomon,segment-no-remap; solomon,com-invdir; solomon,com-seq; solomon,com-lrremap;",
        ),
        // An explicit 0 wins over the common module's column 2.
        glass(Chip::Sh1106, "sinowealth,sh1106", (128, 64), Upright::new(0, 64, 0, &[0xa1, 0xc8, 0xda, 0x12]), "solomon,col-offset = <0>; solomon,com-invdir;"),
        glass(Chip::Ssd1327, "solomon,ssd1327", (91, 77), Upright::new(7, 77, 9, &[0xa0, 0x53]), "solomon,col-offset = <7>; solomon,com-offset = <9>;"),
        // Each of the two upright settings of the square glass needs only its own flag.
        glass(Chip::Ssd1320, "solomon,ssd1320", (160, 160), Upright::new(0, 160, 0, &[0xa1, 0xc0, 0xda, 0x12]), "solomon,com-no-invdir;"),
        glass(Chip::Ch1120, "chipwealth,ch1120", (160, 160), Upright::new(0, 160, 0, &[0xa0, 0xc8, 0xda, 0x00]), "solomon,segment-no-remap;"),
        glass(Chip::Ssd1351, "solomon,ssd1351", (128, 96), Upright::new(0, 96, 32, &[0xa0, 0x62]), "solomon,com-offset = <32>; solomon,segment-remap; solomon,com-no-invdir; solomon,swap-red-blue;"),
    ];
    Setup::new(wirings).run(|rig| rig.panels().iter().for_each(|panel| panel.exercise(2)));
}

#[test]
fn drive_values_reach_their_registers() {
    let mut external = Module::named("ssd1306-128x64").unwrap();
    external.vcc = Vcc::External;
    let wirings = [
        bare("ssd1305-128x32", "solomon,ssd1305").properties(
            "solomon,dclk-div = <3>; solomon,dclk-frq = <9>; solomon,prechargep1 = <4>;
             solomon,prechargep2 = <13>; solomon,vcomh = <0x3c>; default-brightness = <0>;
             solomon,lookup-table = /bits/ 8 <63 32 33 34>; solomon,area-color-enable; solomon,low-power;",
        ),
        bare("ssd1315-128x64", "solomon,ssd1315").properties("solomon,pump-microvolt = <9000000>;"),
        Wiring::custom(external, &Bus::spi(), "compatible = \"solomon,ssd1306\"; solomon,external-vcc;").switched(),
        Wiring::new("ssd1306-128x32", &Bus::spi()).properties("solomon,page-offset = <1>;"),
        bare("ch1120-160x160", "chipwealth,ch1120").properties("solomon,prechargep1 = <2>; solomon,prechargep2 = <15>;"),
        // The chip limits the sum, so the default makes up for a short precharge.
        bare("ch1120-160x160", "chipwealth,ch1120").properties("solomon,prechargep2 = <3>;"),
        bare("ssd1309-128x64", "solomon,ssd1309").properties("solomon,converter-pin = <0>;"),
        bare("ssd1322-256x64", "solomon,ssd1322").properties("solomon,converter-pin = <1>;"),
    ];
    Setup::new(wirings).run(|rig| {
        let panels = rig.panels();
        rig.wait_until("all to light", || {
            panels.iter().all(|panel| panel.chip().lit())
        });
        for (panel, opcode, arguments) in [
            (0, 0xd5, &[0x92][..]),
            (0, 0xd9, &[0xd4]),
            (0, 0xdb, &[0x3c]),
            (0, 0x81, &[0]),
            (0, 0x91, &[63, 32, 33, 34]),
            (0, 0xd8, &[0x35]),
            (1, 0x8d, &[0x95]),
            (2, 0x8d, &[0x10]),
            (4, 0x93, &[2]),
            (4, 0xd9, &[15]),
            (5, 0x93, &[7]),
            (6, 0xdc, &[0x03]),
            (7, 0xb5, &[0x0c]),
        ] {
            assert_eq!(
                panels[panel].chip().arguments(opcode),
                Some(arguments),
                "{opcode:02x}"
            );
        }
        assert_eq!(rig.read(&panels[0].backlight("brightness")), "0");
        assert_eq!(rig.read(&panels[0].backlight("max_brightness")), "255");

        let (offset, card) = (&panels[3], panels[3].open_card());
        card.show(&Image::filled(offset.size(), Image::WHITE));
        let pages = [0, 0xff, 0xff, 0xff, 0xff, 0, 0, 0]
            .map(|byte| [Some(byte); 128])
            .concat();
        rig.wait_until("pages 1 to 4 to fill", || offset.chip().ram() == pages);
    });
}

#[test]
fn an_offset_in_columns_of_four_is_kept_and_gets_the_right_value() {
    let shifted = Upright::new(28, 64, 0, &[0xa0, 0x14, 0x11]);
    let shifted = Module::custom(Chip::Ssd1322, 256, 64, shifted).unwrap();
    let node = "compatible = \"solomon,ssd1322\"; solomon,col-offset = <28>;";
    let wirings = [
        Wiring::custom(shifted, &Bus::spi(), node),
        // On narrower glass it may well be meant.
        bare("ssd1322-256x64", "solomon,ssd1322")
            .properties("solomon,col-offset = <28>; solomon,width = <128>;"),
    ];
    Setup::new(wirings).run(|rig| {
        rig.expect_log("spi0.0: solomon,col-offset is 28, but counts pixels, not columns of four; did you mean 112?");
        rig.panel(0).exercise(0);
    });
}
