// SPDX-License-Identifier: GPL-2.0-only

//! The attributes of continuous scrolling. They speak of the picture as a client sees it.

use crate::{
    abstractions::sysfs::Attribute,
    driver::instance::Instance,
    panel::{allowed::Allowed, chip::scroller::Scroller, geometry::Span, wire::scroll::Step},
};
use core::fmt::{self, Write};
use kernel::prelude::*;

const DIRECTIONS: [(&str, i8, i8); 8] = [
    ("left", -1, 0),
    ("right", 1, 0),
    ("up", 0, -1),
    ("down", 0, 1),
    ("up-left", -1, -1),
    ("up-right", 1, -1),
    ("down-left", -1, 1),
    ("down-right", 1, 1),
];

pub(super) const ATTRIBUTES: &[Attribute<Instance>] = &[
    Attribute::new(c"scroll", Some(show_direction), Some(store_direction)).only_if(can_scroll),
    Attribute::new(c"scroll_available", Some(show_directions), None).only_if(can_scroll),
    Attribute::new(c"scroll_area", Some(show_area), Some(store_area)).only_if(can_scroll),
    Attribute::new(
        c"scroll_interval",
        Some(show_interval),
        Some(store_interval),
    )
    .only_if(can_scroll),
    Attribute::new(c"scroll_interval_available", Some(show_intervals), None).only_if(can_scroll),
];

fn scroller(instance: &Instance) -> Option<&'static Scroller> {
    instance.display.config.chip.scroller.as_ref()
}

fn can_scroll(instance: &Instance) -> bool {
    scroller(instance).is_some()
}

/// The directions that this panel has, each with its step on the unturned glass.
fn directions(instance: &Instance) -> impl Iterator<Item = (&'static str, Step)> + '_ {
    let (config, mount) = (&instance.display.config, instance.display.mount);
    let on_glass = move |(name, x, y)| (name, Step { x, y }.on_glass(mount));
    let is_possible =
        |(_, step): &(_, Step)| scroller(instance).is_some_and(|chip| chip.can_step(config, *step));
    DIRECTIONS.into_iter().map(on_glass).filter(is_possible)
}

fn show_direction(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    let current = instance.display.settings().scroll_step;
    let direction = directions(instance).find(|(_, step)| Some(*step) == current);
    out.write_str(direction.map_or("off", |(name, _)| name))
}

fn show_directions(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    out.write_str("off")?;
    directions(instance).try_for_each(|(name, _)| write!(out, " {name}"))
}

fn store_direction(instance: &Instance, text: &str) -> Result {
    let step = directions(instance)
        .find(|(name, _)| *name == text)
        .map(|(_, step)| step);
    if step.is_none() && text != "off" {
        return Err(instance.refuse("scroll", text, fmt!("a word from scroll_available")));
    }
    instance.adjust(|settings| settings.scroll_step = step)
}

/// Turns the client's rows into the glass's, and back.
fn remounted(instance: &Instance, rows: Span) -> Span {
    rows.flipped(
        instance.display.mount.flip_y,
        instance.display.config.glass.size.height,
    )
}

fn show_area(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    let rows = remounted(instance, instance.display.settings().scroll_rows);
    write!(out, "{} {}", rows.start, rows.len())
}

fn store_area(instance: &Instance, text: &str) -> Result {
    let config = &instance.display.config;
    let height = config.glass.size.height;
    let unit = config.chip.ram.rows_per_line();
    let has_first_row = scroller(instance).is_some_and(Scroller::has_first_row);

    let parse = || {
        let (first, count) = text.split_once([' ', '\t'])?;
        let (first, count): (usize, usize) =
            (first.parse().ok()?, count.trim_ascii().parse().ok()?);
        let end = first
            .checked_add(count)
            .filter(|end| *end <= height && count >= 2)?;
        let rows = remounted(instance, Span::new(first, end));
        let is_whole = first % unit == 0 && (end % unit == 0 || end == height);
        (is_whole && (has_first_row || rows.start == 0)).then_some(rows)
    };
    let rows = parse().ok_or_else(|| {
        let anchor = if has_first_row {
            ""
        } else {
            ", from the top of the glass"
        };
        instance.refuse(
            "scroll_area",
            text,
            fmt!("a first row and a count from 2, within {height}, in steps of {unit}{anchor}"),
        )
    })?;
    instance.adjust(|settings| settings.scroll_rows = rows)
}

fn intervals(instance: &Instance) -> &'static [u32] {
    scroller(instance).map_or(&[], |scroller| scroller.intervals)
}

fn show_interval(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    let interval = intervals(instance).get(instance.display.settings().scroll_interval);
    write!(out, "{}", interval.ok_or(fmt::Error)?)
}

fn show_intervals(instance: &Instance, out: &mut dyn Write) -> fmt::Result {
    let after = |last: u32| {
        intervals(instance)
            .iter()
            .copied()
            .filter(|next| *next > last)
            .min()
    };
    let mut ascending = core::iter::successors(after(0), |last| after(*last)).enumerate();
    ascending.try_for_each(|(index, frames)| {
        write!(out, "{}{frames}", if index == 0 { "" } else { " " })
    })
}

fn store_interval(instance: &Instance, text: &str) -> Result {
    let intervals = intervals(instance);
    let frames = instance.number("scroll_interval", text, Allowed::OneOf(intervals))?;
    let index = intervals
        .iter()
        .position(|known| *known == frames)
        .ok_or(EINVAL)?;
    instance.adjust(|settings| settings.scroll_interval = index)
}
