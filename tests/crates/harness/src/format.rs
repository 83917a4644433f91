// SPDX-License-Identifier: GPL-2.0-only

//! Pixel formats of DRM buffers and framebuffer devices.

use crate::Image;
use protocol::BufferLayout;

/// BT.601 luma, with the weights and the rounding of the kernel's DRM format helpers.
pub fn luma(xrgb: u32) -> u8 {
    let [_, red, green, blue] = xrgb.to_be_bytes().map(u32::from);
    ((77 * red + 150 * green + 29 * blue) / 256) as u8
}

/// The top 5, 6 and 5 bits of red, green and blue.
pub fn rgb565(xrgb: u32) -> u16 {
    let [_, red, green, blue] = xrgb.to_be_bytes().map(u16::from);
    ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3)
}

/// A format that the harness can draw in.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Format {
    Xrgb8888,
    /// Premultiplied, and as transparent as each colour allows.
    Argb8888,
    Rgb565,
    /// A byte of luma.
    R8,
    /// A bit, set from luma 128, with the leftmost pixel in bit 7.
    R1,
}

impl Format {
    const ALL: [Self; 5] = [
        Self::Xrgb8888,
        Self::Argb8888,
        Self::Rgb565,
        Self::R8,
        Self::R1,
    ];

    pub fn fourcc(self) -> u32 {
        u32::from_le_bytes(*match self {
            Self::Xrgb8888 => b"XR24",
            Self::Argb8888 => b"AR24",
            Self::Rgb565 => b"RG16",
            Self::R8 => b"R8  ",
            Self::R1 => b"R1  ",
        })
    }

    pub fn from_fourcc(fourcc: u32) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.fourcc() == fourcc)
    }

    pub fn bits(self) -> usize {
        match self {
            Self::Xrgb8888 | Self::Argb8888 => 32,
            Self::Rgb565 => 16,
            Self::R8 => 8,
            Self::R1 => 1,
        }
    }

    /// A buffer of this size with no padding.
    pub fn layout(self, size: (usize, usize)) -> BufferLayout {
        self.padded_layout(size, 0, 0)
    }

    /// A buffer with `offset` bytes before its first row, and `padding` bytes after each.
    pub fn padded_layout(self, size: (usize, usize), offset: u32, padding: u32) -> BufferLayout {
        let pitch = (size.0 * self.bits()).div_ceil(8) as u32 + padding;
        BufferLayout {
            width: size.0 as u32,
            height: size.1 as u32,
            fourcc: self.fourcc(),
            pitch,
            offset,
            size: offset + pitch * size.1 as u32,
        }
    }

    /// A picture's rows, each `pitch` bytes long. The padding is white, to show if it is read.
    pub fn encode(self, image: &Image, pitch: usize) -> Vec<u8> {
        let (width, height) = image.size();
        let mut bytes = Vec::with_capacity(pitch * height);
        for y in 0..height {
            let row: Vec<u32> = (0..width).map(|x| image.pixel(x, y)).collect();
            let pixels = row.iter().copied();
            match self {
                Self::Xrgb8888 => bytes.extend(pixels.flat_map(u32::to_le_bytes)),
                Self::Argb8888 => bytes.extend(pixels.flat_map(|pixel| {
                    let [blue, green, red, _] = pixel.to_le_bytes();
                    [blue, green, red, blue.max(green).max(red)]
                })),
                Self::Rgb565 => bytes.extend(pixels.map(rgb565).flat_map(u16::to_le_bytes)),
                Self::R8 => bytes.extend(pixels.map(luma)),
                Self::R1 => bytes.extend(row.chunks(8).map(|eight| {
                    let bits = eight.iter().enumerate();
                    bits.fold(0, |byte, (x, &pixel)| byte | ((luma(pixel) & 0x80) >> x))
                })),
            }
            bytes.resize(pitch * (y + 1), 0xff);
        }
        bytes
    }

    /// The picture that a client means by these bytes.
    pub fn decode(self, bytes: &[u8], size: (usize, usize), pitch: usize) -> Image {
        Image::from_fn(size, |x, y| {
            let pixel = &bytes[y * pitch + x * self.bits() / 8..];
            match self {
                Self::Xrgb8888 => u32::from_le_bytes([pixel[0], pixel[1], pixel[2], pixel[3]]),
                Self::Argb8888 => u32::from_le_bytes([pixel[0], pixel[1], pixel[2], 0]),
                Self::Rgb565 => {
                    let word = u32::from(u16::from_le_bytes([pixel[0], pixel[1]]));
                    let (red, green, blue) = (word >> 11, (word >> 5) & 63, word & 31);
                    (((red << 3) | (red >> 2)) << 16)
                        | (((green << 2) | (green >> 4)) << 8)
                        | ((blue << 3) | (blue >> 2))
                }
                Self::R8 => u32::from(pixel[0]) * 0x01_0101,
                Self::R1 => u32::from((pixel[0] >> (7 - x % 8)) & 1) * Image::WHITE,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn luma_has_the_kernels_weights() {
        let colours = [0xff_0000, 0x00_ff00, 0x00_00ff, 0x80_8080, 0xff7f_7f7f];
        assert_eq!(colours.map(luma), [76, 149, 28, 128, 127]);
    }

    #[test]
    fn bytes_follow_drm_fourcc() {
        let image = Image::from_fn((2, 1), |x, _| [0xff_8040, 0][x]);
        let bytes = |format: Format| format.encode(&image, format.layout((2, 1)).pitch as usize);
        assert_eq!(bytes(Format::Xrgb8888), [0x40, 0x80, 0xff, 0, 0, 0, 0, 0]);
        assert_eq!(bytes(Format::Rgb565), [0x08, 0xfc, 0, 0]);
        assert_eq!(bytes(Format::R8), [158, 0]);
        assert_eq!(bytes(Format::R1), [0x80]);
    }

    #[test]
    fn decoding_loses_nothing() {
        for format in Format::ALL {
            let bytes = format.encode(&Image::noise((13, 5), 1), 60);
            let image = format.decode(&bytes, (13, 5), 60);
            assert_eq!(format.encode(&image, 60), bytes, "{format:?}");
        }
    }
}
