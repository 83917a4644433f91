// SPDX-License-Identifier: GPL-2.0-only

//! The thread that sends frames, completes flips and does the timed chores.

use super::Display;
use crate::abstractions::{delay::sleep_micros, kms::Flip, kthread::Task};
use kernel::time::msecs_to_jiffies;

impl Display {
    /// Sleeps until there is work, and returns it with any flip that waits for it.
    fn next_job(&self) -> Option<Option<Flip>> {
        let mut request = self.request.lock();
        while !request.worker_must_stop {
            let now = self.clock.millis();
            if request.program_due_at().is_some_and(|at| at <= now) {
                self.pack_program(&mut request);
            }
            let times = [request.wake_at, request.program_due_at()];
            let soonest = times.into_iter().flatten().min();
            let remaining = soonest.map(|at| at.saturating_sub(now));
            if request.has_new_frame || request.flip.is_some() || remaining == Some(0) {
                return Some(request.flip.take());
            }
            // Nothing signals the thread; it is interruptible so as not to count as load or as hung.
            let _ = match remaining.map(|millis| millis.try_into().unwrap_or(u32::MAX)) {
                Some(millis) => {
                    let jiffies = msecs_to_jiffies(millis);
                    let _ = self
                        .request_changed
                        .wait_interruptible_timeout(&mut request, jiffies);
                    false
                }
                None => self.request_changed.wait_interruptible(&mut request),
            };
        }
        None
    }

    fn let_fbdev_finish(&self) {
        let millis_left = || {
            let grace = self.request.lock().grace;
            grace.map_or(0, |grace| grace.millis_left(self.clock.millis()))
        };
        while let millis @ 1.. = millis_left() {
            sleep_micros(millis as u32 * 1000);
        }
    }
}

impl Task for Display {
    fn run(&self) {
        while let Some(flip) = self.next_job() {
            // A program that pans has finished its picture.
            if flip.is_none() {
                self.let_fbdev_finish();
            }
            self.synchronise();
            drop(flip);
        }
    }

    fn stop(&self) {
        let mut request = self.request.lock();
        request.worker_must_stop = true;
        request.flip = None;
        self.request_changed.notify_all();
        self.frame_done.notify_all();
    }
}
