// SPDX-License-Identifier: GPL-2.0-only

//! What programs knew of an older driver, for the `replaces` parameter to give them again.

use super::ids::Chip;
use crate::{
    abstractions::{device::probe_error, kms::Format},
    panel::chip::ram::Depth,
    REPLACES,
};
use kernel::{
    device::Device,
    prelude::*,
    str::{BStr, CString},
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Predecessor {
    Ssd1307fb,
    Ssd130x,
    Fbtft,
}

impl Predecessor {
    pub(super) fn from_parameter(device: &Device) -> Result<Option<Self>> {
        REPLACES.with(|name| match name {
            b"" => Ok(None),
            b"ssd1307fb" => Ok(Some(Self::Ssd1307fb)),
            b"ssd130x" => Ok(Some(Self::Ssd130x)),
            b"fbtft" => Ok(Some(Self::Fbtft)),
            _ => Err(probe_error(
                device,
                EINVAL,
                fmt!(
                    "replaces is {}, but it can be ssd1307fb, ssd130x or fbtft",
                    BStr::from_bytes(name)
                ),
            )),
        })
    }

    pub(super) fn fbdev_format(self) -> Format {
        match self {
            Self::Ssd1307fb => Format::C1,
            Self::Ssd130x => Format::Xrgb8888,
            Self::Fbtft => Format::Rgb565,
        }
    }

    pub(super) fn fbdev_name(self, chip: Chip) -> Result<CString> {
        match self {
            Self::Ssd1307fb => CString::try_from_fmt(fmt!("Solomon SSD1307")),
            Self::Ssd130x => CString::try_from_fmt(fmt!("ssd130xdrmfb")),
            Self::Fbtft => fbtft_module(chip),
        }
    }

    /// `None` if it was that of the device.
    pub(super) fn backlight_name(self, chip: Chip, fbdev: Option<u32>) -> Result<Option<CString>> {
        match (self, fbdev) {
            (Self::Ssd1307fb, Some(number)) => {
                Some(CString::try_from_fmt(fmt!("ssd1307fb{number}")))
            }
            (Self::Fbtft, _) => Some(fbtft_module(chip)),
            _ => None,
        }
        .transpose()
    }

    /// The two plain fbdev drivers answered any request for a mode with their own.
    pub(super) fn has_fixed_mode(self) -> bool {
        self != Self::Ssd130x
    }

    /// fbtft lit every pixel of mono glass that was not black.
    pub(super) fn threshold(self, chip: Chip) -> Option<u8> {
        (self == Self::Fbtft && chip.ram.depth == Depth::Mono).then_some(1)
    }
}

fn fbtft_module(chip: Chip) -> Result<CString> {
    let mut name = KVec::new();
    name.extend_from_slice(chip.name.as_bytes(), GFP_KERNEL)?;
    name.make_ascii_lowercase();
    CString::try_from_fmt(fmt!("fb_{}", BStr::from_bytes(&name)))
}
