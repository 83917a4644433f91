// SPDX-License-Identifier: GPL-2.0-only

//! What to boot, and the checks that end every test.

use crate::board::Board;
use crate::machine::{flavour::Flavour, Arguments};
use crate::session::Session;
use crate::{Rig, Wiring};
use std::{cell::RefCell, fs::File, io, path::Path};
use tempfile::NamedTempFile;

/// A driver that the guest can load.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Driver {
    Ours,
    /// Ours with its KUnit suites, which run when it is loaded.
    OursWithKunit,
    /// The kernel's own `ssd130x`.
    Mainline,
}

impl Driver {
    /// What `scripts/dev/build-module` calls it.
    pub(crate) fn variant(self) -> Option<&'static str> {
        match self {
            Self::Ours => Some("driver"),
            Self::OursWithKunit => Some("kunit"),
            Self::Mainline => None,
        }
    }

    /// The modules that it needs, in loading order.
    pub(crate) fn helpers(self) -> &'static [&'static str] {
        &[
            "drm",
            "drm_kms_helper",
            "drm_shmem_helper",
            "drm_client_lib",
            "regmap-i2c",
        ][..if self == Self::Mainline { 5 } else { 4 }]
    }

    pub(crate) fn modules(self) -> &'static [&'static str] {
        match self {
            Self::Ours | Self::OursWithKunit => &["ssd13xx_rs"],
            Self::Mainline => &["ssd130x", "ssd130x-i2c", "ssd130x-spi"],
        }
    }
}

/// How far the driver has come when a test starts.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Start {
    /// It has probed every panel. The console is on the first.
    Bound,
    /// It is loaded, but probes a panel only on [`Panel::bind`](crate::Panel::bind).
    Unbound,
    /// The test calls [`Rig::load_driver`] itself.
    Unloaded,
}

/// A guest to boot.
pub struct Setup {
    board: Board,
    driver: Driver,
    start: Start,
    arguments: Arguments,
    /// QEMU reads it at its start.
    _initramfs: Option<NamedTempFile>,
}

impl Setup {
    /// A board with these panels, and our driver bound to them.
    pub fn new(panels: impl IntoIterator<Item = Wiring>) -> Self {
        Self {
            board: Board::new(panels),
            driver: Driver::Ours,
            start: Start::Bound,
            arguments: Arguments::default(),
            _initramfs: None,
        }
    }

    pub fn driver(self, driver: Driver) -> Self {
        Self { driver, ..self }
    }

    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    pub fn kernel_argument(mut self, argument: &str) -> Self {
        self.arguments.kernel.push(argument.into());
        self
    }

    pub fn qemu_option(mut self, name: &str, value: &str) -> Self {
        self.arguments.qemu.extend([name.into(), value.into()]);
        self
    }

    /// Gives the guest the clock of a 1 GHz processor, which a busy host does not disturb.
    pub fn counted_clock(self) -> Self {
        self.qemu_option("-icount", "shift=0,sleep=on")
    }

    /// Adds to the guest's files: `base`, these other archives of `tests/clients/setup`, and any
    /// that is given by its path.
    pub fn archives(self, names: &[&str]) -> Self {
        let archive = |name: &&str| {
            Path::new("/cache/clients")
                .join(name)
                .with_extension("cpio")
        };
        let own = Flavour::from_environment().file("guest/initramfs.cpio");
        let mut whole = NamedTempFile::new().expect("cannot make a temporary file");
        for path in [own]
            .into_iter()
            .chain(["base"].iter().chain(names).map(archive))
        {
            let copied = File::open(&path).and_then(|mut part| io::copy(&mut part, &mut whole));
            copied.unwrap_or_else(|error| panic!("cannot add {}: {error}", path.display()));
        }
        // The files may fill only half of the memory that is left beside their archive.
        let bytes = whole.as_file().metadata().expect("it is open").len();
        let megabytes = (4 * (bytes >> 20)).max(1024);
        let setup = self.qemu_option("-initrd", &whole.path().to_string_lossy());
        Self {
            _initramfs: Some(whole),
            ..setup.qemu_option("-m", &megabytes.to_string())
        }
    }

    /// Boots, runs a test and shuts down. Then it fails if a panel saw a violation, or the kernel
    /// made a report or gave a warning that the test did not allow.
    #[track_caller]
    pub fn run<T>(self, test: impl FnOnce(&Rig) -> T) -> T {
        let rig = Rig {
            session: RefCell::new(Session::start(&self.board, &self.arguments)),
            driver: self.driver,
        };
        if self.start == Start::Unbound {
            for subsystem in ["i2c", "spi", "platform"] {
                rig.write(&format!("/sys/bus/{subsystem}/drivers_autoprobe"), "0");
            }
        }
        if self.start != Start::Unloaded {
            rig.load_driver("");
        }

        let result = test(&rig);

        rig.power_off();
        let session = rig.session.borrow();
        let problems = session.problems();
        assert!(
            problems.is_empty(),
            "{}",
            problems[..problems.len().min(20)].join("\n")
        );
        assert!(session.ended_on_request(), "the guest ended by itself");
        result
    }
}
