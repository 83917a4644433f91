// SPDX-License-Identifier: GPL-2.0-only

//! A client that offers frames much faster than the bus can carry them.

use crate::report::{Report, Table};
use crate::{boot, side_by_side, wiring};
use harness::{Bus, CardRequest, Driver, Image, Request, Setup};
use std::time::Duration;

const BUS_HZ: u32 = 100_000;
const FRAMES: usize = 100;
const FRAME_INTERVAL: Duration = Duration::from_millis(5);

/// The frames a second that the client reached, and the delay of its last one.
fn measure(driver: Driver) -> (f64, Duration) {
    let bus = Bus::i2c().clock(BUS_HZ).real_time();
    // Counted instructions make the guest's clock that of a 1 GHz processor, whatever the host.
    let setup =
        Setup::new([wiring("ssd1306-128x64", &bus)]).qemu_option("-icount", "shift=0,sleep=off");
    boot(setup, driver, |rig| {
        let panel = rig.panel(0);
        let noise = |index: usize| Image::noise(panel.size(), index as u64);
        let (card, buffer) = panel.show(&noise(0));
        let mut requests = Vec::new();
        for index in 1..=FRAMES {
            let dirty = CardRequest::Dirty {
                buffer: buffer.id,
                clips: Vec::new(),
            };
            let draw = buffer.drawing(&noise(index));
            requests.extend([
                Request::Sleep(FRAME_INTERVAL),
                card.request(draw),
                Request::Now,
                card.request(dirty),
            ]);
        }
        let replies = rig.call_all(&requests).expect("a frame was refused");
        let offered = |index: usize| -> Duration {
            protocol::decode(&replies[4 * index + 2]).expect("it is a time")
        };
        panel.expect_image(&noise(FRAMES));

        let (shown, _) = panel.take_messages().pop().expect("something was sent");
        let (first, last) = (offered(0), offered(FRAMES - 1));
        (
            (FRAMES - 1) as f64 / (last - first).as_secs_f64(),
            shown - last,
        )
    })
}

pub fn report(report: &mut Report) {
    let mut table = Table::new([
        "Driver",
        "Frames offered a second",
        "Last frame shown after",
    ]);
    let (ours, mainline) = side_by_side(|| measure(Driver::Ours), || measure(Driver::Mainline));
    for (name, (rate, delay)) in [("Ours", ours), ("Mainline", mainline)] {
        let delay = format!("{} ms", delay.as_millis());
        table.row(name, [format!("{rate:.0}"), delay]);
    }
    report.print(table);
}
