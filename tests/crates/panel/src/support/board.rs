// SPDX-License-Identifier: GPL-2.0-only

//! A board whose pins lead to the emulator, with a clock of its own.

use crate::panel::{
    chip::commands::Dc,
    memory::Heap,
    power::{self, Supply},
    wire::{Framing, Link, Port},
};
use emulator::{Bus, Delivery, Event};
use fastrand::Rng;
use std::{convert::Infallible, mem::replace};

pub use harness::Rail;

pub struct HostHeap;

impl Heap for HostHeap {
    type Buffer<T> = Vec<T>;
    type Boxed<T> = Box<T>;
    type Error = Infallible;

    fn boxed<T>(value: T) -> Result<Box<T>, Infallible> {
        Ok(Box::new(value))
    }

    fn buffer<T: Clone + Default>(len: usize) -> Result<Vec<T>, Infallible> {
        Ok(vec![T::default(); len])
    }

    fn bytes(words: &[u64]) -> &[u8] {
        bytemuck::cast_slice(words)
    }

    fn bytes_mut(words: &mut [u64]) -> &mut [u8] {
        bytemuck::cast_slice_mut(words)
    }
}

pub fn bus_of(link: &Link) -> Bus {
    match link.framing {
        Framing::ControlByte => Bus::I2c,
        Framing::DcLine => Bus::Spi4,
        Framing::NineBitWords | Framing::NineBitPacked => Bus::Spi3,
    }
}

/// Any link over one of `buses`, often with a tight limit.
pub fn random_link(buses: &[Bus], random: &mut Rng) -> Link {
    loop {
        let framings = [
            Framing::ControlByte,
            Framing::DcLine,
            Framing::NineBitWords,
            Framing::NineBitPacked,
        ];
        let framing = random.choice(framings).unwrap();
        let spare = if random.bool() {
            random.usize(..12)
        } else {
            random.usize(..600)
        };
        let link = match framing {
            Framing::ControlByte => Link::i2c(framing.min_transfer() + spare),
            _ => Link::spi(
                framing,
                framing.min_transfer() + spare,
                random.u32(500..20_000),
            ),
        };
        if buses.contains(&bus_of(&link)) {
            return link;
        }
    }
}

/// Decides the fate of a transfer from its number and its length.
pub type Saboteur = Box<dyn FnMut(usize, usize) -> Delivery>;

/// As in Linux, a regulator goes off when its last user lets go.
#[derive(Clone, Copy, Default)]
struct Regulator {
    live: bool,
    /// The driver, and everyone else.
    users: [bool; 2],
    off_since_ns: Option<u64>,
}

pub struct Board {
    pub emulator: emulator::Panel,
    pub link: Link,
    pub now_ns: u64,
    pub transfers: usize,
    /// Counted from the transfers, with the link's set-up time for each.
    pub clocks: u32,
    pub saboteur: Saboteur,
    /// A supply that fails to come on (`true`) or to go off.
    pub broken_supply: Option<(Supply, bool)>,
    pub parked: bool,
    /// The shortest time that each supply has been off for.
    pub shortest_rest_ns: [u64; 3],
    regulators: [Regulator; 3],
}

fn emulated(supply: Supply) -> Option<emulator::Supply> {
    match supply {
        Supply::Vdd => Some(emulator::Supply::Vdd),
        Supply::Vbat => Some(emulator::Supply::Vbat),
        Supply::Vcc => Some(emulator::Supply::Vcc),
        Supply::Pwm => None,
    }
}

impl Board {
    pub fn new(emulator: emulator::Panel, link: Link) -> Self {
        Self {
            emulator,
            link,
            now_ns: 0,
            transfers: 0,
            clocks: 0,
            saboteur: Box::new(|_, _| Delivery::Whole),
            broken_supply: None,
            parked: false,
            shortest_rest_ns: [u64::MAX; 3],
            regulators: Default::default(),
        }
    }

    pub fn apply(&mut self, event: Event) {
        self.now_ns += 100;
        self.emulator.apply(self.now_ns, event);
    }

    pub fn any_supply_on(&self) -> bool {
        self.regulators.iter().any(|regulator| regulator.live)
    }

