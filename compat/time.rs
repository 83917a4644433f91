// SPDX-License-Identifier: GPL-2.0-only

//! Points and spans of time. C does the divisions, as 32-bit kernels have none of 64 bits.
//!
//! C header: [`include/linux/ktime.h`](srctree/include/linux/ktime.h)

use crate::{bindings, prelude::*};
use core::marker::PhantomData;

pub type Jiffies = c_ulong;

pub fn msecs_to_jiffies(millis: c_uint) -> Jiffies {
    // SAFETY: It takes any number.
    unsafe { bindings::shim_msecs_to_jiffies(millis) }
}

pub trait ClockSource {
    /// The time in nanoseconds, which is never negative.
    fn ktime_get() -> i64;
}

#[derive(Clone, Copy)]
pub struct Monotonic;

impl ClockSource for Monotonic {
    fn ktime_get() -> i64 {
        // SAFETY: It can be called anywhere but in an NMI, which the driver never handles.
        unsafe { bindings::shim_ktime_get() }
    }
}

#[derive(Clone, Copy)]
pub struct Instant<C: ClockSource>(i64, PhantomData<C>);

impl<C: ClockSource> Instant<C> {
    pub fn now() -> Self {
        Self(C::ktime_get(), PhantomData)
    }

    pub fn elapsed(&self) -> Delta {
        Delta(C::ktime_get() - self.0)
    }
}

/// Nanoseconds.
#[derive(Clone, Copy)]
pub struct Delta(i64);

impl Delta {
    pub fn as_millis(self) -> i64 {
        // SAFETY: It takes any number.
        unsafe { bindings::shim_ktime_to_ms(self.0) }
    }
}
