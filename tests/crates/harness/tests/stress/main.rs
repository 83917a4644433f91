// SPDX-License-Identifier: GPL-2.0-only

//! Boot tests of faults, lifetimes and bad input. They are meant for the `kasan` kernel.

mod allocations;
mod bad_input;
mod faults;
mod fuzz;
mod lifetime;
mod proxy;
mod soak;

use harness::{Rig, Setup};
use std::env;
use std::time::Duration;

/// Picks an amount by `SSD13XX_SOAK`, which is `full` unless it says `short`.
fn amount<T>(short: T, full: T) -> T {
    match env::var("SSD13XX_SOAK").as_deref() {
        Ok("short") => short,
        Ok("full") | Err(_) => full,
        Ok(other) => panic!("SSD13XX_SOAK is {other:?}, but it can be short or full"),
    }
}

/// Runs a test and unloads the driver. On a kernel with kmemleak, nothing may then be leaked.
#[track_caller]
fn run_without_leaks(setup: Setup, test: impl FnOnce(&Rig)) {
    const KMEMLEAK: &str = "/sys/kernel/debug/kmemleak";
    const AGE_BEFORE_REPORT: Duration = Duration::from_secs(5);
    // Scanning the depot takes longer than most tests. It tells where a leaked or freed object came
    // from, so look at such a report again with the full soak.
    let setup = setup.kernel_argument(amount("stack_depot_disable=on", ""));
    setup.run(|rig| {
        test(rig);
        rig.unload_driver()
            .expect("nothing uses the driver any more");
        assert!(rig.panels().iter().all(|panel| !panel.chip().lit()));
        if env::var("SSD13XX_FLAVOUR").as_deref() == Ok("kasan") {
            // An object is reported once two scans have seen it unchanged.
            rig.write(KMEMLEAK, "scan");
            rig.sleep(AGE_BEFORE_REPORT);
            rig.write(KMEMLEAK, "scan");
            assert_eq!(rig.read(KMEMLEAK), "");
        }
    });
}
