// SPDX-License-Identifier: GPL-2.0-only

//! A module: a chip with a piece of glass bonded to its pads.

mod catalogue;
mod flaws;

use crate::address::Layout;
use crate::decoder::Decoder;
use crate::registers::Registers;
use crate::{Bus, Chip};
pub use flaws::Flaws;
use std::fmt;

/// Where the glass gets its voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vcc {
    External,
    Pumped,
}

/// How sure a module's wiring is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Another driver is known to show an upright picture on such glass.
    OutsideDriver,
    /// The maker's drawing says which line goes where.
    Drawing,
    /// It is worked out from other modules or from a listing that is known to be flawed.
    Inference,
}

/// Where a module's wiring comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub kind: Evidence,
    pub name: &'static str,
}

/// Register values that give an upright picture. The glass's wiring follows from them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Upright {
    /// The RAM pixel column at the left edge (at the top edge, if `transposed`). On the SH1107
    /// it is the column address at the left edge.
    pub column: usize,
    /// The RAM pixel row at the other edge.
    pub row: usize,
    /// The multiplex ratio N, not N - 1.
    pub multiplex: usize,
    pub offset: usize,
    /// The remap and pad commands with their arguments, such as `A1 C8 DA 12`.
    pub commands: Vec<u8>,
    /// RAM rows run down the glass: a pixel's x is its RAM row, and its y is its RAM column.
    pub transposed: bool,
    /// Neighbouring SEG lines that drive one pixel. If their values differ, it is undefined.
    pub segments_per_pixel: usize,
}

impl Upright {
    pub fn new(column: usize, multiplex: usize, offset: usize, commands: &[u8]) -> Self {
        Self {
            column,
            row: 0,
            multiplex,
            offset,
            commands: commands.to_vec(),
            transposed: false,
            segments_per_pixel: 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Wiring {
    /// The pad of each line of the glass, from the left or from the top.
    pub seg_pads: Vec<usize>,
    pub com_pads: Vec<usize>,
    pub com_along_x: bool,
    pub dual_com: bool,
    pub colours_swapped: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub name: String,
    pub chip: Chip,
    /// The size in pixels, seen upright.
    pub width: usize,
    pub height: usize,
    /// What the wiring was worked out from.
    pub upright: Upright,
    pub source: Source,
    pub vcc: Vcc,
    /// The glass is dark unless the chip makes its own reference current.
    pub lacks_iref_resistor: bool,
    /// The glass is dark if the chip is told that there is a capacitor on its VP pin.
    pub lacks_vp_capacitor: bool,
    /// The glass is dark unless the chip's first GPIO is high, which starts the board's converter.
    pub gpio_enables_vcc: bool,
    pub reset_pin: bool,
    pub buses: Vec<Bus>,
    pub flaws: Flaws,
    pub(crate) wiring: Wiring,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleError(String);

impl fmt::Display for ModuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ModuleError {}

impl Module {
    pub fn all() -> Vec<Self> {
        catalogue::all()
    }

    pub fn named(name: &str) -> Result<Self, ModuleError> {
        let all = Self::all();
        all.iter()
            .find(|module| module.name == name)
            .cloned()
            .ok_or_else(|| {
                let names: Vec<_> = all.iter().map(|module| module.name.as_str()).collect();
                ModuleError(format!(
                    "no module is called {name:?}; there are {}",
                    names.join(", ")
                ))
            })
    }

    /// A module with a reset pin, an IREF resistor and all the chip's buses. It uses the chip's
    /// pump if there is one. Change the fields for anything else.
    pub fn custom(
        chip: Chip,
        width: usize,
        height: usize,
        upright: Upright,
    ) -> Result<Self, ModuleError> {
        let wiring = wire(chip, width, height, &upright).map_err(|why| {
            ModuleError(format!(
                "{width}x{height} glass on the {}: {why}",
                chip.name()
            ))
        })?;
        let pumped = matches!(
            chip,
            Chip::Ssd1306
                | Chip::Ssd1306b
                | Chip::Ssd1315
                | Chip::Ssd1316
                | Chip::Sh1106
                | Chip::Sh1107
                | Chip::Ch1115
                | Chip::Sh1122
        );
        Ok(Self {
            name: format!("{}-{width}x{height}", chip.name().to_lowercase()),
            chip,
            width,
            height,
            upright,
            source: Source {
                kind: Evidence::Inference,
                name: "the values given",
            },
            vcc: if pumped { Vcc::Pumped } else { Vcc::External },
            lacks_iref_resistor: false,
            lacks_vp_capacitor: false,
            gpio_enables_vcc: false,
            reset_pin: true,
            buses: chip.buses().to_vec(),
            flaws: Flaws::default(),
            wiring,
        })
    }
}

fn upright_registers(chip: Chip, upright: &Upright) -> Result<Registers, String> {
    let spec = chip.spec();
    if !(1..=spec.coms).contains(&upright.multiplex) || upright.offset >= spec.coms {
        return Err(format!(
            "the multiplex ratio or the offset does not fit {} rows",
            spec.coms
        ));
    }
    let mut registers = Registers::after_reset(spec);
    let mut decoder = Decoder::new(spec);
    for &byte in &upright.commands {
        if let Some(decoded) = decoder.feed(byte) {
            let command = decoded
                .command
                .ok_or(format!("there is no opcode {byte:02X}"))?;
            registers.execute(command, decoded.opcode, decoder.arguments());
        }
    }
    if let Some(opcode) = decoder.waiting() {
        return Err(format!("{opcode:02X} lacks arguments"));
    }
    registers.scan.multiplex = upright.multiplex;
    registers.scan.offset = upright.offset;
    Ok(registers)
}

fn wire(chip: Chip, width: usize, height: usize, upright: &Upright) -> Result<Wiring, String> {
    let Registers { scan, address, .. } = upright_registers(chip, upright)?;
    let (segs, coms) = chip.ram_size();
    let columns_are_com = address.layout == Layout::PagesAlongSeg;
    let com_along_x = columns_are_com != upright.transposed;
    let (seg_count, com_count) = if com_along_x {
        (height, width)
    } else {
        (width, height)
    };
    let seg_count = seg_count * upright.segments_per_pixel;
    let (first_seg, first_row) = if columns_are_com {
        (upright.row, upright.column)
    } else {
        (upright.column, upright.row)
    };
    if seg_count == 0 || com_count == 0 || first_seg + seg_count > segs || com_count > coms {
        return Err(format!(
            "it does not fit {segs} SEG and {coms} COM lines from line {first_seg}"
        ));
    }

    let seg_pad = |column| scan.seg_pads.pad_of(address.remapped(column), segs);
    let com_pad = |row: usize| {
        let shows_it = |&line: &usize| {
            scan.scan_row(line, coms)
                .map(|at| scan.ram_row(at, 0, coms))
                == Some(row % coms)
        };
        let line = (0..coms)
            .find(shows_it)
            .ok_or(format!("RAM row {row} is not scanned"))?;
        Ok(scan.com_pads.pad_of(line, coms))
    };
    Ok(Wiring {
        seg_pads: (first_seg..first_seg + seg_count).map(seg_pad).collect(),
        com_pads: (first_row..first_row + com_count)
            .map(com_pad)
            .collect::<Result<_, String>>()?,
        com_along_x,
        dual_com: scan.dual_com,
        colours_swapped: address.colours_swapped,
    })
}
