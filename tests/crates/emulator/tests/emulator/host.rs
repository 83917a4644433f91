// SPDX-License-Identifier: GPL-2.0-only

//! A host that plays short scripts into a panel.
//!
//! A script is `MODULE WORD...: STEP, STEP...`. The words describe the board: see [`board`].
//! A step is a command in hex (`A8 3F`), a wait (`100ms`, `3us`), or one of those in
//! [`Host::step`]. `00*4` stands for four bytes.

use emulator::{Board, Bus, Chip, Delivery, Depth, Event, Kind, Lines, Module, Panel, Pixel};
use emulator::{Flaws, Picture, Supplies, Supply};

#[derive(Clone)]
pub struct Host {
    panel: Panel,
    now: u64,
    script: String,
}

impl std::ops::Deref for Host {
    type Target = Panel;

    fn deref(&self) -> &Panel {
        &self.panel
    }
}

pub fn hex(text: &str) -> Vec<u8> {
    let bytes = |word: &str| {
        let (byte, count) = word.split_once('*').unwrap_or((word, "1"));
        vec![u8::from_str_radix(byte, 16).expect(word); count.parse().expect(word)]
    };
    text.split_whitespace().flat_map(bytes).collect()
}

/// Values with no symmetry, so that any shift, mirror or swap shows.
pub fn pattern(x: usize, y: usize) -> u16 {
    let mixed = ((x * 1000 + y + 1) as u32).wrapping_mul(0x9E37_79B1);
    ((mixed ^ (mixed >> 15)).wrapping_mul(0x85EB_CA6B) >> 16) as u16
}

/// `ready` wires the reset line, pulses it and sends display-off. `+vdd` is a `vdd` left on.
fn board(module: &Module, words: &[&str]) -> Board {
    let has = |word| {
        words
            .iter()
            .any(|given| given.trim_start_matches('+') == word)
    };
    let named = |bus: &&Bus| words.contains(&format!("{bus:?}").as_str());
    let buses = Chip::Ssd1306.buses();
    let seed = words.iter().find_map(|word| word.strip_prefix("seed="));
    Board {
        bus: *buses.iter().find(named).unwrap_or(&module.buses[0]),
        supplies: if has("lone") {
            Supplies::Lone(Supply::Vcc)
        } else {
            Supplies::Switched {
                vdd: has("vdd"),
                vcc: has("vcc"),
                vbat: has("vbat"),
            }
        },
        reset_wired: has("res") || has("ready"),
        pwm_wired: has("pwm"),
        seed: seed.map_or(0, |seed| seed.parse().unwrap()),
    }
}

/// `held=250` is a reset circuit of 250 ms.
fn flaws(words: &[&str]) -> Flaws {
    let held = words.iter().find_map(|word| word.strip_prefix("held="));
    let clone = words.contains(&"clone").then_some(Flaws::CLONE);
    Flaws {
        reset_hold_ns: held.map_or(0, |ms| ms.parse::<u64>().unwrap() * 1_000_000),
        never_acknowledges: words.contains(&"mute"),
        ..clone.unwrap_or_default()
    }
}

pub fn run(script: &str) -> Host {
    let (head, steps) = script.split_once(':').unwrap_or((script, ""));
    let words: Vec<_> = head.split_whitespace().collect();
    let mut module = Module::named(words[0]).unwrap();
    module.flaws = flaws(&words);
    if words.contains(&"external") {
        module.vcc = emulator::Vcc::External;
    }
    let supplies = [
        ("+vdd", Supply::Vdd),
        ("+vcc", Supply::Vcc),
        ("+vbat", Supply::Vbat),
    ];
    let left_on: Vec<_> = (supplies.into_iter())
        .filter_map(|(word, supply)| words.contains(&word).then_some(supply))
        .collect();
    let mut host = Host {
        panel: Panel::with_supplies_on(&module, board(&module, &words), &left_on),
        now: 0,
        script: format!("{head}:"),
    };
    if words.contains(&"ready") {
        host.then("reset, AE");
    }
    host.then(steps);
    host
}

impl Host {
    pub fn then(&mut self, steps: &str) -> &mut Self {
        self.script += &format!(" {steps};");
        for step in steps.split(',').map(str::trim) {
            self.step(step);
        }
        self
    }

    fn step(&mut self, step: &str) {
        let (word, rest) = step.split_once(' ').unwrap_or((step, ""));
        let on = word.starts_with('+');
        match word.trim_start_matches(['+', '-']) {
            "" => {}
            "vdd" => self.event(Event::Supply(Supply::Vdd, on)),
            "vcc" => self.event(Event::Supply(Supply::Vcc, on)),
            "vbat" => self.event(Event::Supply(Supply::Vbat, on)),
            "pwm" => self.event(Event::Pwm(on)),
            "res" => self.event(Event::Reset(on)),
            "reset" => ["-res", "100us", "+res", "2us"]
                .into_iter()
                .for_each(|step| self.step(step)),
            "unplug" => self.event(Event::Unplug),
            "replug" => self.event(Event::Replug),
            "noise" => self.event(Event::Noise),
            "brownout" => self.event(Event::BrownOut),
            "lose" => self.event(Event::LoseByteAfter(rest.parse().unwrap())),
            "foreign" | "foreign-data" => self.event(Event::ForeignWrite {
                dc: word == "foreign-data",
                bytes: hex(rest),
            }),
            "read" => self.event(Event::I2cRead { length: 1 }),
            "i2c" => self.event(Event::i2c(hex(rest))),
            "spi" => self.event(Event::spi(hex(rest))),
            "data" => self.send(true, &hex(rest)),
            "draw" => self.write_ram(false, pattern),
            "lines" => self.lines(hex(rest).try_into().unwrap()),
            // An I2C message, of which only the part before the slash arrives.
            "cut" => self.event(Event::I2cWrite {
                bytes: hex(&rest.replace('/', " ")),
                delivery: match hex(rest.split_once('/').unwrap().0).len() {
                    0 => Delivery::Refused,
                    count => Delivery::CutAfter(count),
                },
            }),
            _ if word.ends_with('s') => {
                let (count, unit) = word.split_at(word.len() - 2);
                let unit = if unit == "ms" { 1_000_000 } else { 1_000 };
                self.now += count.parse::<u64>().unwrap() * unit;
                self.event(Event::Tick);
            }
            _ => self.command(&hex(step)),
        }
    }

