// SPDX-License-Identifier: GPL-2.0-only

//! Adds the shutdown hook to [`kernel::platform`] drivers.

use super::device::driver_data;
use core::marker::PhantomData;
use kernel::{
    bindings::{platform_device, platform_driver},
    driver::{DriverLayout, RegistrationOps},
    platform,
    prelude::*,
    types::Opaque,
};

pub(crate) trait Driver: platform::Driver {
    fn shutdown(data: Pin<&Self::Data<'_>>);
}

pub(crate) struct Adapter<T>(PhantomData<T>);

// SAFETY: The layout is that of the adapter that does the registering.
unsafe impl<T: Driver> DriverLayout for Adapter<T> {
    type DriverType = platform_driver;
    type DriverData<'bound> = T::Data<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = platform::Adapter::<T>::DEVICE_DRIVER_OFFSET;
}

// SAFETY: Both functions pass on to one adapter, which keeps the trait's promise.
unsafe impl<T: Driver> RegistrationOps for Adapter<T> {
    unsafe fn register(
        driver: &Opaque<platform_driver>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: `driver` is valid and not in use yet, and our caller's promises are passed on.
        unsafe {
            (*driver.get()).shutdown = Some(shutdown::<T>);
            platform::Adapter::<T>::register(driver, name, module)
        }
    }

    unsafe fn unregister(driver: &Opaque<platform_driver>) {
        // SAFETY: Our caller's promises are passed on.
        unsafe { platform::Adapter::<T>::unregister(driver) }
    }
}

/// # Safety
///
/// Only the platform bus may call this, for a device of `T`.
unsafe extern "C" fn shutdown<T: Driver>(device: *mut platform_device) {
    // SAFETY: The device is locked and has a driver, so its probe has stored a `T::Data`.
    T::shutdown(unsafe { driver_data(&raw mut (*device).dev) });
}
