// SPDX-License-Identifier: GPL-2.0-only

//! Converts a client's pixels to the chip's format, one source row at a time.

mod decode;
mod direct;
pub(crate) mod luma;
mod shade;
mod store;

pub(crate) use decode::Format;
pub(crate) use shade::Shading;

use crate::panel::{
    chip::ram::{Depth, MAX_SIDE},
    geometry::{Area, Span},
    memory::{Heap, WORD},
    picture::{frame::Frame, view::View},
};
use decode::Excerpt;
use direct::Block;
use store::Run;

/// A client's framebuffer.
pub(crate) trait Source {
    fn format(&self) -> Format;

    /// The position of the first pixel that is shown.
    fn origin(&self) -> (usize, usize);

    /// Where that pixel lies in the picture. Nothing above it or to its left may be packed.
    fn position(&self) -> (usize, usize) {
        (0, 0)
    }

    /// Fills `out` from row `y`, from its byte `offset` on.
    fn read(&self, y: usize, offset: usize, out: &mut [u8]);
}

/// The working memory for one row.
pub(crate) struct Packer<H: Heap> {
    /// The row as the client wrote it.
    raw: H::Buffer<u64>,
    /// A byte for each pixel, or two on colour chips.
    levels: H::Buffer<u64>,
}

impl<H: Heap> Packer<H> {
    pub(crate) fn new() -> Result<Self, H::Error> {
        Ok(Self {
            raw: H::buffer(MAX_SIDE * 4 / WORD)?,
            levels: H::buffer(MAX_SIDE * 2 / WORD)?,
        })
    }

    /// Packs `damage`, a part of the picture before it is turned, into `frame`.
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

        let across_of = move |row: usize| {
            if flip_across {
                size.height - 1 - row
            } else {
                row
            }
        };
        let run_of = |row: usize| {
            let across = across_of(row);
            let (x, y) = turn.swap((along, across));
            let segments = view.glass.segments_per_pixel;
            let x = view.glass.column_offset + x * segments;
            (
                Run {
                    x,
                    y,
                    downwards: turn.transpose,
                    segments,
                },
                across,
            )
        };

        let (depth, (left, top)) = (frame.depth(), source.origin());
        let (first_x, first_y) = source.position();
        let any_run = run_of(0).0;
        let lead = any_run.lead(depth);
        let pixels = Span::new(lead, lead + xs.len());
        let excerpt = Excerpt::new(
            source.format(),
            Span::new(left + xs.start - first_x, left + xs.end - first_x),
            lead,
        );
        let Excerpt { from, to, .. } = excerpt;
        let read = move |row: usize, raw: &mut [u64]| {
            let raw = &mut H::bytes_mut(raw)[to.range()];
            source.read(top + row - first_y, from.start, raw);
        };

        let is_in_order = !flip_along && !any_run.downwards && any_run.segments == 1;
        if is_in_order && excerpt.format == Format::Xrgb8888 && shading == Shading::plain(depth) {
            let block = Block {
                x: Span::new(any_run.x, any_run.x + xs.len()),
                rows: ys.range().map(|row| (row, across_of(row))),
                read,
            };
            match depth {
                Depth::Mono => return block.pack_mono(&mut self.raw, frame),
                Depth::Grey(order) => return block.pack_grey(order, &mut self.raw, frame),
                Depth::Colour => {}
            }
        }

        // Whole words are converted; what lies beyond the pixels is never stored.
        let levels = &mut self.levels[..match depth {
            Depth::Mono => pixels.end.div_ceil(WORD),
            Depth::Grey(_) => 2 * pixels.end.div_ceil(2 * WORD),
            Depth::Colour => (2 * pixels.end).div_ceil(WORD),
        }];

        for row in ys.range() {
            read(row, &mut self.raw);
            let (run, across) = run_of(row);
            if depth == Depth::Colour {
                excerpt.to_rgb565::<H>(&mut self.raw, levels);
                if flip_along {
                    let bytes = &mut H::bytes_mut(levels)[..2 * pixels.end];
                    bytes.reverse();
                    bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
                }
            } else {
                if shading.lights_all_but_black(depth) {
                    excerpt.to_nonzero::<H>(&self.raw, levels);
                } else {
                    excerpt.to_luma::<H>(&self.raw, levels);
                }
                if flip_along {
                    H::bytes_mut(levels)[pixels.range()].reverse();
                }
                shading.apply(depth, (along + 2 * WORD - lead, across), levels);
            }
            run.store(levels, pixels, frame);
        }
    }
}