    pub fn event(&mut self, event: Event) {
        self.panel.apply(self.now, event);
    }

    /// CS#, D/C, WR# or E, RD# or R/W#, and the data lines.
    fn lines(&mut self, [cs, dc, strobe, read, data]: [u8; 5]) {
        self.event(Event::Parallel(Lines {
            cs: cs != 0,
            dc: dc != 0,
            wr_or_e: strobe != 0,
            rd_or_rw: read != 0,
            data,
        }));
    }

    pub fn arguments_are_data(&self) -> bool {
        matches!(
            self.module().chip,
            Chip::Ssd1322 | Chip::Ssd1333 | Chip::Ssd1351 | Chip::Ssd1357 | Chip::Ssd1363
        )
    }

    fn command(&mut self, bytes: &[u8]) {
        if self.arguments_are_data() {
            self.send(false, &bytes[..1]);
            self.send(true, &bytes[1..]);
        } else {
            self.send(false, bytes);
        }
    }

    pub fn send(&mut self, dc: bool, bytes: &[u8]) {
        match self.board().bus {
            Bus::I2c => self.event(Event::i2c([&[u8::from(dc) << 6], bytes].concat())),
            Bus::Spi4 => {
                self.event(Event::Dc(dc));
                self.event(Event::spi(bytes));
            }
            Bus::Spi3 => self.event(Event::SpiWords {
                words: (bytes.iter())
                    .map(|&byte| u16::from_be_bytes([dc.into(), byte]))
                    .collect(),
                delivery: Delivery::Whole,
            }),
            bus => {
                let idle = u8::from(bus == Bus::Parallel8080);
                for &byte in bytes {
                    self.lines([0, dc.into(), 1 - idle, idle, byte]);
                    self.lines([0, dc.into(), idle, idle, byte]);
                }
                self.lines([1, dc.into(), idle, idle, 0]);
            }
        }
    }

    /// Writes all of the RAM, in the addressing mode and window that a reset leaves.
    pub fn write_ram(&mut self, high_nibble_first: bool, value: impl Fn(usize, usize) -> u16) {
        let chip = self.module().chip;
        let (columns, rows) = chip.ram_size();
        if chip.depth() == Depth::Mono {
            for page in 0..rows.div_ceil(8) {
                let byte = |x| {
                    (0..8)
                        .map(|bit| (value(x, page * 8 + bit) as u8 & 1) << bit)
                        .sum()
                };
                self.send(false, &[0xB0 + page as u8, 0x00, 0x10]);
                self.send(true, &(0..columns).map(byte).collect::<Vec<u8>>());
            }
            return;
        }
        let values: Vec<_> = (0..columns * rows)
            .map(|at| value(at % columns, at / columns))
            .collect();
        let high = usize::from(!high_nibble_first);
        let bytes: Vec<u8> = if chip.depth() == Depth::Grey {
            let byte = |pair: &[u16]| ((pair[high] as u8) << 4) | pair[1 - high] as u8 & 15;
            // The SSD1363 has its first pixels in the second byte of an address.
            let swap = usize::from(chip == Chip::Ssd1363);
            (0..values.len() / 2)
                .map(|at| byte(&values[2 * (at ^ swap)..]))
                .collect()
        } else {
            values.into_iter().flat_map(u16::to_be_bytes).collect()
        };
        if self.arguments_are_data() {
            self.send(false, &[0x5C]);
        }
        self.send(true, &bytes);
    }

    #[track_caller]
    pub fn breaks(&self, kinds: &[Kind]) -> &Self {
        let expected = kinds.iter().copied().collect();
        let (script, found) = (&self.script, self.violations());
        assert_eq!(self.violation_kinds(), expected, "{script}\n{found:#?}");
        self
    }

    #[track_caller]
    pub fn breaks_nothing(&self) -> &Self {
        self.breaks(&[])
    }

    #[track_caller]
    pub fn shows_pixels(&self, pixel: impl Fn(usize, usize) -> Pixel) -> &Self {
        let expected = Picture::from_fn(self.module().width, self.module().height, pixel);
        if let Some(difference) = self.glass().difference(&expected) {
            panic!("{}\n{difference}", self.script);
        }
        self
    }

    /// The glass shows these values, and no rule was broken.
    #[track_caller]
    pub fn shows(&self, value: impl Fn(usize, usize) -> u16) {
        let depth = self.module().chip.depth();
        self.breaks_nothing()
            .shows_pixels(|x, y| depth.pixel(value(x, y)));
    }
}
