// SPDX-License-Identifier: GPL-2.0-only

//! The device's sysfs attributes.

mod input;
mod scroll;

use super::instance::Instance;
use crate::{
    abstractions::sysfs::{Attribute, Attributes},
    panel::proxy::model::Model,
};
use core::fmt::{self, Write};
use kernel::{c_str, prelude::*};

/// An attribute that shows and sets one field of the display's settings.
macro_rules! setting {
    ($name:literal, $($field:ident).+, $parse:ident, $apply:ident) => {
        Attribute::<Instance>::new(
            c_str!($name),
            Some(|instance, out| write!(out, "{}", u32::from(instance.display.settings().$($field).+))),
            Some(|instance, text| {
                let value = instance.$parse($name, text)?;
                instance.$apply(|settings| settings.$($field).+ = value)
            }),
        )
    };
}

const ATTRIBUTES: &[Attribute<Instance>] = &[
    setting!("invert", inverted, switch, adjust),
    setting!("all_on", all_on, switch, adjust),
    setting!("threshold", shading.threshold, byte, repack).only_if(Instance::shows_luma),
    setting!("dither", shading.dither, switch, repack).only_if(Instance::shows_luma),
    setting!("double_buffer", double_buffer, switch, adjust).only_if(Instance::can_double_buffer),
    setting!("dim_after_sec", care.dim_after_seconds, time, adjust),
    setting!("off_after_sec", care.off_after_seconds, time, adjust),
    setting!("orbit_interval_sec", care.orbit_seconds, time, adjust),
    setting!("refresh_interval_ms", care.refresh_millis, time, adjust),
    setting!("heal", heals, switch, adjust),
    Attribute::new(c"reset", None, Some(reset)),
    Attribute::new(c"i2c_proxy", Some(show_proxy), Some(store_proxy)),
];

impl Attributes for Instance {
    const TOPICS: &'static [&'static [Attribute<Self>]] = &[ATTRIBUTES, scroll::ATTRIBUTES];
}

fn reset(instance: &Instance, text: &str) -> Result {
    if instance.switch("reset", text)? {
        instance.display.reset();
    }
    Ok(())
}

fn show_proxy(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    out.write_str(Model::name_of(instance.display.interpreted_model()))
}

fn store_proxy(instance: &Instance, text: &str) -> Result {
    let model = Model::setting_named(text.as_bytes())
        .ok_or_else(|| instance.refuse("i2c_proxy", text, fmt!("{}", Model::CHOICES)))?;
    let showed_program = instance.display.shows_program();
    instance.proxy.play(model)?;
    match showed_program {
        true => instance.redraw(),
        false => Ok(()),
    }
}
