// SPDX-License-Identifier: GPL-2.0-only

//! From bus traffic to bytes with a D/C level.

use super::Panel;
use crate::{Bus, Delivery, Kind};

/// What has crossed the bus. Only the part of a message that arrived counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// I2C messages, SPI frames, or times that chip select fell on a parallel bus.
    pub messages: u64,
    /// Bytes with D/C low, not counting I2C control bytes.
    pub command_bytes: u64,
    /// Bytes with D/C high.
    pub data_bytes: u64,
    /// Nine for each byte, the address included, and two for each message.
    pub i2c_clocks: u64,
    pub spi_clocks: u64,
    pub dc_changes: u64,
}

#[derive(Clone, Default)]
pub(super) struct Wire {
    pub traffic: Traffic,
    dc: bool,
    /// The bytes that will arrive before one is lost.
    pub loses_after: Option<usize>,
}

impl Wire {
    fn loses_this_byte(&mut self) -> bool {
        let lost = self.loses_after == Some(0);
        self.loses_after = self.loses_after.and_then(|count| count.checked_sub(1));
        lost
    }
}

/// A byte, and whether D/C was high for it.
pub(super) type Word = (bool, u8);

/// Each byte of an I2C message with its D/C level, which is `None` for a control byte.
fn i2c_bytes(bytes: &[u8]) -> impl Iterator<Item = (Option<bool>, u8)> + '_ {
    let mut control: Option<u8> = None;
    bytes.iter().map(move |&byte| {
        let dc = control.map(|control| control & 0x40 != 0);
        control = match control {
            None => Some(byte),
            Some(control) => Some(control).filter(|control| control & 0x80 == 0),
        };
        (dc, byte)
    })
}

fn nine_bit_word(word: u16) -> Word {
    (word & 0x100 != 0, word as u8)
}

fn packed_word(bytes: &[u8], index: usize) -> Word {
    let (at, skipped) = (index * 9 / 8, index % 8);
    nine_bit_word(u16::from_be_bytes([bytes[at], bytes[at + 1]]) >> (7 - skipped))
}

impl Panel {
    pub(super) fn on_bus(&mut self, buses: &[Bus]) -> bool {
        let bus = self.board.bus;
        if !buses.contains(&bus) {
            self.report(
                Kind::NotOnBoard,
                format_args!("traffic for {buses:?} on a {bus:?} board"),
            );
        }
        buses.contains(&bus)
    }

    pub(super) fn drive_dc(&mut self, high: bool) {
        self.wire.traffic.dc_changes += u64::from(self.wire.dc != high);
        self.wire.dc = high;
    }

    /// Hands the first `arrived` words to the chip.
    pub(super) fn deliver(
        &mut self,
        mut words: impl Iterator<Item = Word>,
        arrived: usize,
        delivery: Delivery,
    ) {
        let listening = self.admit_traffic();
        for (dc, byte) in words.by_ref().take(arrived) {
            self.wire.traffic.data_bytes += u64::from(dc);
            self.wire.traffic.command_bytes += u64::from(!dc);
            let lost = self.wire.loses_this_byte() || self.held_at(self.now);
            match (listening, lost) {
                (true, true) => self.miss((dc, byte)),
                (true, false) => self.receive(dc, byte),
                (false, _) => {}
            }
        }
        // A parallel bus has no messages, and comes here for each byte.
        if !matches!(self.board.bus, Bus::Parallel8080 | Bus::Parallel6800) {
            self.addressing.end_write();
        }
        self.end_message(delivery, words);
    }

    fn count_i2c_message(&mut self, length: usize) {
        self.wire.traffic.messages += 1;
        self.wire.traffic.i2c_clocks += 9 * (length as u64 + 1) + 2;
    }

    pub(super) fn i2c_write(&mut self, bytes: &[u8], delivery: Delivery) {
        if !self.on_bus(&[Bus::I2c]) {
            return;
        }
        let arrived = &bytes[..delivery.arrived(bytes.len())];
        self.count_i2c_message(arrived.len());
        let mut payload = 0;
        for (dc, byte) in i2c_bytes(arrived) {
            if dc.is_some() {
                payload += 1;
            } else if byte & 0x3F != 0 {
                self.report(
                    Kind::BadControlByte,
                    format_args!("control byte {byte:02X} is not 00, 40, 80 or C0"),
                );
            }
        }
        let has_opcode = i2c_bytes(arrived).any(|(dc, _)| dc == Some(false));
        if self.spec.opcodes_go_alone && has_opcode && !matches!(bytes, [0x00, _]) {
            self.report(
                Kind::OpcodeNotAlone,
                format_args!(
                    "the {} takes 00 and one opcode in a message",
                    self.spec.name
                ),
            );
        }
        self.deliver(
            i2c_bytes(bytes).filter_map(|(dc, byte)| Some((dc?, byte))),
            payload,
            delivery,
        );
        if i2c_bytes(arrived).any(|(dc, byte)| dc.is_none() && byte & 0x80 != 0) {
            self.clone_takes_co_bit();
        }
    }

    pub(super) fn i2c_read(&mut self, length: usize) {
        if self.on_bus(&[Bus::I2c]) {
            self.admit_traffic();
            self.count_i2c_message(self.status_byte().map_or(0, |_| length));
        }
    }

    fn count_spi_frame(&mut self, bits: usize) {
        self.wire.traffic.messages += 1;
        self.wire.traffic.spi_clocks += bits as u64;
    }

    pub(super) fn spi_bytes(&mut self, bytes: &[u8], delivery: Delivery) {
        if !self.on_bus(&[Bus::Spi4, Bus::Spi3]) {
            return;
        }
        let arrived = delivery.arrived(bytes.len());
        self.count_spi_frame(8 * arrived);
        if self.board.bus == Bus::Spi4 {
            let dc = self.wire.dc;
            self.deliver(bytes.iter().map(|&byte| (dc, byte)), arrived, delivery);
        } else {
            // Bits that make no whole word are dropped when chip select rises.
            let words = (0..bytes.len() * 8 / 9).map(|index| packed_word(bytes, index));
            self.deliver(words, arrived * 8 / 9, delivery);
        }
    }

    pub(super) fn spi_words(&mut self, words: &[u16], delivery: Delivery) {
        if self.on_bus(&[Bus::Spi3]) {
            let arrived = delivery.arrived(words.len());
            self.count_spi_frame(9 * arrived);
            self.deliver(words.iter().copied().map(nine_bit_word), arrived, delivery);
        }
    }
}
