// SPDX-License-Identifier: GPL-2.0-only

//! Nodes of the kinds that were written for fbtft.
//!
//! Each piece of glass is wired so that fbtft's built-in registers show it upright.

use crate::existing_nodes::{expect_shown, expect_upright, glass};
use emulator::Chip;
use harness::{Bus, Image, Interface, Module, Setup, Wiring};

/// What the Pi's overlays all say.
const PI: &str = "bgr = <0>; bpp = <1>; rotate = <0>; fps = <25>; debug = <0>;";
const BACKWARDS_RESET: &str = "reset-gpios should be GPIO_ACTIVE_LOW";
const SEQUENTIAL: &[u8] = &[0xA1, 0xC8, 0xDA, 0x02];

fn named(name: &str) -> Module {
    Module::named(name).unwrap()
}

fn node_on(bus: Bus, module: Module, properties: &str) -> Wiring {
    let chip = module.chip.name().to_lowercase();
    let vendor = match module.chip {
        Chip::Sh1106 => "sinowealth",
        _ => "solomon",
    };
    let head = format!("compatible = \"{vendor},{chip}\"; buswidth = <8>;");
    Wiring::custom(module, &bus.clock(4_000_000), &head).properties(properties)
}

fn node(module: Module, properties: &str) -> Wiring {
    node_on(Bus::spi(), module, properties)
}

fn sized(module: Module, prefix: &str) -> Wiring {
    let (width, height) = (module.width, module.height);
    let mut size = format!("{prefix}width = <{width}>; {prefix}height = <{height}>;");
    if !prefix.is_empty() {
        size += &format!("{prefix}page-offset = <0>;");
    }
    node(module, &size)
}

#[test]
fn overlays_of_the_pi() {
    let pi = |module, prefix| sized(module, prefix).properties(PI);
    let ssd1306 = || pi(named("ssd1306-128x64"), "solomon,");
    // `bgr = <0>` sets the swap bit.
    let ssd1331 = glass(Chip::Ssd1331, (96, 64), (0, 0), &[0xA0, 0x76]);
    let short_sh1106 = glass(Chip::Sh1106, (128, 32), (2, 0), SEQUENTIAL);
    let panels = [
        ssd1306(),
        ssd1306().properties("solomon,com-invdir;"),
        pi(named("ssd1306-128x32"), "solomon,"),
        pi(ssd1331, "solomon,"),
        pi(short_sh1106, "sinowealth,"),
        ssd1306().gpio_flags(0, 0),
        pi(named("sh1106-128x64"), "sinowealth,").gpio_flags(0, 0),
        pi(named("ssd1351-128x128"), "solomon,").gpio_flags(0, 0),
    ];
    Setup::new(panels).run(|rig| {
        for panel in &rig.panels()[5..] {
            rig.expect_log(&format!("{}: {BACKWARDS_RESET}", panel.device_name()));
        }
        for panel in rig.panels() {
            assert_eq!(panel.fbdev().bits, 16, "{panel}");
            expect_upright(&panel);
        }

        let (panel, fbdev) = (rig.panel(7), rig.panel(7).fbdev());
        let image = Image::noise(panel.size(), 1);
        fbdev.set_blank(false);
        fbdev.write(0, &image);
        panel.expect_image(&image);
    });
}

#[test]
fn click_boards_of_the_pocketbeagle() {
    let mono = glass(Chip::Ssd1306, (96, 39), (0, 0), SEQUENTIAL);
    let colour = glass(Chip::Ssd1351, (128, 128), (0, 0), &[0xA0, 0x70]);
    let panels = [
        sized(mono, "").properties("rotate = <180>; debug = <3>;"),
        sized(colour, "").properties(
            "fps = <40>; regwidth = <8>; backlight = <2>; spi-max-frequency = <6000000>;",
        ),
    ];
    Setup::new(panels.map(|panel| panel.gpio_flags(0, 0))).run(|rig| {
        rig.expect_log(BACKWARDS_RESET);
        rig.expect_log("above the 4500000 Hz that the SSD1351 is rated for");
        expect_shown(&rig.panel(0), |image| image.turned_by(2));

        let (panel, image) = (rig.panel(1), Image::test_card((128, 128)));
        let card = panel.open_card();
        card.show(&image);
        panel.expect_image(&image);
        let gpio0_is_high = || panel.chip().arguments(0xB5).unwrap()[0] & 3 == 3;
        rig.wait_until("the chip's GPIO0", gpio0_is_high);
    });
}

#[test]
fn what_fbtft_has_built_in_is_the_default() {
    let ssd1305 = |height, pads| {
        let commands = [0xA1, 0xC0, 0xDA, pads];
        glass(Chip::Ssd1305, (128, height), (4, 0), &commands)
    };
    // fbtft's 0x41 and its high nibble first are 0x43 with the low nibble first.
    let ssd1325 = glass(Chip::Ssd1325, (128, 64), (0, 0x40), &[0xA0, 0x43]);
    let panels_and_contrasts = [
        (node(named("ssd1306-128x64"), "width = <0>;"), Some(0xCF)),
        (sized(named("ssd1306-128x32"), ""), Some(0x8F)),
        (sized(named("ssd1306-64x48"), ""), Some(0x8F)),
        (node(named("sh1106-128x64"), ""), Some(0xCD)),
        (node(ssd1305(64, 0x12), ""), Some(0xCF)),
        (sized(ssd1305(32, 0x02), ""), Some(0x8F)),
        (node(ssd1325, ""), None),
        (node(named("ssd1331-96x64"), ""), None),
        (node(named("ssd1351-128x128"), "bgr;"), None),
    ];
    let (panels, contrasts): (Vec<_>, Vec<_>) = panels_and_contrasts.into_iter().unzip();
    Setup::new(panels).run(|rig| {
        for (panel, contrast) in rig.panels().iter().zip(contrasts) {
            let (card, image) = (panel.open_card(), Image::test_card(panel.size()));
            card.show(&image);
            panel.expect_image(&image);
            if let Some(contrast) = contrast {
                assert_eq!(panel.chip().contrast(), contrast, "{panel}");
                assert_eq!(panel.chip().arguments(0xD9), Some(&[0xF1][..]), "{panel}");
            }
        }
    });
}

#[test]
fn rotate_backwards_dc_and_nine_bit_words() {
    let turned = |name, degrees| node(named(name), &format!("bgr; rotate = <{degrees}>;"));
    let nine_bits = |more: &str| {
        let properties = format!("buswidth = <9>; {more}");
        node_on(
            Bus::new(Interface::Spi3),
            named("ssd1306-128x64"),
            &properties,
        )
    };
    let panels = [
        // fbtft goes by `buswidth`, and leaves such a line alone.
        nine_bits("dc-gpios = <&testgpio0 0 0>;"),
        nine_bits(""),
        node(named("ssd1306-128x64"), "").gpio_flags(1, 1),
        node(named("ssd1306-128x64"), "init = <0x10000af>;"),
        turned("ssd1351-128x128", 90),
        turned("ssd1351-128x128", 180),
        turned("sh1106-128x64", 270),
    ];
    Setup::new(panels).run(|rig| {
        rig.expect_log("spi2.0: dc-gpios should be GPIO_ACTIVE_HIGH");
        rig.expect_log("spi3.0: fbtft's init is not supported");
        rig.panels()[..4].iter().for_each(expect_upright);
        for (panel, quarters) in rig.panels()[4..].iter().zip(1..) {
            expect_shown(panel, |image| image.turned_by(quarters));
        }
    });
}
