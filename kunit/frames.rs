// SPDX-License-Identifier: GPL-2.0-only

//! Packing and planning as the kernel compiles them, on its allocator and its word size.

use crate::{
    driver::heap::KernelHeap,
    panel::{
        chip::{commands::Dc, family::solomon_mono::SSD1306, ram::Depth},
        geometry::{Area, Orientation},
        picture::{
            frame::Frame,
            pack::{Format, Packer, Shading, Source},
            view::View,
        },
        plan::Planner,
        wire::{Link, Sink},
    },
};
use kernel::prelude::*;

/// An XRGB picture, as a function of x and y.
struct Drawing(fn(usize, usize) -> u32);

impl Source for Drawing {
    fn format(&self) -> Format {
        Format::Xrgb8888
    }

    fn origin(&self) -> (usize, usize) {
        (0, 0)
    }

    fn read(&self, y: usize, offset: usize, out: &mut [u8]) {
        for (x, pixel) in (offset / 4..).zip(out.chunks_exact_mut(4)) {
            pixel.copy_from_slice(&self.0(x, y).to_le_bytes());
        }
    }
}

fn packed(drawing: fn(usize, usize) -> u32) -> Result<Frame<KernelHeap>> {
    let view = View::new(&SSD1306, SSD1306.common_glass, Orientation::default());
    let mut frame = Frame::new(&SSD1306.ram, 64)?;
    let (whole, shading) = (Area::whole(view.glass.size), Shading::plain(Depth::Mono));
    Packer::new()?.pack(&Drawing(drawing), whole, (&view, shading), &mut frame);
    Ok(frame)
}

#[derive(Default)]
struct DataBytes(usize);

impl Sink for DataBytes {
    fn put(&mut self, dc: Dc, bytes: &[u8]) {
        self.0 += if dc == Dc::Data { bytes.len() } else { 0 };
    }
}

/// The pixel data that it takes to go from one picture to the other.
fn data_bytes(from: fn(usize, usize) -> u32, to: fn(usize, usize) -> u32) -> Result<usize> {
    let mut planner = Planner::<KernelHeap>::new(&SSD1306, Link::i2c(256))?;
    planner.replace(&packed(from)?, &SSD1306.common_glass, false);
    planner.restore(&mut DataBytes::default());
    let mut sent = DataBytes::default();
    planner.update(&packed(to)?, &SSD1306.common_glass, &mut sent);
    Ok(sent.0)
}

/// No two rows of it are alike.
fn texture(x: usize, y: usize) -> u32 {
    0xff_ffff * (((y + 1) >> (x % 7)) & 1) as u32
}

#[kunit_tests(ssd13xx_rs_frames)]
mod tests {
    use super::*;

    #[test]
    fn pixels_are_lit_from_luma_128() -> Result {
        let frame = packed(|x, _| [0x7f_7f7f, 0x80_8080, 0xff_0000, 0x00_ff00][x % 4])?;
        assert_eq!(frame.line(7)[..4], [0x00, 0xff, 0x00, 0xff]);
        Ok(())
    }

    #[test]
    fn the_top_row_of_a_page_is_bit_0() -> Result {
        let frame = packed(|x, y| 0xff_ffff * u32::from((x, y) == (5, 8)))?;
        assert_eq!(frame.line(1)[4..7], [0, 1, 0]);
        Ok(())
    }

    #[test]
    fn only_changed_bytes_are_sent() -> Result {
        assert_eq!(data_bytes(texture, texture)?, 0);
        assert_eq!(
            data_bytes(|_, _| 0, |x, y| 0xff_ffff * u32::from(x == y && y == 20))?,
            1
        );
        Ok(())
    }

    #[test]
    fn a_rolled_picture_needs_no_data() -> Result {
        assert_eq!(data_bytes(texture, |x, y| texture(x, (y + 13) % 64))?, 0);
        Ok(())
    }
}
