// SPDX-License-Identifier: GPL-2.0-only

//! Sizes, areas, and the eight ways to turn or mirror a picture.

use core::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size {
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Size {
    pub(crate) const fn new(width: usize, height: usize) -> Self {
        Self { width, height }
    }
}

/// A stretch of one axis, from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    pub(crate) const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) const fn moved(self, distance: usize) -> Self {
        Self::new(self.start + distance, self.end + distance)
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The part that lies within an axis of `extent` positions.
    pub(crate) fn clipped(self, extent: usize) -> Self {
        Self::new(self.start.min(extent), self.end.min(extent))
    }

    /// The same stretch counted from the other end of the axis, if `flip` is set.
    pub(crate) fn flipped(self, flip: bool, extent: usize) -> Self {
        if flip {
            Self::new(extent - self.end, extent - self.start)
        } else {
            self
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Area {
    pub(crate) x: Span,
    pub(crate) y: Span,
}

impl Area {
    pub(crate) const fn whole(size: Size) -> Self {
        Self {
            x: Span::new(0, size.width),
            y: Span::new(0, size.height),
        }
    }
}

/// Where a position of the result finds its pixel in the source: mirror first, then transpose.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Orientation {
    pub(crate) flip_x: bool,
    pub(crate) flip_y: bool,
    pub(crate) transpose: bool,
}

impl Orientation {
    pub(crate) const fn mirrored(flip_x: bool, flip_y: bool) -> Self {
        Self {
            flip_x,
            flip_y,
            transpose: false,
        }
    }

    /// Turns the picture counter-clockwise by `quarters` right angles.
    pub(crate) const fn turned(quarters: u32) -> Self {
        Self {
            flip_x: matches!(quarters % 4, 2 | 3),
            flip_y: matches!(quarters % 4, 1 | 2),
            transpose: quarters % 2 == 1,
        }
    }

    /// The effect of `self` on a picture that `earlier` has already been applied to.
    pub(crate) fn after(self, earlier: Self) -> Self {
        let (flip_x, flip_y) = self.swap((earlier.flip_x, earlier.flip_y));
        Self {
            flip_x: self.flip_x ^ flip_x,
            flip_y: self.flip_y ^ flip_y,
            transpose: self.transpose ^ earlier.transpose,
        }
    }

    /// Exchanges a horizontal and a vertical value if the picture is transposed.
    pub(crate) fn swap<T>(self, (x, y): (T, T)) -> (T, T) {
        if self.transpose {
            (y, x)
        } else {
            (x, y)
        }
    }

    /// The size of the source that fills `result`.
    pub(crate) fn source_size(self, result: Size) -> Size {
        let (width, height) = self.swap((result.width, result.height));
        Size { width, height }
    }
}
