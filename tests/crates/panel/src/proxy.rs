// SPDX-License-Identifier: GPL-2.0-only

//! The proxy's interpreter, beside the emulator's chips.

use crate::{
    panel::{
        geometry::{Orientation, Size, Span},
        picture::pack::Source,
        proxy::{model::Model, Interpreter},
        wire::{scroll::Step, Link},
    },
    support::{
        board::HostHeap,
        chips::{for_each_chip_and_seed, seeds, Pair},
        image::Image,
        rig::Rig,
    },
};
use emulator::{Board, Bus, Chip, Depth, Event, Module, Picture, Pixel, Upright};
use fastrand::Rng;

const WHOLE: Size = Size::new(128, 64);
const LATER: u64 = u64::MAX;

fn interpreter(model: Model) -> Interpreter<HostHeap> {
    Interpreter::new(model).unwrap()
}

fn shown(interpreter: &mut Interpreter<HostHeap>, size: Size, now: u64) -> Picture {
    let screen = interpreter.take_frame(now);
    let mut pixels = vec![0; size.width * size.height];
    for (y, row) in pixels.chunks_mut(size.width).enumerate() {
        screen.centred_in(size).read(y, 0, row);
    }
    let pixel = |x, y| Pixel::Mono(screen.is_on() && pixels[y * size.width + x] != 0);
    Picture::from_fn(size.width, size.height, pixel)
}

/// A program that speaks to the interpreter and to the emulator at once.
struct Both {
    ours: Interpreter<HostHeap>,
    judge: emulator::Panel,
    random: Rng,
    size: Size,
}

impl Both {
    /// Past a start-up that clears the RAM.
    fn new(model: Model, rows: usize, seed: u64) -> Self {
        let (chip, column, pump): (_, _, &[u8]) = match model {
            Model::Ssd1306 => (Chip::Ssd1306, 0, &[0x8d, 0x14]),
            Model::Sh1106 => (Chip::Sh1106, 2, &[]),
        };
        let upright = Upright::new(column, rows, 0, &[0xa1, 0xc8, 0xda, 0x12]);
        let module = Module::custom(chip, 128, rows, upright).unwrap();
        let board = Board {
            reset_wired: true,
            ..Board::new(Bus::I2c)
        };
        let mut judge = emulator::Panel::new(&module, board);
        for (millis, is_high) in [(1, false), (2, true)] {
            judge.apply(millis * 1_000_000, Event::Reset(is_high));
        }
        let mut both = Self {
            ours: interpreter(model),
            judge,
            random: Rng::with_seed(seed),
            size: Size::new(128, rows),
        };
        both.say(0x00, &[&[0xa1, 0xc8, 0xa8, rows as u8 - 1], pump].concat());
        for page in 0..8 {
            both.say(0x00, &[0xb0 + page, 0x00, 0x10]);
            both.say(0x40, &vec![0; 128 + 2 * column]);
        }
        both.say(0x00, &[0xaf]);
        both
    }

    /// Cuts the bytes into messages anywhere, and gives some a control byte of their own.
    fn say(&mut self, control: u8, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let now;
            (now, bytes) = bytes.split_at(self.random.usize(1..=bytes.len()));
            let (single, rest) = now.split_at(self.random.usize(..=now.len()));
            let pairs = single.iter().flat_map(|byte| [0x80 | control, *byte]);
            let mut message: Vec<_> = pairs.collect();
            if !rest.is_empty() || self.random.bool() {
                message.extend([control].iter().chain(rest));
            }
            self.ours.write(&message, 0);
            let later = self.judge.time_ns() + 1_000_000;
            self.judge.apply(later, Event::i2c(message));
        }
    }

    fn any_command(&mut self) -> Vec<u8> {
        let (model, random) = (self.ours.model(), &mut self.random);
        let mut span = |extent: u8| {
            let first = random.u8(..extent);
            [first, random.u8(first..extent)]
        };
        let (columns, pages) = (span(128), span(8));
        let is_short_sh1106 = model == Model::Sh1106 && self.size.height < 64;
        let either = random.u8(..2);
        match random.u8(..if model == Model::Ssd1306 { 16 } else { 11 }) {
            0 => vec![columns[0] & 15, 0x10 | (columns[0] >> 4)],
            1 => vec![0xb0 | pages[0]],
            2 => vec![0x40 | random.u8(..64)],
            3 => vec![0xa0 | either],
            4 => vec![0xc0 | (either << 3)],
            5 => vec![0xa6 | either],
            6 => vec![0xa4 | u8::from(random.u8(..4) == 0)],
            7 => vec![0xae | u8::from(random.u8(..4) != 0)],
            8 if !is_short_sh1106 => vec![0xd3, random.u8(..64)],
            8 | 9 => vec![0x81, random.u8(..)],
            10 => vec![random.choice([0xd5, 0xd9, 0xdb]).unwrap(), random.u8(..)],
            11 | 12 => vec![0x20, random.u8(..3)],
            13 => vec![0x21, columns[0], columns[1]],
            14 => vec![0x22, pages[0], pages[1]],
            _ => vec![0xd6, either],
        }
    }
}

