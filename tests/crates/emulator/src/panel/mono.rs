// SPDX-License-Identifier: GPL-2.0-only

//! RAM writes in the CH1120's 1-bit mode.
//!
//! Its data sheet explains whole frames only, and no driver is known to work with its AC 03. This
//! takes what Winstar's listing and SparkFun's library send under AC 01, and reports every other
//! write as not modelled.

use super::Panel;
use crate::address::{Address, Mode};
use crate::chip::Role;
use crate::ram::Format;
use crate::scan::Scan;
use crate::Kind;

const LIT: u16 = 15;
/// What one step of a window's column and row stands for.
const PIXELS_PER_COLUMN: usize = 4;
const LINES_PER_ROW: usize = 2;

/// The registers that decide where a byte goes.
const PLACING: [Role; 8] = [
    Role::Multiplex,
    Role::Portrait,
    Role::Rotation,
    Role::Addressing,
    Role::ColumnWindow,
    Role::RowWindow,
    Role::ColumnPointer,
    Role::RowPointer,
];

/// The line that a byte belongs to, and its place among the bytes of that line.
type Place = (usize, usize);
type Refusal = (Kind, &'static str);

fn in_window(address: &Address) -> Result<Place, Refusal> {
    let (column, row) = (address.column, address.row);
    let columns = column.end + 1;
    let (width, lines) = (columns * PIXELS_PER_COLUMN, (row.end + 1) * LINES_PER_ROW);
    let beyond_pointer = column.at > column.end || row.at > row.end;
    if width > address.segs || lines > address.coms || beyond_pointer {
        Err((Kind::ArgumentOutOfRange, "beyond column 27 or row 4F"))
    } else if (columns + column.start) % 2 != 0 {
        Err((Kind::ArgumentOutOfRange, "to an odd number of columns"))
    } else if column.start != 0 || row.start != 0 {
        Err((Kind::NotModelled, "to a window that does not start at 0"))
    } else if address.mode != Mode::Horizontal {
        Err((Kind::NotModelled, "to a window under 20 01"))
    } else {
        let (index, bytes_per_line) = (row.at * columns + column.at, width / 8);
        Ok((index / bytes_per_line, index % bytes_per_line))
    }
}

fn at_pointer(address: &Address, scan: &Scan) -> Result<Place, Refusal> {
    if !scan.turned || address.mode != Mode::Vertical {
        Err((Kind::NotModelled, "with neither a window nor 20 01, A3 01"))
    } else if scan.multiplex != address.coms {
        // The turn is within the window or within the scan; in both sources those are the same.
        Err((Kind::NotModelled, "with neither a window nor A8 9F"))
    } else if address.row.at >= address.coms {
        Err((Kind::NotModelled, "that runs on past row 9F"))
    } else if address.column.at >= address.segs / 8 {
        Err((Kind::ArgumentOutOfRange, "beyond column 13"))
    } else {
        Ok((address.row.at, address.column.at))
    }
}

impl Panel {
    pub(super) fn mono_byte(&mut self, byte: u8) {
        let (address, scan) = (self.registers.address, self.registers.scan);
        let windowed = address.column.window_used || address.row.window_used;
        let place = if scan.mono_along_com {
            Err((Kind::NotModelled, "under AC 03"))
        } else if windowed {
            in_window(&address)
        } else {
            at_pointer(&address, &scan)
        };
        let (line, index) = match place {
            Ok(place) => place,
            Err(refusal) => return self.refuse_mono_byte(refusal),
        };
        self.ram.reformat(scan.format());
        for bit in 0..8 {
            let along = index * 8 + bit;
            let (seg, row) = if scan.turned {
                let from_last = address.coms + scan.multiplex - 1 - along;
                (line, from_last % address.coms)
            } else {
                (along, line)
            };
            let value = u16::from((byte >> bit) & 1) * LIT;
            self.ram.set(address.remapped(seg), row, value);
        }
        if windowed {
            self.registers.address.advance(self.spec.page_end);
        } else {
            self.registers.address.row.at += 1;
        }
    }

    fn refuse_mono_byte(&mut self, (kind, how): Refusal) {
        self.ram.reformat(Format::Unknown);
        if !PLACING.iter().any(|&role| self.faults.upset(role)) {
            self.report(kind, format_args!("a 1-bit write {how}"));
        }
    }
}
