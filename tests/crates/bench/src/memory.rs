// SPDX-License-Identifier: GPL-2.0-only

//! The buffers of a panel, counted as `panel/` asks for them.

use crate::panel::{
    chip::{
        commands::Dc,
        family::{grey::SSD1322, grey160::CH1120, solomon_mono::SSD1306},
        glass::Glass,
    },
    config::Config,
    device::Panel,
    memory::Heap,
    picture::{frame::Frame, pack::Packer},
    power::{Board, Supply},
    wire::{Link, Port},
};
use crate::report::{Report, Table};
use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static BYTES: AtomicUsize = AtomicUsize::new(0);

struct CountingHeap;

impl Heap for CountingHeap {
    type Buffer<T> = Vec<T>;
    type Boxed<T> = Box<T>;
    type Error = Infallible;

    fn boxed<T>(value: T) -> Result<Box<T>, Infallible> {
        Ok(Box::new(value))
    }

    fn buffer<T: Clone + Default>(len: usize) -> Result<Vec<T>, Infallible> {
        BYTES.fetch_add(len * size_of::<T>(), Relaxed);
        Ok(vec![T::default(); len])
    }

    fn bytes(words: &[u64]) -> &[u8] {
        bytemuck::cast_slice(words)
    }

    fn bytes_mut(words: &mut [u64]) -> &mut [u8] {
        bytemuck::cast_slice_mut(words)
    }
}

/// Making a panel does not touch its board.
struct NoBoard;

impl Port for NoBoard {
    type Error = ();

    fn transfer(&mut self, _: Dc, _: &[u8]) -> Result<(), ()> {
        Err(())
    }
}

impl Board for NoBoard {
    fn has_supply(&self, _: Supply) -> bool {
        false
    }

    fn request(&mut self, _: Supply, _: bool) -> Result<(), ()> {
        Err(())
    }

    fn is_live(&self, _: Supply) -> bool {
        false
    }

    fn park_bus(&mut self, _: bool) -> Result<(), ()> {
        Err(())
    }

    fn has_reset(&self) -> bool {
        false
    }

    fn hold_in_reset(&mut self, _: bool) -> Result<(), ()> {
        Err(())
    }

    fn sleep_micros(&mut self, _: u32) {}
}

pub fn report(report: &mut Report) {
    let mut table = Table::new(["Bytes", "Chip's RAM", "Buffers"]);
    for (chip, width, height) in [
        (&SSD1306, 128, 32),
        (&SSD1306, 128, 64),
        (&CH1120, 160, 160),
        (&SSD1322, 256, 64),
    ] {
        let config = Config {
            glass: Glass::new(width, height, chip.common_glass.wiring),
            ..Config::common(chip)
        };
        let _buffers = (
            Panel::<_, CountingHeap>::new(NoBoard, &config, Link::i2c(256)),
            Frame::<CountingHeap>::new(&chip.ram, height),
            Packer::<CountingHeap>::new(),
        );
        let ram = 8 * chip.ram.stride() * chip.ram.all_lines().len();
        let name = format!("{} {width}x{height}", chip.name);
        table.row(&name, [ram, BYTES.swap(0, Relaxed)]);
    }
    report.print(table);
}
