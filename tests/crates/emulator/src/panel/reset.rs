// SPDX-License-Identifier: GPL-2.0-only

//! The reset pin, and when the chip may be spoken to.

use super::Panel;
use crate::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Pulse {
    Awaited,
    /// Harmless if a proper pulse follows.
    BeforeVddSettled,
    Done,
}

#[derive(Clone)]
pub(super) struct Reset {
    pulse: Pulse,
    low_since: Option<u64>,
    released_at: Option<u64>,
    count: u64,
    /// When the module last got power, whoever gave it.
    powered_at: u64,
}

impl Reset {
    pub fn new(wired: bool) -> Self {
        let mut reset = Self {
            pulse: Pulse::Done,
            low_since: None,
            released_at: None,
            count: 0,
            powered_at: 0,
        };
        reset.require(wired);
        reset
    }

    pub fn require(&mut self, required: bool) {
        self.pulse = if required {
            Pulse::Awaited
        } else {
            Pulse::Done
        };
    }
}

impl Panel {
    /// The reset pulses that have ended while VDD was on.
    pub fn resets(&self) -> u64 {
        self.reset.count
    }

    pub fn in_reset(&self) -> bool {
        self.reset.low_since.is_some()
    }

    /// When the module's own reset circuit lets the chip go, after the last power-up.
    pub fn held_until_ns(&self) -> u64 {
        (self.reset.powered_at).saturating_add(self.module.flaws.reset_hold_ns)
    }

    pub(super) fn held_at(&self, time_ns: u64) -> bool {
        time_ns.max(self.now) < self.held_until_ns()
    }

    pub(super) fn awake_at(&self, time_ns: u64) -> bool {
        self.has_vdd() && !self.in_reset() && !self.faults.unplugged && !self.held_at(time_ns)
    }

    /// Whether the chip would acknowledge its I2C address then, if nothing happens until then.
    /// If not, a message is [refused](crate::Delivery::Refused), unless the host ignores that.
    pub fn acknowledges_at(&self, time_ns: u64) -> bool {
        self.awake_at(time_ns) && !self.module.flaws.never_acknowledges
    }

    pub(super) fn start_reset_circuit(&mut self) {
        self.reset.powered_at = self.now;
    }

    pub(super) fn drive_reset(&mut self, high: bool) {
        if !self.board.reset_wired || high != self.in_reset() {
            return;
        }
        let low_since = std::mem::replace(&mut self.reset.low_since, (!high).then_some(self.now));
        if !high {
            self.load_reset_values();
            self.start_afresh();
        } else if self.has_vdd() {
            let timing = &self.spec.timing;
            self.require_wait(
                low_since,
                timing.reset_pulse,
                Kind::ResetTooShort,
                "the reset pulse",
            );
            let earliest = self
                .power
                .vdd_on_at
                .map_or(0, |at| at + timing.vdd_to_reset + timing.reset_pulse);
            self.reset.pulse = if self.now < earliest {
                Pulse::BeforeVddSettled
            } else {
                Pulse::Done
            };
            self.reset.released_at = Some(self.now);
            self.reset.count += 1;
        }
    }

    /// After a reset or a power cut the host knows the chip's state, and earlier faults are void.
    pub(super) fn start_afresh(&mut self) {
        self.decoder.both_start_afresh();
        self.faults.forget();
        self.power.display_off_sent = false;
    }

    /// Judges the moment of a message, and tells whether the chip can take it.
    pub(super) fn admit_traffic(&mut self) -> bool {
        if !self.has_vdd() {
            self.report(Kind::TrafficWithoutVdd, "traffic while VDD is off");
            return false;
        }
        if self.in_reset() {
            self.report(Kind::TrafficInReset, "traffic while RES# is low");
            return false;
        }
        let timing = &self.spec.timing;
        match self.reset.pulse {
            Pulse::Awaited => {
                self.report(Kind::TrafficBeforeReset, "traffic before the reset pulse")
            }
            Pulse::BeforeVddSettled => {
                let least =
                    std::time::Duration::from_nanos(timing.vdd_to_reset + timing.reset_pulse);
                self.report(
                    Kind::ResetTooEarly,
                    format_args!("the reset pulse ended within {least:?} of VDD coming on"),
                );
            }
            Pulse::Done => {}
        }
        self.require_wait(
            self.reset.released_at,
            timing.reset_to_traffic,
            Kind::TrafficTooEarly,
            "reset to the first message",
        );
        self.require_wait(
            self.power.vdd_on_at,
            timing.vdd_to_traffic,
            Kind::TrafficTooEarly,
            "VDD on to the first message",
        );
        true
    }
}
