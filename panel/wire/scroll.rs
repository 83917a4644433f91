// SPDX-License-Identifier: GPL-2.0-only

//! Continuous scrolling, which the chip does by itself.
//!
//! "Right" is towards higher column addresses, whatever the segment remap: the data sheets draw it
//! without the remap, and 26 is known to move right on the common SSD1306 module, which has it.

use crate::panel::{
    chip::scroller::{PageScroll, Scroller, ScrollerKind},
    config::Config,
    geometry::{Orientation, Span},
    picture::view::View,
    wire::command::{Command, Writer},
};

/// One step of a scroll: -1, 0 or 1 on each axis, with right and down positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) x: i8,
    pub(crate) y: i8,
}

impl Step {
    /// A client's step as it is on the unturned glass.
    pub(crate) fn on_glass(self, mount: Orientation) -> Self {
        let (x, y) = mount.swap((self.x, self.y));
        Self { x, y }.mirrored(mount.flip_x, mount.flip_y)
    }

    pub(crate) fn mirrored(self, flip_x: bool, flip_y: bool) -> Self {
        Self {
            x: if flip_x { -self.x } else { self.x },
            y: if flip_y { -self.y } else { self.y },
        }
    }
}

/// A scroll, in the coordinates of the unturned glass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scroll {
    pub(crate) step: Step,
    pub(crate) rows: Span,
    /// The place of the interval in [`Scroller::intervals`].
    pub(crate) interval: usize,
}

impl Scroller {
    pub(crate) fn can_step(&self, config: &Config, step: Step) -> bool {
        match self.kind {
            _ if step.y == 0 => true,
            // Only the rows that are scanned can take part.
            _ if config.glass.row_offset != 0 => false,
            ScrollerKind::Pages(PageScroll::Ssd1306) => step.x != 0,
            ScrollerKind::Pages(_) => true,
            ScrollerKind::Ch1120 => step.x == 0,
            ScrollerKind::Ssd1331 => config.glass.size.height == config.chip.ram.size.height,
            ScrollerKind::Ch1115
            | ScrollerKind::Ssd1325
            | ScrollerKind::Ssd1327
            | ScrollerKind::Ssd1351 => false,
        }
    }

    /// The scroll that moves a client's `rows` by `step` about every `frames`, if the chip has one.
    pub(crate) fn nearest(
        &self,
        config: &Config,
        mount: Orientation,
        (step, rows, frames): (Step, Span, u32),
    ) -> Option<Scroll> {
        let (size, step) = (config.glass.size, step.on_glass(mount));
        let rows = match mount.transpose {
            false => rows.flipped(mount.flip_y, size.height),
            true if rows.len() == size.width => Span::new(0, size.height),
            true => return None,
        };
        let unit = config.chip.ram.rows_per_line();
        let is_on_lines = |edge: usize| edge % unit == 0 || edge == size.height;
        let can_move = rows.len() >= 2
            && is_on_lines(rows.start)
            && is_on_lines(rows.end)
            && (rows.start == 0 || self.has_first_row());
        let intervals = self.intervals.iter().enumerate();
        let (interval, _) = intervals.min_by_key(|(_, each)| each.abs_diff(frames))?;
        (can_move && self.can_step(config, step)).then_some(Scroll {
            step,
            rows,
            interval,
        })
    }

    /// Whether the area can begin below the first row.
    pub(crate) fn has_first_row(&self) -> bool {
        self.kind != ScrollerKind::Ssd1325
    }

    /// Stops scrolling, which leaves the RAM undefined.
    pub(crate) fn stop(&self, out: &mut Writer<'_>) {
        out.raw(self.stop_opcode(), &[]);
    }

    fn stop_opcode(&self) -> u8 {
        match self.kind {
            ScrollerKind::Ssd1351 => 0x9e,
            _ => 0x2e,
        }
    }

    /// Gives the start line all of the RAM again. This changes the multiplex ratio, as the area
    /// may not be larger than that.
    pub(crate) fn reset_area(&self, out: &mut Writer<'_>) {
        if let ScrollerKind::Pages(_) = self.kind {
            let rows = out.chip.ram.size.height;
            out.send(Command::Multiplex(rows));
            out.raw(0xa3, &[0, rows as u8]);
        }
    }

    /// Starts `scroll`. The start line must be 0, and no scroll may be running.
    pub(crate) fn start(&self, out: &mut Writer<'_>, view: &View, scroll: Scroll) {
        let (glass, by_chip, ram) = (&view.glass, view.by_chip, &out.chip.ram);
        let step = scroll.step.mirrored(by_chip.flip_x, by_chip.flip_y);
        let rows = scroll.rows.flipped(by_chip.flip_y, glass.size.height);
        let rows = Span::new(rows.start + glass.row_offset, rows.end + glass.row_offset);
        let lines = ram.lines_of(rows);

        let (first, last, count) = (lines.start as u8, (lines.end - 1) as u8, rows.len() as u8);
        let last_column = (ram.all_columns().end - 1) as u8;
        let interval = scroll.interval as u8;
        let left = u8::from(step.x < 0);
        // The chips that take a distance move one way only, and wrap around.
        let wrapped = |step: i8, extent: usize| match step {
            0 => 0,
            1.. => 1,
            _ => (extent - 1) as u8,
        };

        match self.kind {
            ScrollerKind::Pages(layout) => {
                let across =
                    u8::from(step.x != 0 && (step.y != 0 || layout == PageScroll::Ssd1305));
                let up = wrapped(-step.y, rows.len());
                if step.y != 0 {
                    out.raw(0xa3, &[rows.start as u8, count]);
                }
                let arguments: &[u8] = match (layout, step.y != 0) {
                    (PageScroll::Ssd1305, false) => &[across, first, interval, last],
                    (PageScroll::Ssd1305, true) => &[across, first, interval, last, up],
                    (PageScroll::Ssd1306, false) => &[0, first, interval, last, 0, 0xff],
                    (PageScroll::Ssd1306, true) => &[0, first, interval, last, up],
                    (PageScroll::Ssd1315, false) => &[0, first, interval, last, 0, last_column],
                    _ => &[across, first, interval, last, up, 0, last_column],
                };
                out.raw(if step.y == 0 { 0x26 } else { 0x29 } + left, arguments);
            }
            ScrollerKind::Ch1115 => out.raw(0x26 + left, &[first, interval, last]),
            ScrollerKind::Ch1120 => {
                let opcode = match step.y {
                    0 => 0x26 + left,
                    _ => 0x24 + u8::from(step.y < 0),
                };
                out.raw(
                    opcode,
                    &[0, (ram.size.width - 1) as u8, first, last, interval],
                );
            }
            ScrollerKind::Ssd1325 => {
                let columns = wrapped(step.x, ram.all_columns().end);
                out.raw(0x26, &[columns, (last + 1).max(2), interval]);
            }
            ScrollerKind::Ssd1327 => {
                out.raw(0x26 + left, &[0, first, interval, last, 0, last_column, 0]);
            }
            ScrollerKind::Ssd1331 => {
                let (across, up) = (
                    wrapped(step.x, ram.size.width),
                    wrapped(-step.y, ram.size.height),
                );
                out.raw(0x27, &[across, first, count, up, interval]);
            }
            ScrollerKind::Ssd1351 => {
                let direction = if step.x < 0 { 0xff } else { 0x01 };
                out.raw(0x96, &[direction, first, count, 0, interval + 1]);
            }
        }
        out.raw(self.stop_opcode() + 1, &[]);
    }
}
