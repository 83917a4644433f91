// SPDX-License-Identifier: GPL-2.0-only

//! The I2C proxy, with clients that speak as the programs for cases and HATs do.

use harness::{
    frame_messages, pages_of, script_of, Area, Bus, Errno, Fault, Image, Panel, Setup, Start,
    Wiring,
};

const SIZE: (usize, usize) = (128, 64);
const ON: &str = "solomon,i2c-proxy = \"ssd1306\";";

type Manner = fn(&Image) -> Vec<Vec<u8>>;

fn picture(seed: u64) -> Image {
    Image::noise(SIZE, seed).two_toned()
}

#[track_caller]
fn expect_centred(panel: &Panel<'_>, image: &Image) {
    panel.expect_image(&image.centred_in(panel.size()));
}

fn one_by_one(control: u8, bytes: &[u8]) -> Vec<Vec<u8>> {
    bytes.iter().map(|byte| vec![control, *byte]).collect()
}

/// No start-up, a window for each block, arguments apart, and stray bits in the control byte.
fn in_blocks(image: &Image) -> Vec<Vec<u8>> {
    let (pages, mut messages) = (pages_of(image), one_by_one(0, &[0xae]));
    for (index, block) in (0..).zip(pages.chunks(32)) {
        let (x, page) = (index % 4 * 32, index / 4);
        messages.extend(one_by_one(0, &[0x20, 1, 0x21, x, x + 31, 0x22, page, page]));
        messages.push([&[0x6a], block].concat());
    }
    [messages, one_by_one(0, &[0xaf])].concat()
}

/// Page mode as power-up leaves it, and a message for each byte.
fn byte_by_byte(image: &Image) -> Vec<Vec<u8>> {
    let page = |(page, bytes): (u8, &[u8])| {
        [
            one_by_one(0, &[0xb0 + page, 0x10, 0]),
            one_by_one(0x40, bytes),
        ]
        .concat()
    };
    (0..)
        .zip(pages_of(image).chunks(128))
        .flat_map(page)
        .collect()
}

/// All in one message, with the Co bit on each command.
fn at_once(image: &Image) -> Vec<Vec<u8>> {
    let commands = one_by_one(0x80, &[0x20, 0, 0x21, 0, 127, 0x22, 0, 7]).concat();
    vec![[commands, vec![0x40], pages_of(image)].concat()]
}

#[test]
fn each_manner_of_speaking_gives_the_exact_picture_on_each_kind_of_panel() {
    let wirings = [
        Wiring::new("ssd1306-128x64", &Bus::i2c()),
        Wiring::new("sh1106-128x64", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::spi()),
        Wiring::new("ssd1327-128x128", &Bus::smbus()),
    ];
    let manners: [(&str, Manner); 4] = [
        ("force", byte_by_byte),
        ("smbus", in_blocks),
        ("rdwr", at_once),
        ("write", frame_messages),
    ];
    Setup::new(wirings.map(|wiring| wiring.properties(ON))).run(|rig| {
        for panel in rig.panels() {
            assert_eq!(panel.get("i2c_proxy"), "ssd1306");
            for (seed, (calls, manner)) in (0..).zip(manners) {
                panel.speak(calls, &manner(&picture(seed)));
                expect_centred(&panel, &picture(seed));
                // A scan, and the status byte.
                assert_eq!(panel.try_speak(0x3c, calls, "\n?\n").text, "06\n");
            }
        }
    });
}

#[test]
fn other_addresses_lead_to_the_real_bus_unless_a_driver_has_them() {
    let (plain, smbus) = (Bus::i2c(), Bus::smbus());
    let wirings = [&plain, &plain, &smbus, &smbus, &Bus::spi()];
    let wirings = wirings.map(|bus| Wiring::new("sh1107-128x128", bus).without_reset());
    Setup::new(wirings).start(Start::Unbound).run(|rig| {
        let fails = |panel: &Panel<'_>, address, manner, reason: &str| {
            let said = panel.try_speak(address, manner, "00e3\n");
            assert!(
                said.status == Some(1) && said.text.contains(reason),
                "{}",
                said.text
            );
        };
        for (index, manners) in [(0, &["write", "rdwr", "smbus"][..]), (2, &["smbus"])] {
            let (panel, other) = (rig.panel(index), rig.panel(index + 1));
            panel.bind();
            panel.set("i2c_proxy", "sh1106");
            panel.settle();
            panel.take_history();
            for manner in manners {
                assert_eq!(panel.try_speak(0x3d, manner, "00e3\n?\n").text, "47\n");
                let (_, heard) = other.take_messages().pop().unwrap();
                assert_eq!(heard, [0x00, 0xe3]);
                fails(&panel, 0x50, manner, "No such device or address");
            }
            other.bind();
            for manner in manners {
                fails(&panel, 0x3d, manner, "busy");
            }
            // An adapter would drop the upper bit, and so reach the panel.
            fails(&panel, 0xbc, "rdwr", "busy");
            assert_eq!(panel.take_messages(), []);
        }
        let alone = rig.panel(4);
        alone.bind();
        alone.set("i2c_proxy", "ssd1306");
        fails(&alone, 0x3d, "write", "No such device or address");
    });
}

