// SPDX-License-Identifier: GPL-2.0-only

//! Counters in debugfs.

use crate::abstractions::debugfs;
use kernel::{
    device::Device,
    prelude::*,
    str::CString,
    sync::{
        atomic::{Atomic, Relaxed},
        Arc,
    },
};

pub(super) struct Counter(Atomic<u64>);

impl Counter {
    pub(super) fn add(&self, amount: usize) {
        self.0.add(amount as u64, Relaxed);
    }
}

impl Default for Counter {
    fn default() -> Self {
        Self(Atomic::new(0))
    }
}

#[derive(Default)]
pub(super) struct Statistics {
    /// Frames that were taken for sending, whether or not they held a change.
    pub(super) frames: Counter,
    /// Frames that a newer one replaced before that.
    pub(super) dropped_frames: Counter,
    pub(super) bytes: Counter,
    /// Transfers that failed.
    pub(super) errors: Counter,
}

/// The debugfs directory, which is removed when this is dropped.
pub(super) type Directory = debugfs::Directory<Statistics>;

pub(super) fn publish(device: &Device, statistics: Arc<Statistics>) -> Result<Directory> {
    let name = CString::try_from_fmt(fmt!("ssd13xx_rs-{}", device.name()))?;
    let mut directory = Directory::new(&name, statistics);
    directory.show(c"frames", |all| &all.frames.0);
    directory.show(c"dropped_frames", |all| &all.dropped_frames.0);
    directory.show(c"bytes", |all| &all.bytes.0);
    directory.show(c"errors", |all| &all.errors.0);
    Ok(directory)
}
