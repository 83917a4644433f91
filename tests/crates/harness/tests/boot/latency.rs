// SPDX-License-Identifier: GPL-2.0-only

//! Who waits for the wire. These check order and least times, which a busy machine cannot upset.

use harness::{Bus, CardRequest, Image, Request, Setup, Wiring};
use std::time::Duration;

fn on_a_real_wire(hz: u32) -> Setup {
    Setup::new([Wiring::new(
        "ssd1306-128x64",
        &Bus::i2c().clock(hz).real_time(),
    )])
}

#[test]
fn drawing_never_waits_and_the_newest_frame_wins() {
    const FRAMES: u64 = 40;
    // The addressing of a frame may be a little longer than its pixels alone.
    const FRAME_BYTES: usize = 1024 + 32;
    on_a_real_wire(25_000).run(|rig| {
        let panel = rig.panel(0);
        let noise = |seed| Image::noise(panel.size(), seed);
        let (card, buffer) = panel.show(&noise(0));
        let dropped = panel.counter("dropped_frames");

        let mut requests = Vec::new();
        for seed in 1..=FRAMES {
            let dirty = CardRequest::Dirty { buffer: buffer.id, clips: Vec::new() };
            requests.extend([card.request(buffer.drawing(&noise(seed))), card.request(dirty)]);
        }
        requests.push(Request::Now);
        let replies = rig.call_all(&requests).unwrap();
        let offered: Duration = protocol::decode(replies.last().unwrap()).unwrap();
        panel.expect_image(&noise(FRAMES));

        let later = panel.take_messages().into_iter().filter(|(time, _)| *time > offered);
        assert!(later.map(|(_, bytes)| bytes.len()).sum::<usize>() <= 2 * FRAME_BYTES);
        assert!(panel.counter("dropped_frames") > dropped);
        drop(card);

        // The console and fbdev run ahead of the wire too.
        let frames = panel.counter("frames");
        rig.sh("for line in $(seq 40); do echo $line $RANDOM >/dev/tty1; head -c 32768 /dev/urandom >/dev/fb0; done");
        assert!(panel.counter("frames") - frames < FRAMES);
        panel.expect_image(&panel.fbdev().read());
    });
}

#[test]
fn a_flip_ends_after_its_frame_and_at_most_once_a_refresh() {
    on_a_real_wire(400_000).run(|rig| {
        let panel = rig.panel(0);
        let images = [1, 2].map(|seed| Image::noise(panel.size(), seed));
        let (card, first) = panel.show(&images[0]);
        let second = card.buffer_with(&images[1]);
        for buffer in [&second, &first, &second] {
            panel.take_history();
            card.flip(buffer).unwrap();
            let event = card.next_event();
            panel.settle();
            assert!(
                panel.take_messages().last().unwrap().0 <= event.time + Duration::from_micros(1)
            );
        }

        let flip = [
            CardRequest::Flip(second.id),
            CardRequest::NextEvent(Duration::from_secs(30)),
        ];
        let flips: Vec<_> = flip
            .iter()
            .cycle()
            .take(40)
            .map(|step| card.request(step.clone()))
            .collect();
        let replies = rig.call_all(&flips).unwrap();
        let events: Vec<protocol::FlipEvent> = replies
            .chunks(2)
            .map(|pair| protocol::decode(&pair[1]).unwrap())
            .collect();
        let period = Duration::from_secs_f64(0.99 / card.info.modes[0].timing_hz);
        for pair in events.windows(2) {
            assert!(
                pair[1].time - pair[0].time >= period && pair[1].sequence > pair[0].sequence,
                "{pair:?}"
            );
        }
    });
}

#[test]
fn an_idle_panel_causes_no_traffic_and_no_wake_ups() {
    on_a_real_wire(400_000).run(|rig| {
        let panel = rig.panel(0);
        let _client = panel.show(&Image::test_card(panel.size()));
        let switches = || rig.sh("grep ctxt $(grep -l '^Name:.oled' /proc/[0-9]*/status)");
        panel.settle();
        let before = switches();
        let traffic = panel.traffic_of(|| rig.sleep(Duration::from_secs(1)));
        assert_eq!((traffic.messages, switches()), (0, before));

        let sent = panel
            .take_messages()
            .iter()
            .map(|(_, bytes)| bytes.len() as u64)
            .sum();
        assert_eq!((panel.counter("bytes"), panel.counter("errors")), (sent, 0));
    });
}
