// SPDX-License-Identifier: GPL-2.0-only

//! The I2C proxy under noise, and taken away from a program that has it open.

use crate::{amount, run_without_leaks};
use harness::{frame_messages, script_of, Bus, Errno, Image, Panel, Rig, Setup, Wiring};
use std::time::Duration;

fn noise(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let message = |_| {
        let len = random.choice([0, 1, 2, 3, 8, 33, 8192 / 8]).unwrap();
        // Half of all control bytes would otherwise begin nothing but data.
        let mut bytes: Vec<_> = (0..len).map(|_| random.u8(..) >> random.u8(..3)).collect();
        bytes.resize(if random.u8(..99) == 0 { 8192 } else { len }, 0x80);
        bytes
    };
    script_of(&(0..amount(150, 3000)).map(message).collect::<Vec<_>>())
}

/// Takes the proxy away from a program that goes on speaking, and only then ends that.
fn vanish_under_a_program(rig: &Rig, panel: &Panel<'_>, remove: impl FnOnce()) {
    panel.set("i2c_proxy", "ssd1306");
    let node = panel.proxy_node().unwrap();
    rig.sh(&format!(
        "rm -f /tmp/stop /tmp/ended; : >/tmp/said; exec 3<>{node}
        (until [ -e /tmp/stop ]; do echo 40$RANDOM; echo '?'; sleep 0.1; done |
            speak {node} 0x3c write 2>/tmp/said
            echo 00e3 | speak 3 0x3d write 2>/tmp/said; exec 3<&-; touch /tmp/ended) >/dev/null 2>&1 &"
    ));
    let frames = panel.counter("frames");
    rig.wait_until("the program to draw", || panel.counter("frames") > frames);
    remove();
    assert_eq!(rig.try_read(&node), Err(Errno::NOENT));
    rig.wait_until("its error", || {
        rig.read("/tmp/said").contains("No such device")
    });
    assert_eq!(rig.unload_driver(), Err(Errno::AGAIN));
    rig.sh("touch /tmp/stop; until [ -e /tmp/ended ]; do sleep 0.1; done");
    // That was after `I2C_SLAVE`, which looks at the adapter's parent.
    assert_eq!(rig.read("/tmp/said"), "speak: transfer: No such device");
}

#[test]
fn the_proxy_takes_any_bytes_and_can_go_while_it_is_open() {
    let wirings = [
        Wiring::new("ssd1306-128x64", &Bus::i2c()).switched(),
        Wiring::new("ssd1309-2.42", &Bus::spi()).properties("rotation = <90>;"),
    ];
    let setup = Setup::new(wirings).kernel_argument("fbcon=map:9");
    run_without_leaks(setup, |rig| {
        for (seed, panel) in (0..).zip(rig.panels()) {
            for (model, manner) in [("sh1106", "rdwr"), ("ssd1306", "write")] {
                panel.set("i2c_proxy", model);
                assert_eq!(panel.try_speak(0x3c, manner, &noise(seed)).status, Some(0));
                panel.settle();
            }
        }

        let panel = rig.panel(0);
        vanish_under_a_program(rig, &panel, || {
            panel.set("i2c_proxy", "off");
            // What waits for the old adapter must not pass for a hung task.
            const HUNG_AFTER: &str = "/proc/sys/kernel/hung_task_timeout_secs";
            if rig.try_write(HUNG_AFTER, "3").is_ok() {
                rig.sleep(Duration::from_secs(7));
                rig.write(HUNG_AFTER, "120");
            }
            let white = Image::filled(panel.size(), 0xff_ffff);
            panel.set("i2c_proxy", "ssd1306");
            panel.speak("write", &frame_messages(&white));
            panel.expect_image(&white);
        });
        vanish_under_a_program(rig, &panel, || panel.unbind());
        panel.bind();
        vanish_under_a_program(rig, &panel, || panel.set_bus_present(false));
    });
}
