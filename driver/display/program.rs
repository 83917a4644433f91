// SPDX-License-Identifier: GPL-2.0-only

//! Takes into the request what a program draws through the I2C proxy.

use super::{
    request::{ProgramsLook, Request},
    Display,
};
use crate::{
    abstractions::i2c::adapter::Chip,
    panel::{
        geometry::Area,
        picture::pack::Shading,
        proxy::{model::Model, screen::Motion, Interpreter},
        wire::scroll::{Scroll, Step},
    },
};
use kernel::prelude::*;

impl Chip for Display {
    const ADDRESS: u16 = 0x3c;

    fn write(&self, message: &[u8]) {
        let request = &mut *self.request.lock();
        let Some(interpreter) = &mut request.interpreter else {
            return;
        };
        let was_idle = interpreter.frame_due_at().is_none();
        if interpreter.write(message, self.clock.millis()) && was_idle {
            self.request_changed.notify_all();
        }
        if let contrast @ Some(_) = interpreter.take_contrast() {
            request.settings.programs_contrast = contrast;
        }
    }

    fn read(&self) -> u8 {
        let request = self.request.lock();
        request.interpreter.as_ref().map_or(0, |it| it.status())
    }
}

impl Display {
    pub(crate) fn interpreted_model(&self) -> Option<Model> {
        let request = self.request.lock();
        request.interpreter.as_ref().map(|it| it.model())
    }

    /// Starts on another chip, or stops. A program's picture then goes, until DRM draws again.
    pub(crate) fn interpret_as(&self, model: Option<Model>) -> Result {
        if model == self.interpreted_model() {
            return Ok(());
        }
        let new = |model| Ok::<_, Error>(KBox::new(Interpreter::new(model)?, GFP_KERNEL)?);
        let interpreter = model.map(new).transpose()?;
        let mut request = self.request.lock();
        request.interpreter = interpreter;
        request.settings.programs_contrast = None;
        if request.program.take().is_some() {
            request.wanted.clear();
            request.has_new_frame = true;
            self.request_changed.notify_all();
        }
        Ok(())
    }

    pub(crate) fn shows_program(&self) -> bool {
        self.request.lock().program.is_some()
    }

    /// Gives the glass to the program, and makes its picture the next frame.
    pub(crate) fn show_program(&self) {
        self.pack_program(&mut self.request.lock());
        self.request_changed.notify_all();
    }

    pub(super) fn pack_program(&self, request: &mut Request) {
        if request.interpreter.is_some() {
            request.start_picture(&self.config, self.mount);
        }
        let Some(interpreter) = &mut request.interpreter else {
            return;
        };
        let screen = interpreter.take_frame(self.clock.millis());
        let size = self.mount.source_size(self.config.glass.size);
        let picture = screen.centred_in(size);
        let how = (&request.view, Shading::plain(self.config.chip.ram.depth));
        request
            .packer
            .pack(&picture, Area::whole(size), how, &mut request.wanted);
        request.program = Some(ProgramsLook {
            is_on: screen.is_on(),
            scroll: picture.motion().and_then(|motion| self.scroll_like(motion)),
        });
        (request.packed_with, request.grace) = (None, None);
        request.has_new_frame = true;
    }

    fn scroll_like(&self, motion: Motion) -> Option<Scroll> {
        let (x, y) = motion.step();
        let scroller = self.config.chip.scroller.as_ref()?;
        let wanted = (Step { x, y }, motion.rows, motion.interval);
        scroller.nearest(&self.config, self.mount, wanted)
    }
}
