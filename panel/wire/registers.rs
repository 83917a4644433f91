// SPDX-License-Identifier: GPL-2.0-only

//! The command sequences that bring a chip's registers into a known state.

use crate::panel::{
    chip::{
        commands::Pointer,
        drive::{Drive, PanelVoltage},
        glass::Glass,
        greys::{GreyTable, Greys, TableForm},
    },
    wire::command::{Addressing, Command, Writer},
};

/// The longest list of arguments that we send with an opcode, apart from a grey table.
const MAX_ARGUMENTS: usize = 8;

/// Gets a chip to listen that may be locked, or waiting for the rest of a command.
///
/// The waiting command takes the opcode `filler` for its arguments, so all registers must be set
/// afterwards.
pub(crate) fn resynchronise(out: &mut Writer<'_>, filler: u8) {
    let table = out.chip.greys.as_ref().map_or(0, |greys| greys.widths);
    for _ in 0..MAX_ARGUMENTS.max(table) {
        out.raw(filler, &[]);
    }
    out.script(out.chip.commands.unlock);
    out.raw(filler, &[]);
}

/// Sets every register that is fixed for a panel, which leaves contrast, mode and addressing.
pub(crate) fn write_all(out: &mut Writer<'_>, glass: &Glass, drive: &Drive, lit: bool) {
    let chip = out.chip;
    let glass = &chip.as_scanned(*glass);
    out.script(chip.fixed_registers);
    out.send(Command::Clock(chip.clock.register(drive)));
    out.send(Command::Multiplex(chip.com_lines(glass)));
    out.send(Command::DisplayOffset(glass.com_offset));
    out.send(Command::Wiring(glass));
    out.send(Command::Precharge(drive.precharge));
    out.send(Command::Vcomh(drive.vcomh));

    if let Some(iref) = &chip.iref {
        out.script(if drive.internal_iref {
            iref.internal
        } else {
            iref.external
        });
    }
    if chip.has_area_colour {
        let area = &drive.area_colour;
        out.raw(0x91, &area.pulse_widths);
        out.raw(
            0xd8,
            &[0x30 * u8::from(area.enabled) + 0x05 * u8::from(area.low_power)],
        );
    }
    if let Some(capacitor) = &chip.vp_capacitor {
        out.script(&[if drive.has_vp_capacitor {
            capacitor.fitted
        } else {
            capacitor.absent
        }]);
    }
    if let Some(greys) = &chip.greys {
        write_greys(out, greys, drive);
    }
    match (&chip.gpios, drive.converter_pin) {
        (Some(gpios), None) => out.raw(gpios.opcode, &[gpios.at_rest]),
        (_, pin) => switch_converter(out, pin, lit),
    }
    if let Some(pump) = chip
        .pump
        .as_ref()
        .filter(|pump| !(lit && pump.only_while_dark))
    {
        out.script(match drive.voltage {
            PanelVoltage::External => pump.off,
            PanelVoltage::Pump(level) => pump.on[level],
        });
    }
}

fn write_greys(out: &mut Writer<'_>, greys: &Greys, drive: &Drive) {
    if let TableForm::Steps { row_period } = greys.form {
        out.raw(row_period, &[out.chip.row_clocks(drive) as u8]);
    }
    let Some(widths) = drive.greys.as_ref().map(GreyTable::widths) else {
        return out.script(&[greys.linear]);
    };
    match greys.form {
        TableForm::Widths => out.raw(greys.opcode, widths),
        TableForm::Steps { .. } => {
            // The first level has a byte to itself, and the others go two to a byte.
            let mut steps = [widths[0]; 8];
            for (byte, three) in steps[1..].iter_mut().zip(widths.windows(3).step_by(2)) {
                *byte = (three[1] - three[0]) | ((three[2] - three[1]) << 4);
            }
            out.raw(greys.opcode, &steps);
        }
    }
    out.script(greys.after_table);
}

/// Starts or stops a converter on the board that hangs on the chip's `pin`.
pub(crate) fn switch_converter(out: &mut Writer<'_>, pin: Option<u8>, on: bool) {
    if let Some((gpios, pin)) = out.chip.gpios.as_ref().zip(pin) {
        out.raw(gpios.opcode, &[gpios.driving(pin, on)]);
    }
}

/// Darkens the glass and stops what makes its voltage.
pub(crate) fn sleep(out: &mut Writer<'_>, converter_pin: Option<u8>) {
    out.send(Command::Display { on: false });
    switch_converter(out, converter_pin, false);
    if let Some(pump) = &out.chip.pump {
        out.script(pump.off);
    }
}

/// Puts the addressing back as power-up leaves it, which some programs for the bare bus rely on.
pub(crate) fn restore_addressing(out: &mut Writer<'_>) {
    let (commands, ram) = (&out.chip.commands, &out.chip.ram);
    if commands.window.is_some() && commands.pointer == Some(Pointer::Pages) {
        out.send(Command::Addressing(Addressing::Window));
        out.send(Command::Columns(ram.all_columns()));
        out.send(Command::Lines(ram.all_lines()));
        out.send(Command::Addressing(Addressing::Page));
        out.send(Command::StartLine(0));
    }
}
