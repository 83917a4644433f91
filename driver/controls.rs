// SPDX-License-Identifier: GPL-2.0-only

//! The device's sysfs attributes.

mod input;
mod scroll;

use super::instance::Instance;
use crate::abstractions::sysfs::{Attribute, Attributes, Group, Groups, List};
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

static ATTRIBUTES: [Attribute<Instance>; 10] = [
    setting!("invert", inverted, switch, adjust),
    setting!("all_on", all_on, switch, adjust),
    setting!("threshold", shading.threshold, byte, repack).only_if(Instance::shows_luma),
    setting!("dither", shading.dither, switch, repack).only_if(Instance::shows_luma),
    setting!("double_buffer", double_buffer, switch, adjust).only_if(Instance::has_room_for_two),
    setting!("dim_after_sec", care.dim_after_seconds, time, adjust),
    setting!("off_after_sec", care.off_after_seconds, time, adjust),
    setting!("orbit_interval_sec", care.orbit_seconds, time, adjust),
    setting!("refresh_interval_ms", care.refresh_millis, time, adjust),
    Attribute::new(c"reset", None, Some(reset)),
];

impl Attributes for Instance {
    fn groups() -> Groups<Self> {
        static LIST: List<Instance, 10> = List::new(&ATTRIBUTES);
        static GROUP: Group<Instance> = Group::new(&LIST);
        static GROUPS: [Option<&Group<Instance>>; 3] = [Some(&GROUP), Some(&scroll::GROUP), None];
        Groups::new(&GROUPS)
    }
}

fn reset(instance: &Instance, text: &str) -> Result {
    if instance.switch("reset", text)? {
        instance.display.reset();
    }
    Ok(())
}
