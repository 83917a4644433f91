// SPDX-License-Identifier: GPL-2.0-only

//! The cost of traffic, in bus clocks.

use crate::panel::{
    chip::commands::Dc,
    picture::frame::Block,
    wire::link::{Framing, Link, Sink},
};

impl Link {
    pub(crate) const fn byte_clocks(&self) -> u32 {
        match self.framing {
            Framing::DcLine => 8,
            _ => 9,
        }
    }

    /// The cost of `bytes`, split into transfers that each carry up to `room` behind a `header`.
    fn split(&self, bytes: usize, room: usize, header: u32) -> u32 {
        let transfers = if bytes <= room {
            usize::from(bytes != 0)
        } else {
            bytes.div_ceil(room)
        };
        transfers as u32 * (self.setup_clocks + header) + bytes as u32 * self.byte_clocks()
    }

    /// The cost of `commands` bytes and then `data` bytes, on a bus that has D/C by transfer.
    ///
    /// The framer decides on sharing a message when it has seen only `first_data` of them.
    fn burst(&self, commands: usize, first_data: usize, data: usize) -> u32 {
        let max = self.max_transfer;
        let control = self.byte_clocks();
        match self.framing {
            Framing::ControlByte if data != 0 && self.shares_message(commands, first_data) => {
                self.split(2 * commands + data, max - 1, control)
            }
            Framing::ControlByte => {
                let room = if self.lone_commands { 1 } else { max - 1 };
                self.split(commands, room, control) + self.split(data, max - 1, control)
            }
            _ => self.split(commands, max, 0) + self.split(data, max, 0),
        }
    }
}

/// A [`Sink`] that adds up exactly what the framer would put on the bus.
pub(crate) struct Meter<'a> {
    link: &'a Link,
    clocks: u32,
    commands: usize,
    first_data: usize,
    data: usize,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(link: &'a Link) -> Self {
        Self {
            link,
            clocks: 0,
            commands: 0,
            first_data: 0,
            data: 0,
        }
    }

    pub(crate) fn clocks(&self) -> u32 {
        let (link, words) = (self.link, self.commands + self.data);
        match link.framing {
            Framing::NineBitWords => link.split(words, link.max_transfer / 2, 0),
            Framing::NineBitPacked => {
                link.split(words.next_multiple_of(8), link.max_transfer / 9 * 8, 0)
            }
            _ => self.clocks + link.burst(self.commands, self.first_data, self.data),
        }
    }
}

impl Sink for Meter<'_> {
    fn put(&mut self, dc: Dc, bytes: &[u8]) {
        if dc == Dc::Data {
            if self.data == 0 {
                self.first_data = bytes.len();
            }
            self.data += bytes.len();
            return;
        }
        if self.data != 0 && matches!(self.link.framing, Framing::ControlByte | Framing::DcLine) {
            self.clocks = self.clocks();
            (self.commands, self.data) = (0, 0);
        }
        self.commands += bytes.len();
    }

    fn put_block(&mut self, block: Block<'_>) {
        if let Some(first) = block.lines().next() {
            self.put(Dc::Data, first);
            self.data += (block.height - 1) * first.len();
        }
    }
}
