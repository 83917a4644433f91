// SPDX-License-Identifier: GPL-2.0-only

//! Adds system sleep and sysfs attributes to a driver of any bus.
//!
//! C header: [`include/linux/pm.h`](srctree/include/linux/pm.h)

use super::{bindings, c_struct, device::driver_data, sysfs};
use core::marker::PhantomData;
use kernel::{
    bindings::dev_pm_ops,
    driver::{DriverLayout, RegistrationOps},
    error::from_result,
    prelude::*,
    types::Opaque,
};

/// Shows that user space is frozen, as it is during every hook of system sleep.
///
/// # Invariants
///
/// One exists only within such a hook.
pub(crate) struct Frozen(());

/// A driver's data for one device. The hooks serve suspend and hibernation alike.
pub(crate) trait Sleep: Sync + 'static {
    fn suspend(&self) -> Result;
    fn resume(&self, frozen: &Frozen) -> Result;
}

/// The bus adapter `A`, with the [`Sleep`] hooks and [`sysfs::Attributes`] of its data.
pub(crate) struct Managed<A>(PhantomData<A>);

// SAFETY: The layout is that of the adapter that does the registering.
unsafe impl<A: DriverLayout> DriverLayout for Managed<A> {
    type DriverType = A::DriverType;
    type DriverData<'bound> = A::DriverData<'bound>;
    const DEVICE_DRIVER_OFFSET: usize = A::DEVICE_DRIVER_OFFSET;
}

// SAFETY: Both functions pass on to `A`, which keeps the trait's promise.
unsafe impl<A, T> RegistrationOps for Managed<A>
where
    A: RegistrationOps + for<'bound> DriverLayout<DriverData<'bound> = T>,
    T: Sleep + sysfs::Attributes,
{
    unsafe fn register(
        driver: &Opaque<A::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        // SAFETY: `DriverLayout` promises a `device_driver` at this offset. It is not in use yet,
        // and the tables are static. They are for devices that hold a `T`, as those of `A` do.
        unsafe {
            let base = driver
                .get()
                .byte_add(A::DEVICE_DRIVER_OFFSET)
                .cast::<bindings::device_driver>();
            (*base).pm = Hooks::<T>::OPS;
            (*base).dev_groups = sysfs::Group::<T>::ALONE.as_ptr().cast_mut();
            A::register(driver, name, module)
        }
    }

    unsafe fn unregister(driver: &Opaque<A::DriverType>) {
        // SAFETY: Our caller's promises are passed on.
        unsafe { A::unregister(driver) }
    }
}

struct Hooks<T>(PhantomData<T>);

impl<T: Sleep> Hooks<T> {
    const OPS: &'static dev_pm_ops = &c_struct!(dev_pm_ops {
        suspend: Some(Self::suspend),
        freeze: Some(Self::suspend),
        poweroff: Some(Self::suspend),
        resume: Some(Self::resume),
        thaw: Some(Self::resume),
        restore: Some(Self::resume),
    });

    /// # Safety
    ///
    /// Only the PM core may call this, for a device that holds a `T`.
    unsafe extern "C" fn suspend(device: *mut bindings::device) -> c_int {
        // SAFETY: The PM core holds the device's lock, so probe is over and unbinding must wait.
        from_result(|| unsafe { driver_data::<T>(device) }.suspend().map(|()| 0))
    }

    /// # Safety
    ///
    /// Only the PM core may call this, for a device that holds a `T`.
    unsafe extern "C" fn resume(device: *mut bindings::device) -> c_int {
        // SAFETY: The PM core holds the device's lock, so probe is over and unbinding must wait.
        let data = unsafe { driver_data::<T>(device) };
        // INVARIANT: This is such a hook, and the driver only borrows it.
        from_result(|| data.resume(&Frozen(())).map(|()| 0))
    }
}
