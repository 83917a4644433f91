// SPDX-License-Identifier: GPL-2.0-only

//! Collects bytes into transfers.

use crate::panel::{
    chip::commands::Dc,
    picture::frame::Block,
    wire::link::{Framing, Link, Port, Sink},
};

/// The I2C control byte for all the remaining bytes of a message.
const fn control(dc: Dc) -> u8 {
    match dc {
        Dc::Command => 0x00,
        Dc::Data => 0x40,
    }
}

/// Makes a control byte hold for one byte only.
const CONTINUATION: u8 = 0x80;

/// A [`Sink`] that sends to a [`Port`]. After a failed transfer it sends nothing more.
pub(crate) struct Framer<'a, P: Port> {
    port: &'a mut P,
    link: &'a Link,
    /// Holds the transfer that is being collected; [`Link::max_transfer`] long.
    buffer: &'a mut [u8],
    /// What has been collected: words on a 3-wire bus, otherwise bytes.
    len: usize,
    dc: Dc,
    /// The bytes since `dc` last changed.
    run: usize,
    /// The opcode that pads packed words.
    idle: u8,
    result: Result<(), P::Error>,
}

impl<'a, P: Port> Framer<'a, P> {
    pub(crate) fn new(port: &'a mut P, link: &'a Link, buffer: &'a mut [u8], idle: u8) -> Self {
        Self {
            port,
            link,
            buffer,
            len: 0,
            dc: Dc::Command,
            run: 0,
            idle,
            result: Ok(()),
        }
    }

    /// Sends what is left, and returns the first error.
    pub(crate) fn finish(mut self) -> Result<(), P::Error> {
        // Padding comes last, as it would end a RAM write or pass for an argument elsewhere.
        while self.link.framing == Framing::NineBitPacked && self.len % 8 != 0 {
            self.put_packed(u16::from(self.idle));
        }
        self.flush();
        self.result
    }

    fn flush(&mut self) {
        let bytes = match self.link.framing {
            Framing::NineBitWords => self.len * 2,
            Framing::NineBitPacked => self.len / 8 * 9,
            _ => self.len,
        };
        if bytes != 0 && self.result.is_ok() {
            self.result = self.port.transfer(self.dc, &self.buffer[..bytes]);
        }
        self.len = 0;
    }

    /// Appends `bytes`, beginning each new transfer with `header`.
    fn put_bytes(&mut self, header: Option<u8>, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            if self.len == self.buffer.len() {
                self.flush();
            }
            if let (0, Some(header)) = (self.len, header) {
                self.buffer[0] = header;
                self.len = 1;
            }
            let (now, later) = bytes.split_at(bytes.len().min(self.buffer.len() - self.len));
            self.buffer[self.len..][..now.len()].copy_from_slice(now);
            self.len += now.len();
            bytes = later;
        }
    }

    /// Rewrites the collected commands so that data can follow them in the same I2C message.
    fn continue_with_data(&mut self) {
        let commands = self.len - 1;
        for index in (0..commands).rev() {
            self.buffer[2 * index + 1] = self.buffer[index + 1];
            self.buffer[2 * index] = CONTINUATION | control(Dc::Command);
        }
        self.buffer[2 * commands] = control(Dc::Data);
        self.len = 2 * commands + 1;
    }

    fn put_word(&mut self, word: u16) {
        if self.len == self.buffer.len() / 2 {
            self.flush();
        }
        self.buffer[self.len * 2..][..2].copy_from_slice(&word.to_ne_bytes());
        self.len += 1;
    }

    fn put_packed(&mut self, word: u16) {
        if self.len == self.buffer.len() / 9 * 8 {
            self.flush();
        }
        let (at, used_bits) = (self.len * 9 / 8, self.len % 8);
        let [high, low] = (word << (7 - used_bits)).to_be_bytes();
        let earlier = if used_bits == 0 { 0 } else { self.buffer[at] };
        self.buffer[at] = earlier | high;
        self.buffer[at + 1] = low;
        self.len += 1;
    }
}

impl<P: Port> Sink for Framer<'_, P> {
    fn put(&mut self, dc: Dc, bytes: &[u8]) {
        let ninth_bit = u16::from(dc == Dc::Data) << 8;
        let words = bytes.iter().map(|byte| ninth_bit | u16::from(*byte));
        let header = match self.link.framing {
            Framing::NineBitWords => return words.for_each(|word| self.put_word(word)),
            Framing::NineBitPacked => return words.for_each(|word| self.put_packed(word)),
            Framing::ControlByte => Some(control(dc)),
            Framing::DcLine => None,
        };
        if dc != self.dc {
            let shares = header.is_some() && dc == Dc::Data && self.len != 0;
            if shares && self.link.shares_message(self.run, bytes.len()) {
                self.continue_with_data();
            } else {
                self.flush();
            }
            (self.dc, self.run) = (dc, 0);
        }
        self.run += bytes.len();
        if dc == Dc::Command && self.link.lone_commands {
            return bytes.chunks(1).for_each(|byte| {
                self.flush();
                self.put_bytes(header, byte);
            });
        }
        self.put_bytes(header, bytes);
    }

    fn put_block(&mut self, block: Block<'_>) {
        const NARROW: usize = 8;

        let mut lines = block.lines();
        let Some(first) = lines.next() else { return };
        self.put(Dc::Data, first);
        if let Some(rest) = block.unbroken_rest() {
            return self.put(Dc::Data, rest);
        }

        let has_bytes = matches!(self.link.framing, Framing::ControlByte | Framing::DcLine);
        let end = self.len + (block.height - 1) * first.len();
        match self.buffer.get_mut(self.len..end) {
            Some(room) if has_bytes && first.len() <= NARROW => {
                block.copy_rest(room);
                self.len = end;
            }
            _ => lines.for_each(|line| self.put(Dc::Data, line)),
        }
    }
}
