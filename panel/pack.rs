// SPDX-License-Identifier: GPL-2.0-only

//! Converts a client's pixels to the chip's format, one source row at a time.

mod decode;
mod shade;
mod store;

pub(crate) use decode::Format;
pub(crate) use shade::Shading;

use crate::panel::{
    frame::Frame,
    geometry::{Area, Span},
    glass::View,
    memory::{Heap, WORD},
    ram::{Depth, MAX_SIDE},
};
use store::Run;

/// A client's framebuffer.
pub(crate) trait Source {
    fn format(&self) -> Format;

    /// The position of the first pixel that is shown.
    fn origin(&self) -> (usize, usize);

    /// Fills `out` from row `y`, from its byte `offset` on.
    fn read(&self, y: usize, offset: usize, out: &mut [u8]);
}

/// The working memory for one row.
pub(crate) struct Packer<H: Heap> {
    /// The row as the client wrote it.
    raw: H::Buffer<u8>,
    /// A byte for each pixel, or two on colour chips.
    levels: H::Buffer<u8>,
}

impl<H: Heap> Packer<H> {
    pub(crate) fn new() -> Result<Self, H::Error> {
        Ok(Self {
            raw: H::buffer(MAX_SIDE * 4)?,
            levels: H::buffer(MAX_SIDE * 2)?,
        })
    }

    /// Packs `damage`, counted from the source's origin, into `frame`.
    pub(crate) fn pack(
        &mut self,
        source: &impl Source,
        damage: Area,
        (view, shading): (&View, Shading),
        frame: &mut Frame<H>,
    ) {
        let turn = view.by_packing;
        let size = turn.source_size(view.glass.size);
        let (xs, ys) = (damage.x.clipped(size.width), damage.y.clipped(size.height));
        if xs.len() == 0 {
            return;
        }
        let (flip_along, flip_across) = turn.swap((turn.flip_x, turn.flip_y));
        let along = xs.flipped(flip_along, size.width).start;

        let (format, (left, top)) = (source.format(), source.origin());
        let pixels = Span::new(left + xs.start, left + xs.end);
        let bytes = format.bytes_of(pixels);
        let depth = frame.depth();

        for row in ys.range() {
            source.read(top + row, bytes.start, &mut self.raw[..bytes.len()]);
            let across = Span::new(row, row + 1)
                .flipped(flip_across, size.height)
                .start;
            let (x, y) = turn.swap((along, across));
            let run = Run {
                x: view.glass.column_offset + x,
                y,
                downwards: turn.transpose,
            };

            if depth == Depth::Colour {
                let levels = &mut self.levels[..2 * xs.len()];
                format.to_rgb565(&self.raw, pixels, flip_along, levels);
                run.store(levels, frame);
                continue;
            }
            // Whole words are converted; what lies beyond the row is never stored.
            let levels = &mut self.levels[..xs.len().next_multiple_of(WORD)];
            format.to_luma(&self.raw, pixels, levels);
            if flip_along {
                levels[..xs.len()].reverse();
            }
            shading.apply(depth, (along, across), levels);
            run.store(&levels[..xs.len()], frame);
        }
    }
}
