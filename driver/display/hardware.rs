// SPDX-License-Identifier: GPL-2.0-only

//! Carries out a request on the panel.

use super::{
    clock::Clock,
    outage::{FaultText, Outage},
    request::Request,
};
use crate::{
    abstractions::kms::Checksums,
    driver::{board::Board, heap::KernelHeap, statistics::Statistics},
    panel::{
        care::{Care, Chores, Schedule},
        device::{Look, Panel},
        geometry::Size,
        healing::Healing,
        power::{Fault, OWN_RESET_LIMIT_MS},
    },
};
use core::mem::{replace, take};
use kernel::{
    device::Device,
    prelude::*,
    sync::{aref::ARef, Arc, Mutex},
};

pub(crate) type KernelPanel = Panel<Board, KernelHeap>;

/// Dimming leaves this fraction of the brightness.
const DIM_DIVISOR: u8 = 4;

/// Why the panel must be off and the bus left alone.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Halt {
    Suspend,
    /// This one is final.
    Shutdown,
}

/// A request, less its picture.
struct Order {
    active: bool,
    reset: bool,
    heals: bool,
    /// The picture has changed, and brings the cure for silent damage with it.
    cure: bool,
    look: Look,
    care: Care,
}

pub(super) struct Hardware {
    device: ARef<Device>,
    panel: KBox<KernelPanel>,
    statistics: Arc<Statistics>,
    clock: Clock,
    schedule: Schedule,
    healing: Healing,
    /// When to start a chip once more that may not have heard its start-up, and cannot say so.
    second_start_at: Option<u64>,
    outage: Outage,
    halt: Option<Halt>,
    /// Whether light was asked for last time.
    wanted_light: bool,
    /// What the schedule was last started for.
    scheduled: (bool, Care),
    pub(super) checksums: Option<Checksums>,
}

impl Hardware {
    pub(super) fn new(
        device: &Device,
        (panel, size): (KBox<KernelPanel>, Size),
        statistics: Arc<Statistics>,
        clock: Clock,
    ) -> Self {
        Self {
            device: device.into(),
            panel,
            statistics,
            clock,
            schedule: Schedule::default(),
            healing: Healing::new(size),
            second_start_at: None,
            outage: Outage::default(),
            halt: None,
            wanted_light: false,
            scheduled: Default::default(),
            checksums: None,
        }
    }

    pub(super) fn halt(&mut self, halt: Option<Halt>) {
        if self.halt == Some(Halt::Shutdown) {
            return;
        }
        self.halt = halt;
        if halt.is_none() {
            return;
        }
        match self.panel.power().halt() {
            Err(fault) if self.panel.power().is_up() => {
                dev_err!(
                    self.device,
                    "{}; the panel may stay lit\n",
                    FaultText(fault)
                );
            }
            result => self.report(result),
        }
    }

    /// Powers down for good, and gives up the bus, lines and supplies.
    pub(super) fn release(mut self) {
        self.halt(Some(Halt::Shutdown));
        if let Some(supply) = self.panel.power().release() {
            dev_warn!(
                self.device,
                "vdd-supply went off under a live {}; make it regulator-always-on\n",
                supply.property()
            );
        }
    }

    /// Returns when it next needs to be called, if nothing changes before.
    pub(super) fn synchronise(&mut self, request: &Mutex<Request>) -> Option<u64> {
        let now = self.clock.millis();
        let order = self.take_order(request, now);
        if self.halt.is_some() {
            return None;
        }

        let chores = self.schedule.due(&order.care, now);
        let lit = order.active && !chores.off;
        // A new frame is no reason to try a dead bus early.
        let is_urgent = (replace(&mut self.wanted_light, lit) != lit) || order.reset;
        if !is_urgent && self.outage.retry_at().is_some_and(|at| now < at) {
            return self.outage.retry_at();
        }

        let result = match lit {
            true => self.show(&order, &chores, now),
            false => self.panel.power().down(),
        };
        self.report(result);
        if chores.refresh {
            self.schedule.refreshed(self.clock.millis());
        }
        let next_chore = self
            .schedule
            .next(&order.care, &chores)
            .filter(|_| order.active);
        let second_start = self.second_start_at.filter(|_| lit && order.heals);
        let soonest = [next_chore, second_start].into_iter().flatten().min();
        self.outage.retry_at().or(soonest)
    }

    pub(super) fn report_checksum(&self) {
        if let Some(checksums) = &self.checksums {
            checksums.set(self.panel.checksum());
        }
    }

    fn take_order(&mut self, request: &Mutex<Request>, now: u64) -> Order {
        let (mut request, mut cure) = (request.lock(), false);
        if take(&mut request.has_new_frame) {
            self.statistics.frames.add(1);
            request.frames_taken += 1;
            if self.panel.load(&request.wanted, request.view) {
                self.schedule.picture_changed(now);
                cure = self.healing.picture_changed(now);
            }
        }
        let active = request.wants_light();
        let scheduled = (active, request.settings.care);
        if replace(&mut self.scheduled, scheduled) != scheduled {
            self.schedule.restart(now);
        }
        Order {
            active,
            reset: take(&mut request.wants_reset),
            heals: request.settings.heals,
            cure,
            look: request.look(),
            care: request.settings.care,
        }
    }

    fn show(&mut self, order: &Order, chores: &Chores, now: u64) -> Result<(), Fault<Error>> {
        if order.reset || self.outage.calls_for_power_cycle() {
            // A chip that does not answer may be hung, and is reset all the same.
            let _ = self.panel.power().down();
        } else if self.outage.retry_at().is_some() {
            // The panel may have been unplugged, so it starts from the beginning.
            self.panel.power().down_if_heard()?;
        }
        let was_lit = self.panel.power().is_lit();
        let second_start = self.second_start_at.take_if(|at| *at <= now).is_some();
        let cures = was_lit && (chores.refresh || (order.heals && (order.cure || second_start)));
        if cures {
            self.panel.forget();
        }
        self.panel.show(Look {
            contrast: order.look.contrast / if chores.dim { DIM_DIVISOR } else { 1 },
            nudge: chores.nudge,
            ..order.look
        })?;
        if cures {
            self.healing.cured(now, self.clock.millis());
        } else if !was_lit {
            let ended = self.clock.millis();
            self.healing.restart(ended);
            let is_unsure = self.panel.power().may_miss_its_start();
            self.second_start_at = is_unsure.then_some(ended + u64::from(OWN_RESET_LIMIT_MS));
        }
        Ok(())
    }

    fn report(&mut self, result: Result<(), Fault<Error>>) {
        let (now, bus_error) = (self.clock.millis(), self.panel.board().take_error());
        match result {
            Err(Fault::Bus(_))
                if self.panel.power().may_be_starting() && self.outage.excuse(now) => {}
            _ => self
                .outage
                .record(&self.device, now, result.err(), bus_error),
        }
    }
}
