// SPDX-License-Identifier: GPL-2.0-only

//! The panels that are measured, their peers, and the most that a frame may cost on each.

use harness::{
    luma_oled::Device, Buffer, Bus, Card, Driver, Image, Interface, Module, Panel, Wiring,
};
use std::env;
use workloads::WORKLOADS;

/// What the kernel's `ssd130x` does on a module.
#[derive(Clone, Copy, PartialEq)]
pub enum Mainline {
    Works,
    /// It does all the work, so its counts hold, but the glass does not show the client's picture.
    ShowsWrongPicture,
    HasNoDriver,
}

/// The most bus clocks of each workload.
#[derive(Clone, Copy)]
pub enum BusLimits {
    /// Those that the workloads and the console carry, which the tests hold too.
    Usual,
    /// In the order of [`WORKLOADS`], as percentages of a repaint.
    Percent([f64; WORKLOADS.len()]),
}

/// The most instructions for packing, and in all.
#[derive(Clone, Copy)]
pub enum CpuLimits {
    OfMainline(f64, f64),
    APixel(f64, f64),
}

const MONOCHROME: &str = "solomon,monochrome;";
const TARGETS: CpuLimits = CpuLimits::OfMainline(0.5, 1.0);

pub struct Subject {
    pub name: &'static str,
    module: &'static str,
    pub bus: Interface,
    spi_hz: u32,
    properties: &'static str,
    pub mainline: Mainline,
    /// The peer, where it has a driver and its column would say something new.
    pub luma: Option<Device>,
    pub bus_limits: Option<BusLimits>,
    /// With 64-bit words, and with 32-bit words.
    pub cpu_limits: Option<[CpuLimits; 2]>,
}

const fn luma(class: &'static str, flags: &'static [&'static str]) -> Option<Device> {
    Some(Device { class, flags })
}

const SSD1306: Subject = Subject {
    name: "128x64",
    module: "ssd1306-128x64",
    bus: Interface::I2c,
    spi_hz: 10_000_000,
    properties: "",
    mainline: Mainline::Works,
    luma: luma("ssd1306", &[]),
    bus_limits: Some(BusLimits::Usual),
    cpu_limits: Some([TARGETS; 2]),
};

const SSD1306_128X32: Subject = Subject {
    name: "128x32",
    module: "ssd1306-128x32",
    mainline: Mainline::ShowsWrongPicture,
    bus_limits: Some(BusLimits::Percent([110.0; 10])),
    ..SSD1306
};

const CH1120: Subject = Subject {
    name: "CH1120",
    module: "x140-ch1120",
    mainline: Mainline::HasNoDriver,
    luma: None,
    bus_limits: Some(BusLimits::Percent([110.0; 10])),
    cpu_limits: Some([CpuLimits::APixel(50.0, 50.0); 2]),
    ..SSD1306
};

const SUBJECTS: &[Subject] = &[
    SSD1306,
    Subject {
        name: "128x64, SPI",
        bus: Interface::Spi4,
        cpu_limits: None,
        ..SSD1306
    },
    SSD1306_128X32,
    Subject {
        name: "128x32, double-buffer",
        properties: "solomon,double-buffer;",
        luma: None,
        bus_limits: Some(BusLimits::Percent([110.0; 10])),
        ..SSD1306_128X32
    },
    Subject {
        name: "SSD1327",
        module: "ssd1327-128x128",
        luma: luma("ssd1327", &[]),
        bus_limits: Some(BusLimits::Percent([110.0; 10])),
        ..SSD1306
    },
    CH1120,
    Subject {
        name: "CH1120, monochrome",
        properties: MONOCHROME,
        bus_limits: Some(BusLimits::Percent([110.0; 10])),
        cpu_limits: Some([CpuLimits::APixel(50.0, 50.0); 2]),
        ..CH1120
    },
    Subject {
        name: "SSD1322",
        module: "ssd1322-256x64",
        bus: Interface::Spi4,
        mainline: Mainline::ShowsWrongPicture,
        bus_limits: None,
        ..SSD1306
    },
    Subject {
        name: "SSD1351",
        module: "ssd1351-128x128",
        bus: Interface::Spi4,
        spi_hz: 4_000_000,
        luma: luma("ssd1351", &["bgr"]),
        bus_limits: Some(BusLimits::Percent([110.0; 10])),
        ..CH1120
    },
];

/// The panels whose names contain `SSD13XX_PANEL`.
pub fn chosen() -> impl Iterator<Item = &'static Subject> {
    let word = env::var("SSD13XX_PANEL").unwrap_or_default();
    let subjects = SUBJECTS.iter();
    subjects.filter(move |subject| subject.name.contains(&word))
}

impl Subject {
    pub fn module(&self) -> Module {
        Module::named(self.module).expect("the emulator lacks the module")
    }

    pub fn size(&self) -> (usize, usize) {
        (self.module().width, self.module().height)
    }

    pub fn wiring(&self) -> Wiring {
        let bus = match self.bus {
            Interface::I2c => Bus::i2c(),
            _ => Bus::spi().clock(self.spi_hz),
        };
        crate::wiring(self.module, &bus).properties(self.properties)
    }

    /// Opens the card, and waits until the bus has carried a first picture.
    pub fn show<'rig>(
        &self,
        driver: Driver,
        panel: &Panel<'rig>,
        picture: &Image,
    ) -> (Card<'rig>, Buffer) {
        let card = panel.open_card();
        let buffer = card.show(picture);
        if driver == Driver::Mainline {
            // It sends a modeset's picture before it has set the chip up.
            card.update(&buffer, picture, &[]);
        }
        self.expect(driver, panel, picture);
        (card, buffer)
    }

    /// Waits until the glass shows a picture. Mainline has sent it when its client's call returns.
    pub fn expect(&self, driver: Driver, panel: &Panel<'_>, picture: &Image) {
        if self.properties == MONOCHROME {
            panel.expect_image(&picture.black_and_white());
        } else if (driver, self.mainline) != (Driver::Mainline, Mainline::ShowsWrongPicture) {
            panel.expect_image(picture);
        }
    }
}
