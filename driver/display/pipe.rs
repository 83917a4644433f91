// SPDX-License-Identifier: GPL-2.0-only

//! Takes DRM's commits into the request.

use super::{grace::Grace, request::Request, Display};
use crate::{
    abstractions::kms::{self, Checksums, Flip, Picture, Pipe, Rect},
    panel::{
        geometry::{Area, Orientation, Span},
        picture::pack::{Format, Source},
    },
};
use core::mem::replace;
use kernel::prelude::*;

impl Source for Picture<'_> {
    fn format(&self) -> Format {
        match self.format {
            // Premultiplied colours are those that the pixel has over black.
            kms::Format::Xrgb8888 | kms::Format::Argb8888 => Format::Xrgb8888,
            kms::Format::Rgb565 => Format::Rgb565,
            kms::Format::R8 => Format::R8,
            // fbcon and programs for ssd1307fb have the bits the other way round from DRM.
            kms::Format::C1 if self.is_fbdev => Format::R1LowBitFirst,
            kms::Format::C1 | kms::Format::R1 => Format::R1,
        }
    }

    fn origin(&self) -> (usize, usize) {
        Picture::origin(self)
    }

    fn position(&self) -> (usize, usize) {
        (self.place.x1, self.place.y1)
    }

    fn read(&self, y: usize, offset: usize, out: &mut [u8]) {
        Picture::read(self, y, offset, out);
    }
}

impl Display {
    fn pack(&self, picture: &Picture<'_>, request: &mut Request) {
        let (flip_x, flip_y) = picture.reflection();
        let orientation = self
            .mount
            .after(Orientation::turned(picture.quarter_turns()))
            .after(Orientation::mirrored(flip_x, flip_y));
        let recipe = (orientation, request.settings.shading, picture.place);
        let is_new_recipe = request.packed_with.replace(recipe) != Some(recipe);
        if is_new_recipe {
            request.start_picture(&self.config, orientation);
        }
        request.program = None;
        if let Some(interpreter) = &mut request.interpreter {
            interpreter.drop_frame();
        }

        let how = (&request.view, request.settings.shading);
        let mut pack = |Rect { x1, y1, x2, y2 }| {
            let (x, y) = (Span::new(x1, x2), Span::new(y1, y2));
            request
                .packer
                .pack(picture, Area { x, y }, how, &mut request.wanted);
        };
        // Deferred I/O can lose track of a mapped page for good, so fbdev's damage may be too small.
        if is_new_recipe || picture.is_fbdev {
            return pack(picture.place);
        }
        picture.for_each_damage(pack);
    }

    /// `earlier` is the grace of a frame that this picture replaces.
    fn grace_for(&self, picture: &Picture<'_>, earlier: Option<Grace>) -> Grace {
        let now = self.clock.millis();
        let mut grace = earlier.unwrap_or_else(|| Grace::begin(now, self.config.frame_micros()));
        if !picture.is_all_damaged() {
            grace.extend(now);
        }
        grace
    }
}

impl Pipe for Display {
    const NAME: &'static CStr = c"ssd13xx_rs";
    const DESCRIPTION: &'static CStr = c"SSD13xx, SH110x and CH1120 OLED panels";

    fn draw(&self, picture: Option<&Picture<'_>>) {
        let mut request = self.request.lock();
        match picture {
            Some(picture) => self.pack(picture, &mut request),
            // To stop showing a picture is not to draw one.
            None if request.program.is_some() => return,
            None => {
                request.wanted.clear();
                request.packed_with = None;
            }
        }
        let replaces_a_frame = replace(&mut request.has_new_frame, true);
        if replaces_a_frame {
            self.statistics.dropped_frames.add(1);
        }
        let earlier = request.grace.filter(|_| replaces_a_frame);
        request.grace = picture
            .filter(|picture| picture.is_fbdev)
            .map(|picture| self.grace_for(picture, earlier));
    }

    fn set_active(&self, active: bool) {
        self.request.lock().active = active;
        self.synchronise();
    }

    fn flush(&self, flip: Option<Flip>) {
        let mut request = self.request.lock();
        if flip.is_some() && !request.worker_must_stop {
            request.flip = flip;
        }
        self.request_changed.notify_all();
    }

    fn wait_until_sent(&self) {
        let mut request = self.request.lock();
        let frames = request.frames_taken + u64::from(request.has_new_frame);
        while request.frames_done < frames && !request.worker_must_stop {
            self.frame_done.wait(&mut request);
        }
    }

    fn report_checksums(&self, checksums: Option<Checksums>) {
        if let Some(hardware) = &mut *self.hardware.lock() {
            hardware.checksums = checksums;
        }
        self.synchronise();
    }
}
