// SPDX-License-Identifier: GPL-2.0-only

//! A regulator whose state is known at run time only.

use kernel::{
    device::Device,
    prelude::*,
    regulator::{Disabled, Enabled, Regulator},
};

enum State {
    Off(Regulator<Disabled>),
    On(Regulator<Enabled>),
}

/// The state is `None` only while it changes.
pub(super) struct Switchable(Option<State>);

impl Switchable {
    pub(super) fn get(device: &Device, name: &CStr) -> Result<Self> {
        Ok(Self(Some(State::Off(Regulator::<Disabled>::get(
            device, name,
        )?))))
    }

    pub(super) fn switch(&mut self, on: bool) -> Result {
        let (state, result) = match self.0.take() {
            Some(State::Off(regulator)) if on => match regulator.try_into_enabled() {
                Ok(regulator) => (Some(State::On(regulator)), Ok(())),
                Err(failure) => (Some(State::Off(failure.regulator)), Err(failure.error)),
            },
            Some(State::On(regulator)) if !on => match regulator.try_into_disabled() {
                Ok(regulator) => (Some(State::Off(regulator)), Ok(())),
                Err(failure) => (Some(State::On(failure.regulator)), Err(failure.error)),
            },
            unchanged => (unchanged, Ok(())),
        };
        self.0 = state;
        result
    }
}
