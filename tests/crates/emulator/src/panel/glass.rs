// SPDX-License-Identifier: GPL-2.0-only

//! From RAM to the glass.

use super::Panel;
use crate::ram::{swap_red_and_blue, Cell};
use crate::{Gpio, Kind, Picture, Pixel, Scroll, Vcc};

impl Panel {
    /// The display is on, and has the voltage and the current to give light.
    pub fn lit(&self) -> bool {
        self.registers.scan.display_on
            && self.glass_has_supplies()
            && self.registers.pump == (self.module.vcc == Vcc::Pumped)
            && (self.registers.internal_iref || !self.module.lacks_iref_resistor)
            && !(self.registers.uses_vp_capacitor && self.module.lacks_vp_capacitor)
            && (!self.module.gpio_enables_vcc || self.gpios().first() == Some(&Gpio::High))
    }

    /// What a viewer sees at the time of the last event.
    pub fn glass(&self) -> Picture {
        let (scan, wiring, depth) = (
            &self.registers.scan,
            &self.module.wiring,
            self.module.chip.depth(),
        );
        let dark = !self.lit() || scan.all_off;
        let unknown = !scan.is_defined(self.spec.coms)
            || scan.dual_com != wiring.dual_com
            || self.at_start_line_that_fails();
        let cell_at = self.cells_under_glass(self.scroll_steps());
        Picture::from_fn(
            self.module.width,
            self.module.height,
            |x, y| match cell_at(x, y) {
                _ if dark => depth.pixel(0),
                _ if unknown => Pixel::Undefined,
                None => depth.pixel(0),
                Some(_) if scan.all_on => depth.pixel(u16::MAX),
                Some(Cell::Value(value)) => {
                    let value = if wiring.colours_swapped {
                        swap_red_and_blue(value)
                    } else {
                        value
                    };
                    depth.pixel(if scan.inverted { !value } else { value })
                }
                Some(_) => Pixel::Undefined,
            },
        )
    }

    /// Gives the cell at each x and y after `steps` scroll steps, or `None` on an unscanned line.
    fn cells_under_glass(&self, steps: u64) -> impl Fn(usize, usize) -> Option<Cell> + '_ {
        let (scan, wiring, coms) = (&self.registers.scan, &self.module.wiring, self.spec.coms);
        let scroll = self.scroll();
        let scrolled = scroll.map_or(0, |scroll| scroll.rows_per_step * steps as usize);
        let segs = scan.seg_pads.lines_at(&wiring.seg_pads, self.spec.segs);
        let rows: Vec<_> = (scan.com_pads.lines_at(&wiring.com_pads, coms).into_iter())
            .map(|line| {
                scan.scan_row(line, coms)
                    .map(|row| scan.ram_row(row, scrolled, coms))
            })
            .collect();
        let readable = self.ram.format() == scan.format();
        move |x, y| {
            let (along, row) = if wiring.com_along_x {
                (y, rows[x]?)
            } else {
                (x, rows[y]?)
            };
            if !readable {
                return Some(Cell::Unwritten);
            }
            let cell_of = |&seg: &usize| {
                let origin =
                    |scroll: &Scroll| scroll.origin(&self.registers.address, seg, row, steps);
                let (seg, row) = scroll.map_or((seg, row), origin);
                self.ram.cell(seg, row)
            };
            let count = self.module.upright.segments_per_pixel;
            segs[along * count..][..count]
                .iter()
                .map(cell_of)
                .reduce(Cell::beside)
        }
    }

    /// The first pixel that shows one of `bad`, now or later in the running scroll.
    pub(super) fn find_under_glass(&self, bad: &[Cell]) -> Option<(usize, usize)> {
        if !self.ram.holds_any(bad) && self.ram.format() == self.registers.scan.format() {
            return None;
        }
        let (width, height) = (self.module.width, self.module.height);
        let steps = if self.scroll().is_some() {
            self.spec.segs.max(self.spec.coms)
        } else {
            1
        };
        (0..steps as u64).find_map(|step| {
            let cell_at = self.cells_under_glass(step);
            let mut pixels = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
            pixels.find(|&(x, y)| cell_at(x, y).is_some_and(|cell| bad.contains(&cell)))
        })
    }

    /// To be called whenever other RAM may have come into view.
    pub(super) fn watch_glass(&mut self) {
        let scan = &self.registers.scan;
        let shows_ram = self.lit() && !scan.all_on && !scan.all_off;
        // The data sheets rewrite RAM after a scroll with the display on, so that is allowed.
        let bad: &[Cell] = if self.was_lit {
            &[Cell::Unwritten]
        } else {
            &[Cell::Unwritten, Cell::Scrolled]
        };
        self.was_lit = self.lit();
        if !shows_ram || self.faults.inherited || self.faults.disturbed || self.faults.by_accident {
            return;
        }
        if let Some((x, y)) = self.find_under_glass(bad) {
            self.report(
                Kind::UndefinedRamShown,
                format_args!("the lit glass shows undefined RAM at ({x}, {y})"),
            );
        }
    }
}
