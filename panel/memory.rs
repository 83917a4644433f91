// SPDX-License-Identifier: GPL-2.0-only

//! Buffers, and word-at-a-time access to them.

use core::ops::DerefMut;

/// A source of buffers. They are all taken when a panel is created, never for a frame.
pub(crate) trait Heap {
    type Buffer<T>: DerefMut<Target = [T]>;
    type Error;

    /// Allocates `len` default values.
    fn buffer<T: Clone + Default>(len: usize) -> Result<Self::Buffer<T>, Self::Error>;
}

/// The bytes in a word.
pub(crate) const WORD: usize = size_of::<u64>();

/// Repeats `byte` in every lane of a word.
pub(crate) const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; WORD])
}

/// Reads a chunk of exactly [`WORD`] bytes; the first is the lowest lane.
#[inline(always)]
pub(crate) fn load(chunk: &[u8]) -> u64 {
    chunk.try_into().map_or(0, u64::from_le_bytes)
}

/// Writes a chunk of exactly [`WORD`] bytes.
#[inline(always)]
pub(crate) fn store(chunk: &mut [u8], word: u64) {
    chunk.copy_from_slice(&word.to_le_bytes());
}

/// The whole words of `bytes`.
#[inline(always)]
pub(crate) fn words(bytes: &[u8]) -> impl Iterator<Item = u64> + '_ {
    bytes.chunks_exact(WORD).map(load)
}