#[test]
fn any_program_gets_the_picture_that_the_emulated_chip_shows() {
    for seed in seeds(60) {
        let model = [Model::Ssd1306, Model::Sh1106][seed as usize % 2];
        let rows = [64, 64, 48, 32, 17][seed as usize % 5];
        let mut both = Both::new(model, rows, seed);
        for step in 0..150 {
            let command = both.any_command();
            both.say(0x00, &command);
            let len = both.random.choice([0, 1, 7, 130, 300]).unwrap();
            let data: Vec<_> = (0..len).map(|_| both.random.u8(..)).collect();
            both.say(0x40, &data);

            let difference =
                shown(&mut both.ours, both.size, LATER).difference(&both.judge.glass());
            assert_eq!(difference, None, "seed {seed}, step {step}: {command:02x?}");
            let contrast = (command[0] == 0x81).then(|| both.judge.contrast());
            assert_eq!(both.ours.take_contrast(), contrast);
            assert_eq!(both.ours.status() & 0x40 == 0, both.judge.display_on());
        }
    }
}

/// The messages that fill the RAM from its first byte on, in horizontal addressing.
fn frame(image: &Image) -> Vec<Vec<u8>> {
    let Size { width, height } = image.size;
    let pixel = |x, y| image.rgb(x, y)[0] * 0x01_0101;
    harness::frame_messages(&harness::Image::from_fn((width, height), pixel))
}

fn mono_noise(size: Size, seed: u64) -> Image {
    let mut random = Rng::with_seed(seed);
    Image::from_fn(size, |_, _| u32::from(random.bool()) * 0xff_ffff)
}

fn write_all(interpreter: &mut Interpreter<HostHeap>, messages: &[Vec<u8>], now: u64) {
    for message in messages {
        interpreter.write(message, now);
    }
}

#[test]
fn a_picture_of_another_size_is_centred_and_needs_no_start_up() {
    for (rows, size, (left, top)) in [
        (64, WHOLE, (0, 0)),
        (32, WHOLE, (0, 16)),
        (64, Size::new(256, 128), (64, 32)),
        (64, Size::new(128, 32), (0, -16)),
        (48, Size::new(64, 48), (-32, 0)),
        (40, Size::new(72, 40), (-28, 0)),
    ] {
        let (mut ours, image) = (
            interpreter(Model::Ssd1306),
            mono_noise(Size::new(128, rows), 1),
        );
        if rows != 64 {
            ours.write(&[0x00, 0xa8, rows as u8 - 1], 0);
        }
        write_all(&mut ours, &frame(&image), 0);
        let centred = image.rearranged(size, |x, y| {
            let x = x.checked_add_signed(-left).filter(|x| *x < 128)?;
            Some((x, y.checked_add_signed(-top).filter(|y| *y < rows)?))
        });
        assert!(shown(&mut ours, size, LATER) == centred.on_glass(Depth::Mono));
    }
}

#[test]
fn short_glass_on_an_sh1106_is_found_at_any_offset() {
    let mut ours = interpreter(Model::Sh1106);
    ours.write(&[0x00, 0xa8, 31, 0xd3, 16, 0xb0, 0x02, 0x10], 0);
    ours.write(&[0x40, 1], 0);
    let corner = Picture::from_fn(128, 32, |x, y| Pixel::Mono((x, y) == (0, 0)));
    assert!(shown(&mut ours, Size::new(128, 32), LATER) == corner);
}

#[test]
fn scans_and_drive_settings_draw_nothing() {
    let mut ours = interpreter(Model::Ssd1306);
    let drive = [0x00, 0x8d, 0x10, 0xda, 0x02, 0xad, 0x40, 0xfd, 0xae];
    for message in [&[][..], &[0x00], &[0x40], &[0x80], &drive] {
        assert!(!ours.write(message, 0), "{message:02x?}");
    }
    assert_eq!(ours.frame_due_at(), None);
    assert_eq!([ours.status(), interpreter(Model::Sh1106).status()], [6, 8]);
}

