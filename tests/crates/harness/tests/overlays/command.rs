// SPDX-License-Identifier: GPL-2.0-only

//! The trees that `ssd13xx add` leads to. `tests/command` has its handling of boot files.

use crate::beaglebone::{expect_line, pads};
use crate::boards::{overlay, Board, BEAGLEBONE, OVERLAYS, PI_3, VENDOR_PI_4};
use crate::modules::{expect_module, modules_on, needs_reset_line};
use crate::raspberry_pi::configured;
use crate::schema::expect_valid_panels;
use crate::tools::{fdtoverlay, run};
use crate::tree::Node;
use harness::project_path;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// The files of a running board, without the package's overlays.
pub struct System {
    root: TempDir,
    board: &'static Board,
    overlays: &'static str,
}

impl System {
    pub fn raspberry_pi(board: &'static Board) -> Self {
        Self::new(
            board,
            "boot/firmware/config.txt",
            "",
            "boot/firmware/overlays",
        )
    }

    fn beaglebone() -> Self {
        Self::new(
            &BEAGLEBONE,
            "boot/uEnv.txt",
            "uname_r=6.12\n",
            "lib/firmware",
        )
    }

    fn new(board: &'static Board, file: &str, text: &str, overlays: &'static str) -> Self {
        fn unfold(node: &Node, folder: &Path) {
            fs::create_dir_all(folder).unwrap();
            for (name, value) in &node.properties {
                fs::write(folder.join(name), value).unwrap();
            }
            for child in &node.children {
                unfold(child, &folder.join(&child.name));
            }
        }

        let root = TempDir::new().unwrap();
        let path = |name| root.path().join(name);
        unfold(&Node::load(board), &path("sys/firmware/devicetree/base"));
        fs::create_dir_all(path(overlays)).unwrap();
        fs::create_dir_all(path("boot")).unwrap();
        fs::write(path(file), text).unwrap();
        Self {
            root,
            board,
            overlays,
        }
    }

    pub fn add(&self, arguments: &str) {
        let mut command = Command::new(project_path("command/ssd13xx"));
        command.env("SSD13XX_ROOT", self.root.path()).arg("add");
        run(command.args(arguments.split_whitespace()));
    }

    pub fn with_made_overlays(&self) -> PathBuf {
        let files = fs::read_dir(self.root.path().join(self.overlays)).unwrap();
        let files: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        let files: Vec<_> = files.iter().map(PathBuf::as_path).collect();
        fdtoverlay(self.board, &files)
    }

    /// The overlay line of `config.txt`, with its `dtparam` lines joined on.
    fn dtoverlay_line(&self) -> String {
        let config = fs::read_to_string(self.root.path().join("boot/firmware/config.txt")).unwrap();
        assert!(config.lines().all(|line| line.len() < 80));
        let lines = config.lines().filter(|line| line.starts_with("dt"));
        let values: Vec<_> = lines.map(|line| line.split_once('=').unwrap().1).collect();
        values.join(",")
    }
}

#[test]
fn a_made_overlay_describes_each_module() {
    let (pi, mut trees) = (System::raspberry_pi(&PI_3), Vec::new());
    for module in modules_on("i2c") {
        pi.add(&module.name);
        trees.push(pi.with_made_overlays());
        let tree = Node::load(trees.last().unwrap());
        let panel = tree.labelled("i2c1").at("ssd13xx@3c");
        if let Some(vcc) = expect_module(&tree, panel, &module) {
            assert_eq!(tree.gpio(vcc, "gpio", "gpio"), Some([23, 0]));
        }
        let reset = needs_reset_line(&module).then_some([25, 1]);
        assert_eq!(tree.gpio(panel, "reset-gpios", "gpio"), reset);
    }
    expect_valid_panels(&trees);
}

