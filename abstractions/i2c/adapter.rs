// SPDX-License-Identifier: GPL-2.0-only

//! An I2C adapter on which the driver plays one chip, in front of the bus that its device is on.

use crate::abstractions::{
    bindings::{self, i2c_adapter, i2c_msg, i2c_smbus_data},
    device::as_raw,
};
use core::{ptr::null_mut, slice};
use kernel::{
    container_of,
    device::{Bound, Device},
    error::{from_err_ptr, from_result, to_result},
    prelude::*,
    sync::{aref::ARef, Arc},
};

pub(crate) trait Chip: Send + Sync + 'static {
    /// Its address if the device is no I2C client. Otherwise it has the client's.
    const ADDRESS: u16;

    fn write(&self, message: &[u8]);

    /// What each byte of a read gives.
    fn read(&self) -> u8;
}

/// Where an adapter can be made, and what it leads to. The real bus cannot go while this exists.
///
/// # Invariants
///
/// `real_bus` is embedded in an `i2c_adapter`, which the reference keeps usable.
pub(crate) struct Site<T> {
    parent: ARef<Device>,
    real_bus: Option<ARef<Device>>,
    address: u16,
    chip: Arc<T>,
}

impl<T: Chip> Site<T> {
    pub(crate) fn new(parent: &Device<Bound>, chip: Arc<T>) -> Self {
        // SAFETY: The device is bound, so if it is a client its adapter is registered.
        let client = unsafe {
            let client = bindings::i2c_verify_client(as_raw(parent));
            (!client.is_null()).then(|| {
                let bus = Device::get_device(&raw mut (*(*client).adapter).dev);
                (bus, (*client).addr)
            })
        };
        let (real_bus, address) = client.unzip();
        let parent: &Device = parent;
        // INVARIANT: `i2c_del_adapter` waits for that reference.
        Self {
            parent: parent.into(),
            real_bus,
            address: address.unwrap_or(T::ADDRESS),
            chip,
        }
    }

    fn real_bus(&self) -> Option<*mut i2c_adapter> {
        // SAFETY: By the type invariant the device is the `dev` field of an adapter.
        let adapter = |bus: &ARef<Device>| unsafe { container_of!(as_raw(bus), i2c_adapter, dev) };
        self.real_bus.as_ref().map(adapter)
    }

    /// The way to another chip. One that has a driver is refused, as `I2C_SLAVE` would there.
    fn real_bus_for(&self, address: u16) -> Result<*mut i2c_adapter> {
        let bus = self.real_bus().ok_or(ENXIO)?;
        // SAFETY: The adapter is usable by the type invariant.
        let is_taken = unsafe { bindings::ssd13xx_i2c_address_is_taken(bus, address) };
        (!is_taken).then_some(bus).ok_or(EBUSY)
    }

    /// # Safety
    ///
    /// `adapter` must be that of an `Adapter<T>`, and stay locked for `'a`.
    unsafe fn of<'a>(adapter: *mut i2c_adapter) -> Result<&'a Self> {
        // SAFETY: `Adapter` holds the site until it has cleared the pointer, under that lock.
        unsafe { (*adapter).algo_data.cast::<Self>().as_ref() }.ok_or(ENODEV)
    }

    /// # Safety
    ///
    /// Only the I2C core may call this, for an `Adapter<T>`.
    unsafe extern "C" fn transfer(raw: *mut i2c_adapter, all: *mut i2c_msg, count: c_int) -> c_int {
        from_result(|| {
            // SAFETY: The core holds the lock, and hands us at least one message.
            let (this, all) = unsafe {
                let all = slice::from_raw_parts_mut(all, count.try_into()?);
                (Self::of(raw)?, all)
            };
            let is_ours = |message: &i2c_msg| message.addr == this.address;
            for run in all.chunk_by_mut(|first, second| !is_ours(first) && !is_ours(second)) {
                // SAFETY: The core's messages have buffers of their lengths.
                unsafe {
                    match run {
                        [message] if is_ours(message) => this.play(message)?,
                        _ => this.pass_on(run)?,
                    }
                }
            }
            Ok(count)
        })
    }

