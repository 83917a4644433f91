// SPDX-License-Identifier: GPL-2.0-only

//! The one owner of whether a panel has power, and of whether its glass is lit.
//!
//! `docs/design.md` draws the [`State`]s.

mod board;
mod rails;

pub(crate) use board::{Board, Fault, Supply};

use crate::panel::{
    chip::controller::Controller,
    config::Config,
    memory::Heap,
    wire::{
        command::{display_opcode, Command, Writer},
        registers, Framer, Link,
    },
};
use rails::Rails;

/// From the panel supply to display on, as the modules' data sheets ask.
const PANEL_SETTLE_MS: u32 = 100;
/// How long after power-up a module's own reset circuit may hold the chip. 1.9 s has been seen.
pub(crate) const OWN_RESET_LIMIT_MS: u32 = 2500;
const OWN_RESET_POLL_MS: u32 = 100;
/// How often a step is tried in a row before its fault is reported.
const ATTEMPTS: usize = 3;
/// The pauses between the tries of a power-down that nothing will follow.
const LAST_CHANCES_MS: [u32; 4] = [20, 40, 80, 160];

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The display is off, and so is every supply that can be.
    Off,
    /// The logic is up, and the glass has had no voltage since it came up.
    Dark,
    /// The logic is up, and the glass may be charged or even lit.
    Unsure,
    /// The glass has its voltage, and the display is meant to be on.
    Lit,
    /// As `Off`, but a supply or a line has failed to switch.
    Stuck,
}

/// A panel's board, which gives access to the bus only while the chip has power.
pub(crate) struct Power<B: Board, H: Heap> {
    state: State,
    rails: Rails<B>,
    chip: &'static Controller,
    converter_pin: Option<u8>,
    frame_micros: u32,
    link: Link,
    transfer_buffer: H::Buffer<u8>,
    /// The chip is unlocked, and takes the next byte for an opcode.
    in_step: bool,
    /// Every attempt at the last step failed, so one is enough to find out about the next.
    bus_is_dead: bool,
}

/// A panel whose logic has power and is out of reset.
pub(crate) struct Powered<'a, B: Board, H: Heap>(&'a mut Power<B, H>);

impl<B: Board, H: Heap> Power<B, H> {
    pub(crate) fn new(board: B, config: &Config, link: Link) -> Result<Self, H::Error> {
        Ok(Self {
            state: State::Off,
            rails: Rails::new(board, &config.chip.timing),
            chip: config.chip,
            converter_pin: config.drive.converter_pin,
            frame_micros: config.frame_micros(),
            link,
            transfer_buffer: H::buffer(link.max_transfer)?,
            in_step: false,
            bus_is_dead: false,
        })
    }

    pub(crate) fn board(&mut self) -> &mut B {
        &mut self.rails.board
    }

    /// False only if the glass is sure to be dark.
    pub(crate) fn is_up(&self) -> bool {
        !matches!(self.state, State::Off | State::Stuck)
    }

    pub(crate) fn is_lit(&self) -> bool {
        self.state == State::Lit
    }

    /// We have only just powered the logic, so a chip that does not answer may be held in reset.
    pub(crate) fn may_be_starting(&self) -> bool {
        self.state == State::Dark && self.link.is_acknowledged
    }

    /// The module resets itself when we power it, and the bus cannot tell when that is over.
    pub(crate) fn may_miss_its_start(&self) -> bool {
        self.rails.switches_logic() && !self.rails.board.has_reset() && !self.link.is_acknowledged
    }

    /// Makes the next transfer begin by getting the chip to listen.
    pub(crate) fn lose_step(&mut self) {
        self.in_step = false;
    }

    /// Takes over from whoever had the panel before: switches it off, and runs `inspect` on the way.
    ///
    /// If it `is_patient`, it waits for a module's own reset to end.
    pub(crate) fn take_over<T>(
        &mut self,
        is_patient: bool,
        inspect: impl FnOnce(&mut B) -> T,
    ) -> Result<T, Fault<B::Error>> {
        self.wake()?;
        let mut heard = self.darken();
        for _ in 0..u32::from(is_patient) * OWN_RESET_LIMIT_MS / OWN_RESET_POLL_MS {
            if heard.is_err() && self.may_be_starting() {
                self.rails.sleep_millis(OWN_RESET_POLL_MS);
                heard = self.darken();
            }
        }
        let found = heard.map(|()| inspect(self.board()));
        let cut = self.cut(found.is_ok());
        found.and_then(|found| cut.map(|()| found))
    }