#[test]
fn a_made_overlay_sets_the_beaglebones_pads() {
    let bone = System::beaglebone();
    bone.add("x140-ch1120 --spi 0.0 --dc-pin p8.12 --vcc-pin P9_27");
    bone.add("sh1106-128x64 --address 0x3d --reset-pin P9_15");
    let merged = bone.with_made_overlays();
    let tree = Node::load(&merged);
    let (spi, i2c) = (tree.labelled("spi0"), tree.labelled("i2c2"));
    let panel = spi.at("ssd13xx@0");
    expect_line(&tree, panel, "dc-gpios", "P8_12", 0);
    expect_line(&tree, panel, "reset-gpios", "P9_12", 1);
    expect_line(&tree, i2c.at("ssd13xx@3d"), "reset-gpios", "P9_15", 1);
    let vcc = tree.follow(panel, "vcc-supply");
    assert_eq!(tree.gpio(vcc, "gpio", "gpio3"), Some([19, 0]));
    assert_eq!(pads(&tree, vcc), [(0x1a4, 7)]);

    let ready = overlay("beaglebone", "ssd13xx-spi-x140-ch1120");
    let ready = Node::load(&fdtoverlay(&BEAGLEBONE, &[&ready]));
    let cells = |tree: &Node| {
        let group = tree.follow(tree.labelled("spi0"), "pinctrl-0");
        group.cells("pinctrl-single,pins")
    };
    assert_eq!(cells(&tree), cells(&ready));
    expect_valid_panels(&[merged]);
}

/// What the driver reads from a panel's node and its bus, with no phandles.
fn as_seen(tree: &Node, bus: &str) -> Vec<(String, Vec<u32>)> {
    let bus = tree.labelled(bus);
    let panel = bus.children.iter().find(|node| node.has("solomon,width"));
    let (panel, mut seen) = (panel.unwrap(), Vec::new());
    for name in panel.properties.keys() {
        let cells = match name.as_str() {
            "phandle" => continue,
            "compatible" => panel.text(name).bytes().map(u32::from).collect(),
            _ if name.ends_with("-gpios") => tree.gpio(panel, name, "gpio").unwrap().into(),
            _ if name.ends_with("-supply") => {
                let supply = tree.follow(panel, name);
                let line = tree.gpio(supply, "gpio", "gpio").unwrap_or_default();
                [supply.cells("regulator-min-microvolt"), line.into()].concat()
            }
            _ => panel.cells(name),
        };
        seen.push((name.clone(), cells));
    }
    seen.push((bus.text("status").into(), bus.cells("clock-frequency")));
    seen
}

#[test]
fn a_dtoverlay_line_and_a_made_overlay_say_the_same() {
    let ready = System::raspberry_pi(&VENDOR_PI_4);
    for name in ["ssd13xx-i2c.dtbo", "ssd13xx-spi.dtbo"] {
        let place = ready.root.path().join(ready.overlays).join(name);
        fs::copy(OVERLAYS.join("raspberrypi").join(name), place).unwrap();
    }
    let every_parameter = "ssd1309-2.42 --speed 100k --reset-pin 4 --vcc-pin GPIO17 \
        --rotation 270 --brightness 9 --set col-offset=2 --set com-offset=0x10";
    for (bus, arguments) in [
        ("i2c1", every_parameter),
        ("i2c1", "sh1106-128x64 --address 3d"),
        ("spi0", "ssd1351-128x128 --spi 0.1 --speed 2M --dc-pin 5"),
        (
            "spi0",
            "sh1107-64x128 --spi 0.0 --dc-pin none --reset-pin none",
        ),
    ] {
        fs::write(ready.root.path().join("boot/firmware/config.txt"), "").unwrap();
        let _ = fs::remove_dir_all(ready.root.path().join("etc"));
        let made = System::raspberry_pi(&VENDOR_PI_4);
        [&ready, &made].iter().for_each(|pi| pi.add(arguments));
        let by_line = configured(&VENDOR_PI_4, &[&ready.dtoverlay_line()]);
        let by_overlay = Node::load(&made.with_made_overlays());
        assert_eq!(as_seen(&by_line, bus), as_seen(&by_overlay, bus));
    }
}
