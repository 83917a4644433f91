// SPDX-License-Identifier: GPL-2.0-only

//! What happens at a module's pins.

use crate::Supply;

/// How much of a message reached the chip. An event always holds all that the host meant to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Whole,
    /// Only this many bytes (or 9-bit words) arrived, and the host saw an error.
    CutAfter(usize),
    Refused,
}

impl Delivery {
    pub(crate) fn arrived(self, length: usize) -> usize {
        match self {
            Self::Whole => length,
            Self::CutAfter(count) => count.min(length),
            Self::Refused => 0,
        }
    }
}

/// Electrical levels on a parallel bus; `true` is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lines {
    /// CS#.
    pub cs: bool,
    pub dc: bool,
    /// WR# on an 8080 bus, E on a 6800 bus.
    pub wr_or_e: bool,
    /// RD# on an 8080 bus, R/W# on a 6800 bus.
    pub rd_or_rw: bool,
    pub data: u8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A switched supply goes on (`true`) or off.
    Supply(Supply, bool),
    /// The level of RES#: `false` holds the chip in reset.
    Reset(bool),
    /// The level of D/C on 4-wire SPI: `true` is data. It starts low.
    Dc(bool),
    Pwm(bool),
    /// The bytes after the address, control bytes included.
    I2cWrite {
        bytes: Vec<u8>,
        delivery: Delivery,
    },
    /// [`Panel::status_byte`](crate::Panel::status_byte) has the answer.
    I2cRead {
        length: usize,
    },
    /// One chip-select frame of 8-bit words. On a 3-wire board they are a packed 9-bit stream.
    SpiBytes {
        bytes: Vec<u8>,
        delivery: Delivery,
    },
    /// One chip-select frame of 9-bit words, with D/C in bit 8.
    SpiWords {
        words: Vec<u16>,
        delivery: Delivery,
    },
    Parallel(Lines),
    /// The module comes off the board, and loses its registers and RAM.
    Unplug,
    /// The module is back, with its registers at their reset values.
    Replug,
    /// One register, picked by the seed, changes silently.
    Noise,
    /// The module loses power and comes back by itself: dark, with its registers at their reset
    /// values and its RAM undefined.
    BrownOut,
    /// After this many more of the host's bytes, one is lost with no error. Commands and data
    /// count alike, a 9-bit word counts as one, and I2C's control bytes do not count.
    LoseByteAfter(usize),
    /// Another master sends these bytes with D/C at this level. They break no rule and count as
    /// no traffic, and the host's D/C line stays as it is.
    ForeignWrite {
        dc: bool,
        bytes: Vec<u8>,
    },
    /// Only time passes, which moves a running scroll.
    Tick,
}

impl Event {
    /// An I2C write that arrives whole.
    pub fn i2c(bytes: impl Into<Vec<u8>>) -> Self {
        Self::I2cWrite {
            bytes: bytes.into(),
            delivery: Delivery::Whole,
        }
    }

    /// An SPI frame of 8-bit words that arrives whole.
    pub fn spi(bytes: impl Into<Vec<u8>>) -> Self {
        Self::SpiBytes {
            bytes: bytes.into(),
            delivery: Delivery::Whole,
        }
    }
}
