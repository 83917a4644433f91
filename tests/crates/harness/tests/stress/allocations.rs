// SPDX-License-Identifier: GPL-2.0-only

//! An allocation that fails, at each point of probe and in reading a frame.
//!
//! Linux 7.3 mishandles these failures in code that all DRM drivers share:
//!
//! | Failing allocation | Result |
//! |---|---|
//! | The minor's device, in `drm_sysfs_minor_alloc` | An oops. |
//! | The connector list, in `drm_client_modeset_probe` | The connector leaks. |
//! | The video mode or fbcon's state, in `register_framebuffer` | A warning, and the framebuffer leaks. |
//! | The pixmap, in `register_framebuffer` | fbcon loops for ever, as it does with `ssd130x`. |
//!
//! So the test spares the first function, and sweeps probe with fbdev emulation off. With it on, it
//! then sweeps the three steps that lead back into the driver: listing the modes, making the
//! framebuffer, and the first commits.

use crate::{amount, run_without_leaks};
use harness::{supplies, Bus, Format, Image, Panel, Rig, Setup, Start, Wiring};

/// The driver's buffers and lines come within this many allocations. Then come the hundreds that
/// debugfs, sysfs and DRM make for it.
const EARLY: usize = 40;
/// What the driver allocates for its card before it calls DRM.
const OWN_FOR_CARD: usize = 2;

const FBDEV_EMULATION: &str = "/sys/module/drm_kms_helper/parameters/fbdev_emulation";
/// The ways in which setting up /dev/fbN and the console leads back into the driver.
const FBDEV_STEPS: [&str; 3] = [
    "drm_helper_probe_single_connector_modes",
    "drm_fbdev_shmem_driver_fbdev_probe",
    "drm_client_modeset_commit_atomic",
];

fn configure(rig: &Rig, setting: &str, value: &str) {
    rig.write(&format!("/sys/kernel/debug/failslab/{setting}"), value);
}

/// Sets the `require` or the `reject` filter to a function of the kernel being on the stack.
fn filter_by(rig: &Rig, filter: &str, function: &str) {
    let symbols = rig.sh(&format!("grep -w -A1 {function} /proc/kallsyms"));
    for (bound, symbol) in ["start", "end"].iter().zip(symbols.lines()) {
        let (address, _) = symbol.split_once(' ').unwrap();
        configure(rig, &format!("{filter}-{bound}"), &format!("0x{address}"));
    }
}

fn let_allocations_fail(rig: &Rig) {
    // Each part of the kernel says in its own words that it is out of memory.
    rig.allow_log("");
    configure(rig, "ignore-gfp-wait", "0");
    configure(rig, "verbose", "0");
    // Every other allocation would be kmemleak's record of the one before.
    rig.sh(
        "for cache in /sys/kernel/slab/*; do echo 1 >$cache/failslab; done
            for cache in /sys/kernel/slab/kmemleak_*; do echo 0 >$cache/failslab; done",
    );
    configure(rig, "cache-filter", "1");
}

/// Probes with its `nth` allocation failing, and unbinds. False if it has fewer than that.
fn probe_without(rig: &Rig, panel: &Panel<'_>, nth: usize) -> bool {
    println!("failing allocation {nth}");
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

/// Fails each allocation from `first` on, or in a short run every `stride`th.
fn sweep(rig: &Rig, panel: &Panel<'_>, first: usize, stride: usize) {
    let turns = (first..).step_by(amount(stride, 1));
    let failed = turns.take_while(|&nth| probe_without(rig, panel, nth));
    assert!(failed.count() > 0, "no allocation was made to fail");
}

fn sweep_without_fbdev(rig: &Rig, panel: &Panel<'_>) {
    let has_failed_to = |step: &str| rig.kernel_log().iter().any(|line| line.contains(step));
    rig.write(FBDEV_EMULATION, "N");
    filter_by(rig, "reject", "drm_sysfs_minor_alloc");

    let mut nth = 0;
    while !has_failed_to("register the DRM device") {
        let may_skip = nth >= EARLY && !has_failed_to("register the backlight");
        nth += if may_skip { amount(7, 1) } else { 1 };
        assert!(probe_without(rig, panel, nth));
    }
    for later in 1..OWN_FOR_CARD {
        assert!(probe_without(rig, panel, nth + later));
    }
    sweep(rig, panel, nth + OWN_FOR_CARD, 13);
    rig.write(FBDEV_EMULATION, "Y");
}

#[test]
fn probe_unwinds_from_each_failed_allocation() {
    let wiring = Wiring::new("ssd1306-96x16", &Bus::spi()).supplies(supplies::VDD_VBAT);
    run_without_leaks(Setup::new([wiring]).start(Start::Unbound), |rig| {
        let panel = rig.panel(0);
        let_allocations_fail(rig);
        sweep_without_fbdev(rig, &panel);
        for step in FBDEV_STEPS {
            println!("within {step}");
            filter_by(rig, "require", step);
            sweep(rig, &panel, 1, 7);
        }
        panel.bind();
        panel.exercise(1);
    });
}

#[test]
fn a_frame_that_could_not_be_read_comes_whole_with_the_next_damage() {
    let wiring = Wiring::new("ssd1306-96x16", &Bus::spi());
    run_without_leaks(Setup::new([wiring]), |rig| {
        let (panel, size) = (rig.panel(0), rig.panel(0).size());
        let (old, new) = (Image::test_card(size), Image::noise(size, 1));
        let (card, _) = panel.show(&old);
        let imported = card.import_buffer(Format::Xrgb8888.layout(size)).unwrap();
        card.draw(&imported, &new);

        // udmabuf allocates when the CPU first asks to read it.
        let_allocations_fail(rig);
        filter_by(rig, "require", "begin_cpu_udmabuf");
        configure(rig, "times", "-1");
        configure(rig, "probability", "100");
        card.set_crtc(&imported, 0, 0).unwrap();
        configure(rig, "probability", "0");
        panel.settle();
        panel.expect_image(&old);

        card.dirty(&imported, &[[0, 0, 1, 1]]).unwrap();
        panel.expect_image(&new);
    });
}
