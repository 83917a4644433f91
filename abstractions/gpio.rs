// SPDX-License-Identifier: GPL-2.0-only

//! GPIO outputs, which may sleep.
//!
//! C header: [`include/linux/gpio/consumer.h`](srctree/include/linux/gpio/consumer.h)

mod line;
mod shared;

pub(crate) use line::{ByteOutput, Line, Output};
pub(crate) use shared::{SharedOutput, Specifier};
