// SPDX-License-Identifier: GPL-2.0-only

//! An allocation that fails, at each point of probe.

use crate::{amount, run_without_leaks};
use harness::{supplies, Bus, Panel, Rig, Setup, Start, Wiring};

/// The driver's buffers and lines come within this many allocations. Then come the hundreds that
/// debugfs, sysfs, DRM and fbcon make for it.
const EARLY: usize = 80;
/// What the driver allocates for its card before it calls DRM.
const OWN_FOR_CARD: usize = 3;
/// In Linux 7.3, `drm_dev_init` oopses with any driver if it cannot allocate its minor's device.
const IN_DRM_DEV_INIT: usize = 80;

/// Probes with its `nth` allocation failing, and unbinds. False if it has fewer than that.
fn probe_without(rig: &Rig, panel: &Panel<'_>, nth: usize) -> bool {
    // The count is the shell's own, so only its built-in commands are used.
    let left = rig.sh(&format!(
        "exec 3>/proc/self/fail-nth 4>/sys/bus/spi/drivers_probe 5</proc/self/fail-nth 2>/dev/null
         echo {nth} >&3; echo -n {} >&4; read -r left <&5; echo 0 >&3; echo $left",
        panel.device_name()
    ));
    if panel.is_bound() {
        panel.unbind();
    }
    assert!(panel.is_off(), "after failing allocation {nth}");
    !left.trim().parse::<u32>().is_ok_and(|left| left > 0)
}

#[test]
fn probe_unwinds_from_each_failed_allocation() {
    let wiring = Wiring::new("ssd1306-96x16", &Bus::spi()).supplies(supplies::VDD_VBAT);
    run_without_leaks(Setup::new([wiring]).start(Start::Unbound), |rig| {
        let panel = rig.panel(0);
        // Each part of the kernel says in its own words that it is out of memory.
        rig.allow_log("");
        rig.write("/sys/kernel/debug/failslab/ignore-gfp-wait", "0");
        rig.write("/sys/kernel/debug/failslab/verbose", "0");
        let has_failed_to = |step: &str| rig.kernel_log().iter().any(|line| line.contains(step));

        let mut nth = 0;
        while !has_failed_to("register the DRM device") {
            let may_skip = nth >= EARLY && !has_failed_to("register the backlight");
            nth += if may_skip { amount(7, 1) } else { 1 };
            assert!(probe_without(rig, &panel, nth));
        }
        for later in 1..OWN_FOR_CARD {
            assert!(probe_without(rig, &panel, nth + later));
        }
        println!("the card's allocations begin at {nth}");

        nth += OWN_FOR_CARD + IN_DRM_DEV_INIT;
        while amount(false, true) && probe_without(rig, &panel, nth) {
            nth += 1;
        }
        panel.bind();
        panel.exercise(1);
    });
}
