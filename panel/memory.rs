// SPDX-License-Identifier: GPL-2.0-only

//! Buffers, and word-at-a-time access to them.
//!
//! Pixels are kept in `u64`s, because the kernel's Rust reads an unaligned word byte by byte. In
//! memory a word is little-endian, so its lowest lane is the first byte.

use core::ops::DerefMut;

/// A source of buffers. They are all taken when a panel is created, never for a frame.
pub(crate) trait Heap {
    type Buffer<T>: DerefMut<Target = [T]>;
    type Boxed<T>: DerefMut<Target = T>;
    type Error;

    /// Moves a large value off the stack, of which a 32-bit kernel has 8 KB in all.
    fn boxed<T>(value: T) -> Result<Self::Boxed<T>, Self::Error>;

    /// Allocates `len` default values.
    fn buffer<T: Clone + Default>(len: usize) -> Result<Self::Buffer<T>, Self::Error>;

    /// The same memory as bytes, which `core` has no safe way to give.
    fn bytes(words: &[u64]) -> &[u8];
    fn bytes_mut(words: &mut [u64]) -> &mut [u8];
}

/// The bytes in a word.
pub(crate) const WORD: usize = size_of::<u64>();

/// Repeats `byte` in every lane of a word.
pub(crate) const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; WORD])
}

/// The word that has `first` and then `second` in memory.
#[inline(always)]
pub(crate) const fn join(first: u32, second: u32) -> u64 {
    (first as u64 | ((second as u64) << 32)).to_le()
}

/// Exchanges the two bytes of each pair in a word.
#[inline(always)]
pub(crate) const fn swap_bytes(word: u64) -> u64 {
    const LOW: u64 = 0x00ff_00ff_00ff_00ff;
    ((word & LOW) << 8) | ((word >> 8) & LOW)
}
