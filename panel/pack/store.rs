// SPDX-License-Identifier: GPL-2.0-only

//! Writes a run of pixel levels into a frame.

use crate::panel::{
    frame::{replace_nibble, Frame},
    memory::{load, splat, store, words, Heap, WORD},
    ram::Depth,
};

/// The place of a run's first pixel, and its direction.
pub(super) struct Run {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) downwards: bool,
}

impl Run {
    pub(super) fn store<H: Heap>(&self, levels: &[u8], frame: &mut Frame<H>) {
        let Self { x, y, downwards } = *self;
        match (frame.depth(), downwards) {
            (Depth::Mono, false) => mono_row(&mut frame.line_mut(y / 8)[x..], y % 8, levels),
            (Depth::Mono, true) => {
                for (y, level) in (y..).zip(levels) {
                    set_bit(&mut frame.line_mut(y / 8)[x], y % 8, *level);
                }
            }
            (
                Depth::Grey {
                    first_in_high_nibble,
                },
                false,
            ) => {
                grey_row(frame.line_mut(y), x, first_in_high_nibble, levels);
            }
            (
                Depth::Grey {
                    first_in_high_nibble,
                },
                true,
            ) => {
                for (y, level) in (y..).zip(levels) {
                    replace_nibble(frame.line_mut(y), x, first_in_high_nibble, *level);
                }
            }
            (Depth::Colour, false) => {
                frame.line_mut(y)[2 * x..][..levels.len()].copy_from_slice(levels);
            }
            (Depth::Colour, true) => {
                for (y, pixel) in (y..).zip(levels.chunks_exact(2)) {
                    frame.line_mut(y)[2 * x..][..2].copy_from_slice(pixel);
                }
            }
        }
    }
}

fn set_bit(byte: &mut u8, bit: usize, level: u8) {
    *byte = (*byte & !(1 << bit)) | (level << bit);
}

fn mono_row(page: &mut [u8], bit: usize, levels: &[u8]) {
    let whole = levels.len() / WORD * WORD;
    let kept = !(splat(1) << bit);
    for (chunk, lit) in page.chunks_exact_mut(WORD).zip(words(levels)) {
        store(chunk, (load(chunk) & kept) | (lit << bit));
    }
    for (byte, level) in page[whole..].iter_mut().zip(&levels[whole..]) {
        set_bit(byte, bit, *level);
    }
}

fn grey_row(line: &mut [u8], x: usize, first_is_high: bool, levels: &[u8]) {
    // Whole words start at a whole byte; the pixels around them go one by one.
    let head = (x % 2).min(levels.len());
    let tail = head + (levels.len() - head) / WORD * WORD;
    let (first, second) = if first_is_high { (4, 8) } else { (0, 4) };

    let chunks = line[(x + head) / 2..].chunks_exact_mut(WORD / 2);
    for (chunk, word) in chunks.zip(words(&levels[head..])) {
        let pairs = ((word << first) | (word >> second)) & 0x00ff_00ff_00ff_00ff;
        let quads = (pairs | (pairs >> 8)) & 0x0000_ffff_0000_ffff;
        chunk.copy_from_slice(&((quads | (quads >> 16)) as u32).to_le_bytes());
    }
    for index in (0..head).chain(tail..levels.len()) {
        replace_nibble(line, x + index, first_is_high, levels[index]);
    }
}
