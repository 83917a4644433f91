// SPDX-License-Identifier: GPL-2.0-only

//! The Linux driver.
//!
//! [`probe`] makes a device an [`instance::Instance`], which ties one [`display::Display`] to DRM,
//! the backlight class, sysfs and debugfs. Below the display are its [`board`] and the [`bus`].

#![forbid(unsafe_code)]

mod board;
mod bus;
mod controls;
pub(crate) mod description;
mod detect;
pub(crate) mod display;
pub(crate) mod heap;
pub(crate) mod ids;
mod instance;
mod line;
mod predecessor;
pub(crate) mod probe;
mod proxy;
mod statistics;
