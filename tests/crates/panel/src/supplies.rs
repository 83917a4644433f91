// SPDX-License-Identifier: GPL-2.0-only

//! The power states, over every mix of supplies, with and without a reset line and a bus fault.

use crate::{
    panel::{
        power::{Fault, Supply as Named},
        wire::{Framing, Link},
    },
    support::{
        board::{bus_of, Board, Rail},
        chips::Pair,
        image::Image,
        rig::Rig,
    },
};
use emulator::{
    Chip, Delivery, Supplies,
    Supply::{self, *},
};
use fastrand::Rng;

const SUPPLIES: [Supply; 3] = [Vdd, Vcc, Vbat];
const DEAD: usize = usize::MAX;

#[derive(Clone, Copy, Debug)]
struct Mix {
    chip: Chip,
    /// For each of [`SUPPLIES`].
    rails: [Rail; 3],
    reset_wired: bool,
    /// How many transfers fail when the panel goes down.
    failures: usize,
}

impl Mix {
    fn rail(self, supply: Supply) -> Rail {
        self.rails[supply as usize]
    }

    fn supplies(self) -> Supplies {
        match self.rails.map(|rail| rail != Rail::Absent) {
            [false, true, false] => Supplies::Lone(Vcc),
            [false, false, true] => Supplies::Lone(Vbat),
            [vdd, vcc, vbat] => Supplies::Switched { vdd, vcc, vbat },
        }
    }

    fn logic(self) -> Supply {
        match self.supplies() {
            Supplies::Lone(supply) => supply,
            _ => Vdd,
        }
    }

    /// Whether a supply is on while the panel is down, and the other users are there.
    fn stays_on(self, supply: Supply) -> bool {
        let is_fed = |supply| self.rail(supply).has_other_user();
        self.rail(supply) == Rail::Absent
            || is_fed(supply)
            || supply == Vdd && (is_fed(Vcc) || is_fed(Vbat))
    }

    fn rig(self) -> Rig {
        let (specimen, link) = (
            Pair::of(self.chip).common(),
            Link::spi(Framing::DcLine, 4096, 4000),
        );
        let board = emulator::Board {
            supplies: self.supplies(),
            reset_wired: self.reset_wired,
            pwm_wired: self.chip == Chip::Ssd1307,
            seed: self
                .rails
                .iter()
                .fold(0, |seed, rail| 5 * seed + *rail as u64),
            bus: bus_of(&link),
        };
        let mut left_on = SUPPLIES.to_vec();
        left_on.retain(|supply| self.rail(*supply).starts_on());
        let emulator = emulator::Panel::with_supplies_on(&specimen.module, board, &left_on);
        Rig::on(
            Board::new(emulator, link).with_rails(self.rails),
            specimen.config,
        )
    }

    #[track_caller]
    fn assert_down(self, rig: &mut Rig) {
        rig.assert_no_violation();
        assert!(!rig.emulator().display_on() && !rig.emulator().pwm_on());
        for supply in SUPPLIES
            .into_iter()
            .filter(|supply| self.rail(*supply) != Rail::Absent)
        {
            assert_eq!(
                rig.emulator().supply_on(supply),
                self.stays_on(supply),
                "{supply:?}"
            );
        }
        assert_eq!(rig.board().parked, !self.stays_on(self.logic()));
    }

    fn set_other_users(self, rig: &mut Rig, on: bool) {
        let mut order = SUPPLIES.to_vec();
        order.retain(|supply| self.rail(*supply) == Rail::Shared);
        if !on {
            order.reverse();
        }
        for supply in order {
            rig.board().set_other_user(supply, on);
            rig.board().now_ns += 500_000_000;
        }
    }

