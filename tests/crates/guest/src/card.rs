// SPDX-License-Identifier: GPL-2.0-only

//! A DRM client. It uses the plain ioctls where it can, so that bad requests reach the kernel.

use crate::pipe::{Device, Pipe};
use crate::sharing::{copy_descriptor, udmabuf, Fences};
use crate::system;
use drm::buffer::{Buffer as _, DrmFourcc};
use drm::control::{dumbbuffer::DumbMapping, Device as _, Event};
use drm_ffi::{drm_clip_rect, mode, DRM_MODE_PAGE_FLIP_EVENT};
use protocol::{encode, BufferLayout, ByteBuf, CardInfo, CardRequest, FlipEvent, Object};
use rustix::event::{poll, PollFd, PollFlags};
use rustix::io::Errno;
use rustix::process::getpid;
use std::collections::{HashMap, VecDeque};
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::fs::FileExt;
use std::time::Duration;

const PAGE: u32 = 4096;

enum Memory {
    Dumb(DumbMapping<'static>),
    Imported(File),
}

struct Buffer {
    handle: u32,
    memory: Memory,
}

pub struct Card {
    buffers: HashMap<u32, Buffer>,
    events: VecDeque<FlipEvent>,
    exports: Vec<OwnedFd>,
    fences: Fences,
    pipe: Pipe,
    device: Device,
}

impl Card {
    pub fn open(path: &str, number: u32) -> io::Result<(Self, CardInfo)> {
        let device = Device(File::options().read(true).write(true).open(path)?);
        let (pipe, info) = Pipe::discover(&device, number)?;
        let card = Self {
            buffers: HashMap::new(),
            events: VecDeque::new(),
            exports: Vec::new(),
            fences: Fences::default(),
            pipe,
            device,
        };
        Ok((card, info))
    }

    pub fn serve(&mut self, request: CardRequest) -> io::Result<ByteBuf> {
        let (fd, crtc) = (self.device.as_fd(), self.pipe.crtc);
        let no_buffer = || io::Error::other("there is no such buffer");
        match request {
            CardRequest::AddBuffer(layout) => return Ok(encode(&self.add_buffer(layout)?)),
            CardRequest::NextEvent(patience) => return Ok(encode(&self.next_event(patience)?)),
            CardRequest::AddBlob(mut bytes) => {
                return Ok(encode(&mode::create_property_blob(fd, &mut bytes)?.blob_id));
            }
            CardRequest::Property(object, name) => {
                let id = self.pipe.property(object, &name)?;
                return Ok(encode(&self.pipe.values(&self.device, object)?[&id]));
            }
            CardRequest::ImportBuffer(layout) => return Ok(encode(&self.import_buffer(layout)?)),
            CardRequest::Export(id) => {
                let handle = self.buffers.get(&id).ok_or_else(no_buffer)?.handle;
                let handle = drm::control::from_u32(handle).ok_or_else(no_buffer)?;
                let shared = self.device.buffer_to_prime_fd(handle, drm::RDWR)?;
                let reply = encode(&shared.as_raw_fd());
                self.exports.push(shared);
                return Ok(reply);
            }
            CardRequest::BorrowBuffer(shared, layout) => {
                let shared = copy_descriptor(getpid(), shared)?;
                let handle = self.device.prime_fd_to_buffer(shared.as_fd())?.into();
                let id = self.add_framebuffer(layout, handle, Memory::Imported(shared.into()))?;
                return Ok(encode(&id));
            }
            CardRequest::AddFence => return Ok(encode(&self.fences.add()?)),
            CardRequest::OutFencePointer => return Ok(encode(&self.fences.out_pointer())),
            CardRequest::OutFenceIsSignalled(patience) => {
                return Ok(encode(&self.fences.out_is_signalled(patience)?));
            }
            CardRequest::SignalFences => self.fences.signal(),
            CardRequest::RemoveBuffer(id) => {
                let buffer = self.buffers.remove(&id).ok_or_else(no_buffer)?;
                mode::rm_fb(fd, id)?;
                mode::dumbbuffer::destroy(fd, buffer.handle)?;
            }
            CardRequest::Store {
                buffer,
                offset,
                bytes,
            } => match &mut self.buffers.get_mut(&buffer).ok_or_else(no_buffer)?.memory {
                Memory::Dumb(mapping) => system::store(mapping, offset, &bytes)?,
                Memory::Imported(file) => file.write_all_at(&bytes, offset as u64)?,
            },
            CardRequest::SetCrtc { buffer, x, y } => {
                let (connectors, mode) = ([self.pipe.connector], self.pipe.mode.into());
                mode::set_crtc(fd, crtc, buffer, x, y, &connectors, Some(mode))?;
            }
            CardRequest::DisableCrtc => {
                mode::set_crtc(fd, crtc, 0, 0, 0, &[], None)?;
            }
            CardRequest::Dirty { buffer, clips } => {
                let rectangle = |[x1, y1, x2, y2]: [u16; 4]| drm_clip_rect { x1, y1, x2, y2 };
                let clips: Vec<_> = clips.into_iter().map(rectangle).collect();
                self.dirty(buffer, &clips)?;
            }
            CardRequest::Flip(id) => mode::page_flip(fd, crtc, id, DRM_MODE_PAGE_FLIP_EVENT, 0)?,
            CardRequest::SetPlane(id) => {
                let (plane, (width, height)) = (self.pipe.plane, self.pipe.mode.size());
                let (w, h) = (width.into(), height.into());
                mode::set_plane(fd, plane, crtc, id, 0, 0, 0, w, h, 0, 0, w << 16, h << 16)?;
            }
            CardRequest::Commit { flags, properties } => self.commit(flags, &properties)?,
            CardRequest::SetProperty(object, name, value) => {
                let (id, kind) = self.pipe.object(object);
                mode::set_property(fd, self.pipe.property(object, &name)?, id, kind, value)?;
            }
        }
        Ok(encode(&()))
    }

