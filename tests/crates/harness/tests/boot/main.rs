// SPDX-License-Identifier: GPL-2.0-only

//! The boot tests: one program, so that it is linked once, with a module for each topic.

mod mainline;
