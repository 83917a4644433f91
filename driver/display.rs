// SPDX-License-Identifier: GPL-2.0-only

//! What is asked of a panel, and the hardware that is brought into line with it.
//!
//! Clients change the [`Request`] under its own lock, which is never held across a transfer.
//! [`Display::synchronise`] holds the hardware's lock and takes the newest request, so nothing
//! queues up and nothing interleaves on the bus. The hardware's lock is always taken first.

mod clock;
pub(crate) mod grace;
mod hardware;
pub(crate) mod outage;
mod pipe;
mod program;
pub(super) mod request;
mod worker;

pub(super) use hardware::{Halt, KernelPanel};
pub(super) use outage::FaultText;

use super::{description::Description, statistics::Statistics};
use crate::{
    abstractions::backlight::Dimmable,
    panel::{config::Config, geometry::Orientation},
};
use clock::Clock;
use core::mem::{replace, take};
use hardware::Hardware;
use kernel::{
    device::Device,
    new_condvar, new_mutex,
    prelude::*,
    sync::{aref::ARef, Arc, CondVar, Mutex},
};
use request::{Request, Settings};

#[pin_data]
pub(super) struct Display {
    pub(super) device: ARef<Device>,
    pub(super) config: Config,
    /// Turns a client's picture upright on the glass as it is mounted.
    pub(super) mount: Orientation,
    statistics: Arc<Statistics>,
    clock: Clock,
    /// `None` once the device is unbound.
    #[pin]
    hardware: Mutex<Option<Hardware>>,
    #[pin]
    request: Mutex<Request>,
    /// Announces work for the worker.
    #[pin]
    request_changed: CondVar,
    #[pin]
    frame_done: CondVar,
}

impl Display {
    #[inline(never)]
    pub(super) fn new(
        device: &Device,
        description: &Description,
        panel: KBox<KernelPanel>,
        statistics: Arc<Statistics>,
    ) -> Result<Arc<Self>> {
        let (request, clock) = (Request::new(description)?, Clock::start());
        let hardware = Hardware::new(
            device,
            (panel, description.config.glass.size),
            statistics.clone(),
            clock,
        );
        let display = pin_init!(Self {
            device: device.into(),
            config: description.config,
            mount: description.mount,
            statistics,
            clock,
            hardware <- new_mutex!(Some(hardware)),
            request <- new_mutex!(request),
            request_changed <- new_condvar!(),
            frame_done <- new_condvar!(),
        });
        Arc::pin_init(display, GFP_KERNEL)
    }

    pub(super) fn settings(&self) -> Settings {
        self.request.lock().settings
    }

    /// Changes the settings, and returns when the panel has them or has failed to take them.
    pub(super) fn adjust(&self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.request.lock().settings);
        self.synchronise();
    }

    /// Takes a lit panel through a whole power cycle.
    pub(super) fn reset(&self) {
        self.request.lock().wants_reset = true;
        self.synchronise();
    }

    /// Powers down and keeps off the bus, or with `None` ends that.
    pub(super) fn halt(&self, halt: Option<Halt>) {
        if let Some(hardware) = &mut *self.hardware.lock() {
            hardware.halt(halt);
        }
        // A power-down that had failed before is due again.
        self.synchronise();
    }

    /// Powers down, and gives up the bus, lines and supplies. Open files may keep the rest alive.
    pub(super) fn release_hardware(&self) {
        let mut hardware = self.hardware.lock();
        if let Some(hardware) = hardware.take() {
            hardware.release();
        }
    }

    /// Brings the hardware into line with the request.
    fn synchronise(&self) {
        let mut hardware = self.hardware.lock();
        let wake_at = (*hardware).as_mut().and_then(|hardware| {
            let wake_at = hardware.synchronise(&self.request);
            hardware.report_checksum();
            wake_at
        });
        let mut request = self.request.lock();
        if hardware.is_none() {
            request.frames_taken += u64::from(take(&mut request.has_new_frame));
        }
        request.frames_done = request.frames_taken;
        self.frame_done.notify_all();
        if replace(&mut request.wake_at, wake_at) != wake_at {
            self.request_changed.notify_all();
        }
    }
}

impl Dimmable for Display {
    fn set_brightness(&self, brightness: Option<u8>) {
        self.adjust(|settings| {
            if let Some(new) = brightness.filter(|new| *new != settings.brightness) {
                (settings.brightness, settings.programs_contrast) = (new, None);
            }
            settings.switched_off = brightness.is_none();
        });
    }
}
