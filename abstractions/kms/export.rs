// SPDX-License-Identifier: GPL-2.0-only

//! Lends our buffers to other devices, such as a GPU.
//!
//! The processor maps them cached, so an exporter must hand them over between it and each device
//! that has them mapped for DMA. DRM's own exporter leaves that out.
//!
//! C header: [`include/linux/dma-buf.h`](srctree/include/linux/dma-buf.h)

use super::objects::Objects;
use crate::abstractions::{bindings::*, c_struct};
use kernel::{error::from_err_ptr, new_mutex, prelude::*, sync::Mutex};

/// # Invariants
///
/// `table` is the memory of `buffer`, mapped for `device` in `direction`.
struct Mapping {
    buffer: *mut drm_gem_object,
    device: *mut device,
    table: *mut sg_table,
    direction: dma_data_direction,
    /// Someone has begun to use it with the processor, and has yet to say that they are done.
    is_in_use: bool,
}

// SAFETY: Any thread may synchronise a mapping.
unsafe impl Send for Mapping {}

/// Who is to use a buffer next.
#[derive(Clone, Copy, PartialEq)]
enum User {
    Processor,
    Devices,
}

impl Mapping {
    fn hand_to(&self, user: User) {
        let Self {
            device,
            table,
            direction,
            ..
        } = *self;
        // SAFETY: By the type invariant these describe a mapping.
        unsafe {
            match user {
                User::Processor => ssd13xx_dma_sync_for_cpu(device, table, direction),
                User::Devices => ssd13xx_dma_sync_for_device(device, table, direction),
            }
        }
    }
}

/// The mappings of all of a device's buffers. Most often there is none.
pub(super) struct Mappings(Pin<KBox<Mutex<KVec<Mapping>>>>);

impl Mappings {
    pub(super) fn new() -> Result<Self> {
        Ok(Self(KBox::pin_init(new_mutex!(KVec::new()), GFP_KERNEL)?))
    }

    /// Runs `read` with what devices have drawn in `buffer` visible to the processor.
    pub(super) fn while_reading(&self, buffer: *mut drm_gem_object, read: impl FnOnce()) {
        // Handing over a buffer in use would throw away what is being drawn.
        let hand_to = |user| {
            self.for_each(buffer, |mapping| {
                if !mapping.is_in_use {
                    mapping.hand_to(user);
                }
            });
        };
        hand_to(User::Processor);
        read();
        hand_to(User::Devices);
    }

    /// Makes what was written to `buffer` so far visible to `user`.
    fn hand_to(&self, user: User, buffer: *mut drm_gem_object) {
        self.for_each(buffer, |mapping| {
            mapping.hand_to(user);
            mapping.is_in_use = user == User::Processor;
        });
    }

    fn for_each(&self, buffer: *mut drm_gem_object, visit: impl FnMut(&mut Mapping)) {
        let mut all = self.0.lock();
        all.iter_mut()
            .filter(|each| each.buffer == buffer)
            .for_each(visit);
    }
}

/// A static, since its address tells our buffers from others.
static OPS: dma_buf_ops = c_struct!(dma_buf_ops {
    attach: Some(drm_gem_map_attach),
    detach: Some(drm_gem_map_detach),
    map_dma_buf: Some(map),
    unmap_dma_buf: Some(unmap),
    begin_cpu_access: Some(begin_cpu_access),
    end_cpu_access: Some(end_cpu_access),
    release: Some(drm_gem_dmabuf_release),
    mmap: Some(drm_gem_dmabuf_mmap),
    vmap: Some(drm_gem_dmabuf_vmap),
    vunmap: Some(drm_gem_dmabuf_vunmap),
});

