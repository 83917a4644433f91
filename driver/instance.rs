// SPDX-License-Identifier: GPL-2.0-only

//! One bound panel, from probe to unbind.

use super::{
    board::{supplies::Supplies, Board},
    bus::transport::{Connection, Kind},
    description::Description,
    detect::detect,
    display::{Display, Halt, KernelPanel},
    predecessor::Predecessor,
    proxy::Proxy,
    statistics::{self, Statistics},
};
use crate::{
    abstractions::{
        backlight::{self, Backlight},
        device::probe_error,
        kms::{self, Card, Format},
        kthread::Thread,
        pm::{Frozen, Sleep},
    },
    panel::chip::ram::Depth,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

pub(crate) struct Instance {
    // The fields are dropped in this order: what feeds the display goes before its worker.
    pub(super) proxy: Pin<KBox<Proxy>>,
    pub(super) card: Card<Display>,
    _backlight: Backlight<Display>,
    _statistics: statistics::Directory,
    _worker: Thread<Display>,
    pub(super) display: Arc<Display>,
}

impl Instance {
    pub(super) fn new(
        device: &Device<Bound>,
        description: &Description,
        bus: Connection,
        supplies: Supplies,
    ) -> Result<Self> {
        let (config, kind) = (&description.config, bus.kind);
        let failed =
            |what: &'static str| move |error| probe_error(device, error, fmt!("cannot {what}"));

        let statistics = Arc::new(Statistics::default(), GFP_KERNEL)?;
        let mut panel = new_panel(device, description, bus, supplies, statistics.clone())?;
        detect(device, description, kind, &mut panel)?;

        let display = Display::new(device, description, panel, statistics.clone())?;
        let worker = Thread::spawn(c"oled", device.name(), display.clone())
            .map_err(failed("start the worker"))?;
        let statistics = statistics::publish(device, statistics)?;
        let card = register_card(device, description, kind, display.clone())
            .map_err(failed("register the DRM device"))?;
        let backlight = register_backlight(device, description, &card, display.clone())
            .map_err(failed("register the backlight"))?;
        let proxy = Proxy::new(device, display.clone())
            .and_then(|proxy| proxy.play(description.proxy).map(|()| proxy))
            .map_err(failed("set up the I2C proxy"))?;

        let size = config.glass.size;
        dev_info!(
            device,
            "{} {}x{} on {}\n",
            config.chip.name,
            size.width,
            size.height,
            kind.name()
        );
        Ok(Self {
            proxy,
            card,
            _backlight: backlight,
            _statistics: statistics,
            _worker: worker,
            display,
        })
    }

    /// Powers down while the bus can still be used, which on I2C is no longer so in `drop`.
    pub(super) fn unbind(&self) {
        self.proxy.unplug();
        self.card.unplug();
        self.display.release_hardware();
    }

    /// DRM is left alone: a commit could wait for a client, and the console goes on drawing.
    pub(super) fn shutdown(&self) {
        self.display.halt(Some(Halt::Shutdown));
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        self.unbind();
    }
}

impl Sleep for Instance {
    fn suspend(&self) -> Result {
        self.card.suspend()?;
        self.display.halt(Some(Halt::Suspend));
        Ok(())
    }

    fn resume(&self, frozen: &Frozen) -> Result {
        // DRM draws its old picture again, which must not pass for a newer one.
        let showed_program = self.display.shows_program();
        let resumed = self.card.resume(frozen);
        if showed_program {
            self.display.show_program();
        }
        self.display.halt(None);
        resumed
    }
}

// This and the other steps of probe stay out of line, so that their stack frames do not add up
// beneath the first modeset.
#[inline(never)]
fn new_panel(
    device: &Device,
    description: &Description,
    bus: Connection,
    supplies: Supplies,
    statistics: Arc<Statistics>,
) -> Result<KBox<KernelPanel>> {
    let board = Board::new(device, description, bus.transport, supplies, statistics)?;
    Ok(KBox::new(
        KernelPanel::new(board, &description.config, bus.link)?,
        GFP_KERNEL,
    )?)
}

#[inline(never)]
fn register_card(
    device: &Device<Bound>,
    description: &Description,
    bus: Kind,
    display: Arc<Display>,
) -> Result<Card<Display>> {
    let config = &description.config;
    let mut formats = KVec::new();
    let always = [
        Format::Xrgb8888,
        Format::Argb8888,
        Format::Rgb565,
        Format::R8,
    ];
    formats.extend_from_slice(&always, GFP_KERNEL)?;
    if config.chip.ram.depth == Depth::Mono {
        formats.push(Format::R1, GFP_KERNEL)?;
    }
    if !formats.contains(&description.fbdev_format) {
        formats.push(description.fbdev_format, GFP_KERNEL)?;
    }

    let size = description.mount.source_size(config.glass.size);
    let (width_mm, height_mm) = description.mount.swap(description.size_mm);
    let replaces = description.replaces;
    let fbdev_name = replaces
        .map(|older| older.fbdev_name(config.chip))
        .transpose()?;
    let card = kms::Description {
        width: size.width.try_into()?,
        height: size.height.try_into()?,
        width_mm,
        height_mm,
        frame_micros: config.frame_micros(),
        has_spi_connector: matches!(bus, Kind::FourWireSpi | Kind::ThreeWireSpi)
            && replaces != Some(Predecessor::Ssd130x),
        formats: &formats,
        fbdev: kms::Framebuffer {
            format: description.fbdev_format,
            name: fbdev_name.as_deref(),
            has_fixed_mode: replaces.is_some_and(Predecessor::has_fixed_mode),
            has_two_tone_console: config.chip.ram.depth == Depth::Mono,
        },
    };
    Card::register(device, &card, display)
}

#[inline(never)]
fn register_backlight(
    device: &Device<Bound>,
    description: &Description,
    card: &Card<Display>,
    display: Arc<Display>,
) -> Result<Backlight<Display>> {
    let config = &description.config;
    let older_name = match description.replaces {
        Some(older) => older.backlight_name(config.chip, card.fbdev_number())?,
        None => None,
    };
    // fbtft's name serves one panel of each chip.
    let name = older_name
        .as_deref()
        .filter(|name| !backlight::exists(name));
    Backlight::register(
        device,
        name.unwrap_or(device.name()),
        display,
        config.drive.contrast,
    )
}
