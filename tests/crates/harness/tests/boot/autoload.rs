// SPDX-License-Identifier: GPL-2.0-only

//! Loading on a device's own announcement, and devices that no firmware describes.

use crate::existing_nodes::expect_upright;
use harness::{project_path, Bus, Interface, Rig, Setup, Start, Wiring};
use std::fs;

const PANEL: &str = "/sys/module/ssd13xx_rs/parameters/panel";

/// The compatibles of the binding.
fn compatibles() -> Vec<String> {
    let binding = project_path("dt-bindings/display/solomon,ssd13xx.yaml");
    let binding = fs::read_to_string(binding).unwrap();
    let (_, rest) = binding.split_once("\n  compatible:").unwrap();
    let (list, _) = rest.split_once("\n\n").unwrap();
    let names = list.split_whitespace().filter(|word| word.contains(','));
    names.map(String::from).collect()
}

/// Installs the driver, alone, where modprobe looks. It is left unloaded.
fn install_driver(rig: &Rig) {
    rig.unload_driver().unwrap();
    rig.sh("folder=/lib/modules/$(uname -r); mkdir -p $folder;
        cp /modules/ssd13xx_rs.ko $folder; depmod");
}

fn in_overlay(bus: Bus) -> Wiring {
    Wiring::new("ssd1306-128x64", &bus).in_overlay()
}

#[test]
fn a_new_device_loads_the_driver_through_its_uevent() {
    let buses = [Interface::I2c, Interface::Spi4, Interface::Parallel8080];
    Setup::new(buses.map(|bus| in_overlay(Bus::new(bus)))).run(|rig| {
        install_driver(rig);
        // What udev's rule for drivers does.
        rig.sh(
            r#"uevent sh -c '[ "$ACTION" = add ] && modprobe -q "$MODALIAS"' >/dev/null 2>&1 &"#,
        );
        rig.wait_until("the listener", || {
            let sockets = rig.read("/proc/net/netlink");
            let mut groups = sockets.lines().map(|line| line.split_whitespace().nth(3));
            groups.any(|groups| groups == Some("00000001"))
        });
        for panel in rig.panels() {
            assert!(rig.list("/sys/module/ssd13xx_rs").is_empty());
            panel.add_node();
            rig.wait_until("the driver to load", || {
                rig.try_read("/sys/module/ssd13xx_rs/initstate") == Ok(b"live\n".into())
            });
            expect_upright(&panel);
            rig.remove_overlay().unwrap();
            rig.unload_driver().unwrap();
        }
    });
}

#[test]
fn every_compatible_announces_an_alias_of_the_module() {
    let mut compatibles = compatibles();
    let ids = fs::read_to_string(project_path("driver/ids.rs")).unwrap();
    let ours = ids
        .lines()
        .filter(|line| line.contains("\", \"") && line.contains("\" => "))
        .count();
    assert!(ours >= 22, "a compatible has gone");
    assert_eq!(compatibles.len(), ours);
    compatibles.push("solomon,ssd1399".into());
    let panels = compatibles.iter().flat_map(|compatible| {
        let node = format!("compatible = \"{compatible}\";");
        [Bus::i2c(), Bus::spi()].map(|bus| Wiring::with_node("ssd1306-128x64", &bus, &node))
    });
    Setup::new(panels).start(Start::Unbound).run(|rig| {
        install_driver(rig);
        for (index, panel) in rig.panels().iter().enumerate() {
            let uevent = rig.read(&panel.sysfs("uevent"));
            let mut aliases = uevent.lines().filter_map(|l| l.strip_prefix("MODALIAS="));
            let alias = aliases.next().unwrap();
            let found = rig.try_sh(&format!("modprobe -D '{alias}'")).text;
            let is_ours = index / 2 < ours;
            assert_eq!(found.contains("ssd13xx_rs.ko"), is_ours, "{alias}: {found}");
        }
    });
}

#[test]
fn new_device_gives_the_common_module_or_the_one_that_the_parameter_names() {
    let bare = |name| Wiring::new(name, &Bus::i2c()).without_reset().in_overlay();
    let modules = ["ssd1306-128x64", "sh1106-128x64", "ssd1306-72x40"];
    Setup::new(modules.map(bare)).run(|rig| {
        let new_device = |bus: usize, chip: &str| {
            let path = format!("/sys/bus/i2c/devices/i2c-{bus}/new_device");
            rig.write(&path, format!("{chip} 0x3c\n"));
        };
        new_device(0, "ssd1306");
        new_device(1, "sh1106");

        for (wrong, nearest) in [
            ("sh1106-72x40", "ssd1306-72x40"),
            ("SSD1306-72x41", "ssd1306-72x40"),
            ("KSEOM09101", "kseom09101-4"),
            ("ssd1306-128", "ssd1306-128x32 or ssd1306-128x64"),
        ] {
            rig.write(PANEL, format!("{wrong}\n"));
            new_device(2, "ssd1306");
            rig.expect_log(&format!(
                "panel={wrong} is no known module with the SSD1306; did you mean {nearest}?"
            ));
            rig.allow_log("failed with error -22");
            assert!(!rig.panel(2).is_bound());
            rig.write("/sys/bus/i2c/devices/i2c-2/delete_device", "0x3c");
        }
        rig.write(PANEL, "SSD1306-72X40\n");
        new_device(2, "ssd1306");
        rig.panels().iter().for_each(expect_upright);

        rig.unload_driver().unwrap();
        rig.write("/sys/bus/i2c/drivers_autoprobe", "0");
        rig.load_driver("panel=ssd1306-72x40");
        rig.panel(2).bind();
        expect_upright(&rig.panel(2));
    });
}
