// SPDX-License-Identifier: GPL-2.0-only

//! Unmodified programs from Debian's packages, run with the commands of `docs/recipes.md` and
//! `docs/programs.md`, and the `ssd13xx` command on Debian's Python and udev.

mod command;
mod console;
mod debian;
mod desktop;
mod doctor;
mod fonts;
mod framebuffer;
mod identify;
mod media;
mod modetest;
mod page;
mod programs;
mod proxy;
mod run;
mod show;
mod symptoms;
mod systemd;
mod video;
mod weston;
