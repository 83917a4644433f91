// SPDX-License-Identifier: GPL-2.0-only

//! A DRM device with one fixed mode, whose pixels the CPU copies out of GEM shmem buffers.
//!
//! The device has a primary plane, a CRTC, an encoder and a connector, on the atomic helpers. Its
//! vblank comes from a timer, and the driver says when a flip may take the next one.
//!
//! C header: [`include/drm/drm_atomic_helper.h`](srctree/include/drm/drm_atomic_helper.h)

mod card;
mod commit;
mod crc;
mod description;
#[cfg(CONFIG_DRM_FBDEV_EMULATION)]
mod fbdev;
mod flip;
mod keeper;
mod mode;
mod objects;
mod picture;
mod pipe;
mod plane;
mod setup;
mod tables;
mod vblank;

pub(crate) use card::Card;
pub(crate) use description::{Description, Format, Framebuffer};
pub(crate) use flip::Flip;
pub(crate) use picture::{Picture, Rect};
pub(crate) use pipe::{Checksums, Pipe};
