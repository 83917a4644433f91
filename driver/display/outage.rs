// SPDX-License-Identifier: GPL-2.0-only

//! Backing off from a panel that fails, and saying so without flooding the log.

use crate::panel::power::{Fault, OWN_RESET_LIMIT_MS};
use kernel::{device::Device, fmt, prelude::*};

/// The wait after each failure; the last goes on repeating. It lets the slowest panel be right
/// within two seconds of its return, while the SPI core logs three lines for each try.
const DELAYS_MS: [u64; 3] = [30, 120, 500];
/// A chip that stays silent gets a power cycle this often, about every five seconds.
const FAILURES_PER_POWER_CYCLE: u32 = 10;

const LOG_BURST: u32 = 5;
const LOG_WINDOW_MS: u64 = 30_000;

pub(crate) struct FaultText(pub(crate) Fault<Error>);

impl fmt::Display for FaultText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Fault::Bus(error) => write!(f, "a bus transfer failed ({error:?})"),
            Fault::ResetLine(error) => write!(f, "setting reset-gpios failed ({error:?})"),
            Fault::Supply(supply, error) => {
                write!(f, "switching {} failed ({error:?})", supply.property())
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Current {
    since: u64,
    failures: u32,
    retry_at: u64,
    /// Its start was logged, so its end must be too.
    is_logged: bool,
}

impl Current {
    fn after(earlier: Option<Self>, now: u64, is_logged: bool) -> Self {
        let failures = earlier.map_or(1, |earlier| earlier.failures.saturating_add(1));
        Self {
            since: earlier.map_or(now, |earlier| earlier.since),
            failures,
            retry_at: now + DELAYS_MS[DELAYS_MS.len().min(failures as usize) - 1],
            is_logged,
        }
    }
}

#[derive(Default)]
pub(crate) struct Outage {
    current: Option<Current>,
    log_window_ends: u64,
    logged_in_window: u32,
}

impl Outage {
    pub(crate) fn retry_at(&self) -> Option<u64> {
        self.current.map(|current| current.retry_at)
    }

    pub(crate) fn calls_for_power_cycle(&self) -> bool {
        self.current
            .is_some_and(|current| current.failures % FAILURES_PER_POWER_CYCLE == 0)
    }

    /// Notes a failure in silence, if a module's own reset can still explain it. Tells if it has.
    pub(crate) fn excuse(&mut self, now: u64) -> bool {
        let is_young = |it: Current| !it.is_logged && now - it.since < OWN_RESET_LIMIT_MS.into();
        let is_excused = self.current.is_none_or(is_young);
        if is_excused {
            self.current = Some(Current::after(self.current, now, false));
        }
        is_excused
    }

    /// Notes how a step ended. `bus_error` may be one that an immediate retry has mended.
    pub(crate) fn record(
        &mut self,
        device: &Device,
        now: u64,
        fault: Option<Fault<Error>>,
        bus_error: Option<Error>,
    ) {
        match (fault, self.current.take(), bus_error) {
            (Some(fault), earlier, _) => {
                let was_logged = earlier.is_some_and(|earlier| earlier.is_logged);
                let logs_now = !was_logged && self.may_log(now);
                if logs_now {
                    dev_err!(device, "{}; retrying\n", FaultText(fault));
                }
                self.current = Some(Current::after(earlier, now, was_logged || logs_now));
            }
            (None, Some(ended), _) if ended.is_logged => {
                // Printing a `u64` divides it, which panics on 32-bit ARM.
                let millis = u32::try_from(now - ended.since).unwrap_or(u32::MAX);
                dev_info!(device, "recovered after {millis} ms\n");
            }
            (None, None, Some(error)) if self.may_log(now) => {
                dev_warn!(
                    device,
                    "{}; recovered at once\n",
                    FaultText(Fault::Bus(error))
                );
            }
            _ => {}
        }
    }

    fn may_log(&mut self, now: u64) -> bool {
        if now >= self.log_window_ends {
            (self.log_window_ends, self.logged_in_window) = (now + LOG_WINDOW_MS, 0);
        }
        self.logged_in_window = self.logged_in_window.saturating_add(1);
        self.logged_in_window <= LOG_BURST
    }
}