    fn add_buffer(&mut self, layout: BufferLayout) -> io::Result<u32> {
        // The dumb buffer is only memory, so its own shape is pages, whatever the layout.
        let shape = (PAGE / 4, layout.size.div_ceil(PAGE));
        let dumb = self
            .device
            .create_dumb_buffer(shape, DrmFourcc::Xrgb8888, 32)?;
        let handle = dumb.handle().into();
        // A mapping borrows its buffer's few bytes of description for as long as it lives.
        let mapping = self.device.map_dumb_buffer(Box::leak(Box::new(dumb)))?;
        self.add_framebuffer(layout, handle, Memory::Dumb(mapping))
    }

    fn import_buffer(&mut self, layout: BufferLayout) -> io::Result<u32> {
        let (file, shared) = udmabuf(layout.size.next_multiple_of(PAGE).into())?;
        let handle = self.device.prime_fd_to_buffer(shared.as_fd())?;
        self.add_framebuffer(layout, handle.into(), Memory::Imported(file))
    }

    fn add_framebuffer(
        &mut self,
        layout: BufferLayout,
        handle: u32,
        memory: Memory,
    ) -> io::Result<u32> {
        let fd = self.device.as_fd();
        let first_plane = |value| [value, 0, 0, 0];

        let id = mode::add_fb2(
            fd,
            layout.width,
            layout.height,
            layout.fourcc,
            &first_plane(handle),
            &first_plane(layout.pitch),
            &first_plane(layout.offset),
            &[0; 4],
            0,
        )
        .inspect_err(|_| drop(mode::dumbbuffer::destroy(fd, handle)))?
        .fb_id;
        self.buffers.insert(id, Buffer { handle, memory });
        Ok(id)
    }

    fn dirty(&self, buffer: u32, clips: &[drm_clip_rect]) -> io::Result<()> {
        // The kernel takes an empty list only with a null pointer, which a slice never has.
        let everything = [drm_clip_rect {
            x2: u16::MAX,
            y2: u16::MAX,
            ..Default::default()
        }];
        let clips = if clips.is_empty() { &everything } else { clips };
        mode::dirty_fb(self.device.as_fd(), buffer, clips).map(drop)
    }

    fn commit(&self, flags: u32, properties: &[(Object, String, u64)]) -> io::Result<()> {
        // The ioctl takes an object any number of times, so each property gets its own entry.
        let (mut objects, mut ids, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (object, name, value) in properties {
            objects.push(self.pipe.object(*object).0);
            ids.push(self.pipe.property(*object, name)?);
            values.push(*value);
        }
        let (fd, mut counts) = (self.device.as_fd(), vec![1; objects.len()]);
        mode::atomic_commit(fd, flags, &mut objects, &mut counts, &mut ids, &mut values)
    }

    fn next_event(&mut self, patience: Duration) -> io::Result<FlipEvent> {
        loop {
            if let Some(event) = self.events.pop_front() {
                return Ok(event);
            }
            let mut readable = [PollFd::new(&self.device, PollFlags::IN)];
            if poll(&mut readable, patience.as_millis().try_into().unwrap_or(-1))? == 0 {
                return Err(Errno::TIMEDOUT.into());
            }
            for event in self.device.receive_events()? {
                if let Event::PageFlip(flip) = event {
                    self.events.push_back(FlipEvent {
                        sequence: flip.frame,
                        time: flip.duration,
                        received: system::now(),
                    });
                }
            }
        }
    }
}
