// SPDX-License-Identifier: GPL-2.0-only

//! What the hardware needs, free of any kernel interface so that host tests compile these files.
//!
//! A frame goes through [`pack`] into a [`frame::Frame`], [`plan`] finds the cheapest way to get
//! it into the chip's RAM, and [`wire`] frames that for the bus. [`device::Panel`] ties them to
//! the [`power`] order.

#![forbid(unsafe_code)]

pub(crate) mod allowed;
pub(crate) mod care;
pub(crate) mod clock;
pub(crate) mod command;
pub(crate) mod config;
pub(crate) mod controller;
pub(crate) mod device;
pub(crate) mod frame;
pub(crate) mod geometry;
pub(crate) mod glass;
pub(crate) mod memory;
pub(crate) mod pack;
pub(crate) mod plan;
pub(crate) mod power;
pub(crate) mod ram;
pub(crate) mod registers;
pub(crate) mod scroll;
pub(crate) mod wire;
