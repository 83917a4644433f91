// SPDX-License-Identifier: GPL-2.0-only

//! Requests for the agent's DRM client. They pass to the kernel unchecked, so that a test can
//! send bad ones.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::time::Duration;

/// Something to do with an open card. Each variant names what its reply holds, if anything.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub enum CardRequest {
    /// Makes a dumb buffer, which stays mapped, and a framebuffer on it: its ID, a `u32`.
    AddBuffer(BufferLayout),
    /// Removes a framebuffer and its dumb buffer.
    RemoveBuffer(u32),
    /// Stores bytes in a buffer's mapping.
    Store {
        buffer: u32,
        offset: usize,
        bytes: ByteBuf,
    },
    /// Sets the card's mode with the legacy ioctl, showing a buffer from `x`, `y` on.
    SetCrtc { buffer: u32, x: u32, y: u32 },
    /// Disables the CRTC with the legacy ioctl.
    DisableCrtc,
    /// DIRTYFB. No clips stand for one that covers everything.
    Dirty { buffer: u32, clips: Vec<Clip> },
    /// A legacy page flip that asks for an event.
    Flip(u32),
    /// Shows a buffer on all of the CRTC, with the legacy ioctl for planes.
    SetPlane(u32),
    /// Waits this long at most for a flip event: [`FlipEvent`].
    NextEvent(Duration),
    /// Makes a property blob: its ID, a `u32`.
    AddBlob(ByteBuf),
    /// An atomic commit, with [`commit_flags`].
    Commit {
        flags: u32,
        properties: Vec<(Object, String, u64)>,
    },
    /// Sets a property with the legacy ioctl.
    SetProperty(Object, String, u64),
    /// Reads a property: `u64`.
    Property(Object, String),
    /// As [`Self::AddBuffer`], on memory that is imported from udmabuf.
    ImportBuffer(BufferLayout),
    /// Exports a buffer: the agent's descriptor of the dma-buf, an `i32`.
    Export(u32),
    /// As [`Self::AddBuffer`], on the memory of a descriptor from [`Self::Export`].
    BorrowBuffer(i32, BufferLayout),
    /// Makes an unsignalled fence: a value for `IN_FENCE_FD`, a `u64`.
    AddFence,
    /// Signals the fences from [`Self::AddFence`].
    SignalFences,
    /// A value for `OUT_FENCE_PTR`: `u64`.
    OutFencePointer,
    /// Waits this long at most for the newest out-fence: `bool`.
    OutFenceIsSignalled(Duration),
}

/// The flags of an atomic commit, from `drm_mode.h`.
pub mod commit_flags {
    pub const PAGE_FLIP_EVENT: u32 = 0x1;
    pub const TEST_ONLY: u32 = 0x100;
    pub const NONBLOCK: u32 = 0x200;
    pub const ALLOW_MODESET: u32 = 0x400;
}

/// A part of the card's one pipe.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Object {
    Plane,
    Crtc,
    Connector,
}

/// What a card says of itself.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct CardInfo {
    /// The agent's number for this open file.
    pub number: u32,
    pub driver: String,
    /// How many planes, CRTCs, encoders and connectors it has.
    pub object_counts: [usize; 4],
    pub connected: bool,
    pub size_mm: (u32, u32),
    /// The plane's formats, as four-character codes.
    pub formats: Vec<u32>,
    pub modes: Vec<Mode>,
    /// The value for `CRTC_ID` properties.
    pub crtc: u32,
    /// The first mode, as a value for `MODE_ID`.
    pub mode_blob: u32,
}

/// A display mode.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Mode {
    pub width: usize,
    pub height: usize,
    /// The rate that the mode states.
    pub refresh_hz: u32,
    /// The rate that follows from its clock and totals.
    pub timing_hz: f64,
}

/// The shape of a framebuffer and of the memory under it.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct BufferLayout {
    pub width: u32,
    pub height: u32,
    pub fourcc: u32,
    /// Bytes from one row to the next.
    pub pitch: u32,
    /// Bytes before the first row.
    pub offset: u32,
    /// The least size of the dumb buffer, in bytes.
    pub size: u32,
}

/// A damage rectangle: x1, y1, x2, y2, with the second corner outside it.
pub type Clip = [u16; 4];

/// A completed flip.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct FlipEvent {
    pub sequence: u32,
    /// The kernel's time stamp.
    pub time: Duration,
    /// When the client read the event.
    pub received: Duration,
}