    /// Starts the regulators as `rails` has VDD, VCC and VBAT.
    pub fn with_rails(self, rails: [Rail; 3]) -> Self {
        let regulators = rails.map(|rail| Regulator {
            live: rail.starts_on(),
            users: [false, rail.has_other_user()],
            off_since_ns: None,
        });
        Self { regulators, ..self }
    }

    pub fn set_other_user(&mut self, supply: emulator::Supply, on: bool) {
        self.set_user(supply, 1, on);
    }

    fn set_user(&mut self, supply: emulator::Supply, user: usize, on: bool) {
        let regulator = &mut self.regulators[supply as usize];
        if replace(&mut regulator.users[user], on) == on {
            return;
        }
        let live = regulator.users.contains(&true);
        if replace(&mut regulator.live, live) == live {
            return;
        }
        if let Some(since) = replace(&mut regulator.off_since_ns, (!live).then_some(self.now_ns)) {
            let rest = &mut self.shortest_rest_ns[supply as usize];
            *rest = (*rest).min(self.now_ns - since);
        }
        self.apply(Event::Supply(supply, live));
    }
}

impl Port for Board {
    type Error = ();

    fn transfer(&mut self, dc: Dc, bytes: &[u8]) -> Result<(), ()> {
        assert!(!self.parked);
        assert!((1..=self.link.max_transfer).contains(&bytes.len()));
        let (units, unit_clocks) = match self.link.framing {
            Framing::ControlByte => (bytes.len(), 9),
            Framing::NineBitWords => (bytes.len() / 2, 9),
            Framing::DcLine | Framing::NineBitPacked => (bytes.len(), 8),
        };
        let is_held = self.now_ns < self.emulator.held_until_ns();
        let delivery = match (self.saboteur)(self.transfers, units) {
            _ if is_held && self.link.is_acknowledged => Delivery::Refused,
            delivery => delivery,
        };
        self.transfers += 1;
        self.clocks += self.link.setup_clocks + units as u32 * unit_clocks;

        if self.link.framing == Framing::DcLine {
            self.apply(Event::Dc(dc == Dc::Data));
        }
        let bytes = bytes.to_vec();
        self.apply(match self.link.framing {
            Framing::ControlByte => Event::I2cWrite { bytes, delivery },
            Framing::DcLine | Framing::NineBitPacked => Event::SpiBytes { bytes, delivery },
            Framing::NineBitWords => {
                let words = bytes
                    .chunks(2)
                    .map(|word| u16::from_ne_bytes([word[0], word[1]]))
                    .collect();
                Event::SpiWords { words, delivery }
            }
        });
        (delivery == Delivery::Whole).then_some(()).ok_or(())
    }
}

impl power::Board for Board {
    fn has_supply(&self, supply: Supply) -> bool {
        let board = self.emulator.board();
        emulated(supply).map_or(board.pwm_wired, |supply| board.supplies.switches(supply))
    }

    fn request(&mut self, supply: Supply, on: bool) -> Result<(), ()> {
        match emulated(supply) {
            _ if !self.has_supply(supply) => {}
            _ if self.broken_supply == Some((supply, on)) => return Err(()),
            Some(supply) => self.set_user(supply, 0, on),
            None => self.apply(Event::Pwm(on)),
        }
        Ok(())
    }

    fn is_live(&self, supply: Supply) -> bool {
        emulated(supply).is_some_and(|supply| self.regulators[supply as usize].live)
    }

    fn park_bus(&mut self, parked: bool) -> Result<(), ()> {
        assert!(!parked || !self.emulator.supply_on(emulator::Supply::Vdd));
        self.parked = parked;
        Ok(())
    }

    fn has_reset(&self) -> bool {
        self.emulator.board().reset_wired
    }

    fn hold_in_reset(&mut self, held: bool) -> Result<(), ()> {
        if self.has_reset() {
            self.apply(Event::Reset(!held));
        }
        Ok(())
    }

    fn sleep_micros(&mut self, micros: u32) {
        self.now_ns += u64::from(micros) * 1000;
    }
}
