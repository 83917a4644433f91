// SPDX-License-Identifier: GPL-2.0-only

//! `ssd13xx test`, on right nodes and on the wrong ones of `docs/symptoms.md`.

use crate::command::ARCHIVES;
use crate::debian::{boot, Job};
use crate::identify::card;
use emulator::{Delivery, Picture, Pixel};
use harness::{project_path, Bus, Event, Setup, Wiring};
use std::fs;

fn driven_as(fitted: &str, named: &str) -> Wiring {
    let file = project_path(&format!("dt-bindings/modules/{named}.dtsi"));
    Wiring::with_node(fitted, &Bus::spi(), &format!("/include/ {file:?}"))
}

fn with(name: &str, properties: &str) -> Wiring {
    driven_as(name, name).properties(properties)
}

/// How each row of the page begins, and a panel that has its cause.
fn faults() -> Vec<(&'static str, Wiring)> {
    let mono = |properties| with("ssd1306-128x64", properties);
    vec![
        (
            "Shifted by two columns, with a stripe",
            with("sh1106-128x64", "solomon,col-offset = <0>;"),
        ),
        (
            "Shifted by two columns, with the right",
            with("sh1106-128x64", "solomon,col-offset = <4>;"),
        ),
        (
            "Only the top 8 rows",
            driven_as("sh1106-128x64", "ssd1306-128x64"),
        ),
        ("Narrow glass", driven_as("ssd1306-64x48", "ssd1306-128x64")),
        (
            "Mirrored and half",
            Wiring::with_node(
                "ssd1322-128x64",
                &Bus::spi(),
                "compatible = \"solomon,ssd1322\";",
            ),
        ),
        (
            "Every other row is dark",
            driven_as("ssd1306-128x64", "ssd1306-128x32"),
        ),
        ("Squashed", driven_as("ssd1306-128x32", "ssd1306-128x64")),
        ("Neighbouring rows", mono("solomon,com-lrremap;")),
        ("Shifted up or down", mono("solomon,com-offset = <8>;")),
        (
            "Mirrored top to bottom",
            mono("/delete-property/ solomon,com-invdir;"),
        ),
        ("Mirrored left to right", mono("solomon,segment-no-remap;")),
        ("Upside down", mono("rotation = <180>;")),
        (
            "Red and blue",
            with("ssd1331-96x64", "solomon,swap-red-blue;"),
        ),
        ("Dark colours", mono("")),
        ("Right at first", mono("")),
    ]
}

#[test]
#[ignore = "slow; tests/suites/slow/diagnosis runs it"]
fn the_card_is_whole_on_each_depth_and_differs_for_each_symptom() {
    let right = [
        "ssd1306-128x64",
        "ssd1306-96x16",
        "ssd1327-96x96",
        "ssd1331-96x64",
    ];
    let (rows, wrong): (Vec<_>, Vec<_>) = faults().into_iter().unzip();
    let page = fs::read_to_string(project_path("docs/symptoms.md")).unwrap();
    let table = page.split("\n## ").nth(1).unwrap().lines();
    let symptoms: Vec<_> = table
        .filter_map(|line| line.strip_prefix("| "))
        .skip(1)
        .collect();
    assert!(symptoms
        .iter()
        .zip(&rows)
        .all(|(line, row)| line.starts_with(row)));

    let panels = right.map(|name| with(name, "")).into_iter().chain(wrong);
    let setup = Setup::new(panels).kernel_argument("vt.global_cursor_default=1");
    boot(setup, ARCHIVES, |rig| {
        let panels = rig.panels();
        let job = Job::start(rig, "ssd13xx test");
        job.wait_for("the cards", || job.output().contains("Press Enter"));
        rig.write("/dev/tty1", "The console must not draw on the card.\n");
        for (index, panel) in panels[..right.len()].iter().enumerate() {
            panel.expect_image(&card(panel.size(), index == 3));
        }
        let greys = panels[2].chip().glass();
        assert!((0..16).all(|level| greys.pixels().contains(&Pixel::Grey(level))));
        let colours = panels[3].chip().glass();
        for pure in [0xf800, 0x07e0, 0x001f] {
            assert!(colours.pixels().contains(&Pixel::Rgb565(pure)));
        }

        // The plain card has lost the dark half of its ramp, which the remedy brings back.
        let [.., dithered, disturbed] = &panels[..] else {
            unreachable!()
        };
        dithered.set("dither", 1);
        let plain = panels[0].chip().glass();
        rig.wait_until("dithering", || dithered.chip().glass() != plain);
        disturbed.expect_picture(&plain);
        // A stray byte on the bus, which sets the start line.
        disturbed.inject(Event::Dc(false));
        disturbed.inject(Event::SpiBytes {
            bytes: vec![0x55],
            delivery: Delivery::Whole,
        });
        let mut seen: Vec<(&str, Picture)> = Vec::new();
        for (panel, row) in panels.iter().zip(right.into_iter().chain(rows)) {
            panel.settle();
            let glass = panel.chip().glass();
            assert!(panel.chip().lit(), "{row}");
            for (other, picture) in &seen {
                assert!(*picture != glass, "'{row}' looks like '{other}'");
            }
            seen.push((row, glass));
        }
        job.press_enter();
        job.finish();
        rig.power_off();
        for panel in &panels[right.len()..] {
            panel.take_violations();
        }
    });
}
