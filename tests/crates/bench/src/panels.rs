// SPDX-License-Identifier: GPL-2.0-only

//! The panels that are measured, their peers, and the most that a frame may cost on each.

use harness::{
    luma_oled::Device, Buffer, Bus, Card, Driver, Image, Interface, Module, Panel, Wiring,
};
use std::env;
use workloads::{Workload, WORKLOADS};
use CpuLimits::{APixel, OfMainline};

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
    /// Small changes are held to [`TARGETS`] even where these shares are higher.
    OfMainline(f64, f64),
    APixel(f64, f64),
}

const MONOCHROME: &str = "solomon,monochrome;";
const TARGETS: CpuLimits = OfMainline(0.5, 1.0);

impl CpuLimits {
    pub fn instructions(
        self,
        workload: &Workload,
        pixels: f64,
        mainline: Option<usize>,
    ) -> [f64; 2] {
        let changes_little = workload.limit <= 0.1;
        let limits = match self {
            Self::OfMainline(..) if changes_little => TARGETS,
            _ => self,
        };
        let (factors, unit) = match limits {
            Self::APixel(packing, all) => ([packing, all], pixels),
            Self::OfMainline(packing, all) => {
                let mainline = mainline.expect("mainline has no driver to set a limit by");
                ([packing, all], mainline as f64)
            }
        };
        factors.map(|factor| (factor * unit).floor())
    }
}

/// Packing large changes on grey glass misses its target on 32-bit ARM; docs/performance.md says why.
const GREY_LIMITS: Option<[CpuLimits; 2]> = Some([TARGETS, OfMainline(0.70, 1.0)]);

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
    bus_limits: Some(BusLimits::Percent([
        0.0, 11.3, 16.8, 13.0, 45.3, 17.1, 41.2, 49.8, 17.4, 104.0,
    ])),
    ..SSD1306
};

const CH1120: Subject = Subject {
    name: "CH1120",
    module: "x140-ch1120",
    mainline: Mainline::HasNoDriver,
    luma: None,
    bus_limits: Some(BusLimits::Percent([
        0.0, 1.25, 1.05, 1.25, 3.22, 0.4, 11.2, 5.6, 1.66, 104.0,
    ])),
    cpu_limits: Some([APixel(5.8, 10.2), APixel(10.3, 16.3)]),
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
        name: "128x32, double-buffered",
        properties: "solomon,double-buffer;",
        luma: None,
        bus_limits: Some(BusLimits::Percent([
            0.0, 15.5, 19.3, 17.7, 47.9, 19.5, 46.4, 55.6, 20.0, 106.0,
        ])),
        ..SSD1306_128X32
    },
    Subject {
        name: "SSD1327",
        module: "ssd1327-128x128",
        luma: luma("ssd1327", &[]),
        bus_limits: Some(BusLimits::Percent([
            0.0, 1.94, 1.64, 1.96, 6.0, 0.75, 12.4, 7.0, 2.58, 104.0,
        ])),
        cpu_limits: GREY_LIMITS,
        ..SSD1306
    },
    CH1120,
    Subject {
        name: "CH1120, 1-bit",
        properties: MONOCHROME,
        bus_limits: Some(BusLimits::Percent([
            0.0, 0.65, 0.83, 0.61, 19.4, 21.3, 5.7, 2.71, 0.86, 26.5,
        ])),
        cpu_limits: Some([APixel(7.8, 10.6), APixel(13.3, 17.3)]),
        ..CH1120
    },
    Subject {
        name: "SSD1322",
        module: "ssd1322-256x64",
        bus: Interface::Spi4,
        mainline: Mainline::ShowsWrongPicture,
        bus_limits: None,
        cpu_limits: GREY_LIMITS,
        ..SSD1306
    },
    Subject {
        name: "SSD1351",
        module: "ssd1351-128x128",
        bus: Interface::Spi4,
        spi_hz: 4_000_000,
        luma: luma("ssd1351", &["bgr"]),
        bus_limits: Some(BusLimits::Percent([
            0.0, 1.38, 1.1, 1.14, 4.55, 0.51, 7.2, 5.7, 1.97, 104.0,
        ])),
        cpu_limits: Some([APixel(9.3, 36.5), APixel(13.3, 50.5)]),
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
