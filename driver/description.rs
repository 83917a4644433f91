// SPDX-License-Identifier: GPL-2.0-only

//! What the firmware says about a panel, checked against its chip.

mod drive;
mod fbtft;
mod gamma;
mod glass;
pub(crate) mod modules;
mod near_misses;
pub(crate) mod node;

use super::{ids::Chip, predecessor::Predecessor};
use crate::{
    abstractions::{device::probe_error, kms::Format},
    module_parameters,
    panel::{
        allowed::Allowed, care::Care, config::Config, geometry::Orientation, proxy::model::Model,
    },
    PANEL,
};
use kernel::{device::Device, prelude::*, str::BStr};
use modules::{Module, Nearest};
use node::{Node, Properties, Refusal};

pub(crate) struct Description {
    pub(crate) config: Config,
    /// Turns a client's picture upright on the glass as it is mounted.
    pub(crate) mount: Orientation,
    /// Of the unturned glass; 0 if unknown.
    pub(crate) size_mm: (u16, u16),
    pub(crate) care: Care,
    pub(crate) heals: bool,
    pub(crate) double_buffer: bool,
    /// The chip that the I2C proxy plays at first.
    pub(crate) proxy: Option<Model>,
    pub(crate) never_acknowledges: bool,
    pub(crate) max_transfer: Option<usize>,
    pub(crate) fbdev_format: Format,
    /// The older driver that programs are to find.
    pub(crate) replaces: Option<Predecessor>,
    /// The node was written for fbtft, which once ignored the flags of its lines.
    pub(crate) is_fbtft: bool,
    /// The SPI word size that such a node asks for. It decides whether D/C has a line.
    pub(crate) bus_width: Option<u32>,
}

impl Description {
    /// Reads the node of `device`. Without one, the `panel` parameter names a module.
    #[inline(never)]
    pub(super) fn of(device: &Device, chip: Option<Chip>) -> Result<Self> {
        let refuse = |reason: kernel::fmt::Arguments<'_>| probe_error(device, EINVAL, reason);
        let chip = chip.ok_or_else(|| {
            refuse(fmt!(
                "neither the compatible nor the name is that of a known chip"
            ))
        })?;

        let module;
        let properties: &dyn Properties = match device.fwnode() {
            Some(node) => node,
            None => {
                module = PANEL.with(|name| match Module::named(name) {
                    _ if name.is_empty() => Ok(Module::COMMON),
                    Some(module) if module.has_chip(chip) => Ok(module),
                    _ => Err(refuse(fmt!(
                        "panel={} is no known module with the {}; did you mean {}?",
                        BStr::from_bytes(name),
                        chip.name,
                        Nearest(name, chip)
                    ))),
                })?;
                &module
            }
        };
        let warn = |text: kernel::fmt::Arguments<'_>| dev_warn!(device, "{text}\n");
        let mut description = Self::parse(&Node::new(properties, chip, &warn))
            .map_err(|refusal| refuse(fmt!("{refusal}")))?;

        description.replaces = Predecessor::from_parameter(device)?;
        if let Some(predecessor) = description.replaces {
            description.fbdev_format = predecessor.fbdev_format();
        }
        match module_parameters::fbdev_bpp.value() {
            0 => {}
            1 => description.fbdev_format = Format::C1,
            16 => description.fbdev_format = Format::Rgb565,
            32 => description.fbdev_format = Format::Xrgb8888,
            other => {
                return Err(refuse(fmt!(
                    "fbdev_bpp is {other}, but it can be 32, 16 or 1"
                )))
            }
        }
        Ok(description)
    }

    #[inline(never)]
    pub(crate) fn parse(node: &Node<'_>) -> Result<Self, Refusal> {
        const TIME: Allowed = Allowed::Range(0, u32::MAX);
        const MILLIMETRES: Allowed = Allowed::Range(0, 1000);

        let bus_width = node.number(c"buswidth", Allowed::OneOf(&[8, 9]))?;
        let is_fbtft = bus_width.is_some();
        near_misses::warn(node, is_fbtft);

        let is_monochrome = node.flag_if(c"solomon,monochrome", node.chip.monochrome.is_some());
        let mode = node.chip.monochrome.filter(|_| is_monochrome);
        let node = &node.for_mode(mode.unwrap_or(node.chip));

        let mut config = Config::common(node.chip);
        let mount = if is_fbtft {
            fbtft::apply_defaults(node, &mut config)?;
            fbtft::mount(node)?
        } else {
            config.glass = glass::defaults(node)?;
            Orientation::default()
        };
        config.glass = glass::parse(node, config.glass)?;
        config.plain_writes = node.flag(c"solomon,plain-writes");
        drive::parse(node, &mut config.drive)?;
        Ok(Self {
            config,
            // This says how the panel is turned, so the picture turns the other way.
            mount: node
                .quarter_turns(c"rotation")?
                .map_or(mount, |turns| Orientation::turned(4 - turns)),
            size_mm: (
                node.number_or(c"width-mm", MILLIMETRES, 0)?,
                node.number_or(c"height-mm", MILLIMETRES, 0)?,
            ),
            care: Care {
                dim_after_seconds: node.number_or(c"solomon,dim-after-sec", TIME, 0)?,
                off_after_seconds: node.number_or(c"solomon,off-after-sec", TIME, 0)?,
                orbit_seconds: node.number_or(c"solomon,orbit-interval-sec", TIME, 0)?,
                refresh_millis: node.number_or(c"solomon,refresh-interval-ms", TIME, 0)?,
            },
            heals: !node.flag(c"solomon,no-heal"),
            double_buffer: glass::double_buffer(node, &config),
            proxy: node
                .word(c"solomon,i2c-proxy", Model::CHOICES, Model::setting_named)?
                .flatten(),
            never_acknowledges: node.flag(c"solomon,no-acknowledge"),
            max_transfer: node
                .number(c"solomon,max-transfer-bytes", Allowed::Range(2, 65535))?
                .map(|bytes| bytes as usize),
            fbdev_format: if is_fbtft {
                Format::Rgb565
            } else {
                Format::Xrgb8888
            },
            replaces: None,
            is_fbtft,
            bus_width,
        })
    }
}
