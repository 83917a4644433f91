// SPDX-License-Identifier: GPL-2.0-only

//! The emulator against the data sheets. Expected values come from those, not from its tables.

mod addressing;
mod buses;
mod chips;
mod drive;
mod faults;
mod geometry;
mod host;
mod modules;
mod mono;
mod pictures;
mod scrolling;
mod supplies;
mod violations;
