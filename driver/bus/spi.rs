// SPDX-License-Identifier: GPL-2.0-only

//! SPI, with D/C on a line or in a ninth bit.

use super::transport::{Connection, Kind, Transport};
use crate::{
    abstractions::{
        device::probe_error,
        gpio::{SharedOutput, Specifier},
        spi,
    },
    driver::description::Description,
    panel::{
        chip::commands::Dc,
        wire::{Framing, Link},
    },
};
use kernel::{device::Device, prelude::*};

/// Longer transfers would save next to nothing, and need larger DMA buffers.
const DEFAULT_MAX_TRANSFER: usize = 4096;

struct Spi {
    writer: spi::Writer,
    /// It is low between transfers, and so needs no parking, whichever panel on it has no power.
    dc: Option<SharedOutput>,
}

pub(crate) fn connect(spi: &spi::Device, description: &Description) -> Result<Connection> {
    let (device, chip) = (spi.as_ref(), description.config.chip);
    let needs_dc_line = description.bus_width == Some(8);
    let dc = match description.bus_width {
        Some(9) => None,
        _ => get_dc(device, description.is_fbtft)
            .map_err(|error| probe_error(device, error, fmt!("cannot get dc-gpios")))?,
    };

    let (kind, framing, word_bits) = match dc {
        Some(_) => (Kind::FourWireSpi, Framing::DcLine, 8),
        None if needs_dc_line || !chip.buses.three_wire => {
            let reason = match needs_dc_line {
                true => "buswidth is 8",
                false => "the chip has no 3-wire SPI",
            };
            return Err(probe_error(
                device,
                EINVAL,
                fmt!("{}: dc-gpios is missing, and {reason}", chip.name),
            ));
        }
        None if spi.has_word_size(9) => (Kind::ThreeWireSpi, Framing::NineBitWords, 9),
        None => (Kind::ThreeWireSpi, Framing::NineBitPacked, 8),
    };

    let limit = spi
        .max_transfer()
        .min(description.max_transfer.unwrap_or(DEFAULT_MAX_TRANSFER));
    let needed = framing.min_transfer();
    if limit < needed {
        return Err(probe_error(
            device,
            EINVAL,
            fmt!(
                "transfers are limited to {limit} bytes, but {} needs {needed} here",
                kind.name()
            ),
        ));
    }
    let (clock_hz, rated_hz) = (spi.clock_hz(), chip.buses.spi_max_khz * 1000);
    if clock_hz > rated_hz {
        dev_warn!(device, "spi-max-frequency is {clock_hz} Hz, above the {rated_hz} Hz that the {} is rated for\n", chip.name);
    }

    let writer = spi::Writer::new(spi, word_bits, limit)?;
    Ok(Connection {
        kind,
        link: Link::spi(framing, limit, clock_hz / 1000),
        transport: KBox::new(Spi { writer, dc }, GFP_KERNEL)?,
    })
}

fn get_dc(device: &Device, is_fbtft: bool) -> Result<Option<SharedOutput>> {
    // gpiolib takes the older spelling too.
    let specifier = Specifier::read(device, c"dc-gpios")?.or(Specifier::read(device, c"dc-gpio")?);
    let dc = SharedOutput::get(device, c"dc", specifier, !is_fbtft)?;
    if is_fbtft && dc.as_ref().is_some_and(SharedOutput::is_flagged_active_low) {
        dev_warn!(
            device,
            "dc-gpios should be GPIO_ACTIVE_HIGH; driving it as fbtft once did\n"
        );
    }
    Ok(dc)
}

impl Transport for Spi {
    fn transfer(&mut self, dc: Dc, bytes: &[u8]) -> Result {
        match &self.dc {
            Some(line) => line.hold(dc == Dc::Data, || self.writer.write(bytes)),
            None => self.writer.write(bytes),
        }
    }
}
