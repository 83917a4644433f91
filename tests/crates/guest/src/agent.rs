// SPDX-License-Identifier: GPL-2.0-only

//! Carries out requests.

use crate::{card::Card, system};
use protocol::{encode, ByteBuf, Failure, Reply, Request};
use rustix::termios::Termios;
use std::collections::HashMap;
use std::{fs, io, thread};

pub struct Agent {
    cards: HashMap<u32, Card>,
    cards_opened: u32,
    /// The serial port's settings for a person at a shell.
    terminal: Termios,
}

impl Agent {
    pub fn new(terminal: Termios) -> Self {
        Self {
            cards: HashMap::new(),
            cards_opened: 0,
            terminal,
        }
    }

    /// Serves requests until one fails.
    pub fn serve_all(&mut self, requests: Vec<Request>) -> Vec<Reply> {
        let mut replies = Vec::new();
        for request in requests {
            replies.push(self.serve(request).map_err(Failure::from));
            if matches!(replies.last(), Some(Err(_))) {
                break;
            }
        }
        replies
    }

    fn serve(&mut self, request: Request) -> io::Result<ByteBuf> {
        let no_card = || io::Error::other("that card is not open");
        match request {
            Request::Run(command) => return Ok(encode(&system::run(&command)?)),
            Request::Read(path) => return Ok(encode(&ByteBuf::from(fs::read(path)?))),
            Request::List(path) => return Ok(encode(&system::list(&path)?)),
            Request::Now => return Ok(encode(&system::now())),
            Request::OpenCard(path) => {
                self.cards_opened += 1;
                let (card, info) = Card::open(&path, self.cards_opened)?;
                self.cards.insert(info.number, card);
                return Ok(encode(&info));
            }
            Request::Card(number, request) => {
                let card = self.cards.get_mut(&number).ok_or_else(no_card)?;
                return card.serve(request);
            }
            Request::CloseCard(number) => drop(self.cards.remove(&number).ok_or_else(no_card)?),
            Request::Write {
                path,
                offset,
                bytes,
            } => system::write(&path, offset, &bytes)?,
            Request::WriteMapped {
                path,
                offset,
                bytes,
            } => system::write_mapped(&path, offset, &bytes)?,
            Request::LoadModule { path, parameters } => system::load_module(&path, &parameters)?,
            Request::UnloadModule(name) => system::unload_module(&name)?,
            Request::Sleep(duration) => thread::sleep(duration),
            Request::Interact => {
                system::interact(&self.terminal)?;
                system::power_off()?;
            }
            Request::PowerOff => system::power_off()?,
        }
        Ok(encode(&()))
    }
}
