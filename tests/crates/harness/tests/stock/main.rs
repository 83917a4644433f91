// SPDX-License-Identifier: GPL-2.0-only

//! Debian's own kernels, with the driver as `tests/suites/install` has installed it.

mod board;
mod pc;

/// The last line of a doctor that has found no problem.
const HEALTHY: &str = "Nothing stands in the way of a picture.";
