// SPDX-License-Identifier: GPL-2.0-only

//! What the driver must know about a controller.

use crate::panel::{
    allowed::Allowed,
    chip::{
        clock::Clock,
        commands::{CommandSet, Pointer, Script},
        drive::Drive,
        glass::Glass,
        greys::Greys,
        ram::Ram,
        scroller::Scroller,
    },
    geometry::Size,
};

pub(crate) struct Controller {
    pub(crate) name: &'static str,
    pub(crate) ram: Ram,
    pub(crate) com_axis: ComAxis,
    pub(crate) min_com_lines: usize,
    /// Whether we know where the picture lands when the COM scan is reversed.
    pub(crate) com_reversal_is_known: bool,
    /// Mainline's binding scans the COM lines forward unless told otherwise, though the common
    /// module needs the reverse.
    pub(crate) scans_forward_in_mainline: bool,
    /// Known glass has one of the two scans reversed. So a node that asks for forward COM lines,
    /// and is silent on the segments, gets those reversed.
    pub(crate) segments_oppose_coms: bool,
    pub(crate) commands: CommandSet,
    /// Sets the registers that no property reaches.
    pub(crate) fixed_registers: Script,
    pub(crate) buses: Buses,
    pub(crate) timing: Timing,
    pub(crate) clock: Clock,
    pub(crate) precharge: [Allowed; 2],
    pub(crate) vcomh: Allowed,
    pub(crate) pump: Option<Pump>,
    pub(crate) iref: Option<Iref>,
    pub(crate) vp_capacitor: Option<VpCapacitor>,
    pub(crate) gpios: Option<Gpios>,
    pub(crate) greys: Option<Greys>,
    pub(crate) has_area_colour: bool,
    /// The same chip in its 1-bit mode, if it is a grey one that has such a mode.
    pub(crate) monochrome: Option<&'static Controller>,
    pub(crate) scroller: Option<Scroller>,
    pub(crate) common_glass: Glass,
    pub(crate) drive: Drive,
}

impl Controller {
    /// The multiplex ratio that `glass` needs.
    pub(crate) fn com_lines(&self, glass: &Glass) -> usize {
        // Nothing shows where the turn would put the rows of a shorter scan.
        let size = if self.is_turned() {
            self.ram.size
        } else {
            glass.size
        };
        self.com_axis.pick(size)
    }

    /// Whether the RAM is written through a quarter turn, so that its rows count from the last.
    /// No driver is known to move the start line then.
    pub(crate) fn is_turned(&self) -> bool {
        self.commands.pointer == Some(Pointer::Turned)
    }

    /// `glass` with the COM direction and offset that the registers need.
    pub(crate) fn as_scanned(&self, mut glass: Glass) -> Glass {
        if self.is_turned() {
            let coms = self.ram.size.height;
            let skipped = usize::from(glass.wiring.com_reversed) * glass.size.height;
            glass.com_offset = (2 * coms - skipped - glass.com_offset) % coms;
            glass.wiring.com_reversed ^= true;
        }
        glass
    }

    /// Whether the start line can switch between two pictures for `glass`.
    pub(crate) fn has_room_for_two(&self, glass: &Glass) -> bool {
        self.com_ram_offset(glass) == 0
            && 2 * self.com_lines(glass) <= self.com_axis.pick(self.ram.size)
    }

    /// How far along the COM axis of the RAM the picture begins.
    pub(crate) fn com_ram_offset(&self, glass: &Glass) -> usize {
        match self.com_axis {
            ComAxis::Rows => glass.row_offset,
            ComAxis::Columns => glass.column_offset,
        }
    }

    /// The clocks of a row, apart from the precharge phases that [`Clock::phase_clocks`] counts.
    pub(crate) fn row_clocks(&self, drive: &Drive) -> u32 {
        let usual = self.clock.row_clocks;
        match (&self.greys, &drive.greys) {
            (Some(greys), Some(table)) => greys.row_clocks(usual, table, drive.phases()),
            _ => usual,
        }
    }
}

/// The axis of the RAM that selects the COM line, which multiplex, offset and start line act on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ComAxis {
    Rows,
    Columns,
}

impl ComAxis {
    pub(crate) fn pick(self, size: Size) -> usize {
        match self {
            Self::Rows => size.height,
            Self::Columns => size.width,
        }
    }
}

