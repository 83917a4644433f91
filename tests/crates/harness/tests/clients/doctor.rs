// SPDX-License-Identifier: GPL-2.0-only

//! The doctor on a real kernel's devices and messages. `tests/suites/doctor` has the rest.

use crate::command::ARCHIVES;
use crate::debian::boot;
use harness::{Bus, Rig, Setup, Wiring};
use protocol::Output;
use std::time::Duration;

#[track_caller]
fn expect_problems(rig: &Rig, findings: &[&str]) {
    let Output { status, text } = rig.try_sh("/usr/bin/ssd13xx doctor");
    for finding in findings {
        assert!(text.contains(finding), "'{finding}' is not in:\n{text}");
    }
    assert_eq!(text.matches("PROBLEM").count(), findings.len(), "{text}");
    assert_eq!(status, Some(i32::from(!findings.is_empty())), "{text}");
}

#[test]
#[ignore = "slow; tests/suites/slow/diagnosis runs it"]
fn names_what_is_wrong_with_each_panel() {
    let (i2c, spi, other_spi) = (Bus::i2c(), Bus::spi(), Bus::spi());
    let panel = |bus| Wiring::new("ssd1306-128x64", bus).in_overlay();
    let panels = [
        panel(&i2c),
        panel(&i2c).not_fitted(),
        panel(&spi).properties("solomon,width = <500>;"),
        panel(&other_spi),
    ];
    boot(Setup::new(panels), ARCHIVES, |rig| {
        rig.sh("ln -sf /bin/busybox /usr/bin/dmesg");
        rig.allow_log("error -");
        rig.allow_log("deferred probe pending");
        expect_problems(rig, &["the device tree has no node for a panel"]);

        rig.panel(0).add_node();
        rig.wait_until("the console", || rig.panel(0).chip().lit());
        expect_problems(rig, &[]);
        rig.sh("insmod /modules/i2c-dev.ko");
        let text = rig.sh("sleep 600 </dev/i2c-0 & /usr/bin/ssd13xx doctor; kill $!");
        assert!(text.contains(") has /dev/i2c-0 open"), "{text}");

        rig.panel(0).fbdev().set_blank(true);
        rig.panel(1).add_node();
        rig.panel(2).add_node();
        rig.panel(3).set_gpios_present(false);
        rig.panel(3).add_node();
        rig.wait_until("the end of the search for the absent panel", || {
            rig.sleep(Duration::from_secs(1));
            let log = rig.kernel_log();
            log.iter()
                .filter(|line| line.contains("no panel answers"))
                .count()
                == 2
        });
        let mut findings = [
            "0-003c is off",
            "nothing answers at address 0x3d on I2C bus 0",
            "the driver refused spi1.0: solomon,width",
            "spi2.0 is waiting for something",
        ];
        expect_problems(rig, &findings);

        rig.panel(0).unbind();
        rig.allow_log("using dummy regulator");
        rig.write("/sys/bus/i2c/drivers_autoprobe", "0");
        rig.sh("cd /modules; insmod regmap-i2c.ko; insmod ssd130x.ko && insmod ssd130x-i2c.ko");
        rig.write("/sys/bus/i2c/drivers/ssd130x-i2c/bind", "0-003c");
        findings[0] = "held by ssd130x-i2c\n         Remedy: run 'echo blacklist ssd130x_i2c ";
        expect_problems(rig, &findings);

        // What the other driver sends is not on trial here.
        rig.power_off();
        rig.panel(0).take_violations();
    });
}
