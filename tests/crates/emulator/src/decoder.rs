// SPDX-License-Identifier: GPL-2.0-only

//! Splits a stream of command bytes into opcodes and arguments.
//!
//! After a failed message the host starts afresh, while the chip may still wait for arguments. A
//! lost or foreign byte parts them too. The decoder then follows both readings of the stream until
//! they agree again.

use crate::chip::{Command, Spec};

pub(crate) struct Decoded {
    pub opcode: u8,
    /// `None` for an opcode that the chip lacks.
    pub command: Option<&'static Command>,
    /// The host did not mean these bytes this way, through no fault of its own.
    pub garbled: bool,
}

#[derive(Clone)]
pub(crate) struct Decoder {
    table: Vec<Option<&'static Command>>,
    waiting: Option<u8>,
    arguments: Vec<u8>,
    /// While the two readings differ: the arguments that the host has yet to send, in its own.
    host_owes: Option<usize>,
}

impl Decoder {
    pub fn new(spec: &Spec) -> Self {
        let table = (0..=u8::MAX).map(|opcode| spec.command(opcode)).collect();
        Self {
            table,
            waiting: None,
            arguments: Vec::new(),
            host_owes: None,
        }
    }

    fn arity(&self, opcode: u8) -> usize {
        self.table[usize::from(opcode)].map_or(0, |command| command.arguments.len())
    }

    /// Takes a byte. When that completes a command, [`Self::arguments`] holds its arguments.
    pub fn feed(&mut self, byte: u8) -> Option<Decoded> {
        let garbled = self.out_of_step();
        self.host_owes = self
            .host_owes
            .map(|owed| owed.checked_sub(1).unwrap_or(self.arity(byte)));
        match self.waiting {
            Some(_) => self.arguments.push(byte),
            None => self.arguments.clear(),
        }
        let opcode = *self.waiting.get_or_insert(byte);
        if self.arguments.len() < self.arity(opcode) {
            return None;
        }
        self.waiting = None;
        self.host_owes = self.host_owes.filter(|&owed| owed > 0);
        Some(Decoded {
            opcode,
            command: self.table[usize::from(opcode)],
            garbled,
        })
    }

    pub fn arguments(&self) -> &[u8] {
        &self.arguments
    }

    /// The opcode that waits for arguments.
    pub fn waiting(&self) -> Option<u8> {
        self.waiting
    }

    pub fn out_of_step(&self) -> bool {
        self.host_owes.is_some()
    }

    /// The host's message failed, so its next command byte is meant as an opcode.
    pub fn host_starts_afresh(&mut self) {
        self.host_owes = self.waiting.map(|_| 0);
    }

    /// The chip forgets a half-received command, and the host does not know.
    pub fn chip_starts_afresh(&mut self) {
        let owed = self.host_owes();
        self.waiting = None;
        self.resume_host(owed);
    }

    /// The arguments that the host has yet to send, in its own reading.
    pub fn host_owes(&self) -> usize {
        let in_step = |opcode| self.arity(opcode) - self.arguments.len();
        self.host_owes.or(self.waiting.map(in_step)).unwrap_or(0)
    }

    /// The host goes on with `owed` arguments to send, wherever the chip has got to.
    pub fn resume_host(&mut self, owed: usize) {
        self.host_owes = (owed > 0 || self.waiting.is_some()).then_some(owed);
    }

    /// The host has sent a byte that the chip has not had.
    pub fn miss(&mut self, byte: u8) {
        self.resume_host(self.host_owes().checked_sub(1).unwrap_or(self.arity(byte)));
    }

    pub fn both_start_afresh(&mut self) {
        (self.waiting, self.host_owes) = (None, None);
    }
}
