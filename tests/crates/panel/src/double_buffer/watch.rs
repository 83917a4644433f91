// SPDX-License-Identifier: GPL-2.0-only

//! A client of a panel whose glass is looked at after every transfer.

use crate::{
    panel::{
        chip::commands::Dc,
        config::Config,
        device::{Look, Panel},
        geometry::{Area, Orientation},
        picture::{
            frame::Frame,
            pack::{Packer, Shading},
            view::View,
        },
        power::{self, Fault, Supply},
        wire::{Link, Port},
    },
    support::{
        board::{bus_of, Board, HostHeap},
        chips::Specimen,
        image::Image,
    },
};
use emulator::Picture;

pub struct Watched {
    board: Board,
    /// The frame that was last seen, and those that the client has drawn since.
    frames: Vec<Picture>,
    mixtures: usize,
}

impl Port for Watched {
    type Error = ();

    fn transfer(&mut self, dc: Dc, bytes: &[u8]) -> Result<(), ()> {
        let result = self.board.transfer(dc, bytes);
        if !self.frames.is_empty() {
            let glass = self.board.emulator.glass();
            match self.frames.iter().position(|frame| *frame == glass) {
                Some(seen) => drop(self.frames.drain(..seen)),
                None => self.mixtures += 1,
            }
        }
        result
    }
}

impl power::Board for Watched {
    fn has_supply(&self, supply: Supply) -> bool {
        self.board.has_supply(supply)
    }

    fn request(&mut self, supply: Supply, on: bool) -> Result<(), ()> {
        self.board.request(supply, on)
    }

    fn is_live(&self, supply: Supply) -> bool {
        self.board.is_live(supply)
    }

    fn park_bus(&mut self, parked: bool) -> Result<(), ()> {
        self.board.park_bus(parked)
    }

    fn has_reset(&self) -> bool {
        self.board.has_reset()
    }

    fn hold_in_reset(&mut self, held: bool) -> Result<(), ()> {
        self.board.hold_in_reset(held)
    }

    fn sleep_micros(&mut self, micros: u32) {
        self.board.sleep_micros(micros);
    }
}

pub struct Client {
    pub panel: Panel<Watched, HostHeap>,
    pub look: Look,
    pub image: Image,
    config: Config,
    orientation: Orientation,
    view: View,
}

impl Client {
    pub fn new(specimen: &Specimen, link: Link, mount: Orientation) -> Self {
        let config = specimen.config;
        let board = emulator::Board {
            reset_wired: true,
            ..emulator::Board::new(bus_of(&link))
        };
        let watched = Watched {
            board: Board::new(emulator::Panel::new(&specimen.module, board), link),
            frames: Vec::new(),
            mixtures: 0,
        };
        Self {
            panel: Panel::new(watched, &config, link).unwrap(),
            look: Look {
                double_buffer: true,
                ..Look::plain(config.drive.contrast)
            },
            image: Image::from_fn(mount.source_size(config.glass.size), |_, _| 0),
            config,
            orientation: mount,
            view: View::new(config.chip, config.glass, mount),
        }
    }

    pub fn board(&mut self) -> &mut Board {
        &mut self.panel.board().board
    }

    /// The transfers of the last [`Self::show`] that left no frame on the glass, or an older one.
    pub fn mixtures(&mut self) -> usize {
        self.panel.board().mixtures
    }

    /// Goes on with a black image of the new shape.
    pub fn turn(&mut self, orientation: Orientation) {
        (self.orientation, self.view) = (orientation, self.view.repacked(orientation));
        self.image = Image::from_fn(orientation.source_size(self.config.glass.size), |_, _| 0);
    }

    fn expected(&self) -> Image {
        let (size, turn, nudge) = (self.config.glass.size, self.orientation, self.look.nudge);
        let axis = |at: usize, side: usize, nudged: bool, backwards: bool, flip: bool| {
            let step = if backwards { 1 } else { -1 };
            let at = at.checked_add_signed(step * isize::from(nudged))?;
            (at < side).then(|| if flip { side - 1 - at } else { at })
        };
        let by_chip = self.view.by_chip;
        self.image.rearranged(size, |x, y| {
            let x = axis(x, size.width, nudge.right, by_chip.flip_x, turn.flip_x)?;
            let y = axis(y, size.height, nudge.down, by_chip.flip_y, turn.flip_y)?;
            Some(turn.swap((x, y)))
        })
    }

    /// Sends the image. If that succeeds, the glass must show it.
    pub fn show(&mut self) -> Result<(), Fault<()>> {
        let (ram, glass) = (&self.config.chip.ram, self.config.glass);
        let mut wanted = Frame::<HostHeap>::new(ram, glass.size.height).unwrap();
        let how = (&self.view, Shading::plain(ram.depth));
        let mut packer = Packer::new().unwrap();
        packer.pack(&self.image, Area::whole(self.image.size), how, &mut wanted);
        self.panel.load(&wanted, self.view);

        let depth = self.board().emulator.module().chip.depth();
        let (expected, watched) = (self.expected().on_glass(depth), self.panel.board());
        if !watched.frames.is_empty() {
            watched.frames.push(expected.clone());
        }
        watched.mixtures = 0;
        self.panel.show(self.look)?;

        let emulator = &self.board().emulator;
        assert!(emulator.glass() == expected, "{:?}", self.view);
        assert_eq!(self.board().emulator.violations(), []);
        self.panel.board().frames = vec![expected];
        Ok(())
    }
}
