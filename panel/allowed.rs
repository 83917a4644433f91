// SPDX-License-Identifier: GPL-2.0-only

//! The values that a setting may take.

use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Allowed {
    /// Both ends are included.
    Range(u32, u32),
    OneOf(&'static [u32]),
}

impl Allowed {
    pub(crate) fn contains(self, value: u32) -> bool {
        match self {
            Self::Range(min, max) => (min..=max).contains(&value),
            Self::OneOf(values) => values.contains(&value),
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Range(min, max) => write!(f, "{min}..{max}"),
            Self::OneOf(values) => values.iter().enumerate().try_for_each(|(index, value)| {
                write!(f, "{}{value}", if index == 0 { "" } else { ", " })
            }),
        }
    }
}
