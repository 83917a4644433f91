// SPDX-License-Identifier: GPL-2.0-only

//! The check for leaked memory that ends each test.

use crate::amount;
use harness::{Bus, Rig, Setup, Start, Wiring};
use std::env;
use std::time::Duration;

const KMEMLEAK: &str = "/sys/kernel/debug/kmemleak";
const AGE_BEFORE_REPORT: Duration = Duration::from_secs(5);

/// Runs a test and unloads the driver. On a kernel with kmemleak, nothing may then be leaked.
#[track_caller]
pub fn run_without_leaks(setup: Setup, test: impl FnOnce(&Rig)) {
    // The allocator's sheaves still point to what they have handed out, which kmemleak takes for a
    // use. A cache with red zones has no sheaves.
    let setup = setup.kernel_argument("slab_debug=Z");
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

#[test]
#[should_panic(expected = "unreferenced object")]
fn a_leak_fails_a_test() {
    let setup = Setup::new([Wiring::new("ssd1306-96x16", &Bus::spi())]);
    run_without_leaks(setup.start(Start::Unbound), |rig| {
        // The last may still be on a stack.
        for _ in 0..3 {
            rig.write("/sys/module/testbus/parameters/leak", [b'x'; 200]);
        }
    });
}
