// SPDX-License-Identifier: GPL-2.0-only

//! Finds a card's plane, CRTC and connector, and their properties.

use drm::control::{connector, Device as _, Mode};
use drm::{ClientCapability, Device as _};
use drm_ffi::{mode, DRM_MODE_OBJECT_CONNECTOR, DRM_MODE_OBJECT_CRTC, DRM_MODE_OBJECT_PLANE};
use protocol::{CardInfo, Object};
use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};

/// An open DRM device.
pub struct Device(pub File);

impl AsFd for Device {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Device {}
impl drm::control::Device for Device {}

/// The IDs of the pipe. They are read once, so that they can still be used after an unplug.
pub struct Pipe {
    pub plane: u32,
    pub crtc: u32,
    pub connector: u32,
    pub mode: Mode,
    properties: HashMap<(Object, String), u32>,
}

impl Pipe {
    pub fn discover(device: &Device, number: u32) -> io::Result<(Self, CardInfo)> {
        device.set_client_capability(ClientCapability::Atomic, true)?;
        let resources = device.resource_handles()?;
        let planes = device.plane_handles()?;
        let connector = device.get_connector(first(resources.connectors(), "connector")?, true)?;
        let plane = device.get_plane(first(&planes, "plane")?)?;

        let mut pipe = Self {
            plane: plane.handle().into(),
            crtc: first(resources.crtcs(), "CRTC")?.into(),
            connector: connector.handle().into(),
            mode: first(connector.modes(), "mode")?,
            properties: HashMap::new(),
        };
        for object in [Object::Plane, Object::Crtc, Object::Connector] {
            pipe.learn_properties(device, object)?;
        }

        let info = CardInfo {
            number,
            driver: device.get_driver()?.name().to_string_lossy().into_owned(),
            object_counts: [
                planes.len(),
                resources.crtcs().len(),
                resources.encoders().len(),
                resources.connectors().len(),
            ],
            connected: connector.state() == connector::State::Connected,
            size_mm: connector.size().unwrap_or_default(),
            formats: plane.formats().to_vec(),
            modes: connector.modes().iter().map(describe).collect(),
            crtc: pipe.crtc,
            mode_blob: u64::from(device.create_property_blob(&pipe.mode)?) as u32,
        };
        Ok((pipe, info))
    }

    /// An object's ID and type.
    pub fn object(&self, object: Object) -> (u32, u32) {
        match object {
            Object::Plane => (self.plane, DRM_MODE_OBJECT_PLANE),
            Object::Crtc => (self.crtc, DRM_MODE_OBJECT_CRTC),
            Object::Connector => (self.connector, DRM_MODE_OBJECT_CONNECTOR),
        }
    }

    /// A property's ID.
    pub fn property(&self, object: Object, name: &str) -> io::Result<u32> {
        let id = self.properties.get(&(object, name.to_owned())).copied();
        id.ok_or_else(|| io::Error::other(format!("the {object:?} has no property {name}")))
    }

    /// An object's property values, by ID.
    pub fn values(&self, device: &Device, object: Object) -> io::Result<HashMap<u32, u64>> {
        let (id, kind) = self.object(object);
        let (mut ids, mut values) = (Vec::new(), Vec::new());
        mode::get_properties(device.as_fd(), id, kind, Some(&mut ids), Some(&mut values))?;
        Ok(ids.into_iter().zip(values).collect())
    }

    fn learn_properties(&mut self, device: &Device, object: Object) -> io::Result<()> {
        for id in self.values(device, object)?.into_keys() {
            // The call faults unless it has somewhere to put these.
            let (mut values, mut enums) = (Vec::new(), Vec::new());
            let name =
                mode::get_property(device.as_fd(), id, Some(&mut values), Some(&mut enums))?.name;
            let letters = name.iter().map(|letter| letter.to_ne_bytes()[0]);
            let name = letters.take_while(|&byte| byte != 0).map(char::from);
            self.properties.insert((object, name.collect()), id);
        }
        Ok(())
    }
}

fn first<T: Copy>(items: &[T], what: &str) -> io::Result<T> {
    let item = items.first().copied();
    item.ok_or_else(|| io::Error::other(format!("the card has no {what}")))
}

fn describe(mode: &Mode) -> protocol::Mode {
    let clocks_a_frame = f64::from(mode.hsync().2) * f64::from(mode.vsync().2);
    protocol::Mode {
        width: mode.size().0.into(),
        height: mode.size().1.into(),
        refresh_hz: mode.vrefresh(),
        timing_hz: f64::from(mode.clock()) * 1000.0 / clocks_a_frame,
    }
}
