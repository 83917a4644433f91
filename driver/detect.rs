// SPDX-License-Identifier: GPL-2.0-only

//! Finds out in probe whether the panel is there.

use super::{
    board::Board,
    bus::transport::Kind,
    description::Description,
    display::{FaultText, KernelPanel},
};
use crate::{
    abstractions::{device::probe_error, errands},
    panel::{chip::controller::Identity, power::Fault},
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
};

/// How long a panel that does not answer is looked for, in the background.
const SEARCH_SECONDS: u32 = 15;

/// Makes sure that the supplies work and, where the bus can tell, that the panel is there.
#[inline(never)]
pub(super) fn detect(
    device: &Device<Bound>,
    description: &Description,
    bus: Kind,
    panel: &mut KernelPanel,
) -> Result {
    let chip = description.config.chip;
    let is_retry = errands::is_retry(device);
    let identity = chip
        .buses
        .identity
        .filter(|_| !description.never_acknowledges);
    let read_status = |board: &mut Board| identity.map(|_| board.read_status());

    let mut found = panel.power().take_over(is_retry, read_status);
    if bus == Kind::I2c && matches!(found, Err(Fault::Bus(_))) && panel.board().try_low_reset() {
        found = panel.power().take_over(is_retry, read_status);
        if found.is_ok() {
            dev_warn!(
                device,
                "the panel answers only with reset-gpios as GPIO_ACTIVE_LOW; driving it so\n"
            );
        }
    }
    let status = found.map_err(|fault| match fault {
        Fault::Bus(error) if bus == Kind::I2c => no_answer(device, error, is_retry),
        Fault::Bus(error) | Fault::Supply(_, error) | Fault::ResetLine(error) => {
            probe_error(device, error, fmt!("{}", FaultText(fault)))
        }
    })?;
    panel.board().take_error();

    let status = status.filter(|status| *status != Err(EOPNOTSUPP));
    match status.map(|status| Identity::of(status.ok())) {
        Some(identity) if Some(identity) == chip.buses.identity => {}
        Some(Identity::Ch1120) => {
            dev_warn!(device, "the status byte is a CH1120's, not an {}'s; try compatible \"chipwealth,ch1120\"\n", chip.name);
        }
        Some(Identity::NotCh1120) => {
            dev_warn!(
                device,
                "the chip gives no CH1120 status byte; try compatible \"solomon,ssd1320\"\n"
            );
        }
        None => {}
    }
    Ok(())
}

/// The probe fails, which frees the lines and holds nothing up, but it will be tried again.
fn no_answer(device: &Device<Bound>, error: Error, is_retry: bool) -> Error {
    const TEXT: &str = "no panel answers at this address";

    match (is_retry, errands::retry_probe(device, SEARCH_SECONDS)) {
        (true, true) => ENXIO,
        (false, true) => probe_error(
            device,
            ENXIO,
            fmt!("{TEXT} ({error:?}); trying for {SEARCH_SECONDS} s more"),
        ),
        (_, false) => probe_error(device, ENXIO, fmt!("{TEXT} ({error:?})")),
    }
}
