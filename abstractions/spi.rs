// SPDX-License-Identifier: GPL-2.0-only

//! SPI drivers, and writing to their devices.
//!
//! C header: [`include/linux/spi/spi.h`](srctree/include/linux/spi/spi.h)

mod adapter;
mod device;

pub(crate) use adapter::{Adapter, DeviceId, Driver, IdTable};
pub(crate) use device::{Device, Writer};
