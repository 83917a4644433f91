// SPDX-License-Identifier: GPL-2.0-only

//! The records that the `testbus` module writes. `testbus.h` has their layout.

use std::io::Read;
use std::time::Duration;

/// How a message fared.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Outcome {
    Delivered,
    /// A fault ended it after this many bytes.
    Cut(usize),
    /// Nothing acknowledged the I2C address.
    Unanswered,
}

/// What the guest did.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Action {
    /// A part of the agent's replies.
    Agent(Vec<u8>),
    /// A GPIO line, supply or PWM output changed.
    Line { line: u16, high: bool },
    /// Something happened on a bus. The target is an I2C address or a chip select.
    Bus {
        bus: u16,
        target: u16,
        message: Message,
        outcome: Outcome,
    },
}

/// What went over a bus.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Message {
    I2cWrite(Vec<u8>),
    I2cRead(Vec<u8>),
    SpiSelect(bool),
    SpiBytes(Vec<u8>),
    SpiWords(Vec<u16>),
}

/// An action, and when it ended on the guest's clock.
#[derive(Clone, Debug)]
pub struct Record {
    pub time: Duration,
    pub action: Action,
}

impl Record {
    /// Reads the next record, unless the stream has ended.
    pub(crate) fn read(stream: &mut impl Read) -> Option<Self> {
        let time = Duration::from_nanos(u64::from_le_bytes(field(stream)?));
        let length = u32::from_le_bytes(field(stream)?);
        let arrived = u32::from_le_bytes(field(stream)?) as usize;
        let value = u32::from_le_bytes(field(stream)?);
        let unit = u16::from_le_bytes(field(stream)?);
        let target = u16::from_le_bytes(field(stream)?);
        let kind = u16::from_le_bytes(field(stream)?);
        let outcome = u16::from_le_bytes(field(stream)?);
        let mut bytes = vec![0; length as usize];
        stream.read_exact(&mut bytes).ok()?;

        let on_bus = |message| Action::Bus {
            bus: unit,
            target,
            message,
            outcome: match outcome {
                0 => Outcome::Delivered,
                1 => Outcome::Cut(arrived),
                _ => Outcome::Unanswered,
            },
        };
        let action = match kind {
            0 => Action::Agent(bytes),
            1 => Action::Line {
                line: unit,
                high: value != 0,
            },
            2 => on_bus(Message::I2cWrite(bytes)),
            3 => on_bus(Message::I2cRead(bytes)),
            4 => on_bus(Message::SpiSelect(value != 0)),
            5 => on_bus(Message::SpiBytes(bytes)),
            6 => {
                let word = |pair: &[u8]| u16::from_le_bytes([pair[0], pair[1]]);
                let words = bytes.chunks_exact(2).map(word).collect();
                on_bus(Message::SpiWords(words))
            }
            _ => panic!("the bus log has a record of unknown kind {kind}"),
        };
        Some(Self { time, action })
    }
}

fn field<const N: usize>(stream: &mut impl Read) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    stream.read_exact(&mut bytes).ok().map(|()| bytes)
}
