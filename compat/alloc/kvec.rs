// SPDX-License-Identifier: GPL-2.0-only

//! A growing array.

use super::{allocate, free, AllocError, Flags};
use core::{
    marker::PhantomData,
    ops::{Deref, DerefMut},
    ptr::{self, NonNull},
    slice,
};

/// Physically contiguous, and so fit for DMA.
pub type KVec<T> = Vec<T, false>;
/// May be contiguous in virtual memory only.
pub type KVVec<T> = Vec<T, true>;

/// # Invariants
///
/// `items` has room for `capacity` values, of which the first `len` are valid and ours. It comes
/// from `allocate`, or is dangling if `capacity` is 0.
pub struct Vec<T, const MAY_BE_VIRTUAL: bool> {
    items: NonNull<T>,
    len: usize,
    capacity: usize,
    _owns: PhantomData<T>,
}

// SAFETY: A vector is its values, elsewhere. Any thread may free memory.
unsafe impl<T: Send, const V: bool> Send for Vec<T, V> {}
// SAFETY: A shared vector gives only shared values.
unsafe impl<T: Sync, const V: bool> Sync for Vec<T, V> {}

impl<T, const V: bool> Vec<T, V> {
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        // INVARIANT: There is no room, and the pointer dangles.
        Self {
            items: NonNull::dangling(),
            len: 0,
            capacity: 0,
            _owns: PhantomData,
        }
    }

    pub fn from_elem(value: T, len: usize, flags: Flags) -> Result<Self, AllocError>
    where
        T: Clone,
    {
        let mut vector = Self::new();
        vector.reserve(len, flags)?;
        (0..len).try_for_each(|_| vector.push(value.clone(), flags))?;
        Ok(vector)
    }

    pub fn push(&mut self, value: T, flags: Flags) -> Result<(), AllocError> {
        self.reserve(1, flags)?;
        // SAFETY: There is room after the last value.
        unsafe { self.items.add(self.len).write(value) };
        // INVARIANT: One more is valid.
        self.len += 1;
        Ok(())
    }

    pub fn extend_from_slice(&mut self, values: &[T], flags: Flags) -> Result<(), AllocError>
    where
        T: Clone,
    {
        self.reserve(values.len(), flags)?;
        values
            .iter()
            .try_for_each(|value| self.push(value.clone(), flags))
    }

    /// Keeps the values for which `keep` holds, in their order.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let mut kept = 0;
        for index in 0..self.len {
            if keep(&mut self[index]) {
                self.swap(kept, index);
                kept += 1;
            }
        }
        let rest = &raw mut self[kept..];
        // INVARIANT: The others are dropped next.
        self.len = kept;
        // SAFETY: They are valid, and no longer belong to the vector.
        unsafe { ptr::drop_in_place(rest) }
    }

    fn reserve(&mut self, more: usize, flags: Flags) -> Result<(), AllocError> {
        let needed = self.len.checked_add(more).ok_or(AllocError)?;
        if needed <= self.capacity {
            return Ok(());
        }
        let capacity = needed.max(self.capacity.saturating_mul(2));
        let items = allocate(capacity, V, flags)?;
        // SAFETY: The new memory is larger, and apart from the old, whose values now live there.
        unsafe {
            self.items.copy_to_nonoverlapping(items, self.len);
            self.free_items();
        }
        // INVARIANT: That is the new memory's room.
        (self.items, self.capacity) = (items, capacity);
        Ok(())
    }

    /// # Safety
    ///
    /// `items` must not be used again.
    unsafe fn free_items(&mut self) {
        if self.capacity > 0 {
            // SAFETY: By the type invariant the memory comes from `allocate`.
            unsafe { free(self.items) }
        }
    }
}

impl<T, const V: bool> Deref for Vec<T, V> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: That many are valid by the type invariant.
        unsafe { slice::from_raw_parts(self.items.as_ptr(), self.len) }
    }
}

impl<T, const V: bool> DerefMut for Vec<T, V> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: That many are valid and ours by the type invariant.
        unsafe { slice::from_raw_parts_mut(self.items.as_ptr(), self.len) }
    }
}

impl<T, const V: bool> Drop for Vec<T, V> {
    fn drop(&mut self) {
        // SAFETY: By the type invariant the values are ours, and nothing uses them after this.
        unsafe {
            ptr::drop_in_place::<[T]>(&raw mut **self);
            self.free_items();
        }
    }
}
