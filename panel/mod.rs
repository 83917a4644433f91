// SPDX-License-Identifier: GPL-2.0-only

//! What the hardware needs, free of any kernel interface so that host tests compile these files.
//!
//! A frame is packed in [`picture`], [`plan`] finds the cheapest way to get it into the chip's RAM,
//! and [`wire`] frames that for the bus. All three read the data in [`chip`]. [`device::Panel`] ties
//! them to the [`power`] order. The [`proxy`] makes pictures of what programs say to a chip.

#![forbid(unsafe_code)]

pub(crate) mod allowed;
pub(crate) mod care;
pub(crate) mod chip;
pub(crate) mod config;
pub(crate) mod device;
pub(crate) mod geometry;
pub(crate) mod healing;
pub(crate) mod memory;
pub(crate) mod picture;
pub(crate) mod plan;
pub(crate) mod power;
pub(crate) mod proxy;
pub(crate) mod wire;
