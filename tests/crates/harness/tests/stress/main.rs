// SPDX-License-Identifier: GPL-2.0-only

//! Boot tests of faults, lifetimes and bad input. They are meant for the `kasan` kernel.

mod allocations;
mod bad_input;
mod faults;
mod fuzz;
mod leaks;
mod lifetime;
mod proxy;
mod soak;

use leaks::run_without_leaks;
use std::env;

/// Picks an amount by `SSD13XX_SOAK`, which is `full` unless it says `short`.
fn amount<T>(short: T, full: T) -> T {
    match env::var("SSD13XX_SOAK").as_deref() {
        Ok("short") => short,
        Ok("full") | Err(_) => full,
        Ok(other) => panic!("SSD13XX_SOAK is {other:?}, but it can be short or full"),
    }
}
