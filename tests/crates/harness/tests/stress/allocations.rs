// SPDX-License-Identifier: GPL-2.0-only

//! An allocation that fails, at each point of probe.

use crate::{amount, run_without_leaks};
use harness::{supplies, Bus, Setup, Start, Wiring};

#[test]
fn probe_unwinds_from_each_failed_allocation() {
    let wiring = Wiring::new("ssd1306-96x16", &Bus::spi()).supplies(supplies::VDD_VBAT);
    run_without_leaks(Setup::new([wiring]).start(Start::Unbound), |rig| {
        let panel = rig.panel(0);
        // Each part of the kernel says in its own words that it is out of memory.
        rig.allow_log("");
        rig.write("/sys/kernel/debug/failslab/ignore-gfp-wait", "0");
        rig.write("/sys/kernel/debug/failslab/verbose", "0");

        let (mut nth, mut refusals) = (1, 0);
        loop {
            // The count is the shell's own, so only its built-in commands are used.
            let left = rig.sh(&format!(
                "exec 3>/proc/self/fail-nth 4>/sys/bus/spi/drivers_probe 5</proc/self/fail-nth 2>/dev/null
                 echo {nth} >&3; echo -n {} >&4; read -r left <&5; echo 0 >&3; echo $left",
                panel.device_name()
            ));
            if panel.is_bound() {
                panel.unbind();
            } else {
                refusals += 1;
            }
            assert!(panel.is_off(), "after failing allocation {nth}");
            if left.trim().parse::<u32>().is_ok_and(|left| left > 0) {
                break;
            }
            // The driver's own allocations come first; then DRM and fbcon make hundreds.
            nth += if nth < 80 { 1 } else { amount(23, 1) };
        }
        println!("{nth} allocations tried, and {refusals} of those ended the probe");
        assert!(refusals >= 20);
        panel.bind();
        panel.exercise(1);
    });
}
