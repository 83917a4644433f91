// SPDX-License-Identifier: GPL-2.0-only

//! Seeded sequences of typical pictures, with the most that each may cost.

mod canvas;

pub use canvas::Canvas;

use embedded_graphics::{
    mono_font::ascii::{FONT_10X20, FONT_6X10, FONT_7X13},
    pixelcolor::BinaryColor,
    prelude::*,
    primitives::{Circle, Polyline, PrimitiveStyle},
};
use fastrand::Rng;

/// A workload's figure is the mean over this many frames of each of these sequences.
pub const FRAMES: usize = 60;
pub const SEEDS: [u64; 3] = [1, 2, 3];

/// Which picture of which sequence to draw.
#[derive(Clone, Copy)]
pub struct Moment {
    pub width: usize,
    pub height: usize,
    pub seed: u64,
    pub frame: usize,
}

impl Moment {
    /// Random numbers that depend on the seed and `index` alone.
    fn random(&self, index: usize) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed).u64(..) ^ Rng::with_seed(index as u64).u64(..))
    }

    fn black(&self) -> Canvas {
        Canvas::black(self.width, self.height)
    }
}

pub struct Workload {
    pub name: &'static str,
    /// The most I2C clocks on an SSD1306 128x64, as a share of mainline's.
    pub limit: f64,
    pub draw: fn(Moment) -> Canvas,
}

const fn workload(name: &'static str, limit: f64, draw: fn(Moment) -> Canvas) -> Workload {
    Workload { name, limit, draw }
}

pub const WORKLOADS: [Workload; 10] = [
    workload("unchanged frame", 0.0, |at| {
        dashboard(Moment { frame: 0, ..at })
    }),
    workload("clock, a second passes", 0.063, clock),
    workload("four lines, numbers change", 0.10, dashboard),
    workload("16x16 ball moves 3 pixels", 0.076, ball),
    workload("log scrolls by a 10-pixel line", 0.25, |at| log(at, 10)),
    workload("text scrolls by 1 pixel", 0.114, |at| log(at, 1)),
    workload("line graph moves 1 pixel", 0.265, graph),
    workload("ticker moves 2 pixels", 0.26, ticker),
    workload("grey text, numbers change", 0.10, grey_text),
    workload("random noise", 1.03, noise),
];

const WORDS: [&str; 12] = [
    "eth0", "link", "up", "mounted", "usb", "ready", "sshd", "started", "dhcp", "ok", "temp",
    "cron",
];

/// HH:MM:SS in digits 26 pixels high, which lie across four pages.
fn clock(at: Moment) -> Canvas {
    const GLYPH_TOP: usize = 2;
    const GLYPH_ROWS: usize = 9;
    let time = at.random(0).usize(..86_400) + at.frame;
    let mut small = Canvas::black(56, 13);
    let text = format!(
        "{:02}:{:02}:{:02}",
        time / 3600 % 24,
        time / 60 % 60,
        time % 60
    );
    small.write(&FONT_7X13, 0, 0, &text);

    let (left, top) = (
        at.width.saturating_sub(112) / 2,
        at.height.saturating_sub(26) / 2,
    );
    Canvas::from_fn(at.width, at.height, |x, y| {
        x >= left
            && (top..top + 26).contains(&y)
            && small.is_lit((x - left) / 2, GLYPH_TOP + (y - top) * GLYPH_ROWS / 26)
    })
}

fn status_lines(at: Moment) -> [String; 4] {
    let mut random = at.random(at.frame);
    [
        "IP 192.0.2.17".to_string(),
        format!(
            "CPU {:2}%  {:.1} C",
            random.u32(3..60),
            47.0 + random.f32() * 3.0
        ),
        format!("Mem {}/924 MB", random.u32(310..330)),
        format!("Up 3d 04:{:02}", at.frame / 60 % 60),
    ]
}

fn dashboard(at: Moment) -> Canvas {
    let mut canvas = at.black();
    for (index, line) in status_lines(at).iter().enumerate() {
        canvas.write(&FONT_6X10, 0, (index * at.height / 4 + 2) as i32, line);
    }
    canvas
}

/// The same lines, anti-aliased: a large font is shrunk to 7x14, with 16 samples a pixel.
fn grey_text(at: Moment) -> Canvas {
    let enlarged = |quarters: usize| quarters * 10 / (4 * 7);
    let mut large = Canvas::black(enlarged(4 * at.width), enlarged(4 * at.height));
    for (index, line) in status_lines(at).iter().enumerate() {
        large.write(&FONT_10X20, 0, (index * large.height / 4) as i32, line);
    }
    Canvas::from_lumas(at.width, at.height, |x, y| {
        let is_lit = |at: &usize| large.is_lit(enlarged(4 * x + at % 4), enlarged(4 * y + at / 4));
        ((0..16).filter(is_lit).count() * 255 / 16) as u8
    })
}

/// It moves 3 pixels across and 2 up or down, and bounces.
fn ball(at: Moment) -> Canvas {
    let mut random = at.random(0);
    let mut bounce = |speed: usize, side: usize| {
        let room = side - 16;
        let travelled = (random.usize(..room) + speed * at.frame) % (2 * room);
        travelled.min(2 * room - travelled) as i32
    };
    let corner = Point::new(bounce(3, at.width), bounce(2, at.height));
    let mut canvas = at.black();
    canvas.add(&Circle::new(corner, 16).into_styled(PrimitiveStyle::with_fill(BinaryColor::On)));
    canvas
}

/// Lines of a time stamp and words, which move up by `step` pixels a frame.
fn log(at: Moment, step: usize) -> Canvas {
    let scrolled = at.frame * step;
    let mut canvas = at.black();
    for line in scrolled / 10..=(scrolled + at.height) / 10 {
        let mut random = at.random(line);
        let mut text = format!("{:04}", 7 * line + random.usize(..7));
        while 6 * text.len() < at.width * 2 / 3 {
            text = format!("{text} {}", WORDS[random.usize(..WORDS.len())]);
        }
        canvas.write(&FONT_6X10, 0, (10 * line) as i32 - scrolled as i32, &text);
    }
    canvas
}

/// One line of text 20 pixels high, which moves left.
fn ticker(at: Moment) -> Canvas {
    let (scrolled, mut random) = (2 * at.frame, at.random(0));
    let mut text = String::new();
    while 10 * text.len() < scrolled + at.width {
        text = format!("{text}{} ", WORDS[random.usize(..WORDS.len())]);
    }
    let (mut canvas, top) = (at.black(), at.height.saturating_sub(20) / 2);
    canvas.write(&FONT_10X20, -(scrolled as i32), top as i32, &text);
    canvas
}

/// Two waves and some jitter, over most of the height.
fn graph(at: Moment) -> Canvas {
    let phase = at.random(0).f32() * 100.0;
    let point = |x: usize| {
        let sample = x + at.frame;
        let time = sample as f32 + phase;
        let value =
            0.28 * (time / 14.0).sin() + 0.1 * (time / 5.3).sin() + 0.04 * at.random(sample).f32();
        Point::new(x as i32, (at.height as f32 * (0.5 + value)) as i32)
    };
    let points: Vec<_> = (0..at.width).map(point).collect();
    let mut canvas = at.black();
    canvas
        .add(&Polyline::new(&points).into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1)));
    canvas
}

fn noise(at: Moment) -> Canvas {
    let mut random = at.random(at.frame);
    Canvas::from_fn(at.width, at.height, |_, _| random.bool())
}