/// The hooks of a GEM shmem buffer, with our exporter.
pub(super) fn buffer_funcs() -> drm_gem_object_funcs {
    // SAFETY: This only fills in a table.
    let mut funcs = unsafe { ssd13xx_gem_shmem_funcs() };
    funcs.export = Some(export);
    funcs
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn create(drm: *mut drm_device, _size: usize) -> *mut drm_gem_object {
    // SAFETY: The device is one of ours, and outlives its buffers. The helpers free the object.
    unsafe {
        let buffer = ssd13xx_gem_shmem_zalloc();
        if buffer.is_null() {
            return ssd13xx_error_pointer(ENOMEM.to_errno()).cast();
        }
        (*buffer).base.funcs = Objects::of(drm).buffer_funcs.get();
        &raw mut (*buffer).base
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn import(
    drm: *mut drm_device,
    shared: *mut dma_buf,
) -> *mut drm_gem_object {
    // SAFETY: The caller holds the dma-buf. One with our operations holds a GEM object.
    unsafe {
        let buffer = (*shared).priv_.cast::<drm_gem_object>();
        if core::ptr::eq((*shared).ops, &OPS) && (*buffer).dev == drm {
            ssd13xx_drm_gem_object_get(buffer);
            return buffer;
        }
        drm_gem_shmem_prime_import_no_map(drm, shared)
    }
}

/// # Safety
///
/// Only DRM may call this, through [`buffer_funcs`].
unsafe extern "C" fn export(buffer: *mut drm_gem_object, flags: c_int) -> *mut dma_buf {
    // SAFETY: The buffer is valid. The dma-buf takes references on it, its device and this module.
    unsafe {
        let driver = (*(*buffer).dev).driver;
        let mut info = c_struct!(dma_buf_export_info {
            exp_name: (*driver).name,
            owner: (*(*driver).fops).owner,
            ops: &OPS,
            size: (*buffer).size,
            flags: flags,
            priv_: buffer.cast(),
            resv: (*buffer).resv,
        });
        drm_gem_dmabuf_export((*buffer).dev, &mut info)
    }
}

/// # Safety
///
/// `shared` must come from [`export`], and stay for `'a`.
unsafe fn contents<'a>(shared: *mut dma_buf) -> (*mut drm_gem_object, &'a Mappings) {
    // SAFETY: It holds a buffer of one of our devices, and that device.
    unsafe {
        let buffer = (*shared).priv_.cast::<drm_gem_object>();
        (buffer, &Objects::of((*buffer).dev).mappings)
    }
}

/// # Safety
///
/// Only the dma-buf core may call this, through [`OPS`].
unsafe extern "C" fn map(
    attachment: *mut dma_buf_attachment,
    direction: dma_data_direction,
) -> *mut sg_table {
    // SAFETY: The attachment is to one of our buffers. The table is unmapped only if it is not kept.
    unsafe {
        let (buffer, mappings) = contents((*attachment).dmabuf);
        let table = drm_gem_map_dma_buf(attachment, direction);
        if from_err_ptr(table).is_err() {
            return table;
        }
        // INVARIANT: It has just been mapped, and `unmap` drops it from the list first.
        let mapping = Mapping {
            buffer,
            device: (*attachment).dev,
            table,
            direction,
            is_in_use: false,
        };
        // A dirty cache line could otherwise be written over what the device draws.
        mapping.hand_to(User::Devices);
        if mappings.0.lock().push(mapping, GFP_KERNEL).is_err() {
            drm_gem_unmap_dma_buf(attachment, table, direction);
            return ssd13xx_error_pointer(ENOMEM.to_errno()).cast();
        }
        table
    }
}

/// # Safety
///
/// Only the dma-buf core may call this, through [`OPS`].
unsafe extern "C" fn unmap(
    attachment: *mut dma_buf_attachment,
    table: *mut sg_table,
    direction: dma_data_direction,
) {
    // SAFETY: The attachment is to one of our buffers.
    let (_, mappings) = unsafe { contents((*attachment).dmabuf) };
    mappings.0.lock().retain(|mapping| {
        if mapping.table == table && !mapping.is_in_use {
            mapping.hand_to(User::Processor);
        }
        mapping.table != table
    });
    // SAFETY: The table comes from `map`, and has left the list.
    unsafe { drm_gem_unmap_dma_buf(attachment, table, direction) }
}

/// # Safety
///
/// Only the dma-buf core may call this, through [`OPS`].
unsafe extern "C" fn begin_cpu_access(shared: *mut dma_buf, _: dma_data_direction) -> c_int {
    // SAFETY: It is one of ours, and the caller holds it.
    let (buffer, mappings) = unsafe { contents(shared) };
    mappings.hand_to(User::Processor, buffer);
    0
}

/// # Safety
///
/// Only the dma-buf core may call this, through [`OPS`].
unsafe extern "C" fn end_cpu_access(shared: *mut dma_buf, _: dma_data_direction) -> c_int {
    // SAFETY: It is one of ours, and the caller holds it.
    let (buffer, mappings) = unsafe { contents(shared) };
    mappings.hand_to(User::Devices, buffer);
    0
}
