// SPDX-License-Identifier: GPL-2.0-only

//! The emulator against the data sheets. Expected values come from those, not from its tables.

mod addressing;
mod buses;
mod chips;
mod drive;
mod drivers;
mod faults;
mod flaws;
mod geometry;
mod host;
mod modules;
mod mono;
mod pictures;
mod scrolling;
mod silent;
mod supplies;
mod violations;
