// SPDX-License-Identifier: GPL-2.0-only

//! A strict model of small OLED panels, written from the data sheets and not from the driver.
//!
//! A [`Panel`] is a [`Module`] on a [`Board`]. It takes raw [`Event`]s, shows a [`Picture`], and
//! lists each [`Violation`] of the data sheets' rules.
//!
//! ```
//! use emulator::{Board, Bus, Event, Kind, Module, Panel};
//!
//! let module = Module::named("ssd1309-2.42").unwrap();
//! let mut panel = Panel::new(&module, Board::new(Bus::I2c));
//! panel.apply(0, Event::i2c([0x00, 0x8D]));
//! assert!(panel.violation_kinds().contains(&Kind::UnknownOpcode));
//! ```

mod address;
mod board;
mod chip;
mod decoder;
mod event;
mod module;
mod panel;
mod picture;
mod ram;
mod random;
mod registers;
mod scan;
mod scroll;
mod violation;

pub use board::{Board, Bus, Supplies, Supply};
pub use chip::{Chip, Depth};
pub use event::{Delivery, Event, Lines};
pub use module::{Evidence, Flaws, Module, ModuleError, Source, Upright, Vcc};
pub use panel::{Gpio, Panel, Remap, Traffic};
pub use picture::{Picture, Pixel};
pub use scroll::Scroll;
pub use violation::{Kind, Violation};
