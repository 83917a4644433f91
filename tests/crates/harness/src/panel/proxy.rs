// SPDX-License-Identifier: GPL-2.0-only

//! A panel's I2C proxy, and what programs say to an SSD1306.

use super::Panel;
use crate::{luma, Image};
use protocol::Output;
use std::fmt::Write;

/// The bytes of a mono picture, page after page.
pub fn pages_of(image: &Image) -> Vec<u8> {
    let (width, height) = image.size();
    let is_lit = |x, y| luma(image.pixel(x, y)) >= 128;
    let byte = |at: usize| {
        let bit = |row: usize| u8::from(is_lit(at % width, at / width * 8 + row)) << row;
        (0..8).map(bit).sum()
    };
    (0..width * height / 8).map(byte).collect()
}

/// The messages that draw a whole picture in horizontal addressing, 32 bytes at a time.
pub fn frame_messages(image: &Image) -> Vec<Vec<u8>> {
    let last_page = (image.size().1 / 8 - 1) as u8;
    let window = vec![0, 0x20, 0, 0x21, 0, 127, 0x22, 0, last_page];
    let pages = pages_of(image);
    let data = pages.chunks(32).map(|bytes| [&[0x40], bytes].concat());
    [window].into_iter().chain(data).collect()
}

/// The input of `tests/crates/guest/tools/speak.c` for these writes.
pub fn script_of(messages: &[Vec<u8>]) -> String {
    let mut script = String::new();
    for message in messages {
        for byte in message {
            write!(script, "{byte:02x}").expect("a string takes anything");
        }
        script.push('\n');
    }
    script
}

impl Panel<'_> {
    /// The node of the proxy's adapter, if it has one. This loads i2c-dev.
    #[track_caller]
    pub fn proxy_node(&self) -> Option<String> {
        self.rig
            .sh("[ -d /sys/class/i2c-dev ] || insmod /modules/i2c-dev.ko");
        let mut children = self.rig.list(&self.sysfs("")).into_iter();
        let adapter = children.find(|name| name.starts_with("i2c-"))?;
        Some(format!("/dev/{adapter}"))
    }

    /// Runs `speak` on the proxy.
    #[track_caller]
    pub fn try_speak(&self, address: u16, manner: &str, script: &str) -> Output {
        let node = self.proxy_node().expect("the proxy is off");
        self.rig.sh("rm -f /tmp/script");
        self.rig.write("/tmp/script", script);
        self.rig
            .try_sh(&format!("speak {node} {address} {manner} </tmp/script"))
    }

    /// Sends messages to the chip that the proxy plays at 0x3c, which must take them all.
    #[track_caller]
    pub fn speak(&self, manner: &str, messages: &[Vec<u8>]) {
        let Output { status, text } = self.try_speak(0x3c, manner, &script_of(messages));
        assert_eq!(status, Some(0), "{text}");
    }
}
