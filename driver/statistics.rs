// SPDX-License-Identifier: GPL-2.0-only

//! Counters in debugfs.

use kernel::{
    debugfs::Scope,
    device::Device,
    fmt,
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

impl fmt::Debug for Counter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.load(Relaxed).fmt(f)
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
pub(super) type Directory = Pin<KBox<Scope<Arc<Statistics>>>>;

pub(super) fn publish(device: &Device, statistics: Arc<Statistics>) -> Result<Directory> {
    let name = CString::try_from_fmt(fmt!("ssd13xx_rs-{}", device.name()))?;
    let directory = Scope::dir::<Error, _>(Ok(statistics), &name, |statistics, directory| {
        directory.read_only_file(c"frames", &statistics.frames);
        directory.read_only_file(c"dropped_frames", &statistics.dropped_frames);
        directory.read_only_file(c"bytes", &statistics.bytes);
        directory.read_only_file(c"errors", &statistics.errors);
    });
    KBox::pin_init(directory, GFP_KERNEL)
}
