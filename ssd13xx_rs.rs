// SPDX-License-Identifier: GPL-2.0-only

//! A DRM driver for small OLED panels with SSD13xx, SH110x and CH11xx controllers.

mod abstractions;
mod driver;
#[cfg(ssd13xx_kunit)]
mod kunit;
mod panel;

use abstractions::{errands::Errands, parameter::text_parameter, platform, pm::Managed, spi};
use driver::probe::Oled;
use kernel::{driver::Registration, i2c, prelude::*, InPlaceModule, ModuleMetadata};

module! {
    type: Ssd13xx,
    name: "ssd13xx_rs",
    authors: ["The ssd13xx_rs developers"],
    description: "DRM driver for SSD13xx, SH110x and CH11xx OLED panels",
    license: "GPL v2",
    params: {
        fbdev_bpp: u32 {
            default: 0,
            description: "Bits per pixel of /dev/fbN: 32, 16 or 1 (default: 32, or 16 on fbtft nodes)",
        },
    },
}

text_parameter!(
    PANEL,
    "ssd13xx_rs",
    "panel",
    "The module behind a device without a firmware node, such as ssd1306-128x32"
);

text_parameter!(
    REPLACES,
    "ssd13xx_rs",
    "replaces",
    "The older driver whose names and depth programs expect: ssd1307fb, ssd130x or fbtft"
);

#[pin_data]
struct Ssd13xx {
    #[pin]
    _i2c: Registration<Managed<i2c::Adapter<Oled>>>,
    #[pin]
    _spi: Registration<Managed<spi::Adapter<Oled>>>,
    #[pin]
    _parallel: Registration<Managed<platform::Adapter<Oled>>>,
    /// Dropped last, as unbinding may begin some.
    _errands: Errands,
}

impl InPlaceModule for Ssd13xx {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _errands: Errands::start()?,
            _i2c <- Registration::new(Self::NAME, module),
            _spi <- Registration::new(Self::NAME, module),
            _parallel <- Registration::new(Self::NAME, module),
        })
    }
}
