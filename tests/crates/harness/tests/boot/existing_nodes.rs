// SPDX-License-Identifier: GPL-2.0-only

//! Nodes of the kinds that were written for `ssd1307fb` and `ssd130x`.
//!
//! Each piece of glass is wired so that the registers which the older driver sent show it upright.

use emulator::{Chip, Kind, Upright};
use harness::{supplies, Area, Bus, Image, Module, Panel, Setup, Start, Wiring};

const FULL_SIZE: &str = "solomon,width = <128>; solomon,height = <64>; solomon,page-offset = <0>;";
const NARROW: &str = r#"compatible = "solomon,ssd1306fb-i2c";
    solomon,width = <96>; solomon,height = <16>; solomon,page-offset = <0>;
    solomon,com-seq; solomon,com-invdir; solomon,prechargep1 = <2>; solomon,prechargep2 = <13>;"#;

/// Glass that is upright with these offsets and commands.
pub fn glass(chip: Chip, size: (usize, usize), offsets: (usize, usize), commands: &[u8]) -> Module {
    let upright = Upright::new(offsets.0, size.1, offsets.1, commands);
    Module::custom(chip, size.0, size.1, upright).unwrap()
}

/// Shows a test card as large as the mode, and expects what `on_glass` makes of it.
#[track_caller]
pub fn expect_shown(panel: &Panel, on_glass: impl FnOnce(&Image) -> Image) {
    let card = panel.open_card();
    let image = Image::test_card(card.size());
    card.show(&image);
    panel.expect_image(&on_glass(&image));
}

#[track_caller]
pub fn expect_upright(panel: &Panel) {
    expect_shown(panel, Image::clone);
}

fn full_size(compatible: &str, more: &str) -> String {
    format!("compatible = \"solomon,{compatible}\"; {FULL_SIZE} {more}")
}

/// The Pi's `ssd1306` overlay, old and new, and its `ssd1327-spi`. With `inverted`, the old one is
/// the BeagleBone's `BB-I2C1-SSD1306`.
#[test]
fn overlays_of_the_pi_and_beaglebone() {
    let node = |module, compatible, more| {
        Wiring::with_node(module, &Bus::i2c(), &full_size(compatible, more)).without_reset()
    };
    let inverted = "solomon,com-invdir;";
    let sequential = "solomon,com-invdir; solomon,com-seq;";
    let grey = r#"compatible = "solomon,ssd1327";"#;
    let panels = [
        node("ssd1306-128x64", "ssd1306fb-i2c", inverted),
        node("ssd1306-128x64", "ssd1306", inverted),
        node("ssd1306-128x32", "ssd1306", sequential).properties("solomon,height = <32>;"),
        Wiring::with_node("ssd1327-128x128", &Bus::spi().clock(4_500_000), grey),
        node("ssd1306-128x64", "ssd1306fb-i2c", ""),
        node("ssd1306-128x32", "ssd1306fb-i2c", sequential),
    ];
    Setup::new(panels).run(|rig| {
        rig.panels()[..4].iter().for_each(expect_upright);
        // These two were never right, and are no different now.
        expect_shown(&rig.panel(4), Image::flipped);
        expect_shown(&rig.panel(5), |image| {
            image.cropped(Area::new(0, 32, 128, 32))
        });
    });
}

/// The two panels that the i.MX6 YAPP4 boards may have.
fn yapp4() -> [Wiring; 2] {
    let i2c = Bus::i2c();
    let wire = |module, compatible, more| {
        Wiring::custom(module, &i2c, &full_size(compatible, more))
            .properties("solomon,prechargep2 = <15>;")
            .supplies(supplies::LONE_VBAT)
            .sleeping_gpios()
    };
    let ssd1309 = glass(Chip::Ssd1309, (128, 64), (0, 0), &[0xA0, 0xC0, 0xDA, 0x12]);
    let ssd1305 = glass(Chip::Ssd1305, (128, 64), (4, 0), &[0xA1, 0xC0, 0xDA, 0x12]);
    [
        wire(ssd1309, "ssd1309fb-i2c", "solomon,segment-no-remap;"),
        wire(ssd1305, "ssd1305fb-i2c", "solomon,col-offset = <4>;"),
    ]
}

#[test]
fn boards_in_the_kernel_tree() {
    // 32 rows that are not sequential, as on the CFA-10036.
    let banked = glass(Chip::Ssd1306, (128, 32), (0, 32), &[0xA1, 0xC8, 0xDA, 0x32]);
    let banked = Wiring::custom(banked, &Bus::i2c(), &full_size("ssd1306fb-i2c", "")).properties(
        "solomon,height = <32>; solomon,com-lrremap; solomon,com-invdir; solomon,com-offset = <32>;",
    );
    // Narrow glass that is not centred, as on the AM335x ICEv2 and the AM642 EVM.
    let narrow = || Wiring::with_node("ssd1306-96x16", &Bus::i2c(), NARROW);
    let ssd1307 = r#"compatible = "solomon,ssd1307fb-i2c";"#;
    let others = [
        narrow().without_reset(),
        narrow().supplies(supplies::LONE_VBAT).sleeping_gpios(),
        banked,
        Wiring::with_node("ssd1307-128x39", &Bus::i2c(), ssd1307),
    ];
    Setup::new(others.into_iter().chain(yapp4())).run(|rig| {
        rig.panels().iter().for_each(expect_upright);
        assert_eq!(rig.panel(0).chip().arguments(0xD9), Some(&[0xD2][..]));
    });
}

#[test]
fn an_absent_panel_leaves_a_shared_reset_line_to_the_fitted_one() {
    let [first, second] = yapp4();
    let second = second.sharing_reset_of(0).sharing_supplies_of(0);
    let setup = Setup::new([first.not_fitted(), second]).start(Start::Unbound);
    setup.run(|rig| {
        // One straight after the other, as at boot, before the absent one is tried again.
        let [absent, fitted] = [0, 1].map(|index| rig.panel(index).device_name());
        rig.sh(&format!(
            "for name in {absent} {fitted}; do echo $name >/sys/bus/i2c/drivers_probe; done"
        ));
        rig.expect_log("no panel answers");
        expect_upright(&rig.panel(1));

        // In the other order, the absent one must not pull the line from under a lit panel.
        assert!(!rig.panel(0).probe());
        rig.expect_log("cannot get reset-gpios");
        rig.allow_log("failed with error -16");
        expect_upright(&rig.panel(1));
    });
}

#[test]
fn an_active_high_reset_is_overruled_only_where_the_panel_can_tell() {
    let backwards = |bus| Wiring::new("ssd1306-128x64", &bus).gpio_flags(0, 0);
    Setup::new([backwards(Bus::i2c()), backwards(Bus::spi())]).run(|rig| {
        rig.expect_log("0-003c: reset-gpios is active high");
        rig.expect_log("0-003c: the panel answers only with reset-gpios as GPIO_ACTIVE_LOW");
        // The first try is the price of finding out.
        let violations = rig.panel(0).take_violations();
        assert!(violations
            .iter()
            .all(|one| one.kind == Kind::TrafficInReset));
        expect_upright(&rig.panel(0));

        // There may be an inverter. This board has none, so its chip stays in reset.
        rig.expect_log("spi1.0: reset-gpios is active high");
        let held = rig.panel(1);
        held.open_card().show(&Image::test_card(held.size()));
        held.settle();
        assert!(!held.chip().lit());
        held.unbind();
        assert!(!held.take_violations().is_empty());
    });
}
