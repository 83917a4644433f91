// SPDX-License-Identifier: GPL-2.0-only

//! The panel's own I2C adapter, for programs that speak to an SSD1306 or SH1106 themselves.

use super::display::Display;
use crate::{
    abstractions::i2c::adapter::{Adapter, Site},
    panel::proxy::model::Model,
};
use kernel::{
    device::{Bound, Device},
    new_mutex,
    prelude::*,
    sync::{Arc, Mutex},
};

#[pin_data]
pub(super) struct Proxy {
    /// The lock also keeps the display's interpreter in step with it.
    #[pin]
    adapter: Mutex<Option<Adapter<Display>>>,
    site: Arc<Site<Display>>,
    display: Arc<Display>,
}

impl Proxy {
    #[inline(never)]
    pub(super) fn new(device: &Device<Bound>, display: Arc<Display>) -> Result<Pin<KBox<Self>>> {
        let site = Arc::new(Site::new(device, display.clone()), GFP_KERNEL)?;
        let proxy = pin_init!(Self {
            adapter <- new_mutex!(None),
            site,
            display,
        });
        KBox::pin_init(proxy, GFP_KERNEL)
    }

    /// Plays this chip, or none. Going from one to the other keeps the adapter.
    pub(super) fn play(&self, model: Option<Model>) -> Result {
        let mut adapter = self.adapter.lock();
        self.display.interpret_as(model)?;
        if model.is_none() {
            *adapter = None;
        } else if adapter.is_none() {
            // A program may come as soon as the adapter is there, so that comes last.
            match Adapter::register(self.site.clone()) {
                Ok(new) => *adapter = Some(new),
                Err(error) => return self.display.interpret_as(None).and(Err(error)),
            }
        }
        Ok(())
    }

    /// Takes the adapter away, and leaves the picture.
    pub(super) fn unplug(&self) {
        *self.adapter.lock() = None;
    }
}
