// SPDX-License-Identifier: GPL-2.0-only

//! Seeded property tests of `panel/`. `SSD13XX_SEEDS` sets how many seeds each one tries.

#![cfg(test)]

// Parts of it serve the Linux driver alone.
#[allow(dead_code)]
#[path = "../../../../panel/mod.rs"]
mod panel;

mod support {
    pub mod board;
    pub mod chips;
    pub mod image;
    pub mod rig;
}

mod care;
mod catalogue;
mod double_buffer;
mod drive;
mod faults;
mod features;
mod healing;
mod layers;
mod monochrome;
mod packing;
mod planning;
mod power;
mod proxy;
mod supplies;
mod traffic;
mod wire;
