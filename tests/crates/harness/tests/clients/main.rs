// SPDX-License-Identifier: GPL-2.0-only

//! Unmodified programs from Debian's packages, run with the commands of `docs/recipes.md`.

mod console;
mod debian;
mod framebuffer;
mod media;
mod modetest;
mod page;
mod video;
mod weston;