    /// Powers the logic if need be, and runs `step`. A supply that fails leaves all off.
    pub(crate) fn run(
        &mut self,
        step: impl FnMut(&mut Powered<'_, B, H>) -> Result<(), Fault<B::Error>>,
    ) -> Result<(), Fault<B::Error>> {
        self.wake()?;
        let result = self.attempt(step);
        if let Err(Fault::Supply(..)) = result {
            // The fault to report is the first one.
            let _ = self.down();
        }
        result
    }

    /// Switches the display off and cuts the supplies, even if the chip does not answer.
    pub(crate) fn down(&mut self) -> Result<(), Fault<B::Error>> {
        if self.state == State::Off {
            return Ok(());
        }
        let (was_starting, heard) = (self.may_be_starting(), self.darken());
        let cut = self.cut(heard.is_ok());
        match self.state {
            State::Off if was_starting => cut,
            _ => heard.and(cut),
        }
    }

    /// As [`Self::down`], but the supplies stay as they are if the chip does not answer.
    ///
    /// A chip that has not been lit since it got power is only reset. A new power-up would start the
    /// module's own reset again, which may be what kept it from answering.
    pub(crate) fn down_if_heard(&mut self) -> Result<(), Fault<B::Error>> {
        if !self.is_up() {
            return Ok(());
        }
        self.darken()?;
        match self.may_be_starting() {
            true => self.start_logic(),
            false => self.cut(true),
        }
    }

    /// As [`Self::down`], but it keeps trying for a while, as there will be no later call.
    pub(crate) fn halt(&mut self) -> Result<(), Fault<B::Error>> {
        let mut result = self.down();
        for pause in LAST_CHANCES_MS {
            if self.state != State::Off {
                self.rails.sleep_millis(pause);
                result = self.down();
            }
        }
        result
    }

    /// After a halt, gives up what was kept for the sake of a panel supply that stays on.
    ///
    /// Returns that supply if the logic has now gone off under it.
    pub(crate) fn release(&mut self) -> Option<Supply> {
        self.rails.release()
    }

    fn wake(&mut self) -> Result<(), Fault<B::Error>> {
        if self.is_up() {
            return Ok(());
        }
        self.state = match self.rails.logic_is_live() {
            true => State::Unsure,
            false => State::Dark,
        };
        self.start_logic()
    }

    fn start_logic(&mut self) -> Result<(), Fault<B::Error>> {
        self.in_step = self.rails.board.has_reset();
        self.rails.logic_on().inspect_err(|_| {
            // The fault to report is the first one.
            let _ = self.cut(true);
        })
    }

    /// Tells the chip to sleep.
    fn darken(&mut self) -> Result<(), Fault<B::Error>> {
        match self.state {
            State::Off | State::Stuck => return Ok(()),
            State::Lit => self.state = State::Unsure,
            State::Dark | State::Unsure => {}
        }
        let (pin, is_plain) = (self.converter_pin, self.link.is_plain);
        self.attempt(|powered| {
            powered.send(|out| {
                registers::sleep(out, pin);
                // The chip may keep its power until after we have gone.
                if !is_plain {
                    registers::restore_addressing(out);
                }
            })
        })
    }

    /// Cuts what can be cut. A chip that has not `heard` display-off is dark for sure only if it
    /// is in reset or has lost its logic supply.
    fn cut(&mut self, heard: bool) -> Result<(), Fault<B::Error>> {
        let is_asleep = heard || self.rails.force_reset();
        let is_charged = self.state != State::Dark;
        if is_charged {
            self.sleep_frames(self.chip.timing.frames_before_cut);
        }
        let result = self.rails.all_off(is_charged);
        if !is_asleep && self.rails.logic_is_live() {
            self.state = State::Unsure;
            return result.and(self.rails.keep_logic());
        }
        self.state = if result.is_ok() {
            State::Off
        } else {
            State::Stuck
        };
        result
    }

    /// Repeats `step` while the bus fails, a few times.
    fn attempt(
        &mut self,
        mut step: impl FnMut(&mut Powered<'_, B, H>) -> Result<(), Fault<B::Error>>,
    ) -> Result<(), Fault<B::Error>> {
        let mut left = if self.bus_is_dead { 1 } else { ATTEMPTS };
        loop {
            let result = step(&mut Powered(self));
            self.bus_is_dead = matches!(result, Err(Fault::Bus(_)));
            left -= 1;
            if !self.bus_is_dead || left == 0 {
                return result;
            }
        }
    }

    /// Allows for an oscillator that is a fifth slower than is typical.
    fn sleep_frames(&mut self, frames: u32) {
        let micros = frames * self.frame_micros;
        self.rails.board.sleep_micros(micros + micros / 4);
    }
}

impl<B: Board, H: Heap> Powered<'_, B, H> {
    pub(crate) fn is_lit(&self) -> bool {
        self.0.is_lit()
    }

    /// Sends what `compose` writes. After a failure, no register of the chip is known.
    pub(crate) fn send(
        &mut self,
        compose: impl FnOnce(&mut Writer<'_>),
    ) -> Result<(), Fault<B::Error>> {
        let (lit, power) = (self.is_lit(), &mut *self.0);
        let (chip, buffer) = (power.chip, &mut *power.transfer_buffer);
        let idle = chip.commands.idle.unwrap_or(display_opcode(lit));
        let mut framer = Framer::new(&mut power.rails.board, &power.link, buffer, idle);
        let mut out = Writer {
            chip,
            sink: &mut framer,
        };
        if !power.in_step {
            registers::resynchronise(&mut out, if lit { idle } else { display_opcode(false) });
        }
        compose(&mut out);
        let sent = framer.finish();
        power.in_step = sent.is_ok();
        sent.map_err(Fault::Bus)
    }

    pub(crate) fn sleep_frames(&mut self, frames: u32) {
        self.0.sleep_frames(frames);
    }

    /// Gives the glass its voltage if need be, and switches the display on.
    pub(crate) fn light(&mut self) -> Result<(), Fault<B::Error>> {
        if !self.is_lit() {
            self.0.state = State::Unsure;
            let (has_supplies, pin) = (self.0.rails.panel_on()?, self.0.converter_pin);
            self.send(|out| registers::switch_converter(out, pin, true))?;
            if has_supplies || pin.is_some() {
                self.0.rails.sleep_millis(PANEL_SETTLE_MS);
            }
            self.0.state = State::Lit;
        }
        self.send(|out| out.send(Command::Display { on: true }))
    }
}
