// SPDX-License-Identifier: GPL-2.0-only

//! The test kernel in use, and the QEMU machine that runs it.

use crate::board::tree::dtc;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

pub struct Flavour(String);

impl Flavour {
    /// The kernel that `SSD13XX_FLAVOUR` names, or else `arm64`.
    pub fn from_environment() -> Self {
        Self(env::var("SSD13XX_FLAVOUR").unwrap_or_else(|_| "arm64".into()))
    }

    /// A file that the scripts have built for this kernel.
    pub fn file(&self, name: &str) -> PathBuf {
        let path = PathBuf::from(format!("/build/{}/{name}", self.0));
        assert!(
            path.exists(),
            "{} has not been built; scripts/run-tests builds it",
            path.display()
        );
        path
    }

    /// A module that `scripts/dev/build-module` has built, in the way that `SSD13XX_CRATE` names.
    pub fn module(&self, variant: &str) -> PathBuf {
        match env::var("SSD13XX_CRATE").unwrap_or_default().as_str() {
            "" => self.file(&format!("{variant}/ssd13xx_rs.ko")),
            way => self.file(&format!("{variant}-{way}/ssd13xx_rs.ko")),
        }
    }

    /// Debian's name for it.
    fn architecture(&self) -> String {
        let name = fs::read_to_string(self.file("guest/architecture")).unwrap_or_default();
        name.trim().into()
    }

    /// A PC has no device tree.
    pub fn is_pc(&self) -> bool {
        self.architecture() == "amd64"
    }

    /// QEMU, with the arguments that decide what hardware the guest has.
    pub fn qemu(&self) -> Command {
        let (program, hardware) = match self.architecture().as_str() {
            // The Pi 5's core, for its 16 KB pages.
            "arm64" if self.0.ends_with("16k") => ("aarch64", "virt -cpu cortex-a76 -smp 2"),
            "arm64" => ("aarch64", "virt -cpu cortex-a53 -smp 2"),
            "armhf" => ("arm", "virt,highmem=off -cpu cortex-a15 -smp 2"),
            "armel" => ("arm", "raspi0"),
            "amd64" => ("x86_64", "pc -smp 2"),
            other => panic!("the harness has no machine for the architecture '{other}'"),
        };
        let mut qemu = Command::new(format!("qemu-system-{program}"));
        qemu.arg("-machine").args(hardware.split(' '));
        qemu.args(["-m", "512", "-nodefaults", "-display", "none"]);
        qemu
    }

    /// The source of the machine's own device tree.
    pub fn base_tree(&self) -> String {
        match self.architecture().as_str() {
            "amd64" => return "/dts-v1/; / {};".into(),
            "armel" => return include_str!("raspi0.dts").into(),
            _ => {}
        }
        let folder = TempDir::new().expect("cannot make a temporary folder");
        let run = self
            .qemu()
            .args(["-machine", "dumpdtb=machine.dtb"])
            .current_dir(&folder)
            .output()
            .expect("cannot start QEMU");
        let blob = fs::read(folder.path().join("machine.dtb")).unwrap_or_else(|_| {
            let errors = String::from_utf8_lossy(&run.stderr);
            panic!("QEMU gave no device tree: {errors}")
        });
        // Nothing is on these 32 buses, and making their devices slows every boot.
        String::from_utf8_lossy(&dtc(&["-I", "dtb", "-O", "dts"], &blob)).replace(
            r#""virtio,mmio";"#,
            r#""virtio,mmio"; status = "disabled";"#,
        )
    }
}
