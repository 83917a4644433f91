// SPDX-License-Identifier: GPL-2.0-only

//! The played chip's RAM, and the picture that its glass would make of that.
//!
//! That glass is the common one, upright with both flips set. It is 128 pixels wide, and as high as
//! the multiplex ratio says.

use super::model::{Model, PAGES, ROWS};
use crate::panel::{
    geometry::{Size, Span},
    memory::Heap,
    picture::pack::{Format, Source},
};

const WIDTH: usize = 128;

/// A continuous scroll.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Motion {
    pub(crate) right: bool,
    /// Those that move sideways.
    pub(crate) rows: Span,
    /// How far all rows move up in a step, of 64.
    pub(crate) rows_up: usize,
    /// The refreshes between two steps.
    pub(crate) interval: u32,
}

impl Motion {
    /// The direction on each axis, with right and down positive.
    pub(crate) fn step(self) -> (i8, i8) {
        let y = match self.rows_up {
            0 => 0,
            rows if rows <= ROWS / 2 => -1,
            _ => 1,
        };
        (if self.right { 1 } else { -1 }, y)
    }
}

/// The registers that say how the RAM is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scan {
    pub(super) is_on: bool,
    pub(super) all_on: bool,
    pub(super) inverted: bool,
    pub(super) is_zoomed: bool,
    /// This acts on later writes only.
    pub(super) segments_remapped: bool,
    pub(super) coms_reversed: bool,
    pub(super) rows: usize,
    pub(super) offset: usize,
    pub(super) start_line: usize,
    /// In RAM rows, and towards higher columns if `right`.
    pub(super) motion: Option<Motion>,
}

pub(crate) struct Screen<H: Heap> {
    model: Model,
    /// Page after page, each from the left of the glass.
    ram: H::Buffer<u8>,
    pub(super) scan: Scan,
}

impl<H: Heap> Screen<H> {
    pub(super) fn new(model: Model) -> Result<Self, H::Error> {
        Ok(Self {
            model,
            ram: H::buffer(model.columns() * PAGES)?,
            scan: Scan {
                is_on: true,
                all_on: false,
                inverted: false,
                is_zoomed: false,
                segments_remapped: true,
                coms_reversed: true,
                rows: ROWS,
                offset: 0,
                start_line: 0,
                motion: None,
            },
        })
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.ram.copy_from_slice(&other.ram);
        self.scan = other.scan;
    }

    /// The number of the byte that a write to this column and page would set.
    pub(super) fn place(&self, (column, page): (usize, usize)) -> Option<usize> {
        let columns = self.model.columns();
        let from_right = columns.checked_sub(column + 1)?;
        let x = match self.scan.segments_remapped {
            true => column,
            false => from_right,
        };
        Some(page * columns + x)
    }

    pub(super) fn store(&mut self, place: usize, byte: u8) {
        self.ram[place] = byte;
    }

    pub(crate) fn is_on(&self) -> bool {
        self.scan.is_on
    }

    pub(crate) fn centred_in(&self, size: Size) -> Centred<'_, H> {
        let margin = |outer: usize, inner: usize| (outer as isize - inner as isize) / 2;
        Centred {
            screen: self,
            height: size.height,
            left: margin(size.width, WIDTH),
            top: margin(size.height, self.scan.rows),
        }
    }

    /// The RAM row that row `y` of the glass shows, if any.
    fn row_under(&self, y: usize) -> Option<usize> {
        let scan = &self.scan;
        let from_bottom = scan.rows.checked_sub(y.checked_add(1)?)?;
        let line = if scan.coms_reversed { y } else { from_bottom };
        // Short glass on an SH1106 lies anywhere on its lines, and the offset is how programs find it.
        let is_short_sh1106 = self.model == Model::Sh1106 && scan.rows < ROWS;
        let offset = if is_short_sh1106 { 0 } else { scan.offset };
        let scanned = Some((line + offset) % ROWS).filter(|row| *row < scan.rows)?;
        Some(((scanned >> u8::from(scan.is_zoomed)) + scan.start_line) % ROWS)
    }
}

/// A screen in the middle of a picture of another size, which may cut it off.
pub(crate) struct Centred<'a, H: Heap> {
    screen: &'a Screen<H>,
    height: usize,
    left: isize,
    top: isize,
}

impl<H: Heap> Centred<'_, H> {
    fn row_under(&self, y: usize) -> Option<usize> {
        self.screen.row_under(y.checked_add_signed(-self.top)?)
    }

    /// The running scroll as a viewer sees it. `None` also if its rows are out of sight or apart.
    pub(crate) fn motion(&self) -> Option<Motion> {
        let scan = &self.screen.scan;
        let motion = scan.motion?;
        let moves = |y: &usize| {
            self.row_under(*y)
                .is_some_and(|row| motion.rows.range().contains(&row))
        };
        let moving = || (0..self.height).filter(moves);
        let rows = Span::new(moving().next()?, moving().next_back()? + 1);
        (moving().count() == rows.len()).then_some(Motion {
            right: motion.right == scan.segments_remapped,
            rows,
            rows_up: match scan.coms_reversed {
                true => motion.rows_up,
                false => (ROWS - motion.rows_up) % ROWS,
            },
            ..motion
        })
    }
}

impl<H: Heap> Source for Centred<'_, H> {
    fn format(&self) -> Format {
        Format::R8
    }

    fn origin(&self) -> (usize, usize) {
        (0, 0)
    }

    fn read(&self, y: usize, offset: usize, out: &mut [u8]) {
        out.fill(0);
        let Some(row) = self.row_under(y) else { return };
        let Screen { model, ram, scan } = self.screen;
        let page = &ram[row / 8 * model.columns() + (model.columns() - WIDTH) / 2..][..WIDTH];
        let lead = self.left - offset as isize;
        let pixels = out.iter_mut().skip(lead.max(0).unsigned_abs());
        for (pixel, byte) in pixels.zip(page.iter().skip(lead.min(0).unsigned_abs())) {
            let is_lit = scan.all_on || ((byte >> (row % 8)) & 1 != 0) != scan.inverted;
            *pixel = u8::from(is_lit) * u8::MAX;
        }
    }
}
