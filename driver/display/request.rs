// SPDX-License-Identifier: GPL-2.0-only

//! What clients and users ask of a panel.

use super::grace::Grace;
use crate::{
    abstractions::kms::{Flip, Rect},
    driver::{description::Description, heap::KernelHeap},
    panel::{
        care::Care,
        config::Config,
        device::Look,
        geometry::{Orientation, Span},
        picture::{
            frame::Frame,
            pack::{Packer, Shading},
            view::View,
        },
        proxy::Interpreter,
        wire::scroll::{Scroll, Step},
    },
};
use kernel::prelude::*;

/// What users set through the backlight and sysfs. It outlasts blanking and suspend.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) brightness: u8,
    /// What a program has set through the proxy since then. It holds for that one's pictures.
    pub(crate) programs_contrast: Option<u8>,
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
    pub(crate) heals: bool,
}

impl Settings {
    fn look(&self) -> Look {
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

/// What goes with a picture that came through the proxy.
#[derive(Clone, Copy)]
pub(super) struct ProgramsLook {
    pub(super) is_on: bool,
    pub(super) scroll: Option<Scroll>,
}

pub(super) struct Request {
    /// DRM has the panel switched on.
    pub(super) active: bool,
    /// The chip that the proxy plays.
    pub(super) interpreter: Option<KBox<Interpreter<KernelHeap>>>,
    /// Its picture is the one in `wanted`, as it drew last.
    pub(super) program: Option<ProgramsLook>,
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
            interpreter: None,
            program: None,
            settings: Settings {
                brightness: config.drive.contrast,
                programs_contrast: None,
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
                heals: description.heals,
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

    /// Clears `wanted` for a picture that may lie in other RAM columns, or leave some black.
    pub(super) fn start_picture(&mut self, config: &Config, orientation: Orientation) {
        self.wanted.clear();
        self.view = match self.settings.double_buffer {
            // A new remap in the chip would also turn the frame that is on the glass.
            true => self.view.repacked(orientation),
            false => View::new(config.chip, config.glass, orientation),
        };
    }

    pub(super) fn wants_light(&self) -> bool {
        self.program.map_or(self.active, |program| program.is_on) && !self.settings.switched_off
    }

    pub(super) fn look(&self) -> Look {
        let mut look = self.settings.look();
        if let Some(program) = self.program {
            look.contrast = self.settings.programs_contrast.unwrap_or(look.contrast);
            look.scroll = program.scroll.or(look.scroll);
        }
        look
    }

    /// When the proxy will have a picture, on the display's clock.
    pub(super) fn program_due_at(&self) -> Option<u64> {
        self.interpreter.as_ref()?.frame_due_at()
    }
}
