// SPDX-License-Identifier: GPL-2.0-only

//! A module on a board, fed with events.

mod clone;
mod commands;
mod faults;
mod glass;
mod mono;
mod parallel;
mod power;
mod reset;
mod residue;
mod scrolling;
mod silent;
mod state;
mod wire;

use crate::chip::Spec;
use crate::decoder::Decoder;
use crate::ram::Ram;
use crate::random::Random;
use crate::registers::Registers;
use crate::violation::Log;
use crate::{Board, Event, Kind, Module, Supply};
pub use state::{Gpio, Remap};
use std::{borrow::Borrow, fmt};
pub use wire::Traffic;

#[derive(Clone)]
pub struct Panel {
    module: Module,
    spec: &'static Spec,
    board: Board,
    now: u64,
    log: Log,
    random: Random,
    wire: wire::Wire,
    parallel: parallel::Parallel,
    power: power::Power,
    reset: reset::Reset,
    faults: faults::Faults,
    addressing: clone::Addressing,
    decoder: Decoder,
    registers: Registers,
    ram: Ram,
    scroll_clock: scrolling::Clock,
    /// The last command was write-RAM.
    writing_ram: bool,
    was_lit: bool,
    /// What the chip held when VDD last fell, while VDD is off.
    residue: Option<Box<residue::Residue>>,
}

impl Panel {
    pub fn new(module: &Module, board: Board) -> Self {
        Self::with_supplies_on(module, board, &[])
    }

    /// A panel some of whose switched supplies were on before the host started, as a `boot-on` or
    /// `always-on` regulator is. If it has VDD, the chip is as a boot loader might have left it.
    pub fn with_supplies_on(module: &Module, board: Board, left_on: &[Supply]) -> Self {
        let spec = module.chip.spec();
        let board = Board {
            reset_wired: board.reset_wired && module.reset_pin,
            ..board
        };
        let mut panel = Self {
            module: module.clone(),
            spec,
            board,
            now: 0,
            log: Log::default(),
            random: Random(board.seed),
            wire: Default::default(),
            parallel: Default::default(),
            power: power::Power::new(board.supplies, left_on),
            reset: reset::Reset::new(board.reset_wired),
            faults: Default::default(),
            addressing: Default::default(),
            decoder: Decoder::new(spec),
            registers: Registers::after_reset(spec),
            ram: Ram::new(spec.segs, spec.coms),
            scroll_clock: Default::default(),
            writing_ram: false,
            was_lit: false,
            residue: None,
        };
        if !spec.buses.contains(&board.bus) || !module.buses.contains(&board.bus) {
            panel.report(
                Kind::MissingBus,
                format_args!("{} has no {:?} bus", module.name, board.bus),
            );
        }
        if panel.has_vdd() && (!board.reset_wired || !left_on.is_empty()) {
            panel.reset.require(false);
            if module.flaws.reset_hold_ns == 0 {
                panel.scramble();
            }
        }
        panel
    }

    /// Takes an event, or a reference to one. A time earlier than the last counts as the last.
    pub fn apply(&mut self, time_ns: u64, event: impl Borrow<Event>) {
        self.now = self.now.max(time_ns);
        self.watch_lines();
        match event.borrow() {
            &Event::Supply(supply, on) => self.switch_supply(supply, on),
            &Event::Reset(high) => self.drive_reset(high),
            &Event::Dc(high) => self.drive_dc(high),
            &Event::Pwm(on) => self.switch_pwm(on),
            Event::I2cWrite { bytes, delivery } => self.i2c_write(bytes, *delivery),
            &Event::I2cRead { length } => self.i2c_read(length),
            Event::SpiBytes { bytes, delivery } => self.spi_bytes(bytes, *delivery),
            Event::SpiWords { words, delivery } => self.spi_words(words, *delivery),
            &Event::Parallel(lines) => self.parallel(lines),
            Event::Unplug => self.unplug(),
            Event::Replug => self.replug(),
            Event::Noise => self.noise(),
            Event::BrownOut => self.brown_out(),
            &Event::LoseByteAfter(count) => self.wire.loses_after = Some(count),
            Event::ForeignWrite { dc, bytes } => self.foreign_write(*dc, bytes),
            Event::Tick => {}
        }
        self.watch_lines();
    }

    fn report(&mut self, kind: Kind, text: impl fmt::Display) {
        if !self.faults.foreign {
            self.log.add(self.now, kind, text);
        }
    }

    /// Reports `kind` if less than `least_ns` has passed since `since`, where there is one.
    fn require_wait(&mut self, since: Option<u64>, least_ns: u64, kind: Kind, what: &str) {
        if let Some(waited) = since
            .map(|since| self.now - since)
            .filter(|&waited| waited < least_ns)
        {
            let [waited, least] = [waited, least_ns].map(std::time::Duration::from_nanos);
            self.report(
                kind,
                format_args!(
                    "{what} took {waited:?}; the {} needs {least:?}",
                    self.spec.name
                ),
            );
        }
    }

    fn load_reset_values(&mut self) {
        if self.registers.scrolling {
            self.ram.spoil_by_scrolling();
        }
        self.registers = Registers::after_reset(self.spec);
        self.scroll_clock = Default::default();
        self.writing_ram = false;
        self.was_lit = false;
    }

    fn lose_everything(&mut self) {
        self.residue = None;
        self.load_reset_values();
        self.ram = Ram::new(self.spec.segs, self.spec.coms);
    }
}
