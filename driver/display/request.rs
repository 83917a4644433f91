// SPDX-License-Identifier: GPL-2.0-only

//! What clients and users ask of a panel.

use super::grace::Grace;
use crate::{
    abstractions::kms::{Flip, Rect},
    driver::{description::Description, heap::KernelHeap},
    panel::{
        care::Care,
        device::Look,
        geometry::{Orientation, Span},
        picture::{
            frame::Frame,
            pack::{Packer, Shading},
            view::View,
        },
        wire::scroll::{Scroll, Step},
    },
};
use kernel::prelude::*;

/// What users set through the backlight and sysfs. It outlasts blanking and suspend.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) brightness: u8,
    /// The panel stays off, whatever clients do.
    pub(crate) switched_off: bool,
    pub(crate) inverted: bool,
    pub(crate) all_on: bool,
    pub(crate) double_buffer: bool,
    pub(crate) scroll_step: Option<Step>,
    pub(crate) scroll_rows: Span,
    pub(crate) scroll_interval: usize,
    pub(crate) shading: Shading,
    pub(crate) care: Care,
}

impl Settings {
    pub(super) fn look(&self) -> Look {
        Look {
            inverted: self.inverted,
            all_on: self.all_on,
            double_buffer: self.double_buffer,
            scroll: self.scroll_step.map(|step| Scroll {
                step,
                rows: self.scroll_rows,
                interval: self.scroll_interval,
            }),
            ..Look::plain(self.brightness)
        }
    }
}

pub(super) struct Request {
    pub(super) active: bool,
    pub(super) settings: Settings,
    pub(super) wants_reset: bool,

    pub(super) wanted: Frame<KernelHeap>,
    pub(super) packer: Packer<KernelHeap>,
    /// How `wanted` was packed.
    pub(super) view: View,
    /// What else went into it, or `None` if it is black for want of a plane.
    pub(super) packed_with: Option<(Orientation, Shading, Rect)>,
    /// `wanted` was drawn into since the hardware last took it.
    pub(super) has_new_frame: bool,
    /// How long that frame is left alone, if it was /dev/fbN or the console that drew.
    pub(super) grace: Option<Grace>,
    /// How many frames the hardware has taken, and how many of those it is done with.
    pub(super) frames_taken: u64,
    pub(super) frames_done: u64,

    /// The flip that the worker has yet to take up.
    pub(super) flip: Option<Flip>,
    /// When the worker has a chore or a retry to do, on the display's clock.
    pub(super) wake_at: Option<u64>,
    pub(super) worker_must_stop: bool,
}

impl Request {
    #[inline(never)]
    pub(super) fn new(description: &Description) -> Result<Self> {
        let config = &description.config;
        let plain = Shading::plain(config.chip.ram.depth);
        let threshold = description
            .replaces
            .and_then(|older| older.threshold(config.chip));
        Ok(Self {
            active: false,
            settings: Settings {
                brightness: config.drive.contrast,
                switched_off: false,
                inverted: false,
                all_on: false,
                double_buffer: description.double_buffer,
                scroll_step: None,
                scroll_rows: Span::new(0, config.glass.size.height),
                scroll_interval: 0,
                shading: Shading {
                    threshold: threshold.unwrap_or(plain.threshold),
                    ..plain
                },
                care: description.care,
            },
            wants_reset: false,
            wanted: Frame::new(&config.chip.ram, config.glass.size.height)?,
            packer: Packer::new()?,
            view: View::new(config.chip, config.glass, description.mount),
            packed_with: None,
            has_new_frame: false,
            grace: None,
            frames_taken: 0,
            frames_done: 0,
            flip: None,
            wake_at: None,
            worker_must_stop: false,
        })
    }
}
