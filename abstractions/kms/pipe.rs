// SPDX-License-Identifier: GPL-2.0-only

//! What DRM asks of a driver.

use super::{flip::Flip, objects::Objects, picture::Picture};
use kernel::{prelude::*, sync::aref::ARef};

/// What a driver does for its display pipe. These may sleep, and commits call theirs one at a time.
///
/// Open files can still commit after the card has been dropped.
pub(crate) trait Pipe: Send + Sync + 'static {
    const NAME: &'static CStr;
    const DESCRIPTION: &'static CStr;

    /// The plane has changed. With `None` it is off, and the display is to be black.
    fn draw(&self, picture: Option<&Picture<'_>>);

    /// The CRTC goes on, after the plane has been drawn, or off.
    fn set_active(&self, active: bool);

    /// A commit is complete. `flip` is there unless it brought only damage, and no event.
    ///
    /// The driver must let go of it soon: the next commit and unplugging both wait for that.
    fn flush(&self, flip: Option<Flip>);

    /// Returns when all that was drawn so far has been sent, or has failed.
    #[cfg_attr(not(CONFIG_DRM_FBDEV_EMULATION), allow(dead_code))]
    fn wait_until_sent(&self);

    /// Sets the checksum of the picture before it returns, and after each change. `None` ends that.
    fn report_checksums(&self, checksums: Option<Checksums>);
}

/// Where the driver puts the checksum of its picture, while someone captures them.
pub(crate) struct Checksums(pub(super) ARef<Objects>);

impl Checksums {
    pub(crate) fn set(&self, checksum: u32) {
        self.0.lock_events().latch().next = checksum;
    }
}
