// SPDX-License-Identifier: GPL-2.0-only

//! The Linux driver.
//!
//! [`bus`] probes a device into an [`instance::Instance`], which ties one [`display::Display`] to
//! DRM, the backlight class, sysfs and debugfs.

#![forbid(unsafe_code)]

mod board;
pub(crate) mod bus;
mod controls;
pub(crate) mod description;
pub(crate) mod display;
pub(crate) mod heap;
pub(crate) mod ids;
mod instance;
mod statistics;
