// SPDX-License-Identifier: GPL-2.0-only

//! A DRM client in the guest.

use crate::rig::must;
use crate::{Area, Errno, Format, Image, Rig};
use protocol::{BufferLayout, ByteBuf, CardInfo, CardRequest, Clip, FlipEvent, Object, Request};
use serde::de::DeserializeOwned;
use std::thread;
use std::time::Duration;

/// A framebuffer on a dumb or imported buffer, which stays mapped.
#[derive(Clone, Copy, Debug)]
pub struct Buffer {
    pub id: u32,
    pub layout: BufferLayout,
}

impl Buffer {
    /// The request that draws a picture in the buffer, for [`Card::request`].
    pub fn drawing(&self, image: &Image) -> CardRequest {
        let format = Format::from_fourcc(self.layout.fourcc).expect("the format is unknown");
        CardRequest::Store {
            buffer: self.id,
            offset: self.layout.offset as usize,
            bytes: ByteBuf::from(format.encode(image, self.layout.pitch as usize)),
        }
    }
}

/// An open DRM device. Dropping it closes the file.
pub struct Card<'rig> {
    rig: &'rig Rig,
    pub info: CardInfo,
}

impl<'rig> Card<'rig> {
    #[track_caller]
    pub fn open(rig: &'rig Rig, path: &str) -> Result<Self, Errno> {
        let info = rig.call(Request::OpenCard(path.into()))?;
        Ok(Self { rig, info })
    }

    /// The size of the card's mode.
    pub fn size(&self) -> (usize, usize) {
        (self.info.modes[0].width, self.info.modes[0].height)
    }

    /// Sets the mode with a picture in a new XRGB8888 buffer.
    #[track_caller]
    pub fn show(&self, image: &Image) -> Buffer {
        let buffer = self.buffer_with(image);
        must(self.set_crtc(&buffer, 0, 0), "set", "the mode");
        buffer
    }

    /// Draws a picture in a buffer and reports these areas, or with none all of it, as damaged.
    #[track_caller]
    pub fn update(&self, buffer: &Buffer, image: &Image, damage: &[Area]) {
        self.draw(buffer, image);
        let clips: Vec<_> = damage.iter().map(Area::clip).collect();
        must(self.dirty(buffer, &clips), "report", "damage");
    }

    /// A new XRGB8888 buffer with a picture in it.
    #[track_caller]
    pub fn buffer_with(&self, image: &Image) -> Buffer {
        let layout = Format::Xrgb8888.layout(image.size());
        let buffer = must(self.add_buffer(layout), "make", "a buffer");
        self.draw(&buffer, image);
        buffer
    }

    #[track_caller]
    pub fn add_buffer(&self, layout: BufferLayout) -> Result<Buffer, Errno> {
        let id = self.call(CardRequest::AddBuffer(layout))?;
        Ok(Buffer { id, layout })
    }

    /// As [`Self::add_buffer`], on memory that is imported from udmabuf.
    #[track_caller]
    pub fn import_buffer(&self, layout: BufferLayout) -> Result<Buffer, Errno> {
        let id = self.call(CardRequest::ImportBuffer(layout))?;
        Ok(Buffer { id, layout })
    }

    /// As [`Self::add_buffer`], on the memory of a descriptor from [`CardRequest::Export`].
    #[track_caller]
    pub fn borrow_buffer(&self, fd: i32, layout: BufferLayout) -> Result<Buffer, Errno> {
        let id = self.call(CardRequest::BorrowBuffer(fd, layout))?;
        Ok(Buffer { id, layout })
    }

    /// Stores a picture in a buffer, and tells the driver nothing.
    #[track_caller]
    pub fn draw(&self, buffer: &Buffer, image: &Image) {
        must(self.call(buffer.drawing(image)), "draw in", "a buffer")
    }

    /// The legacy modeset, showing a buffer from `x`, `y` on.
    #[track_caller]
    pub fn set_crtc(&self, buffer: &Buffer, x: u32, y: u32) -> Result<(), Errno> {
        let buffer = buffer.id;
        self.call(CardRequest::SetCrtc { buffer, x, y })
    }

