// SPDX-License-Identifier: GPL-2.0-only

//! Attributes that the driver core adds to each bound device.
//!
//! C header: [`include/linux/sysfs.h`](srctree/include/linux/sysfs.h)

use super::{c_struct, device::driver_data, series};
use core::{fmt::Write, marker::PhantomData, ptr};
use kernel::{
    bindings::{attribute, attribute_group, device, device_attribute, kobject},
    container_of,
    page::PAGE_SIZE,
    prelude::*,
    str::{as_char_ptr_in_const_context, Formatter},
};

/// Writes the value; the newline is added.
pub(crate) type Show<T> = fn(&T, &mut dyn Write) -> core::fmt::Result;
/// Takes the value, without the white space around it.
pub(crate) type Store<T> = fn(&T, &str) -> Result;

/// A driver's data for one device, and the attributes that act on it.
pub(crate) trait Attributes: Sync + Sized + 'static {
    const TOPICS: &'static [&'static [Attribute<Self>]];
}

#[repr(C)]
pub(crate) struct Attribute<T> {
    /// Comes first, so that a pointer to its `attribute` is also one to us.
    raw: device_attribute,
    show: Option<Show<T>>,
    store: Option<Store<T>>,
    is_present: fn(&T) -> bool,
}

impl<T: Attributes> Attribute<T> {
    pub(crate) const fn new(
        name: &'static CStr,
        show: Option<Show<T>>,
        store: Option<Store<T>>,
    ) -> Self {
        let readable = if show.is_some() { 0o444 } else { 0 };
        let writable = if store.is_some() { 0o200 } else { 0 };
        let raw = c_struct!(device_attribute {
            attr.name: as_char_ptr_in_const_context(name),
            attr.mode: readable | writable,
        });
        Self {
            raw: series::with_accessors(raw, Self::show, Self::store),
            show,
            store,
            is_present: |_| true,
        }
    }

    /// Leaves the attribute out on devices for which `is_present` is false.
    pub(crate) const fn only_if(mut self, is_present: fn(&T) -> bool) -> Self {
        self.is_present = is_present;
        self
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for an `Attribute<T>` on a device that holds a `T`.
    unsafe extern "C" fn show(
        device: *mut device,
        raw: *mut device_attribute,
        page: *mut c_char,
    ) -> isize {
        // SAFETY: The driver core adds attributes after probe, and removes them and waits for their
        // calls before unbinding. sysfs hands us a zeroed page of our own.
        let (this, data, page) = unsafe {
            (
                &*raw.cast::<Self>(),
                driver_data::<T>(device),
                core::slice::from_raw_parts_mut(page, PAGE_SIZE - 1),
            )
        };
        let mut out = Formatter::new(page);
        match this
            .show
            .map(|show| show(&data, &mut out).and_then(|()| out.write_char('\n')))
        {
            Some(Ok(())) => out.bytes_written() as isize,
            _ => EIO.to_errno() as isize,
        }
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for an `Attribute<T>` on a device that holds a `T`.
    unsafe extern "C" fn store(
        device: *mut device,
        raw: *mut device_attribute,
        text: *const c_char,
        len: usize,
    ) -> isize {
        // SAFETY: The device is bound as in `show`, and `text` is a kernel copy of `len` bytes.
        let (this, data, text) = unsafe {
            (
                &*raw.cast::<Self>(),
                driver_data::<T>(device),
                core::slice::from_raw_parts(text, len),
            )
        };
        let stored = match (this.store, core::str::from_utf8(text)) {
            (Some(store), Ok(text)) => store(&data, text.trim_ascii()),
            _ => Err(EINVAL),
        };
        stored.map_or_else(|error| error.to_errno() as isize, |()| len as isize)
    }

    /// # Safety
    ///
    /// Only sysfs may call this, for an `Attribute<T>` on a device that holds a `T`.
    unsafe extern "C" fn mode(object: *mut kobject, raw: *mut attribute, _index: c_int) -> u16 {
        // SAFETY: The object is a device's. The driver core asks after probe, with the device locked.
        let (this, data) = unsafe {
            (
                &*raw.cast::<Self>(),
                driver_data::<T>(container_of!(object, device, kobj)),
            )
        };
        if (this.is_present)(&data) {
            this.raw.attr.mode
        } else {
            0
        }
    }
}

/// The one group that holds all attributes of a `T`, as C wants it.
pub(super) struct Group<T>(PhantomData<T>);

impl<T: Attributes> Group<T> {
    /// Too many attributes fail the build.
    const LIST: &'static [Option<&'static Attribute<T>>; 32] = &{
        let (mut list, mut count, mut topics) = ([None; 32], 0, T::TOPICS);
        while let [topic, later_topics @ ..] = topics {
            let mut attributes = *topic;
            while let [attribute, later @ ..] = attributes {
                list[count] = Some(attribute);
                (count, attributes) = (count + 1, later);
            }
            topics = later_topics;
        }
        list[count] = None;
        list
    };

    pub(super) const ALONE: &'static [*const attribute_group; 2] = &[
        &series::attribute_group(Self::LIST.as_ptr().cast(), Attribute::<T>::mode),
        ptr::null(),
    ];
}
