// SPDX-License-Identifier: GPL-2.0-only

//! The vblank, and the modes that set its rate.

use super::client::Client;
use harness::commit_flags::{ALLOW_MODESET, TEST_ONLY};
use harness::{Area, Bus, CardRequest, Errno, Image, Object, Rig, Setup, Start, Wiring};
use std::time::Duration;

/// A vblank's count, and its time stamp in nanoseconds.
type Vblank = (u64, u64);

fn vblanks(rig: &Rig, question: &str) -> Vec<Vblank> {
    let numbers = rig.ask(question).unwrap();
    numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}

#[track_caller]
fn assert_in_step(all: &[Vblank], hz: f64) {
    for (&(count, time), &(next_count, next_time)) in all.iter().zip(&all[1..]) {
        let periods = (next_time - time) as f64 * hz / 1e9;
        let counted = (next_count - count) as f64;
        assert!((periods - counted).abs() < 0.01, "{all:?} at {hz} Hz");
    }
}

fn timer_runs(rig: &Rig) -> bool {
    rig.read("/proc/timer_list").contains("vblank_timer")
}

#[test]
fn the_vblank_keeps_the_modes_time_and_runs_only_for_a_waiter() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]).run(|rig| {
        let client = Client::new(rig);
        let (card, hz) = (&client.card, client.card.info.modes[0].timing_hz);
        let mut seen = Vec::new();
        for _ in 0..4 {
            rig.wait_until("the timer to stop", || !timer_runs(rig));
            seen.extend(vblanks(rig, "vblank /dev/dri/card0 0"));
            let before = seen[seen.len() - 1].0;
            seen.extend(vblanks(rig, "vblank /dev/dri/card0 5"));
            assert!(seen[seen.len() - 1].0 >= before + 5, "{seen:?}");

            let pair = vblanks(rig, &format!("sequence /dev/dri/card0 {}", card.info.crtc));
            assert!(pair[1].0 >= pair[0].0 + 2, "{pair:?}");
            seen.extend(pair);

            card.flip(&client.back.0).unwrap();
            let event = card.next_event();
            seen.push((event.sequence.into(), event.time.as_nanos() as u64));
        }
        assert_in_step(&seen, hz);

        // Damage does not start it, but waiting does.
        rig.wait_until("the timer to stop", || !timer_runs(rig));
        client.flip(0, &[]).unwrap();
        card.dirty(&client.back.0, &[]).unwrap();
        assert!(!timer_runs(rig));
        rig.wait_until("the timer to be seen", || {
            rig.sh("ask vblank /dev/dri/card0 100 >/dev/null 2>&1 &");
            timer_runs(rig)
        });

        card.set_dpms(false).unwrap();
        assert!(!timer_runs(rig));
        assert!(rig.ask("vblank /dev/dri/card0 1").is_err());
    });
}

#[test]
fn fbdev_programs_can_pace_themselves() {
    let setup = Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]);
    setup.start(Start::Unloaded).run(|rig| {
        rig.sh("insmod /modules/drm_kms_helper.ko drm_fbdev_overalloc=200");
        rig.load_driver("");
        let panel = rig.panel(0);
        let hz = panel.open_card().info.modes[0].timing_hz;
        let assert_paced = |question: &str| {
            let times = rig.ask(question).unwrap();
            let took = Duration::from_nanos(times[31] - times[0]);
            assert!(took.as_secs_f64() * hz > 29.9, "{question}: {took:?}");
        };
        assert_paced("vsync /dev/fb0 31");
        assert_paced("pan /dev/fb0 31 0");

        let screens = Image::noise((128, 128), 1);
        panel.fbdev().write(0, &screens);
        rig.sh("sync /dev/fb0");
        let dropped = panel.counter("dropped_frames");
        assert_paced("pan /dev/fb0 31 64");
        assert_eq!(panel.counter("dropped_frames"), dropped);
        panel.expect_image(&screens.cropped(Area::new(0, 64, 128, 64)));
        rig.wait_until("the timer to stop", || !timer_runs(rig));

        // Unbinding must not leave a waiter without its vblank.
        rig.sh("ask vsync /dev/fb0 100000 >/dev/null 2>/tmp/failure &");
        rig.wait_until("the waiter", || timer_runs(rig));
        rig.panel(0).unbind();
        rig.wait_until("the waiter to fail", || {
            rig.read("/tmp/failure").contains("No such device")
        });
        assert!(!timer_runs(rig));
    });
}

/// A `drm_mode_modeinfo` of 128x64.
fn mode(clock_khz: u32, totals: (u16, u16), vscan: u16) -> Vec<u8> {
    let timings = [128, 128, 128, totals.0, 0, 64, 64, 64, totals.1, vscan];
    let mut bytes = clock_khz.to_le_bytes().to_vec();
    bytes.extend(timings.iter().flat_map(|value| value.to_le_bytes()));
    bytes.resize(68, 0);
    bytes
}

#[test]
fn a_mode_may_have_any_sane_rate_and_no_other() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]).run(|rig| {
        let client = Client::new(rig);
        let set = |flags, mode: Vec<u8>| {
            let blob: u32 = client.card.call(CardRequest::AddBlob(mode.into())).unwrap();
            let property = (Object::Crtc, "MODE_ID", blob.into());
            client.card.commit(flags | ALLOW_MODESET, &[property])
        };
        let (int_max, most) = (i32::MAX as u32, u16::MAX);
        for (clock, totals, vscan) in [
            (int_max, (128, 64), 0),
            (int_max, (most, most), 0),
            (4_294_968, (128, 64), 0),
            (1000, (most, most), most),
            (1000, (16384, 16384), 16),
            (100_000, (128, 64), 0),
            (40, (128, 64), 0),
        ] {
            let refused = set(TEST_ONLY, mode(clock, totals, vscan));
            assert_eq!(refused, Err(Errno::INVAL), "{clock} {totals:?} {vscan}");
        }

        set(0, mode(768, (160, 80), 0)).unwrap();
        client.panel.expect_image(&client.front.1);
        let seen = [1, 10].map(|count| vblanks(rig, &format!("vblank /dev/dri/card0 {count}"))[0]);
        assert_in_step(&seen, 60.0);
    });
}
