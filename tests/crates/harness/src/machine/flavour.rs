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

    /// QEMU, with the arguments that decide what hardware the guest has.
    pub fn qemu(&self) -> Command {
        let architecture = fs::read_to_string(self.file("guest/architecture")).unwrap_or_default();
        let (program, machine, cpu) = match architecture.trim() {
            "arm64" => ("qemu-system-aarch64", "virt", "cortex-a53"),
            "arm" => ("qemu-system-arm", "virt,highmem=off", "cortex-a15"),
            other => panic!("the harness has no machine for the architecture '{other}'"),
        };
        let mut qemu = Command::new(program);
        qemu.args(["-machine", machine, "-cpu", cpu, "-smp", "2", "-m", "512"]);
        qemu.args(["-nodefaults", "-display", "none"]);
        qemu
    }

    /// The source of the machine's own device tree.
    pub fn base_tree(&self) -> String {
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
        String::from_utf8_lossy(&dtc(&["-I", "dtb", "-O", "dts"], &blob)).into_owned()
    }
}
