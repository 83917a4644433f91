// SPDX-License-Identifier: GPL-2.0-only

//! The buses that a board can have.

use crate::Interface;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// A bus controller. Panels that are given the same `Bus` share it.
#[derive(Clone, Debug)]
pub struct Bus {
    pub(crate) identity: usize,
    pub(crate) interface: Interface,
    pub(crate) hz: u32,
    /// What `tests/testbus` reads from the controller's node.
    pub(crate) properties: Vec<String>,
}

impl Bus {
    /// A bus with no limits, on which messages take no time.
    pub fn new(interface: Interface) -> Self {
        static BUSES_MADE: AtomicUsize = AtomicUsize::new(0);
        Self {
            identity: BUSES_MADE.fetch_add(1, Ordering::Relaxed),
            interface,
            hz: match interface {
                Interface::I2c => 400_000,
                _ => 4_000_000,
            },
            properties: Vec::new(),
        }
    }

    pub fn i2c() -> Self {
        Self::new(Interface::I2c)
    }

    /// 4-wire SPI.
    pub fn spi() -> Self {
        Self::new(Interface::Spi4)
    }

    /// A host with no plain I2C, whose longest write is an SMBus I2C block of 32 bytes.
    pub fn smbus() -> Self {
        Self::smbus_with(SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_I2C_BLOCK)
    }

    /// A host with no plain I2C, whose longest write is a command and one byte.
    pub fn smbus_bytes_only() -> Self {
        Self::smbus_with(SMBUS_BYTE | SMBUS_BYTE_DATA)
    }

    /// A CP2112 USB bridge, which declares no limit but sends only the first 61 bytes.
    pub fn cp2112() -> Self {
        Self::i2c()
            .with("testbus,name = \"CP2112 SMBus Bridge on hidraw0\"")
            .with("testbus,drop-after = <61>")
    }

    /// The longest I2C write or SPI message that the controller declares and takes.
    pub fn limit(self, bytes: usize) -> Self {
        match self.interface {
            Interface::I2c => self.with(&format!("testbus,max-write = <{bytes}>")),
            _ => self.with(&format!("testbus,max-transfer = <{bytes}>")),
        }
    }

    /// An I2C adapter that can go on without an acknowledge, as `i2c-gpio` can.
    pub fn ignoring_nak(self) -> Self {
        self.with("testbus,ignores-nak")
    }

    /// An SPI controller has only 8-bit words without this.
    pub fn nine_bit_words(self) -> Self {
        self.with("testbus,9-bit-words")
    }

    /// The I2C clock, or the panels' `spi-max-frequency`.
    pub fn clock(self, hz: u32) -> Self {
        Self { hz, ..self }
    }

    /// Makes each message take as long as its clocks would on a wire.
    pub fn real_time(self) -> Self {
        self.with("testbus,real-time")
    }

    /// How long a message of this many bytes keeps an I2C or 4-wire SPI bus.
    pub fn time_for(&self, bytes: usize) -> Duration {
        let clocks = match self.interface {
            Interface::I2c => 9 * (bytes + 1) + 2,
            _ => 8 * bytes,
        };
        Duration::from_secs(clocks as u64) / self.hz
    }

    /// The name of the Linux bus type that panels on this bus belong to.
    pub(crate) fn subsystem(&self) -> &'static str {
        match self.interface {
            Interface::I2c => "i2c",
            Interface::Spi4 | Interface::Spi3 => "spi",
            Interface::Parallel8080 | Interface::Parallel6800 => "platform",
        }
    }

    fn smbus_with(functionality: u32) -> Self {
        Self::i2c().with(&format!("testbus,smbus-only = <{functionality:#x}>"))
    }

    fn with(mut self, property: &str) -> Self {
        self.properties.push(format!("{property};"));
        self
    }
}

// I2C_FUNC_* from the kernel's i2c.h, for reading and writing.
const SMBUS_BYTE: u32 = 0x0006_0000;
const SMBUS_BYTE_DATA: u32 = 0x0018_0000;
const SMBUS_I2C_BLOCK: u32 = 0x0c00_0000;

/// Messages that fail on an I2C or SPI bus.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// How many messages pass first.
    pub skip: u32,
    /// How many fail.
    pub count: u32,
    /// How many pass after each one that fails.
    pub gap: u32,
    /// How many bytes of a failing message arrive. With none, it is refused.
    pub keep: u32,
}

impl Fault {
    /// What the driver logs for one, and then what the SPI core does.
    pub const MESSAGES: [&str; 4] = [
        "a bus transfer failed",
        "SPI transfer failed",
        "failed to transfer one",
        "noqueue transfer",
    ];

    /// A sound bus.
    pub const NONE: Self = Self::cut(0, 0).times(0);
    /// Every message is refused.
    pub const DEAD: Self = Self::cut(0, 0).times(u32::MAX);

    /// The message after the next `skip` fails once `keep` bytes of it have arrived.
    pub const fn cut(skip: u32, keep: u32) -> Self {
        Self {
            skip,
            count: 1,
            gap: 0,
            keep,
        }
    }

    pub const fn times(self, count: u32) -> Self {
        Self { count, ..self }
    }
}