#[test]
fn whoever_drew_last_has_the_glass() {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c()).switched()]).run(|rig| {
        let panel = rig.panel(0);
        assert_eq!(
            (panel.get("i2c_proxy"), panel.proxy_node()),
            ("off".into(), None)
        );
        assert_eq!(
            rig.try_write(&panel.sysfs("i2c_proxy"), "ssd1309"),
            Err(Errno::INVAL)
        );
        rig.expect_log("it takes off, ssd1306 or sh1106");
        let say = |commands: &[u8]| panel.speak("write", &[[&[0], commands].concat()]);
        let draw = |seed| {
            panel.speak("write", &frame_messages(&picture(seed)));
            panel.expect_image(&picture(seed));
        };

        let mut drawn = Image::test_card(SIZE);
        let (card, buffer) = panel.show(&drawn);
        let contrast = panel.chip().contrast();
        let scan = panel.traffic_of(|| {
            panel.set("i2c_proxy", "ssd1306");
            panel.try_speak(0x3c, "smbus", "\n?\n");
        });
        assert_eq!(scan.messages, 0);
        say(&[0x81, 9]);
        draw(1);
        assert_eq!(panel.chip().contrast(), 9);

        let area = Area::new(3, 3, 9, 9);
        drawn = drawn.patched(area, &picture(2));
        card.update(&buffer, &drawn, &[area]);
        panel.expect_image(&drawn);
        assert_eq!(panel.chip().contrast(), contrast);

        // None of these is drawing.
        draw(3);
        panel.set("threshold", 100);
        panel.set("threshold", 128);
        rig.suspend_and_resume();
        card.set_dpms(false).unwrap();
        panel.settle();
        panel.expect_image(&picture(3));
        assert_eq!(panel.chip().contrast(), 9);
        panel.set_brightness(77);
        assert_eq!(panel.chip().contrast(), 77);

        say(&[0xae]);
        panel.expect_off();
        say(&[0xaf]);
        panel.expect_image(&picture(3));
        rig.write(&panel.backlight("bl_power"), "4");
        panel.speak("write", &frame_messages(&picture(4)));
        panel.settle();
        assert!(panel.is_off());
        rig.write(&panel.backlight("bl_power"), "0");
        panel.expect_image(&picture(4));

        card.set_dpms(true).unwrap();
        panel.expect_image(&drawn);
        draw(5);
        panel.set("i2c_proxy", "off");
        panel.expect_image(&drawn);
        assert_eq!(panel.proxy_node(), None);
    });
}

#[test]
fn a_program_gets_all_that_the_driver_does_for_a_picture() {
    let wirings = [
        Wiring::new("ssd1306-128x64", &Bus::i2c()).properties("rotation = <180>;"),
        Wiring::new("ssd1306-128x32", &Bus::i2c()).properties("solomon,double-buffer;"),
    ];
    // A busy host must not pass for a pause in the program.
    let setup = Setup::new(wirings.map(|wiring| wiring.properties(ON)));
    setup.counted_clock().run(|rig| {
        let (turned, doubled) = (rig.panel(0), rig.panel(1));
        let upside_down = |image: &Image| Image::from_fn(SIZE, |x, y| image.pixel(127 - x, 63 - y));
        let draw = |image: &Image| {
            turned.speak("smbus", &in_blocks(image));
            turned.expect_image(&upside_down(image));
        };
        draw(&picture(0));
        let frames = turned.counter("frames");
        let changed = picture(0).patched(Area::new(8, 8, 16, 8), &picture(1));
        let traffic = turned.traffic_of(|| draw(&changed));
        assert!(traffic.data_bytes <= 16, "{traffic:?}");
        assert_eq!(turned.counter("frames"), frames + 1);

        turned.speak("write", &[vec![0, 0x26, 0, 0, 7, 1, 0, 0xff, 0x2f]]);
        rig.wait_until("the scroll", || turned.chip().scrolling());
        assert_eq!(turned.chip().scroll().unwrap().frames_per_step, 2);
        turned.speak("write", &[vec![0, 0x2e]]);
        rig.wait_until("its end", || !turned.chip().scrolling());
        turned.expect_image(&upside_down(&changed));

        rig.allow_log(Fault::MESSAGES[0]);
        turned.set_fault(Fault::DEAD);
        for seed in 2..4 {
            let said = turned.try_speak(0x3c, "write", &script_of(&frame_messages(&picture(seed))));
            assert_eq!(said.status, Some(0));
            rig.wait_until("a bus error", || turned.counter("errors") > 0);
        }
        turned.set_fault(Fault::NONE);
        turned.expect_image(&upside_down(&picture(3)));
        turned.set("off_after_sec", 1);
        turned.expect_off();

        let start_lines = [0, 1].map(|seed| {
            doubled.speak("rdwr", &at_once(&picture(seed)));
            expect_centred(&doubled, &picture(seed));
            doubled.chip().start_line()
        });
        assert_ne!(start_lines[0], start_lines[1]);
    });
}

#[test]
fn a_program_for_the_bare_bus_finds_page_mode_after_unbinding() {
    let wirings = [
        Wiring::new("ssd1306-128x64", &Bus::i2c()),
        Wiring::new("ssd1306-128x64", &Bus::i2c()).properties("solomon,i2c-proxy = \"SSD1309\";"),
    ];
    Setup::new(wirings).run(|rig| {
        rig.expect_log("solomon,i2c-proxy must be one of the strings off, ssd1306 or sh1106");
        rig.allow_log("failed with error -22");
        assert!(!rig.panel(1).is_bound());

        let panel = rig.panel(0);
        panel.exercise(3);
        panel.unbind();
        assert_eq!(panel.proxy_node(), None);
        let messages = [byte_by_byte(&picture(0)), vec![vec![0, 0x8d, 0x14, 0xaf]]].concat();
        rig.write("/tmp/script", script_of(&messages));
        rig.sh("speak /dev/i2c-0 0x3c force </tmp/script");
        panel.expect_image(&picture(0));
    });
}
