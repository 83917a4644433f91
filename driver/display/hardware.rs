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
        power::Fault,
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
    look: Look,
    care: Care,
}

pub(super) struct Hardware {
    device: ARef<Device>,
    panel: KBox<KernelPanel>,
    statistics: Arc<Statistics>,
    clock: Clock,
    schedule: Schedule,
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
        panel: KBox<KernelPanel>,
        statistics: Arc<Statistics>,
        clock: Clock,
    ) -> Self {
        Self {
            device: device.into(),
            panel,
            statistics,
            clock,
            schedule: Schedule::default(),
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
            true => self.show(&order, &chores),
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
        self.outage.retry_at().or(next_chore)
    }

    pub(super) fn report_checksum(&self) {
        if let Some(checksums) = &self.checksums {
            checksums.set(self.panel.checksum());
        }
    }

    fn take_order(&mut self, request: &Mutex<Request>, now: u64) -> Order {
        let mut request = request.lock();
        if take(&mut request.has_new_frame) {
            self.statistics.frames.add(1);
            request.frames_taken += 1;
            if self.panel.load(&request.wanted, request.view) {
                self.schedule.picture_changed(now);
            }
        }
        let active = request.active && !request.settings.switched_off;
        let scheduled = (active, request.settings.care);
        if replace(&mut self.scheduled, scheduled) != scheduled {
            self.schedule.restart(now);
        }
        Order {
            active,
            reset: take(&mut request.wants_reset),
            look: request.settings.look(),
            care: request.settings.care,
        }
    }

    fn show(&mut self, order: &Order, chores: &Chores) -> Result<(), Fault<Error>> {
        if order.reset || self.outage.calls_for_power_cycle() {
            // A chip that does not answer may be hung, and is reset all the same.
            let _ = self.panel.power().down();
        } else if self.outage.retry_at().is_some() {
            // The panel may have been unplugged, so it starts from the beginning.
            self.panel.power().down_if_heard()?;
        } else if chores.refresh {
            self.panel.forget();
        }
        self.panel.show(Look {
            contrast: order.look.contrast / if chores.dim { DIM_DIVISOR } else { 1 },
            nudge: chores.nudge,
            ..order.look
        })
    }

    fn report(&mut self, result: Result<(), Fault<Error>>) {
        let bus_error = self.panel.board().take_error();
        self.outage
            .record(&self.device, self.clock.millis(), result.err(), bus_error);
    }
}
