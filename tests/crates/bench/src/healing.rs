// SPDX-License-Identifier: GPL-2.0-only

//! What healing costs, while the picture changes once a second.

use crate::report::{Report, Table};
use harness::{Bus, Request, Setup, Wiring};
use protocol::ByteBuf;
use std::time::Duration;

const SECONDS: usize = 150;
/// Any change of one pixel takes fewer bytes.
const SMALL_FRAME: usize = 100;

/// The time on the wire of one cure, and the time from one to the next.
fn measure(module: &str, bus: &Bus) -> (Duration, Duration) {
    let setup = Setup::new([Wiring::new(module, bus)]).qemu_option("-icount", "shift=0,sleep=off");
    setup.run(|rig| {
        let panel = rig.panel(0);
        let path = panel.fbdev().path();
        let tick = |second: usize| {
            let bytes = ByteBuf::from([(second % 2 * 255) as u8; 4]);
            let (path, offset) = (path.clone(), 0);
            [
                Request::Write {
                    path,
                    offset,
                    bytes,
                },
                Request::Sleep(Duration::from_secs(1)),
            ]
        };
        panel.settle();
        panel.take_history();
        let requests: Vec<_> = (0..SECONDS).flat_map(tick).collect();
        rig.call_all(&requests).expect("a write was refused");

        let messages = panel.take_messages();
        let frames = messages.chunk_by(|one, next| next.0 - one.0 < Duration::from_millis(200));
        let bytes = |frame: &[(_, Vec<u8>)]| frame.iter().map(|it| it.1.len()).sum::<usize>();
        let cures: Vec<_> = frames.filter(|frame| bytes(frame) > SMALL_FRAME).collect();
        let [.., earlier, last] = cures[..] else {
            panic!("{module} was cured {} times", cures.len())
        };
        let wire = last.iter().map(|(_, bytes)| bus.time_for(bytes.len()));
        (wire.sum(), last[0].0 - earlier[0].0)
    })
}

pub fn report(report: &mut Report) {
    let mut table = Table::new(["Healing", "A cure, ms", "Every, s", "Of the bus, %"]);
    for (name, module, bus) in [
        ("128x64, 400 kHz", "ssd1306-128x64", Bus::i2c()),
        (
            "128x64, 100 kHz",
            "ssd1306-128x64",
            Bus::i2c().clock(100_000),
        ),
        ("SSD1327, 400 kHz", "ssd1327-128x128", Bus::i2c()),
        ("SSD1351, 4 MHz SPI", "ssd1351-128x128", Bus::spi()),
    ] {
        let (cure, period) = measure(module, &bus.real_time());
        let (seconds, percent) = (period.as_secs_f64(), 100.0 * cure.div_duration_f64(period));
        match name.starts_with("128x64") {
            true => report.hold(&format!("seconds between cures on {name}"), seconds, 20.0),
            false => report.hold(&format!("percent of the bus on {name}"), percent, 0.5),
        }
        table.row(
            name,
            [
                cure.as_millis().to_string(),
                format!("{seconds:.0}"),
                format!("{percent:.2}"),
            ],
        );
    }
    report.print(table);
}
