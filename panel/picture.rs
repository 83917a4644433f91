// SPDX-License-Identifier: GPL-2.0-only

//! The first step of a frame: [`pack`] turns a client's pixels into a [`frame`] in the chip's format.

pub(crate) mod checksum;
pub(crate) mod frame;
pub(crate) mod pack;
pub(crate) mod view;
