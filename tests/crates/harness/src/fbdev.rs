// SPDX-License-Identifier: GPL-2.0-only

//! A framebuffer device in the guest.

use crate::rig::must;
use crate::{Format, Image, Rig};
use protocol::{ByteBuf, Request};

/// A `/dev/fbN` of 32, 16 or 1 bits a pixel.
pub struct Fbdev<'rig> {
    rig: &'rig Rig,
    /// For example `fb0`.
    pub name: String,
    pub size: (usize, usize),
    pub pitch: usize,
    pub bits: usize,
}

impl<'rig> Fbdev<'rig> {
    #[track_caller]
    pub fn open(rig: &'rig Rig, name: &str) -> Self {
        let numbers = |attribute| -> Vec<usize> {
            let text = rig.read(&format!("/sys/class/graphics/{name}/{attribute}"));
            let number = |part: &str| part.parse().expect("the attribute is not numeric");
            text.split(',').map(number).collect()
        };
        let size = numbers("virtual_size");
        Self {
            rig,
            name: name.into(),
            size: (size[0], size[1]),
            pitch: numbers("stride")[0],
            bits: numbers("bits_per_pixel")[0],
        }
    }

    pub fn path(&self) -> String {
        format!("/dev/{}", self.name)
    }

    /// What the device holds, such as what the console drew.
    #[track_caller]
    pub fn read(&self) -> Image {
        let bytes = must(self.rig.try_read(&self.path()), "read", &self.name);
        self.format()
            .decode(&self.in_own_bit_order(bytes), self.size, self.pitch)
    }

    /// Draws whole rows, from row `y` down, with `write`.
    #[track_caller]
    pub fn write(&self, y: usize, rows: &Image) {
        let request = Request::Write {
            path: self.path(),
            offset: (y * self.pitch) as u64,
            bytes: self.encode(rows),
        };
        must(self.rig.call(request), "write", &self.name)
    }

    /// Draws whole rows, from row `y` down, through `mmap`.
    #[track_caller]
    pub fn write_mapped(&self, y: usize, rows: &Image) {
        let request = Request::WriteMapped {
            path: self.path(),
            offset: y * self.pitch,
            bytes: self.encode(rows),
        };
        // A stall in a page fault can make the kernel's deferred I/O miss that write.
        must(
            self.rig.call_all(&[request.clone(), request]),
            "map",
            &self.name,
        );
    }

    /// Powers the display down, or unblanks it.
    #[track_caller]
    pub fn set_blank(&self, blank: bool) {
        let path = format!("/sys/class/graphics/{}/blank", self.name);
        self.rig.write(&path, if blank { "4" } else { "0" });
    }

    fn encode(&self, rows: &Image) -> ByteBuf {
        self.in_own_bit_order(self.format().encode(rows, self.pitch))
            .into()
    }

    /// A 1-bit device has the leftmost pixel in bit 0, the other way round from DRM.
    fn in_own_bit_order(&self, bytes: Vec<u8>) -> Vec<u8> {
        match self.bits {
            1 => bytes.into_iter().map(u8::reverse_bits).collect(),
            _ => bytes,
        }
    }

    fn format(&self) -> Format {
        match self.bits {
            32 => Format::Xrgb8888,
            16 => Format::Rgb565,
            1 => Format::R1,
            bits => panic!("the harness cannot draw on a {bits}-bit {}", self.name),
        }
    }
}
