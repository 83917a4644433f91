// SPDX-License-Identifier: GPL-2.0-only

//! Registers an SPI driver, in the manner of the `kernel` crate's other buses.

use super::device::Device;
use crate::abstractions::{bindings, c_struct};
use core::{marker::PhantomData, mem::offset_of};
use kernel::{
    device::{self, CoreInternal},
    device_id::{RawDeviceId, RawDeviceIdIndex},
    driver::{DriverLayout, RegistrationOps},
    error::{from_result, to_result},
    of,
    prelude::*,
    types::Opaque,
};

#[repr(transparent)]
#[derive(Clone, Copy)]
pub(crate) struct DeviceId(bindings::spi_device_id);

impl DeviceId {
    pub(crate) const fn new(name: &'static CStr) -> Self {
        let name = name.to_bytes_with_nul();
        let mut id = c_struct!(bindings::spi_device_id { name: [0; 32] });
        let mut index = 0;
        while index < name.len() {
            id.name[index] = name[index];
            index += 1;
        }
        Self(id)
    }
}

// SAFETY: `DeviceId` is a transparent wrapper that adds no invariant, and all zeroes ends a table.
unsafe impl RawDeviceId for DeviceId {
    type RawType = bindings::spi_device_id;
}

// SAFETY: This is the offset of the pointer-sized field for the driver's data.
unsafe impl RawDeviceIdIndex for DeviceId {
    const DRIVER_DATA_OFFSET: usize = offset_of!(bindings::spi_device_id, driver_data);
}

pub(crate) type IdTable<T> = &'static dyn kernel::device_id::IdTable<DeviceId, T>;

pub(crate) trait Driver {
    type IdInfo: 'static;
    type Data: Send + 'static;

    const SPI_ID_TABLE: IdTable<Self::IdInfo>;
    const OF_ID_TABLE: of::IdTable<Self::IdInfo>;

    fn probe(device: &Device, info: Option<&Self::IdInfo>) -> Result<Self::Data>;
    fn unbind(data: Pin<&Self::Data>);
    fn shutdown(data: Pin<&Self::Data>);
}

#[repr(transparent)]
pub(crate) struct RawDriver(bindings::spi_driver);

impl Default for RawDriver {
    fn default() -> Self {
        Self(c_struct!(bindings::spi_driver { probe: None }))
    }
}

pub(crate) struct Adapter<T>(PhantomData<T>);

// SAFETY: `RawDriver` is a `struct spi_driver`, which has its `device_driver` at this offset, and
// `probe` stores a `T::Data`.
unsafe impl<T: Driver> DriverLayout for Adapter<T> {
    type DriverType = RawDriver;
    type DriverData<'bound> = T::Data;
    const DEVICE_DRIVER_OFFSET: usize = offset_of!(bindings::spi_driver, driver);
}

// SAFETY: `unregister` undoes exactly what a successful `register` did.
unsafe impl<T: Driver> RegistrationOps for Adapter<T> {
    unsafe fn register(
        driver: &Opaque<RawDriver>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        let driver = driver.get().cast::<bindings::spi_driver>();
        // SAFETY: The caller keeps `driver` valid and pinned until `unregister`, and nothing else
        // uses it yet. The name and the tables are static.
        to_result(unsafe {
            (*driver).driver.name = name.as_char_ptr();
            (*driver).driver.of_match_table = T::OF_ID_TABLE.as_ptr();
            (*driver).id_table = T::SPI_ID_TABLE.as_ptr();
            (*driver).probe = Some(Self::probe);
            (*driver).remove = Some(Self::remove);
            (*driver).shutdown = Some(Self::shutdown);
            bindings::__spi_register_driver(module.as_ptr(), driver)
        })
    }

    unsafe fn unregister(driver: &Opaque<RawDriver>) {
        // SAFETY: The caller has registered `driver`.
        unsafe { bindings::driver_unregister(&raw mut (*driver.get()).0.driver) }
    }
}

impl<T: Driver> Adapter<T> {
    /// # Safety
    ///
    /// `spi` must be the argument of a running callback of the SPI core.
    unsafe fn core<'a>(spi: *mut bindings::spi_device) -> &'a device::Device<CoreInternal<'a>> {
        // SAFETY: In those callbacks the device is valid, bound and locked.
        unsafe { device::Device::from_raw(&raw mut (*spi).dev) }
    }

    /// # Safety
    ///
    /// Only the SPI core may call this.
    unsafe extern "C" fn probe(spi: *mut bindings::spi_device) -> c_int {
        // SAFETY: The device is valid and bound during the call. Its match data is null, or comes
        // from one of our two tables, which hold static references to `T::IdInfo`.
        let (core, device, info) = unsafe {
            let info = bindings::ssd13xx_spi_get_device_match_data(spi).cast::<T::IdInfo>();
            (Self::core(spi), &*spi.cast::<Device>(), info.as_ref())
        };
        from_result(|| core.set_drvdata(T::probe(device, info)).map(|()| 0))
    }

    /// # Safety
    ///
    /// Only the SPI core may call this.
    unsafe extern "C" fn remove(spi: *mut bindings::spi_device) {
        // SAFETY: `probe` has stored a `T::Data`, which is dropped only after this call.
        T::unbind(unsafe { Self::core(spi).drvdata_borrow() });
    }

    /// # Safety
    ///
    /// Only the SPI core may call this.
    unsafe extern "C" fn shutdown(spi: *mut bindings::spi_device) {
        // SAFETY: The device is locked and has a driver, so `probe` has stored a `T::Data`.
        T::shutdown(unsafe { Self::core(spi).drvdata_borrow() });
    }
}