    /// DIRTYFB.
    #[track_caller]
    pub fn dirty(&self, buffer: &Buffer, clips: &[Clip]) -> Result<(), Errno> {
        let (buffer, clips) = (buffer.id, clips.to_vec());
        self.call(CardRequest::Dirty { buffer, clips })
    }

    /// A legacy page flip. Its event comes from [`Self::next_event`].
    #[track_caller]
    pub fn flip(&self, buffer: &Buffer) -> Result<(), Errno> {
        self.call(CardRequest::Flip(buffer.id))
    }

    #[track_caller]
    pub fn next_event(&self) -> FlipEvent {
        let patience = self.rig.session.borrow().patience / 2;
        must(
            self.call(CardRequest::NextEvent(patience)),
            "get",
            "an event",
        )
    }

    /// An atomic commit, with [`commit_flags`](protocol::commit_flags).
    #[track_caller]
    pub fn commit(&self, flags: u32, properties: &[(Object, &str, u64)]) -> Result<(), Errno> {
        let owned = |&(object, name, value): &(Object, &str, u64)| (object, name.into(), value);
        let properties = properties.iter().map(owned).collect();
        self.call(CardRequest::Commit { flags, properties })
    }

    /// The properties of a commit that lights the whole pipe with a buffer.
    pub fn modeset_properties(&self, buffer: &Buffer) -> Vec<(Object, &'static str, u64)> {
        let (width, height) = (self.size().0 as u64, self.size().1 as u64);
        vec![
            (Object::Connector, "CRTC_ID", self.info.crtc.into()),
            (Object::Crtc, "MODE_ID", self.info.mode_blob.into()),
            (Object::Crtc, "ACTIVE", 1),
            (Object::Plane, "CRTC_ID", self.info.crtc.into()),
            (Object::Plane, "FB_ID", buffer.id.into()),
            (Object::Plane, "SRC_X", 0),
            (Object::Plane, "SRC_Y", 0),
            (Object::Plane, "SRC_W", width << 16),
            (Object::Plane, "SRC_H", height << 16),
            (Object::Plane, "CRTC_X", 0),
            (Object::Plane, "CRTC_Y", 0),
            (Object::Plane, "CRTC_W", width),
            (Object::Plane, "CRTC_H", height),
        ]
    }

    /// A value for `FB_DAMAGE_CLIPS`: rectangles of x1, y1, x2, y2.
    #[track_caller]
    pub fn damage_blob(&self, rectangles: &[[i32; 4]]) -> Result<u64, Errno> {
        let edges = rectangles.iter().flatten();
        let bytes: Vec<u8> = edges.flat_map(|edge| edge.to_le_bytes()).collect();
        self.call::<u32>(CardRequest::AddBlob(bytes.into()))
            .map(u64::from)
    }

    #[track_caller]
    pub fn property(&self, object: Object, name: &str) -> Result<u64, Errno> {
        self.call(CardRequest::Property(object, name.into()))
    }

    /// Sets the connector's `DPMS` property to on or off.
    #[track_caller]
    pub fn set_dpms(&self, on: bool) -> Result<(), Errno> {
        let (name, value) = ("DPMS".into(), if on { 0 } else { 3 });
        self.call(CardRequest::SetProperty(Object::Connector, name, value))
    }

    /// Does anything else. `T` is what the [`CardRequest`] says that its reply holds.
    #[track_caller]
    pub fn call<T: DeserializeOwned>(&self, request: CardRequest) -> Result<T, Errno> {
        self.rig.call(self.request(request))
    }

    /// A step for [`Rig::call_all`].
    pub fn request(&self, request: CardRequest) -> Request {
        Request::Card(self.info.number, request)
    }
}

impl Drop for Card<'_> {
    fn drop(&mut self) {
        if !thread::panicking() && self.rig.follow(Duration::ZERO) {
            let closed = self.rig.call(Request::CloseCard(self.info.number));
            must(closed, "close", "the card")
        }
    }
}
