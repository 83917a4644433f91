// SPDX-License-Identifier: GPL-2.0-only

//! An SPI device, and writing to it.

use crate::abstractions::{bindings, device::WhileBound};
use kernel::{
    container_of,
    device::{self, Bound},
    error::to_result,
    prelude::*,
    types::Opaque,
};

/// An SPI device that is bound to our driver, for as long as the reference lives.
#[repr(transparent)]
pub(crate) struct Device(Opaque<bindings::spi_device>);

impl Device {
    pub(crate) fn clock_hz(&self) -> u32 {
        // SAFETY: The device is valid, and only its driver changes this field.
        unsafe { (*self.0.get()).max_speed_hz }
    }

    /// The longest transfer that the controller takes.
    pub(crate) fn max_transfer(&self) -> usize {
        // SAFETY: The device is bound, so its controller is registered.
        unsafe { bindings::ssd13xx_spi_max_transfer_size(self.0.get()) }
    }

    pub(crate) fn has_word_size(&self, bits: u8) -> bool {
        // SAFETY: The device is bound, so its controller is registered.
        unsafe { bindings::ssd13xx_spi_is_bpw_supported(self.0.get(), bits.into()) }
    }
}

impl AsRef<device::Device<Bound>> for Device {
    fn as_ref(&self) -> &device::Device<Bound> {
        // SAFETY: The embedded device lives as long as `self`, and is bound for as long.
        unsafe { device::Device::from_raw(&raw mut (*self.0.get()).dev) }
    }
}

/// Writes to a device through a buffer that is fit for DMA.
///
/// # Invariants
///
/// `device` is embedded in an `spi_device`.
pub(crate) struct Writer {
    device: WhileBound,
    buffer: KVec<u8>,
    word_bits: u8,
}

impl Writer {
    pub(crate) fn new(device: &Device, word_bits: u8, max_transfer: usize) -> Result<Self> {
        // INVARIANT: The device is the SPI device's.
        Ok(Self {
            device: WhileBound::new(device.as_ref())?,
            buffer: KVec::from_elem(0, max_transfer, GFP_KERNEL)?,
            word_bits,
        })
    }

    /// Sends one transfer, with chip select active throughout.
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result {
        let len = bytes.len().try_into()?;
        let buffer = self.buffer.get_mut(..bytes.len()).ok_or(EMSGSIZE)?;
        buffer.copy_from_slice(bytes);
        self.device.with(|device| {
            // SAFETY: By the type invariant the device is the `dev` field of an SPI device. It is
            // bound, so its controller is registered. `buffer` has `len` bytes from `kmalloc`, and
            // the transfer is over when the call returns.
            to_result(unsafe {
                let spi = container_of!(device, bindings::spi_device, dev);
                bindings::ssd13xx_spi_write(spi, buffer.as_ptr().cast(), len, self.word_bits)
            })
        })
    }
}