    /// # Safety
    ///
    /// The message must have a buffer of its length, initialised unless it is a read.
    unsafe fn play(&self, message: &i2c_msg) -> Result {
        let (flags, len) = (u32::from(message.flags), usize::from(message.len));
        if flags & (bindings::I2C_M_RECV_LEN | bindings::I2C_M_NOSTART) != 0 {
            return Err(EOPNOTSUPP);
        }
        // SAFETY: That is the caller's promise.
        unsafe {
            match (len, flags & bindings::I2C_M_RD) {
                (0, _) => {}
                (_, 0) => self.chip.write(slice::from_raw_parts(message.buf, len)),
                _ => message.buf.write_bytes(self.chip.read(), len),
            }
        }
        Ok(())
    }

    /// # Safety
    ///
    /// As for [`Self::play`], for each message.
    unsafe fn pass_on(&self, messages: &mut [i2c_msg]) -> Result {
        let mut buses = messages.iter().map(|it| self.real_bus_for(it.addr));
        let bus = buses.try_fold(null_mut(), |_, bus| bus)?;
        let count = messages.len().try_into()?;
        // SAFETY: The adapter is usable, and the caller vouches for the messages.
        let done = unsafe { bindings::i2c_transfer(bus, messages.as_mut_ptr(), count) };
        to_result(done)?;
        (done == count).then_some(()).ok_or(EIO)
    }

    /// The real bus may have nothing but SMBus. For our chip, the core then makes messages of it.
    ///
    /// # Safety
    ///
    /// Only the I2C core may call this, for an `Adapter<T>`.
    unsafe extern "C" fn smbus_transfer(
        raw: *mut i2c_adapter,
        address: u16,
        flags: u16,
        direction: c_char,
        command: u8,
        protocol: c_int,
        data: *mut i2c_smbus_data,
    ) -> c_int {
        // SAFETY: The core holds the lock, and its arguments are as good for one usable adapter as
        // for another.
        from_result(|| unsafe {
            let bus = match Self::of(raw)? {
                this if this.address == address => return Err(EOPNOTSUPP),
                this => this.real_bus_for(address)?,
            };
            let transfer = bindings::i2c_smbus_xfer;
            Ok(transfer(
                bus, address, flags, direction, command, protocol, data,
            ))
        })
    }
}

/// Dropping it does not wait for open files. Their transfers then fail with `ENODEV`.
///
/// # Invariants
///
/// `raw` comes from `ssd13xx_i2c_add_adapter`, with `_site` for its data, and is not yet removed.
pub(crate) struct Adapter<T> {
    raw: *mut i2c_adapter,
    _site: Arc<Site<T>>,
}

// SAFETY: Any thread may remove an adapter, and `T` is `Send` and `Sync`.
unsafe impl<T: Chip> Send for Adapter<T> {}

impl<T: Chip> Adapter<T> {
    pub(crate) fn register(site: Arc<Site<T>>) -> Result<Self> {
        // SAFETY: The parent and the real bus are valid, and we hold the data that the hooks expect.
        let raw = from_err_ptr(unsafe {
            bindings::ssd13xx_i2c_add_adapter(
                as_raw(&site.parent),
                site.real_bus().unwrap_or(null_mut()),
                Some(Site::<T>::transfer),
                Some(Site::<T>::smbus_transfer),
                Arc::as_ptr(&site).cast_mut().cast(),
            )
        })?;
        // INVARIANT: It has just been made so.
        Ok(Self { raw, _site: site })
    }
}

impl<T> Drop for Adapter<T> {
    fn drop(&mut self) {
        // SAFETY: That is the type invariant. No hook uses the site once this has returned.
        unsafe { bindings::ssd13xx_i2c_del_adapter(self.raw) }
    }
}
