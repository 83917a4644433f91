// SPDX-License-Identifier: GPL-2.0-only

//! Boots the driver in QEMU, on emulated panels.
//!
//! A [`Wiring`] puts a module on a [`Bus`]. A [`Setup`] boots a board of them, and hands the test
//! a [`Rig`]. Its [`Panel`]s show what the glass shows, and open their [`Card`] and [`Fbdev`].
//! `docs/testing.md` has an example.
//!
//! What tests of several kinds need goes here too: the host tests judge by [`reference_picture`].

mod board;
mod card;
pub mod console;
mod fbdev;
mod format;
mod image;
mod kernel_log;
pub mod ktap;
pub mod libraries;
pub mod luma_oled;
mod machine;
mod panel;
mod properties;
mod rail;
mod rig;
mod session;
mod setup;
pub mod showcase;
mod station;

pub use board::bus::{Bus, Fault};
pub use board::wiring::{supplies, Wiring};
pub use card::{Buffer, Card};
pub use emulator::{Bus as Interface, Chip, Depth, Event, Flaws, Module, Supplies, Supply};
pub use fbdev::Fbdev;
pub use format::{luma, rgb565, Format};
pub use image::{Area, Image};
pub use panel::proxy::{frame_messages, pages_of, script_of};
pub use panel::{reference_picture, Panel};
pub use properties::{properties_in_driver, property_stem};
pub use protocol::{commit_flags, CardRequest, Object, Request};
pub use rail::Rail;
pub use rig::Rig;
pub use rustix::io::Errno;
pub use setup::{Driver, Setup, Start};
pub use station::Timed;

use std::path::{Path, PathBuf};

/// The symbols of the test kernel in use.
pub fn system_map() -> PathBuf {
    machine::flavour::Flavour::from_environment().file("guest/System.map")
}

/// The driver as it was built for the test kernel in use.
pub fn driver_module() -> PathBuf {
    machine::flavour::Flavour::from_environment().module("driver")
}

/// Whether the test kernel in use is a PC's, which has no device tree.
pub fn is_pc() -> bool {
    machine::flavour::Flavour::from_environment().is_pc()
}

/// A path in the checkout.
pub fn project_path(path: &str) -> PathBuf {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR"));
    let checkout = harness.ancestors().nth(3);
    checkout.expect("the harness is in tests/crates").join(path)
}
