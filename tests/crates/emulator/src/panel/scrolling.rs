// SPDX-License-Identifier: GPL-2.0-only

//! The rules of scrolling, and its progress in time.

use super::Panel;
use crate::chip::Role;
use crate::{Depth, Kind};

/// For chips whose data sheet gives no clock figures.
const ASSUMED_FRAME_RATE: f64 = 100.;

#[derive(Clone, Default)]
pub(super) struct Clock {
    switched_at: Option<u64>,
    step_ns: u64,
    shifted_at: Option<u64>,
}

impl Panel {
    pub(super) fn frames_ns(&self, frames: u32) -> u64 {
        (1e9 * f64::from(frames) / self.frame_rate().unwrap_or(ASSUMED_FRAME_RATE)) as u64
    }

    /// The steps that the running scroll has made by the time of the last event.
    pub fn scroll_steps(&self) -> u64 {
        let started = self
            .scroll_clock
            .switched_at
            .filter(|_| self.registers.scrolling);
        started
            .and_then(|started| (self.now - started).checked_div(self.scroll_clock.step_ns))
            .unwrap_or(0)
    }

    pub(super) fn scroll_switched(&mut self) {
        // A scroll that the host did not start puts it under no rule of timing.
        let by_host = !self.faults.inherited && !self.faults.upset(Role::ScrollSwitch);
        self.scroll_clock.switched_at = (self.registers.scrolling || by_host).then_some(self.now);
        self.scroll_clock.step_ns = self.frames_ns(
            self.scroll_setup()
                .map_or(0, |scroll| scroll.frames_per_step),
        );
        if !self.registers.scrolling {
            self.ram.spoil_by_scrolling();
        }
    }

    pub(super) fn require_no_scroll(&mut self, kind: Kind, what: &str) {
        if self.registers.scrolling && !self.faults.upset(Role::ScrollSwitch) {
            self.report(kind, format_args!("{what} while a scroll runs"));
        }
    }

    pub(super) fn check_scroll_setup(&mut self, arguments: &[u8]) {
        self.require_no_scroll(Kind::ScrollSetupWhileScrolling, "a scroll set-up");
        // The colour chips take a first row and a count, where the others take a last row.
        if let (Depth::Colour, &[_, first, count, ..]) = (self.module.chip.depth(), arguments) {
            if usize::from(first) + usize::from(count) > self.spec.coms {
                self.report(
                    Kind::BadScrollSetup,
                    format_args!("{count} rows from row {first} do not fit the RAM"),
                );
            }
        }
    }

    pub(super) fn check_shift(&mut self, arguments: &[u8]) {
        if matches!(arguments, [.., first, last] if first == last) {
            self.report(
                Kind::ArgumentOutOfRange,
                "a content shift needs two columns or more",
            );
        }
        self.require_no_scroll(Kind::RamAccessWhileScrolling, "a content shift");
        let last = self.scroll_clock.shifted_at.replace(self.now);
        self.require_wait(
            last,
            self.frames_ns(2),
            Kind::ScrollTooSoon,
            "one content shift to the next",
        );
    }

    pub(super) fn check_scroll_switch(&mut self, opcode: u8) {
        let start = opcode & 1 != 0;
        if start == self.registers.scrolling || self.faults.disturbed {
            return;
        }
        if self.scroll_clock.switched_at != Some(0) {
            let least = self.frames_ns(self.spec.timing.frames_between_scroll_switches);
            self.require_wait(
                self.scroll_clock.switched_at,
                least,
                Kind::ScrollTooSoon,
                "one scroll start or stop to the next",
            );
        }
        if !start {
            return;
        }
        if self.registers.scroll_is_finite {
            self.report_not_modelled(opcode);
        }
        let scan = self.registers.scan;
        match self.scroll_setup().map(|scroll| scroll.rows_per_step) {
            None => self.report(Kind::BadScrollSetup, "a scroll started with no set-up"),
            Some(0) => {}
            Some(step) => {
                let (fixed, rows, start_line, multiplex) = (
                    scan.fixed_rows,
                    scan.scrolling_rows,
                    scan.start_line,
                    scan.multiplex,
                );
                if fixed + rows > multiplex || step.max(start_line) >= rows {
                    self.report(
                        Kind::BadScrollSetup,
                        format_args!(
                            "{fixed} fixed and {rows} scrolling rows do not suit multiplex ratio \
                             {multiplex}, start line {start_line} and {step} rows a step"
                        ),
                    );
                }
            }
        }
    }
}
