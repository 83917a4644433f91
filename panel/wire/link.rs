// SPDX-License-Identifier: GPL-2.0-only

//! What a bus can carry, and the two ends that bytes pass through.

use crate::panel::{chip::commands::Dc, config::Config, picture::frame::Block};

/// Takes bytes on their way to the chip.
pub(crate) trait Sink {
    fn put(&mut self, dc: Dc, bytes: &[u8]);

    /// Puts each line as data, which a sink may have a quicker way to do.
    fn put_block(&mut self, block: Block<'_>) {
        block.lines().for_each(|line| self.put(Dc::Data, line));
    }
}

/// How a bus tells commands from data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Framing {
    /// I2C: each message begins with a control byte.
    ControlByte,
    /// 4-wire SPI and the parallel buses: a line, which holds for a whole transfer.
    DcLine,
    /// 3-wire SPI: a ninth bit, with each word in two bytes of the CPU's order.
    NineBitWords,
    /// 3-wire SPI on a host with 8-bit words only: eight words in nine bytes.
    NineBitPacked,
}

impl Framing {
    /// The shortest transfer that can carry anything.
    pub(crate) const fn min_transfer(self) -> usize {
        match self {
            Self::DcLine => 1,
            Self::ControlByte | Self::NineBitWords => 2,
            Self::NineBitPacked => 9,
        }
    }
}

/// What the planner and the framer need to know about a bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub(crate) framing: Framing,
    /// The most bytes in a transfer; at least [`Framing::min_transfer`].
    pub(crate) max_transfer: usize,
    /// The bus clocks that pass in starting a transfer.
    pub(crate) setup_clocks: u32,
    /// Each command byte has an I2C message to itself.
    pub(super) lone_commands: bool,
    /// The chip answers each byte. Otherwise one may be lost, and nobody will know.
    pub(crate) is_acknowledged: bool,
    /// See [`Config::plain_writes`].
    pub(crate) is_plain: bool,
}

impl Link {
    /// What a host takes to set D/C and start an SPI transfer, as an estimate.
    const SPI_SETUP_MICROS: u32 = 5;

    pub(crate) const fn i2c(max_message: usize) -> Self {
        Self {
            framing: Framing::ControlByte,
            max_transfer: max_message,
            // Start, the address with its acknowledge, and stop.
            setup_clocks: 11,
            lone_commands: false,
            is_acknowledged: true,
            is_plain: false,
        }
    }

    pub(crate) const fn spi(framing: Framing, max_transfer: usize, clock_khz: u32) -> Self {
        Self {
            framing,
            max_transfer,
            setup_clocks: clock_khz * Self::SPI_SETUP_MICROS / 1000,
            lone_commands: false,
            is_acknowledged: false,
            is_plain: false,
        }
    }

    /// Over GPIO lines, a transfer starts in about the time of one byte.
    pub(crate) const fn parallel(max_transfer: usize) -> Self {
        Self {
            framing: Framing::DcLine,
            max_transfer,
            setup_clocks: 8,
            lone_commands: false,
            is_acknowledged: false,
            is_plain: false,
        }
    }

    pub(crate) const fn acknowledged(self, is_acknowledged: bool) -> Self {
        Self {
            is_acknowledged,
            ..self
        }
    }

    /// The same bus, as it may be used for this panel.
    pub(crate) fn suiting(self, config: &Config) -> Self {
        let buses = &config.chip.buses;
        Self {
            is_plain: config.plain_writes,
            lone_commands: buses.i2c_opcodes_go_alone && self.framing == Framing::ControlByte,
            ..self
        }
    }

    /// The most bytes of data that one transfer carries, where that has bytes at all.
    pub(crate) const fn data_room(&self) -> usize {
        match self.framing {
            Framing::ControlByte => self.max_transfer - 1,
            Framing::DcLine => self.max_transfer,
            Framing::NineBitWords | Framing::NineBitPacked => usize::MAX,
        }
    }

    /// Whether `commands` bytes should share an I2C message with the `data` bytes after them.
    ///
    /// That doubles their size, as each needs its own control byte. So it pays for two at most, and
    /// only if the data then needs no further message.
    pub(super) const fn shares_message(&self, commands: usize, data: usize) -> bool {
        let (room, both) = (self.max_transfer - 1, 2 * commands + data);
        !self.lone_commands
            && !self.is_plain
            && commands <= 2
            && (both <= room || both.div_ceil(room) == data.div_ceil(room))
    }
}

/// The bus as the hardware offers it.
pub(crate) trait Port {
    type Error: Copy;

    /// Sends one transfer. `dc` matters with [`Framing::DcLine`] only.
    fn transfer(&mut self, dc: Dc, bytes: &[u8]) -> Result<(), Self::Error>;
}