    fn live_a_life(self) {
        let mut rig = self.rig();
        let image = Image::noise(rig.config.glass.size, &mut Rng::with_seed(0));
        let light = |rig: &mut Rig| {
            rig.present(&image);
            rig.assert_shows(&image);
        };
        rig.panel.power().take_over(false, |_| ()).unwrap();
        self.assert_down(&mut rig);

        // The other users leave while the panel is lit, and come back while it is down.
        light(&mut rig);
        self.set_other_users(&mut rig, false);
        rig.assert_shows(&image);
        rig.panel.power().down().unwrap();
        self.set_other_users(&mut rig, true);
        rig.board().parked = !self.stays_on(self.logic());
        self.assert_down(&mut rig);

        light(&mut rig);
        fail(&mut rig, self.failures);
        assert_eq!(rig.panel.power().down().is_err(), self.failures >= 3);
        assert!(!rig.emulator().pwm_on());
        let is_stranded = self.failures >= 3 && !self.reset_wired && self.stays_on(self.logic());
        assert_eq!(
            (rig.panel.power().is_up(), rig.emulator().display_on()),
            (is_stranded, is_stranded)
        );
        fail(&mut rig, 0);
        rig.panel.power().down().unwrap();
        self.assert_down(&mut rig);

        light(&mut rig);
        fail(&mut rig, self.failures);
        let _ = rig.panel.power().halt();
        if self.failures == DEAD && is_stranded {
            assert!(rig.panel.power().is_up() && !rig.emulator().pwm_on());
            rig.assert_no_violation();
        } else {
            self.assert_down(&mut rig);
        }
        assert!(rig.board().shortest_rest_ns[self.logic() as usize] >= 100_000_000);
    }
}

fn fail(rig: &mut Rig, transfers: usize) {
    let first = rig.board().transfers;
    rig.board().saboteur = Box::new(move |number, _| match number - first < transfers {
        true => Delivery::Refused,
        false => Delivery::Whole,
    });
}

fn try_every_mix(chip: Chip, vbats: &[Rail]) {
    let mut failed = Vec::new();
    for (vdd, vcc) in Rail::ALL
        .into_iter()
        .flat_map(|vdd| Rail::ALL.map(|vcc| (vdd, vcc)))
    {
        for (&vbat, reset_wired) in vbats.iter().flat_map(|vbat| [(vbat, false), (vbat, true)]) {
            for failures in [0, 3, DEAD] {
                let mix = Mix {
                    chip,
                    rails: [vdd, vcc, vbat],
                    reset_wired,
                    failures,
                };
                if failed.len() < 3 && std::panic::catch_unwind(|| mix.live_a_life()).is_err() {
                    failed.push(mix);
                }
            }
        }
    }
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn every_mix_of_three_supplies_on_a_chip_with_a_pump() {
    try_every_mix(Chip::Ssd1306, &Rail::ALL);
}

#[test]
fn every_mix_of_three_supplies_beside_a_pwm() {
    try_every_mix(Chip::Ssd1307, &Rail::ALL);
}

#[test]
fn every_mix_of_two_supplies_on_the_chips_with_rules_of_their_own() {
    for chip in [Chip::Sh1106, Chip::Ssd1316, Chip::Ssd1327, Chip::Ch1120] {
        try_every_mix(chip, &[Rail::Absent]);
    }
}

fn lit_ssd1309(vcc: Rail) -> (Mix, Rig) {
    let mix = Mix {
        chip: Chip::Ssd1309,
        rails: [Rail::Switched, vcc, Rail::Absent],
        reset_wired: true,
        failures: 0,
    };
    let mut rig = mix.rig();
    rig.show();
    (mix, rig)
}

#[test]
fn a_supply_that_will_not_go_off_is_tried_again_and_the_logic_waits_for_it() {
    for stuck in [Named::Vcc, Named::Vdd] {
        let (mix, mut rig) = lit_ssd1309(Rail::Switched);
        rig.board().broken_supply = Some((stuck, false));
        for _ in 0..2 {
            assert_eq!(rig.panel.power().down(), Err(Fault::Supply(stuck, ())));
            assert!(rig.emulator().supply_on(Vdd) && !rig.emulator().display_on());
        }
        rig.board().broken_supply = None;
        rig.panel.power().down().unwrap();
        mix.assert_down(&mut rig);
    }
}

#[test]
fn letting_go_names_the_supply_that_the_logic_went_off_under() {
    for (vcc, named) in [(Rail::Switched, None), (Rail::AlwaysOn, Some(Named::Vcc))] {
        let (_, mut rig) = lit_ssd1309(vcc);
        rig.panel.power().halt().unwrap();
        assert_eq!(rig.panel.power().release(), named);
        assert!(!rig.emulator().supply_on(Vdd));
    }
}
