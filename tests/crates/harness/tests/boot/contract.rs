// SPDX-License-Identifier: GPL-2.0-only

//! The rules that DRM sets for every driver, and that generic clients rely on.

mod client;
mod crc;
mod export;
mod vblank;

use client::Client;
use harness::commit_flags::{ALLOW_MODESET, NONBLOCK, PAGE_FLIP_EVENT, TEST_ONLY};
use harness::{Area, Bus, CardRequest, Errno, Format, Image};
use harness::{Object, Request, Setup, Wiring};
use protocol::FlipEvent;
use std::time::Duration;

const ROTATE_0: u64 = 1;
const REFLECT_X: u64 = 1 << 4;
const NO_PLANE: [(Object, &str, u64); 2] =
    [(Object::Plane, "FB_ID", 0), (Object::Plane, "CRTC_ID", 0)];
const INACTIVE: (Object, &str, u64) = (Object::Crtc, "ACTIVE", 0);

/// Runs the steps in one guest, each with a new client.
fn run(module: &str, bus: &Bus, steps: &[fn(&Client<'_>)]) {
    Setup::new([Wiring::new(module, bus)]).run(|rig| {
        steps.iter().for_each(|step| step(&Client::new(rig)));
    });
}

#[test]
fn commits_do_what_they_say() {
    let steps = [
        test_only_changes_nothing,
        a_small_buffer_is_refused_by_the_commit,
        a_disabled_plane_is_black,
        a_disabled_crtc_keeps_its_plane,
        an_imported_buffer_is_shown,
        an_in_fence_holds_a_commit_back,
        flips_are_stamped_and_paced,
        blocking_flips_are_paced_and_none_is_dropped,
        export::what_a_coherent_gpu_draws_is_shown,
    ];
    run("ssd1306-128x64", &Bus::i2c(), &steps);
}

/// A frame takes a quarter of a second here, so a client can get ahead of it.
#[test]
fn flips_follow_a_slow_wire() {
    let steps = [
        a_blocking_commit_returns_after_its_flip,
        a_new_buffer_or_offset_is_on_the_glass_when_its_commit_returns,
        nothing_overtakes_a_pending_flip,
        a_modeset_follows_a_pending_flip,
    ];
    let bus = Bus::i2c().clock(20_000).real_time();
    run("ssd1306-128x32", &bus, &steps);
}

fn test_only_changes_nothing(client: &Client<'_>) {
    let card = &client.card;
    let traffic = client.panel.traffic_of(|| {
        let mirrored = (Object::Plane, "rotation", ROTATE_0 | REFLECT_X);
        client.flip(TEST_ONLY, &[mirrored]).unwrap();
        card.commit(TEST_ONLY, &NO_PLANE).unwrap();
        card.commit(TEST_ONLY | ALLOW_MODESET, &[INACTIVE]).unwrap();
        assert_eq!(card.commit(TEST_ONLY, &[INACTIVE]), Err(Errno::INVAL));
        let halved = (Object::Plane, "SRC_W", 64 << 16);
        assert_eq!(client.flip(TEST_ONLY, &[halved]), Err(Errno::RANGE));
    });
    assert_eq!(traffic.messages, 0);
    assert_eq!(card.property(Object::Crtc, "ACTIVE"), Ok(1));
    let shown = card.property(Object::Plane, "FB_ID");
    assert_eq!(shown, Ok(client.front.0.id.into()));

    // Nor has anything been left behind for the next commit to send.
    let clip = [0, 0, 1, 1];
    let damage = || card.dirty(&client.front.0, &[clip]).unwrap();
    assert_eq!(client.panel.traffic_of(damage).messages, 0);
}

fn a_small_buffer_is_refused_by_the_commit(client: &Client<'_>) {
    let (width, height) = client.panel.size();
    for size in [(width - 1, height - 1), (1, 1)] {
        let small = client.card.buffer_with(&Image::filled(size, 0));
        let plane = [(Object::Plane, "FB_ID", small.id.into())];
        assert_eq!(client.card.commit(0, &plane), Err(Errno::NOSPC));
    }
}

fn a_disabled_plane_is_black(client: &Client<'_>) {
    let (card, (buffer, image)) = (&client.card, &client.front);
    card.commit(0, &NO_PLANE).unwrap();
    client.expect_black();

    // All of the picture returns, however little is said to be damaged.
    let mut properties = card.modeset_properties(buffer);
    let corner = card.damage_blob(&[[0, 0, 1, 1]]).unwrap();
    properties.push((Object::Plane, "FB_DAMAGE_CLIPS", corner));
    card.commit(0, &properties).unwrap();
    client.panel.expect_image(image);

    let removed = card.call(CardRequest::RemoveBuffer(buffer.id));
    assert_eq!(removed, Ok(()));
    client.expect_black();
}

fn a_disabled_crtc_keeps_its_plane(client: &Client<'_>) {
    let card = &client.card;
    let mut pipe = card.modeset_properties(&client.front.0);
    pipe.retain(|(object, ..)| !matches!(object, Object::Plane));
    let cleared = |&(object, name, _)| (object, name, 0);
    let no_pipe: Vec<_> = pipe.iter().map(cleared).collect();
    card.commit(ALLOW_MODESET, &no_pipe).unwrap();
    client.panel.expect_off();

    client.flip(0, &[]).unwrap();
    card.commit(ALLOW_MODESET, &pipe).unwrap();
    client.panel.expect_image(&client.back.1);
}

fn an_imported_buffer_is_shown(client: &Client<'_>) {
    let (card, size) = (&client.card, client.panel.size());
    let layout = Format::Xrgb8888.padded_layout(size, 4099, 7);
    let (buffer, image) = (card.import_buffer(layout).unwrap(), Image::noise(size, 2));
    card.draw(&buffer, &image);
    card.set_crtc(&buffer, 0, 0).unwrap();
    client.panel.expect_image(&image);

    let image = Image::noise(size, 3);
    card.update(&buffer, &image, &[]);
    client.panel.expect_image(&image);
}

fn an_in_fence_holds_a_commit_back(client: &Client<'_>) {
    let fences = [client.in_fence(), client.out_fence()];
    let traffic = client.panel.traffic_of(|| {
        client.flip(NONBLOCK | PAGE_FLIP_EVENT, &fences).unwrap();
        assert_eq!(client.flip(NONBLOCK, &[]), Err(Errno::BUSY));
    });
    assert_eq!(traffic.messages, 0);
    assert!(client.waiting_event().is_none());
    assert!(!client.out_fence_is_signalled(Duration::ZERO));

    // What counts is what the buffer holds when the fence is signalled.
    let image = Image::noise(client.panel.size(), 4);
    client.card.draw(&client.back.0, &image);
    let signalled = client.rig.now();
    client.signal_in_fences();
    assert!(client.out_fence_is_signalled(Duration::from_secs(30)));
    client.assert_shown(&image);
    assert!(client.card.next_event().time >= signalled);
}

fn flips_are_stamped_and_paced(client: &Client<'_>) {
    let card = &client.card;
    let requests = [&client.back, &client.front].map(|(buffer, _)| {
        let event = CardRequest::NextEvent(Duration::from_secs(30));
        [CardRequest::Flip(buffer.id), event].map(|request| card.request(request))
    });
    let requests: Vec<Request> = requests
        .iter()
        .flatten()
        .cycle()
        .take(60)
        .cloned()
        .collect();
    // A client that has its event must never get EBUSY.
    let replies = client.rig.call_all(&requests).unwrap();
    let events: Vec<FlipEvent> = (replies.chunks(2))
        .map(|replies| protocol::decode(&replies[1]).unwrap())
        .collect();

    let refreshes = |from: &FlipEvent, to: &FlipEvent| {
        (to.time - from.time).as_secs_f64() * card.info.modes[0].timing_hz
    };
    for (last, next) in events.iter().zip(&events[1..]) {
        assert!(last.received <= next.time && next.time <= next.received);
        assert!(next.sequence > last.sequence, "{last:?} {next:?}");
        assert!(refreshes(last, next) > 0.99, "{last:?} {next:?}");
    }
    // The count is of refreshes, whether or not they had a flip.
    let (first, last) = (&events[0], &events[events.len() - 1]);
    let ratio = f64::from(last.sequence - first.sequence) / refreshes(first, last);
    assert!((0.9..1.1).contains(&ratio), "{first:?} {last:?}");
}

fn blocking_flips_are_paced_and_none_is_dropped(client: &Client<'_>) {
    const FLIPS: usize = 20;
    let (card, panel) = (&client.card, &client.panel);
    let flips = [&client.back, &client.front].map(|(buffer, _)| CardRequest::SetPlane(buffer.id));
    let flips = flips.into_iter().cycle().take(FLIPS);
    let requests: Vec<_> = flips
        .flat_map(|flip| [card.request(flip), Request::Now])
        .collect();

    let dropped = panel.counter("dropped_frames");
    let start = client.rig.now();
    let replies = client.rig.call_all(&requests).unwrap();
    let end: Duration = protocol::decode(replies.last().unwrap()).unwrap();
    let refreshes = (end - start).as_secs_f64() * card.info.modes[0].timing_hz;
    assert!(refreshes > (FLIPS - 1) as f64, "{refreshes}");
    assert_eq!(panel.counter("dropped_frames"), dropped);
}

fn a_blocking_commit_returns_after_its_flip(client: &Client<'_>) {
    client.flip(PAGE_FLIP_EVENT, &[]).unwrap();
    assert!(client.waiting_event().is_some());
    client.assert_shown(&client.back.1);

    let properties = [&NO_PLANE[..], &[client.out_fence()]].concat();
    client.card.commit(0, &properties).unwrap();
    assert!(client.out_fence_is_signalled(Duration::ZERO));
    client.assert_shown(&Image::filled(client.panel.size(), 0));
}

fn a_new_buffer_or_offset_is_on_the_glass_when_its_commit_returns(client: &Client<'_>) {
    client.flip(0, &[]).unwrap();
    client.assert_shown(&client.back.1);

    let (width, height) = client.panel.size();
    let tall = Image::noise((width, 2 * height), 2);
    let buffer = client.card.buffer_with(&tall);
    for top in [0, height] {
        client.card.set_crtc(&buffer, 0, top as u32).unwrap();
        client.assert_shown(&tall.cropped(Area::new(0, top, width, height)));
    }
}

fn nothing_overtakes_a_pending_flip(client: &Client<'_>) {
    let (card, buffer) = (&client.card, &client.back.0);
    let mut seed = 1;
    let mut start_flip = |flags, more: &[_]| {
        seed += 1;
        card.draw(buffer, &Image::noise(client.panel.size(), seed));
        client.flip(NONBLOCK | flags, more).unwrap();
    };

    start_flip(PAGE_FLIP_EVENT, &[]);
    card.dirty(buffer, &[]).unwrap();
    assert!(client.waiting_event().is_some());

    start_flip(0, &[client.out_fence()]);
    card.commit(0, &[(Object::Plane, "CRTC_X", 0)]).unwrap();
    assert!(client.out_fence_is_signalled(Duration::ZERO));

    start_flip(0, &[client.out_fence()]);
    card.commit(0, &[]).unwrap();
    assert!(client.out_fence_is_signalled(Duration::ZERO));

    // On a busy machine a flip can be over before the next request, so try until one is not.
    client.rig.wait_until("a request behind a flip", || {
        start_flip(PAGE_FLIP_EVENT, &[]);
        let second = client.flip(NONBLOCK, &[]);
        let (returned, event) = (client.rig.now(), card.next_event());
        card.dirty(buffer, &[]).unwrap();
        let was_pending = event.time > returned;
        assert!(!was_pending || second == Err(Errno::BUSY), "{second:?}");
        was_pending
    });
}

fn a_modeset_follows_a_pending_flip(client: &Client<'_>) {
    let card = &client.card;
    card.flip(&client.back.0).unwrap();
    card.set_dpms(false).unwrap();
    let flipped = client.waiting_event().expect("the flip was overtaken");
    client.panel.expect_off();

    // Switching on and off are flips too.
    let mut last = flipped;
    for active in [1, 0] {
        let flags = NONBLOCK | PAGE_FLIP_EVENT | ALLOW_MODESET;
        let properties = [(Object::Crtc, "ACTIVE", active)];
        card.commit(flags, &properties).unwrap();
        let event = card.next_event();
        client.rig.follow(Duration::ZERO);
        assert_eq!(client.panel.chip().display_on(), active == 1);
        assert!(event.sequence > last.sequence, "{last:?} {event:?}");
        last = event;
    }
}

#[test]
fn unbinding_and_unloading_leave_nothing_behind() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())]).run(|rig| {
        an_interrupted_unbind_finishes_the_commit_in_flight(&Client::new(rig));

        rig.wait_until("the unbind to end", || rig.panel(0).probe());

        // Closing a counter must not lead back into the module.
        let name = rig.panel(0).device_name();
        rig.sh(&format!(
            "exec 3</sys/kernel/debug/ssd13xx_rs-{name}/frames && rmmod ssd13xx_rs && exec 3<&-"
        ));
        assert!(!rig.list("/sys/module").contains(&"ssd13xx_rs".into()));
    });
}

fn an_interrupted_unbind_finishes_the_commit_in_flight(client: &Client<'_>) {
    let (rig, panel) = (client.rig, &client.panel);
    client.card.flip(&client.front.0).unwrap();
    let before = client.card.next_event();
    let fences = [client.in_fence(), client.out_fence()];
    client.flip(NONBLOCK | PAGE_FLIP_EVENT, &fences).unwrap();

    let (name, unbind) = (panel.device_name(), panel.sysfs("driver/unbind"));
    let writer = rig.sh(&format!("echo {name} >{unbind} & echo $!"));
    rig.wait_until("the card to go", || rig.list("/dev/dri").is_empty());
    rig.sh(&format!("kill -KILL {writer}"));
    assert_eq!(client.flip(0, &[]), Err(Errno::NODEV));

    client.signal_in_fences();
    assert!(client.card.next_event().sequence > before.sequence);
    assert!(client.out_fence_is_signalled(Duration::ZERO));
    panel.expect_off();
    assert_eq!(rig.unload_driver(), Err(Errno::AGAIN));
}