/// The interfaces beside 4-wire SPI, 8080 and 6800, which every chip has.
pub(crate) struct Buses {
    pub(crate) i2c: bool,
    /// No driver is known to put an opcode into one I2C message with anything else.
    pub(crate) i2c_opcodes_go_alone: bool,
    pub(crate) three_wire: bool,
    pub(crate) spi_max_khz: u32,
    pub(crate) identity: Option<Identity>,
}

impl Buses {
    pub(crate) const fn all(spi_max_khz: u32) -> Self {
        Self {
            i2c: true,
            i2c_opcodes_go_alone: false,
            three_wire: true,
            spi_max_khz,
            identity: None,
        }
    }

    pub(crate) const fn four_wire(spi_max_khz: u32) -> Self {
        Self {
            i2c: false,
            three_wire: false,
            ..Self::all(spi_max_khz)
        }
    }
}

/// What an I2C status read tells about a chip that is sold under another's name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Identity {
    Ch1120,
    NotCh1120,
}

impl Identity {
    /// `status` is `None` if the chip did not answer, as Solomon's never do.
    pub(crate) fn of(status: Option<u8>) -> Self {
        match status.map(|status| status & 0x3f) {
            Some(0x20) => Self::Ch1120,
            _ => Self::NotCh1120,
        }
    }
}

/// The least waits of the power sequence.
pub(crate) struct Timing {
    /// From the logic supply to the reset pulse.
    pub(crate) before_reset_ms: u32,
    pub(crate) reset_us: u32,
    /// From the reset pulse that follows the logic supply to the first command.
    pub(crate) boot_ms: u32,
    /// From display off to cutting the panel supply.
    pub(crate) frames_before_cut: u32,
    /// From stopping a scroll to starting one, and the other way round.
    pub(crate) frames_around_scroll_start: u32,
    /// From cutting the panel supply to cutting the logic supply.
    pub(crate) discharge_ms: u32,
    /// The chip does not reset itself when its supply comes up.
    pub(crate) needs_reset_line: bool,
}

impl Timing {
    pub(crate) const USUAL: Self = Self {
        before_reset_ms: 1,
        reset_us: 10,
        boot_ms: 0,
        frames_before_cut: 0,
        frames_around_scroll_start: 0,
        discharge_ms: 100,
        needs_reset_line: false,
    };

    pub(crate) const SLOW_SUPPLY: Self = Self {
        before_reset_ms: 20,
        ..Self::USUAL
    };

    /// For chips that make their core voltage themselves.
    pub(crate) const CORE_REGULATOR: Self = Self {
        reset_us: 100,
        boot_ms: 300,
        ..Self::USUAL
    };
}

/// The converter that makes the panel voltage on the chip.
pub(crate) struct Pump {
    /// Switches it on, at each level. The first is the default.
    pub(crate) on: &'static [Script],
    /// The voltage of each level; empty if it is set by parts on the board.
    pub(crate) microvolts: &'static [u32],
    pub(crate) off: Script,
    /// The chip takes these commands only while the display is off.
    pub(crate) only_while_dark: bool,
}

/// The choice of the segments' reference current.
pub(crate) struct Iref {
    pub(crate) internal: Script,
    pub(crate) external: Script,
}

/// The commands that say whether the precharge voltage has a capacitor.
pub(crate) struct VpCapacitor {
    pub(crate) fitted: &'static [u8],
    pub(crate) absent: &'static [u8],
}

/// The chip's own general-purpose pins. Their register has two bits for each.
pub(crate) struct Gpios {
    pub(crate) opcode: u8,
    pub(crate) count: u8,
    /// The register for a board that uses none.
    pub(crate) at_rest: u8,
}

impl Gpios {
    pub(crate) const ONE: Self = Self {
        opcode: 0xb5,
        count: 1,
        at_rest: 0x02,
    };
    pub(crate) const TWO: Self = Self {
        count: 2,
        at_rest: 0x0a,
        ..Self::ONE
    };

    /// The register with `pin` as an output.
    pub(crate) fn driving(&self, pin: u8, high: bool) -> u8 {
        (self.at_rest & !(0b11 << (2 * pin))) | ((0b10 | u8::from(high)) << (2 * pin))
    }
}
