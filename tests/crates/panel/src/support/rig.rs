// SPDX-License-Identifier: GPL-2.0-only

//! The whole way of a frame, from a client's picture to the emulator's glass.

use super::{
    board::{bus_of, random_link, Board, HostHeap},
    chips::{Pair, Specimen},
    image::Image,
};
use crate::panel::{
    config::Config,
    device::{Look, Panel},
    geometry::{Area, Orientation},
    picture::{
        frame::Frame,
        pack::{Packer, Shading, Source},
        view::View,
    },
    wire::Link,
};
use emulator::{Supplies, Supply, Vcc};
use fastrand::Rng;

pub struct Rig {
    pub config: Config,
    pub panel: Panel<Board, HostHeap>,
    pub look: Look,
    pub shading: Shading,
    view: View,
    wanted: Frame<HostHeap>,
    packer: Packer<HostHeap>,
}

/// Every way to switch the supplies of `specimen`.
pub fn supply_choices(specimen: &Specimen) -> [Supplies; 5] {
    let pumped = specimen.module.vcc == Vcc::Pumped;
    [
        Supplies::ALWAYS_ON,
        Supplies::Switched {
            vdd: true,
            vcc: false,
            vbat: false,
        },
        Supplies::Switched {
            vdd: true,
            vcc: !pumped,
            vbat: pumped,
        },
        Supplies::Lone(Supply::Vcc),
        Supplies::Lone(Supply::Vbat),
    ]
}

impl Rig {
    pub fn new(specimen: &Specimen, link: Link, board: emulator::Board) -> Self {
        let config = specimen.config;
        let board = emulator::Board {
            bus: bus_of(&link),
            reset_wired: board.reset_wired || config.chip.timing.needs_reset_line,
            ..board
        };
        Self::on(
            Board::new(emulator::Panel::new(&specimen.module, board), link),
            config,
        )
    }

    pub fn on(board: Board, config: Config) -> Self {
        let link = board.link;
        Self {
            config,
            panel: Panel::new(board, &config, link).unwrap(),
            look: Look::plain(config.drive.contrast),
            shading: Shading::plain(config.chip.ram.depth),
            view: View::new(config.chip, config.glass, Orientation::default()),
            wanted: Frame::new(&config.chip.ram, config.glass.size.height).unwrap(),
            packer: Packer::new().unwrap(),
        }
    }

    /// With nothing but the bus, so that the chip starts in any state.
    pub fn bare(specimen: &Specimen, link: Link) -> Self {
        Self::new(specimen, link, emulator::Board::new(bus_of(&link)))
    }

    /// On any board and bus.
    pub fn around(specimen: &Specimen, random: &mut Rng) -> Self {
        let link = random_link(&specimen.module.buses, random);
        let board = emulator::Board {
            supplies: random.choice(supply_choices(specimen)).unwrap(),
            reset_wired: random.bool(),
            seed: random.u64(..),
            ..emulator::Board::new(bus_of(&link))
        };
        Self::new(specimen, link, board)
    }

    /// Any glass on any board, showing the noise that is returned with it.
    pub fn lit(pair: Pair, random: &mut Rng) -> (Self, Image) {
        let mut rig = Self::around(&pair.random(random), random);
        let image = Image::noise(rig.config.glass.size, random);
        rig.present(&image);
        (rig, image)
    }

    pub fn board(&mut self) -> &mut Board {
        self.panel.board()
    }

    pub fn emulator(&mut self) -> &emulator::Panel {
        &self.board().emulator
    }

    pub fn turn(&mut self, orientation: Orientation) {
        self.view = View::new(self.config.chip, self.config.glass, orientation);
        self.wanted.clear();
    }

    pub fn draw(&mut self, image: &impl Source, damage: Area) {
        self.packer
            .pack(image, damage, (&self.view, self.shading), &mut self.wanted);
        self.panel.load(&self.wanted, self.view);
    }

    /// Returns the clocks that it took.
    pub fn show(&mut self) -> u32 {
        let before = self.board().clocks;
        self.panel.show(self.look).unwrap();
        self.board().clocks - before
    }

    pub fn present(&mut self, image: &Image) -> u32 {
        self.draw(image, Area::whole(image.size));
        self.show()
    }

    #[track_caller]
    pub fn assert_no_violation(&mut self) {
        let link = self.board().link;
        let violations: Vec<_> = self
            .emulator()
            .violations()
            .iter()
            .take(4)
            .map(ToString::to_string)
            .collect();
        assert!(
            violations.is_empty(),
            "{} on {link:?}: {violations:#?}",
            self.config.chip.name
        );
    }

    #[track_caller]
    pub fn assert_shows(&mut self, image: &Image) {
        self.assert_no_violation();
        let expected = image.on_glass(self.emulator().module().chip.depth());
        let glass = self.emulator().glass();
        let wrong = glass
            .pixels()
            .iter()
            .zip(expected.pixels())
            .position(|(shown, wanted)| shown != wanted);
        assert!(
            glass == expected,
            "{} {:?} is wrong from pixel {wrong:?}",
            self.config.chip.name,
            self.view
        );
    }
}
