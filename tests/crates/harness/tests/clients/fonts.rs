// SPDX-License-Identifier: GPL-2.0-only

//! Console fonts, read independently of the command. In all of them ASCII has its own places.

use crate::debian::SIZE;
use harness::{Image, Rig};
use std::fs;
use std::process::Command;

pub struct Font {
    width: usize,
    height: usize,
    rows: Vec<u8>,
}

impl Font {
    pub fn kernel_6x8() -> Self {
        let source = fs::read_to_string("/build/linux/lib/fonts/font_6x8.c").unwrap();
        let row = |line: &str| u8::from_str_radix(line.strip_prefix("\t0x")?.get(..2)?, 16).ok();
        let (width, height, rows) = (6, 8, source.lines().filter_map(row).collect());
        Self {
            width,
            height,
            rows,
        }
    }

    /// One of Debian's, such as `Lat15-Terminus12x6`.
    pub fn named(name: &str) -> Self {
        let path = format!("/cache/clients/root/usr/share/consolefonts/{name}.psf.gz");
        let mut file = Command::new("zcat").arg(path).output().unwrap().stdout;
        let (width, height, header) = match file[0] {
            0x36 => (8, file[3].into(), 4),
            _ => (file[28].into(), file[24].into(), 32),
        };
        let rows = file.split_off(header);
        Self {
            width,
            height,
            rows,
        }
    }

    /// Lines of text, each centred, in the middle of a screen.
    pub fn centred(&self, lines: &[&str], size: (usize, usize)) -> Image {
        let top = (size.1 - lines.len() * self.height) / 2;
        let left = |line: &str| (size.0 - line.len() * self.width) / 2;
        self.draw(lines, size, top, left)
    }

    /// Prints more lines than fit, each of the full width, and checks the last ones on the glass.
    pub fn expect_on_console(&self, rig: &Rig, (columns, rows): (usize, usize)) {
        let line = |first: usize| ('!'..='~').skip(first * 5).take(columns).collect();
        let lines: Vec<String> = (0..rows + 3).map(line).collect();
        rig.write("/dev/tty1", "\x1b[H\x1b[J");
        rig.write("/dev/tty1", lines.join("\r\n"));
        let shown: Vec<&str> = lines[3..].iter().map(String::as_str).collect();
        rig.panel(0)
            .expect_image(&self.draw(&shown, SIZE, 0, |_| 0));
    }

    fn draw(
        &self,
        lines: &[&str],
        size: (usize, usize),
        top: usize,
        left: impl Fn(&str) -> usize,
    ) -> Image {
        let bit = |x: usize, y: usize| {
            let y = y.checked_sub(top)?;
            let line = lines.get(y / self.height)?;
            let x = x.checked_sub(left(line))?;
            let glyph = usize::from(*line.as_bytes().get(x / self.width)?);
            let (row, x) = (glyph * self.height + y % self.height, x % self.width);
            Some((self.rows[row * self.width.div_ceil(8) + x / 8] << (x % 8)) >> 7)
        };
        Image::from_fn(size, |x, y| {
            Image::WHITE * u32::from(bit(x, y).unwrap_or(0))
        })
    }
}
