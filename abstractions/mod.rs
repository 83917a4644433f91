// SPDX-License-Identifier: GPL-2.0-only

//! Safe interfaces to what the `kernel` crate lacks. Each can go when the kernel gains its own.

pub(crate) mod backlight;
mod bindings;
pub(crate) mod debugfs;
pub(crate) mod delay;
pub(crate) mod device;
pub(crate) mod errands;
pub(crate) mod gpio;
pub(crate) mod i2c;
pub(crate) mod kms;
pub(crate) mod kthread;
pub(crate) mod parameter;
pub(crate) mod platform;
pub(crate) mod pm;
pub(crate) mod pwm;
mod series;
pub(crate) mod spi;
pub(crate) mod sysfs;

/// Builds a C structure in a constant: the named fields as given, and all others zero.
macro_rules! c_struct {
    ($type:ty { $($($field:ident).+: $value:expr),* $(,)? }) => {{
        let mut table: $type = $crate::abstractions::bindings::zeroed();
        $(table.$($field).+ = $value;)*
        table
    }};
}
use c_struct;