#[test]
fn only_whole_frames_are_given_at_any_pace() {
    // Milliseconds for a message, between two frames, and that the wire is busy with one.
    for (message_ms, pause_ms, wire_ms) in [(0, 100, 2), (0, 1, 25), (1, 0, 25), (5, 30, 300)] {
        let images: Vec<_> = (0..30).map(|seed| mono_noise(WHOLE, seed)).collect();
        let pictures: Vec<_> = images.iter().map(|it| it.on_glass(Depth::Mono)).collect();
        let mut ours = interpreter(Model::Ssd1306);
        let (mut now, mut free_at, mut given) = (0, 0, Vec::new());
        let mut pass = |ours: &mut Interpreter<HostHeap>, now: &mut u64, millis| {
            for _ in 0..millis {
                *now += 1;
                if *now >= free_at && ours.frame_due_at().is_some_and(|at| at <= *now) {
                    let picture = shown(ours, WHOLE, *now);
                    let index = pictures.iter().position(|whole| *whole == picture);
                    given.push(index.expect("half a frame was given"));
                    free_at = *now + wire_ms;
                }
            }
        };
        for image in &images {
            for message in frame(image) {
                ours.write(&message, now);
                pass(&mut ours, &mut now, message_ms);
            }
            pass(&mut ours, &mut now, pause_ms);
        }
        let busy_ms = now;
        pass(&mut ours, &mut now, 1000);
        assert!(
            given.is_sorted_by(|earlier, later| earlier < later),
            "{given:?}"
        );
        assert_eq!(given.last(), Some(&29));
        let least = (busy_ms / (wire_ms + 45)).min(30);
        assert!(given.len() as u64 >= least, "{given:?}");
    }
}

#[test]
fn a_scroll_moves_the_real_glass_as_it_would_the_played_one() {
    for setup in [
        &[0x26, 0, 2, 6, 5, 0, 0xff][..],
        &[0x27, 0, 0, 7, 7, 0, 0xff],
        &[0x29, 0, 0, 0, 7, 1],
        &[0x2a, 0, 0, 4, 7, 63],
        &[0xa0, 0x26, 0, 0, 7, 1, 0, 0xff],
        &[0xc0, 0x26, 0, 0, 7, 1, 0, 0xff],
        &[0xc0, 0x29, 0, 0, 5, 7, 1],
    ] {
        let mut both = Both::new(Model::Ssd1306, 64, 0);
        for message in frame(&mono_noise(WHOLE, 1)) {
            both.say(message[0], &message[1..]);
        }
        both.say(0x00, setup);
        let still = shown(&mut both.ours, WHOLE, LATER);
        both.say(0x00, &[0x2f]);
        let motion = both
            .ours
            .take_frame(LATER)
            .centred_in(WHOLE)
            .motion()
            .unwrap();

        let mut rig = Rig::bare(&Pair::of(Chip::Ssd1306).common(), Link::i2c(256));
        let ((x, y), scroller) = (motion.step(), rig.config.chip.scroller.as_ref().unwrap());
        let wanted = (Step { x, y }, motion.rows, motion.interval);
        rig.look.scroll = scroller.nearest(&rig.config, Orientation::default(), wanted);
        let is_lit = |x, y| still.pixels()[y * 128 + x] == Pixel::Mono(true);
        rig.present(&Image::from_fn(WHOLE, |x, y| {
            u32::from(is_lit(x, y)) * 0xff_ffff
        }));

        let [real, played] = [&mut rig.board().emulator, &mut both.judge].map(|chip| {
            while chip.scroll_steps() < 3 {
                chip.apply(chip.time_ns() + 1_000_000, Event::Tick);
            }
            (chip.glass(), chip.scroll().unwrap().frames_per_step)
        });
        assert!(real == played && real.0 != still, "{setup:02x?}");
        rig.assert_no_violation();
    }
}

#[test]
fn noise_panics_nothing_and_breaks_no_rule_of_the_real_chip() {
    const OPCODES: [u8; 12] = [
        0x20, 0x21, 0x22, 0x26, 0x29, 0x2a, 0x2f, 0x1f, 0xa8, 0xaf, 0xd3, 0xd6,
    ];
    for_each_chip_and_seed(2, |pair, random| {
        let (mut rig, _) = Rig::lit(pair, random);
        let mut ours = interpreter(random.choice([Model::Ssd1306, Model::Sh1106]).unwrap());
        let mount = Orientation::turned(random.u32(..4));
        let size = mount.source_size(rig.config.glass.size);
        rig.turn(mount);
        for now in 0..4000 {
            let len = random.choice([0, 1, 2, 3, 9, 200]).unwrap();
            let byte = |_| match random.u8(..3) {
                0 => random.u8(..),
                1 => random.u8(..8),
                _ => random.choice(OPCODES).unwrap(),
            };
            ours.write(&(0..len).map(byte).collect::<Vec<_>>(), now);
            if now % 500 != 0 {
                continue;
            }
            let picture = ours.take_frame(now).centred_in(size);
            rig.draw(&picture, crate::panel::geometry::Area::whole(size));
            let scroller = rig.config.chip.scroller.as_ref();
            rig.look.scroll = picture.motion().zip(scroller).and_then(|(motion, chip)| {
                assert!(Span::new(0, size.height).covers(motion.rows));
                let (x, y) = motion.step();
                chip.nearest(
                    &rig.config,
                    mount,
                    (Step { x, y }, motion.rows, motion.interval),
                )
            });
            rig.show();
            rig.assert_no_violation();
        }
    });
}
