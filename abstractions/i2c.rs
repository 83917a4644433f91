// SPDX-License-Identifier: GPL-2.0-only

//! Transfers to an I2C client.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

pub(crate) mod adapter;

use super::{bindings, device::WhileBound};
use core::ptr::NonNull;
use kernel::{container_of, device::Bound, error::to_result, i2c::I2cClient, prelude::*};

/// The best way that an adapter has to send a write message.
#[derive(Clone, Copy)]
enum Method {
    /// With these flags.
    Plain(u16),
    SmbusBlock,
    SmbusByte,
}

/// # Invariants
///
/// `device` is embedded in an `i2c_client`.
pub(crate) struct Client {
    device: WhileBound,
    method: Method,
}

impl Client {
    /// Fails with `EOPNOTSUPP` if the adapter cannot write two bytes, or not as is asked.
    pub(crate) fn new(client: &I2cClient<Bound>, ignores_nak: bool) -> Result<Self> {
        // INVARIANT: The device is the client's.
        let mut this = Self {
            device: WhileBound::new(client.as_ref())?,
            method: Method::Plain(0),
        };
        let offered = this.with(|client| {
            // SAFETY: `with` passes a client whose adapter is registered.
            Ok(unsafe { bindings::ssd13xx_i2c_get_functionality((*client).adapter) })
        })?;
        let heedless = Method::Plain(bindings::I2C_M_IGNORE_NAK as u16);
        let methods = [
            (bindings::I2C_FUNC_I2C, Method::Plain(0)),
            (bindings::I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, Method::SmbusBlock),
            (bindings::I2C_FUNC_SMBUS_WRITE_BYTE_DATA, Method::SmbusByte),
        ];
        let methods = match ignores_nak {
            true => &[(bindings::I2C_FUNC_PROTOCOL_MANGLING, heedless)],
            false => &methods[..],
        };
        let best = methods.iter().find(|(needed, _)| offered & needed != 0);
        this.method = best.ok_or(EOPNOTSUPP)?.1;
        Ok(this)
    }

    /// Runs `action` on the client. Its adapter stays registered, as removing that unbinds us.
    fn with<T>(&self, action: impl FnOnce(*mut bindings::i2c_client) -> Result<T>) -> Result<T> {
        self.device.with(|device| {
            // SAFETY: By the type invariant the device is the `dev` field of a client.
            action(unsafe { container_of!(device, bindings::i2c_client, dev) })
        })
    }

    /// The longest message that the adapter declares it can write.
    pub(crate) fn max_write(&self) -> Result<usize> {
        let declared = self.with(|client| {
            // SAFETY: `with` passes a client whose adapter is registered. The adapter's quirks are
            // null or constant.
            Ok(unsafe { (*(*client).adapter).quirks.as_ref() }
                .map_or(0, |quirks| quirks.max_write_len))
        })?;
        let by_method = match self.method {
            Method::Plain(_) => u16::MAX.into(),
            Method::SmbusBlock => 1 + bindings::I2C_SMBUS_BLOCK_MAX as usize,
            Method::SmbusByte => 2,
        };
        Ok(match declared {
            0 => by_method,
            _ => by_method.min(declared.into()),
        })
    }

    /// Whether the name of the adapter, behind any multiplexers, begins with `prefix`.
    pub(crate) fn root_adapter_is(&self, prefix: &str) -> Result<bool> {
        self.with(|client| {
            // SAFETY: `with` passes a client whose adapter, and so that one's parents, are
            // registered. A registered adapter's name does not change.
            let name = unsafe {
                let mut adapter = (*client).adapter;
                while let Some(parent) = NonNull::new(bindings::ssd13xx_i2c_parent_adapter(adapter))
                {
                    adapter = parent.as_ptr();
                }
                (*adapter).name
            };
            Ok(name.starts_with(prefix.as_bytes()))
        })
    }

    /// Sends one message of 2 to [`Self::max_write`] bytes.
    pub(crate) fn write(&mut self, message: &[u8]) -> Result {
        let len = u16::try_from(message.len())?;
        self.with(|client| match (self.method, message) {
            (Method::Plain(flags), _) => {
                let bytes = message.as_ptr().cast_mut();
                // SAFETY: The client is usable, and a write message only reads its `len` bytes.
                let sent = unsafe {
                    bindings::i2c_transfer_buffer_flags(client, bytes, len.into(), flags)
                };
                to_result(sent)?;
                (sent == len.into()).then_some(()).ok_or(EIO)
            }
            (Method::SmbusBlock, [first, rest @ ..])
                if rest.len() <= bindings::I2C_SMBUS_BLOCK_MAX as usize =>
            {
                let len = rest.len() as u8;
                // SAFETY: The client is usable, and `rest` has `len` bytes.
                to_result(unsafe {
                    bindings::i2c_smbus_write_i2c_block_data(client, *first, len, rest.as_ptr())
                })
            }
            (Method::SmbusByte, [first, second]) => {
                // SAFETY: The client is usable.
                to_result(unsafe { bindings::i2c_smbus_write_byte_data(client, *first, *second) })
            }
            _ => Err(EINVAL),
        })
    }

    pub(crate) fn read_byte(&mut self) -> Result<u8> {
        self.with(|client| {
            // SAFETY: The client is usable.
            let byte = unsafe { bindings::i2c_smbus_read_byte(client) };
            to_result(byte).map(|()| byte as u8)
        })
    }
}
