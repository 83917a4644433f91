// SPDX-License-Identifier: GPL-2.0-only

//! `solomon,double-buffer`, and its attribute.

use emulator::Picture;
use harness::{
    reference_picture, Area, Bus, Fault, Image, Interface, Object, Panel, Setup, Wiring,
};

const FLAG: &str = "solomon,double-buffer;";

/// The modules that have room, but for those that differ from one of these in name or board only.
const WITH_ROOM: [(&str, Interface); 9] = [
    ("ssd1306-128x32", Interface::I2c),
    ("ssd1306-96x16", Interface::I2c),
    ("ssd1305-128x32", Interface::Spi4),
    ("sh1107-64x128", Interface::I2c),
    ("ssd1320-128x72", Interface::I2c),
    ("ssd1320-160x32", Interface::Spi4),
    ("ssd1322-256x64", Interface::Spi4),
    ("ssd1322-128x64", Interface::Spi3),
    ("ssd1306-64x32", Interface::Spi3),
];

/// Counts the events that leave neither the old nor the new picture on the glass.
fn mixtures(panel: &Panel<'_>, image: &Image, action: impl FnOnce()) -> usize {
    panel.take_history();
    let mut replay = panel.chip().clone();
    let frames: [Picture; 2] = [
        replay.glass(),
        reference_picture(image, panel.module().chip.depth()),
    ];
    action();
    panel.expect_image(image);
    let history = panel.take_history().into_iter();
    let seen = history.map(|timed| {
        replay.apply(timed.time.as_nanos() as u64, timed.event);
        replay.glass()
    });
    seen.filter(|glass| !frames.contains(glass)).count()
}

#[test]
fn the_glass_shows_whole_frames_only() {
    let wirings = WITH_ROOM.map(|(name, bus)| Wiring::new(name, &Bus::new(bus)).properties(FLAG));
    Setup::new(wirings).run(|rig| {
        for text in Fault::MESSAGES {
            rig.allow_log(text);
        }
        for panel in rig.panels() {
            let size = panel.size();
            assert_eq!(panel.get("double_buffer"), "1");
            let (card, buffer) = panel.show(&Image::test_card(size));
            let draw = |image: &Image| mixtures(&panel, image, || card.update(&buffer, image, &[]));

            let noise = Image::noise(size, 1);
            assert_eq!(draw(&noise), 0, "{panel}");
            let patched = noise.patched(Area::random(size, 1), &Image::noise(size, 2));
            assert_eq!(draw(&patched), 0, "{panel}");
            panel.set_fault(Fault::cut(1, 1));
            assert_eq!(draw(&Image::noise(size, 3)), 0, "{panel}");
            assert_eq!(panel.counter("errors"), 1);

            let upside_down = Image::noise(size, 3).turned().turned();
            let rotation = [(Object::Plane, "rotation", 1 << 2)];
            let turn = || card.commit(0, &rotation).unwrap();
            assert_eq!(mixtures(&panel, &upside_down, turn), 0, "{panel}");
        }
    });
}

#[test]
fn the_attribute_switches_it_and_two_pictures_in_turn_cost_next_to_nothing() {
    Setup::new([Wiring::new("ssd1306-128x32", &Bus::i2c())]).run(|rig| {
        let panel = rig.panel(0);
        let pictures = [1, 2, 3].map(|seed| Image::noise(panel.size(), seed));
        let (card, buffer) = panel.show(&pictures[0]);
        let draw = |index: usize| {
            let (image, mut mixed) = (&pictures[index], 0);
            let update = || card.update(&buffer, image, &[]);
            let traffic = panel.traffic_of(|| mixed = mixtures(&panel, image, update));
            (mixed != 0, traffic.i2c_clocks < 100)
        };

        assert_eq!(panel.get("double_buffer"), "0");
        assert_eq!(draw(1), (true, false));
        panel.set("double_buffer", 1);
        assert_eq!(
            [0, 1, 0].map(draw),
            [(false, false), (false, true), (false, true)]
        );
        panel.set("double_buffer", 0);
        assert_eq!(draw(2), (true, false));
    });
}

#[test]
fn glass_without_room_gets_a_warning_and_no_attribute() {
    let wirings = [
        ("ssd1306-128x64", FLAG),
        (
            "ssd1306-128x32",
            "solomon,double-buffer; solomon,page-offset = <1>;",
        ),
        ("ssd1306-128x32", "double-buffer;"),
    ];
    let wirings = wirings.map(|(name, node)| Wiring::new(name, &Bus::spi()).properties(node));
    Setup::new(wirings).run(|rig| {
        let warning = "solomon,double-buffer is ignored: the SSD1306 has room for two pictures of up to 32 lines from line 0";
        rig.expect_log(&format!("{warning}, and this has 64 from line 0"));
        rig.expect_log(&format!("{warning}, and this has 32 from line 8"));
        rig.expect_log("double-buffer is ignored; did you mean solomon,double-buffer?");
        let has_attribute = |panel: &Panel<'_>| rig.list(&panel.sysfs("")).contains(&"double_buffer".into());
        let have: Vec<_> = rig.panels().iter().map(has_attribute).collect();
        assert_eq!(have, [false, false, true]);
        assert_eq!(rig.panel(2).get("double_buffer"), "0");
        rig.panel(0).exercise(1);
    });
}
