// SPDX-License-Identifier: GPL-2.0-only

//! A ticking clock from unmodified libraries, on the bare bus and through the I2C proxy.

use crate::report::{Report, Table};
use crate::{frame, side_by_side, wiring};
use harness::libraries::{Player, ARCHIVES};
use harness::{Bus, Image, Setup};
use workloads::{FRAMES, SEEDS, WORKLOADS};

const BUS_HZ: u32 = 400_000;
/// A tenth of what luma.oled sends on the bare bus.
const CLOCKS_LIMIT: f64 = 931.0;

/// The means for one frame of the program's.
struct Cost {
    clocks: f64,
    /// The frames that the driver made of it.
    frames: f64,
    millis: f64,
}

fn measure(library: &str, is_proxied: bool) -> Cost {
    let clock = WORKLOADS.iter().find(|it| it.name.starts_with("clock"));
    let picture = |index| frame(clock.expect("it is there"), (128, 64), SEEDS[0], index);
    let pictures: Vec<Image> = (0..=FRAMES).map(picture).collect();
    let bus = Bus::i2c().clock(BUS_HZ).real_time();
    let setup = Setup::new([wiring("ssd1306-128x64", &bus)])
        .archives(ARCHIVES)
        .counted_clock();
    setup.run(|rig| {
        let panel = rig.panel(0);
        panel.set("i2c_proxy", "ssd1306");
        let mut node = panel.proxy_node().expect("it is on");
        if !is_proxied {
            panel.unbind();
            node = "/dev/i2c-0".into();
        }
        let player = Player::start(rig, &[(library, node)], &pictures);
        panel.expect_image(&pictures[0]);

        let frames = || is_proxied.then(|| panel.counter("frames")).unwrap_or(0);
        let (before, mut times) = (frames(), Vec::new());
        let traffic = panel.traffic_of(|| {
            times = player.finish();
            panel.expect_image(&pictures[FRAMES]);
        });
        if !is_proxied {
            // The library's manners are not ours to judge.
            panel.take_violations();
        }
        let mean = |sum: f64| sum / FRAMES as f64;
        Cost {
            clocks: mean(traffic.i2c_clocks as f64),
            frames: mean((frames() - before) as f64),
            millis: mean(times.iter().map(|time| time.as_secs_f64() * 1e3).sum()),
        }
    })
}

pub fn report(report: &mut Report) {
    let mut table = Table::new([
        "Library",
        "Clocks: bare",
        "proxy",
        "Its call, ms: bare",
        "proxy",
        "Times sent",
    ]);
    for (name, library) in [("luma.oled", "luma"), ("Adafruit", "adafruit")] {
        let (proxy, bare) = side_by_side(|| measure(library, true), || measure(library, false));
        let wire_millis = bare.clocks * 1e3 / f64::from(BUS_HZ);
        report.hold(&format!("{name}'s clocks"), proxy.clocks, CLOCKS_LIMIT);
        report.hold(
            &format!("times that {name}'s frame is sent"),
            proxy.frames,
            1.0,
        );
        // Even the few clocks that we send would show here, if the program waited for them.
        let own_millis = bare.millis - wire_millis + 0.5;
        report.hold(&format!("{name}'s milliseconds"), proxy.millis, own_millis);
        let clocks = [bare.clocks, proxy.clocks].map(|it| format!("{it:.0}"));
        let others = [bare.millis, proxy.millis, proxy.frames].map(|it| format!("{it:.1}"));
        table.row(name, clocks.into_iter().chain(others));
    }
    report.print(table);
}
