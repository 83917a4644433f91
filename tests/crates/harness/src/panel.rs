// SPDX-License-Identifier: GPL-2.0-only

//! A panel of a booted board: its glass, and its device in the guest.

mod device;
pub mod proxy;
mod routines;

use crate::board::Site;
use crate::station::Station;
use crate::{luma, rgb565, Event, Image, Module, Rig, Timed};
use emulator::{Depth, Picture, Pixel, Traffic, Violation};
use std::cell::{Ref, RefMut};
use std::fmt;
use std::time::Duration;

/// Long enough for a worker that has something to send to have begun.
const QUIET_TIME: Duration = Duration::from_millis(50);

/// What glass of this depth must show for a picture.
pub fn reference_picture(image: &Image, depth: Depth) -> Picture {
    let (width, height) = image.size();
    Picture::from_fn(width, height, |x, y| {
        let xrgb = image.pixel(x, y);
        match depth {
            Depth::Mono => Pixel::Mono(luma(xrgb) >= 128),
            Depth::Grey => Pixel::Grey(luma(xrgb) >> 4),
            Depth::Colour => Pixel::Rgb565(rgb565(xrgb)),
        }
    })
}

/// A panel of a booted board.
pub struct Panel<'rig> {
    rig: &'rig Rig,
    site: Site,
}

impl<'rig> Panel<'rig> {
    pub(crate) fn new(rig: &'rig Rig, index: usize) -> Self {
        let site = rig.session.borrow().stations[index].site.clone();
        Self { rig, site }
    }

    pub fn module(&self) -> &Module {
        &self.site.wiring.module
    }

    /// The size of the glass.
    pub fn size(&self) -> (usize, usize) {
        (self.module().width, self.module().height)
    }

    /// The emulator as it stands. Drop the reference before using the rig again.
    pub fn chip(&self) -> Ref<'rig, emulator::Panel> {
        Ref::map(self.rig.session.borrow(), |session| {
            &session.stations[self.site.index].emulator
        })
    }

    /// Waits until the lit glass shows a picture, converted to the panel's depth.
    #[track_caller]
    pub fn expect_image(&self, image: &Image) {
        self.expect_picture(&reference_picture(image, self.module().chip.depth()));
    }

    /// Waits until the lit glass shows exactly these pixels.
    #[track_caller]
    pub fn expect_picture(&self, expected: &Picture) {
        let shown = || self.chip().lit() && self.chip().glass() == *expected;
        if !self.rig.eventually(shown) {
            let difference = self.chip().glass().difference(expected);
            let state = if self.chip().lit() { "lit" } else { "dark" };
            panic!("{self} is {state}; {}", difference.unwrap_or_default());
        }
    }

    /// Waits until the display is off, and so is every supply that the board switches.
    #[track_caller]
    pub fn expect_off(&self) {
        self.rig
            .wait_until(&format!("{self} to be off"), || self.is_off());
    }

    pub fn is_off(&self) -> bool {
        let chip = self.chip();
        let mut supplies = self.site.switched_supplies();
        !chip.display_on() && !chip.pwm_on() && !supplies.any(|supply| chip.supply_on(supply))
    }

    /// Waits until nothing has happened at the panel's pins for a while.
    #[track_caller]
    pub fn settle(&self) {
        self.rig.wait_until(&format!("{self} to be quiet"), || {
            let before = self.station().history.len();
            self.rig.sleep(QUIET_TIME);
            self.station().history.len() == before
        });
    }

    /// What crosses the bus because of an action, from rest to rest. The action should itself
    /// wait for its effect, as a busy machine can hold the driver up for any time. Healing, which
    /// would come in by chance, is switched off meanwhile.
    #[track_caller]
    pub fn traffic_of(&self, action: impl FnOnce()) -> Traffic {
        let heal = self.sysfs("heal");
        let was_healing = self.rig.try_read(&heal).is_ok_and(|value| value == b"1\n");
        // The action may take the device away.
        let set_healing = |value| was_healing.then(|| self.rig.try_write(&heal, value));
        set_healing("0");
        let traffic = self.traffic_with_healing_of(action);
        set_healing("1");
        traffic
    }

    #[track_caller]
    pub fn traffic_with_healing_of(&self, action: impl FnOnce()) -> Traffic {
        self.settle();
        let before = self.chip().traffic();
        action();
        self.settle();
        let after = self.chip().traffic();
        Traffic {
            messages: after.messages - before.messages,
            command_bytes: after.command_bytes - before.command_bytes,
            data_bytes: after.data_bytes - before.data_bytes,
            i2c_clocks: after.i2c_clocks - before.i2c_clocks,
            spi_clocks: after.spi_clocks - before.spi_clocks,
            dc_changes: after.dc_changes - before.dc_changes,
        }
    }

    /// What has happened at the panel's pins since the last call.
    pub fn take_history(&self) -> Vec<Timed> {
        std::mem::take(&mut self.station().history)
    }

    /// The violations since the last call, which then no longer fail the test.
    pub fn take_violations(&self) -> Vec<Violation> {
        self.station().take_violations()
    }

    /// Has something happen to the module itself, such as [`Event::Noise`] or [`Event::Unplug`].
    /// The guest's bus knows nothing of it: use [`Self::set_fault`] for that.
    pub fn inject(&self, event: Event) {
        let now = Duration::from_nanos(self.chip().time_ns());
        self.station().apply(now, event);
    }

    fn station(&self) -> RefMut<'rig, Station> {
        RefMut::map(self.rig.session.borrow_mut(), |session| {
            &mut session.stations[self.site.index]
        })
    }
}

impl fmt::Display for Panel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.site.fmt(f)
    }
}
