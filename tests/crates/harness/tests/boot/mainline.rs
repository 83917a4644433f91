// SPDX-License-Identifier: GPL-2.0-only

//! The kernel's own `ssd130x`, which shows that the emulator can both pass and fail a driver.

use harness::{reference_picture, Area, Bus, Driver, Image, Setup, Wiring};

const SSD1306: &str = r#"compatible = "solomon,ssd1306";
    solomon,page-offset = <0>; solomon,com-invdir;"#;

#[test]
fn is_right_at_128x64_and_caught_at_128x32() {
    let i2c = Bus::i2c();
    let panels = [
        Wiring::with_node("ssd1306-128x64", &i2c, SSD1306),
        Wiring::with_node("ssd1306-128x64", &Bus::spi(), SSD1306),
        Wiring::with_node("ssd1306-128x32", &i2c, SSD1306)
            .properties("solomon,height = <32>; solomon,com-seq;"),
    ];
    Setup::new(panels).driver(Driver::Mainline).run(|rig| {
        for panel in &rig.panels()[..2] {
            let card = panel.open_card();
            let image = Image::test_card(panel.size());
            let buffer = card.show(&image);
            // It sends a modeset's picture before it has set the chip up.
            card.update(&buffer, &image, &[]);
            panel.expect_image(&image);

            let area = Area::new(17, 9, 40, 30);
            let image = image.patched(area, &Image::noise(panel.size(), 1));
            card.update(&buffer, &image, &[area]);
            panel.expect_image(&image);
        }

        // It never sends the multiplex ratio, so the picture lands on rows that have no glass.
        let short = rig.panel(2);
        let (card, image) = (short.open_card(), Image::test_card(short.size()));
        card.update(&card.show(&image), &image, &[]);
        rig.wait_until("the short panel to light", || short.chip().lit());
        short.settle();
        assert_eq!(short.chip().multiplex(), 64);
        assert_ne!(
            short.chip().glass(),
            reference_picture(&image, emulator::Depth::Mono)
        );

        let breaches = rig.panel(0).chip().violation_kinds();
        assert!(breaches.contains(&emulator::Kind::TrafficBeforeReset));
        rig.excuse_mainline();
    });
}
