// SPDX-License-Identifier: GPL-2.0-only

//! I2C and SMBus.

use super::transport::{Connection, Kind, Transport};
use crate::{
    abstractions::{device::probe_error, i2c::Client},
    driver::description::Description,
    panel::{
        chip::commands::Dc,
        wire::{Framing, Link},
    },
};
use kernel::{device::Bound, i2c::I2cClient, prelude::*};

/// Keeps other devices from waiting more than 6 ms for a 400 kHz bus.
const DEFAULT_MAX_MESSAGE: usize = 256;
/// The CP2112 declares no limit, and drops what follows this many bytes without an error.
const CP2112_MAX_MESSAGE: usize = 61;

pub(crate) fn connect(client: &I2cClient<Bound>, description: &Description) -> Result<Connection> {
    let (device, chip) = (client.as_ref(), description.config.chip);
    if !chip.buses.i2c {
        return Err(probe_error(
            device,
            EINVAL,
            fmt!("the {} has no I2C interface", chip.name),
        ));
    }
    let never_acknowledges = description.never_acknowledges;
    let client = Client::new(client, never_acknowledges).map_err(|error| {
        let reason = match never_acknowledges && error == EOPNOTSUPP {
            true => "solomon,no-acknowledge needs an adapter that can ignore a missing acknowledge; use i2c-gpio on the same pins, or join the module's D1 and D2",
            false => "cannot write through this adapter",
        };
        probe_error(device, error, fmt!("{reason}"))
    })?;

    let mut limit = client
        .max_write()?
        .min(description.max_transfer.unwrap_or(DEFAULT_MAX_MESSAGE));
    if client.root_adapter_is("CP2112")? {
        limit = limit.min(CP2112_MAX_MESSAGE);
    }
    if limit < Framing::ControlByte.min_transfer() {
        return Err(probe_error(
            device,
            EOPNOTSUPP,
            fmt!("the adapter writes {limit} byte, but a message has 2 or more"),
        ));
    }
    Ok(Connection {
        kind: Kind::I2c,
        link: Link::i2c(limit).acknowledged(!never_acknowledges),
        transport: KBox::new(client, GFP_KERNEL)?,
    })
}

impl Transport for Client {
    fn transfer(&mut self, _: Dc, message: &[u8]) -> Result {
        self.write(message)
    }

    fn read_status(&mut self) -> Result<u8> {
        self.read_byte()
    }
}
