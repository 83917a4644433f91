// SPDX-License-Identifier: GPL-2.0-only

//! The boot tests: one program, so that it is linked once, with a module for each topic.

mod autoload;
mod buses;
mod cheap_modules;
mod contract;
mod double_buffer;
mod existing_nodes;
mod fbdev_programs;
mod fbtft_nodes;
mod features;
mod first_light;
mod greys;
mod latency;
mod long_life;
mod mainline;
mod manual;
mod modules;
mod monochrome;
mod pictures;
mod power;
mod properties;
mod proxy;
mod shared_dc;
mod supplies;
mod traffic;
