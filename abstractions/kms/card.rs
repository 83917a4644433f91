// SPDX-License-Identifier: GPL-2.0-only

//! The life of a DRM device, from registering to unplugging.

use super::{
    description::Description,
    objects::{Allocation, Objects},
    pipe::Pipe,
    tables::Tables,
};
use crate::abstractions::{bindings, device::as_raw, pm::Frozen};
use core::{marker::PhantomData, ptr::null_mut};
use kernel::{
    device::{Bound, Device},
    error::{from_err_ptr, to_result},
    new_mutex,
    prelude::*,
    sync::{aref::ARef, Arc, Mutex},
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Running,
    Suspended,
    Unplugged,
}

/// A registered DRM device, which is unplugged at the latest when this is dropped.
///
/// # Invariants
///
/// `objects` is a device of `Tables::<T>::DRIVER`. It is registered unless `state` is `Unplugged`, and
/// has a saved state if that is `Suspended`.
pub(crate) struct Card<T: Pipe> {
    objects: ARef<Objects>,
    state: Pin<KBox<Mutex<State>>>,
    fbdev_number: Option<u32>,
    _pipe: PhantomData<Arc<T>>,
}

impl<T: Pipe> Card<T> {
    /// Registers the device and its /dev/fbN, and shows that.
    pub(crate) fn register(
        parent: &Device<Bound>,
        description: &Description<'_>,
        pipe: Arc<T>,
    ) -> Result<Self> {
        let state = KBox::pin_init(new_mutex!(State::Running), GFP_KERNEL)?;

        // SAFETY: `parent` is bound and the driver table is static. The device is at offset 0.
        let allocation = from_err_ptr(unsafe {
            bindings::__devm_drm_dev_alloc(
                as_raw(parent),
                Tables::<T>::DRIVER,
                size_of::<Allocation<T>>(),
                0,
            )
        })?;
        // SAFETY: The allocation is zeroed, which is valid for every field but `pipe`. Writing that
        // establishes the invariant of `Objects`, and it is dropped once, as the last resource.
        // The parent's binding holds the device until we have a reference of our own.
        let objects: ARef<Objects> = unsafe {
            let slot = &raw mut (*allocation.cast::<Allocation<T>>()).pipe;
            slot.write(pipe);
            to_result(bindings::__drmm_add_action_or_reset(
                allocation.cast(),
                Some(drop_pipe::<T>),
                slot.cast(),
                c"pipe".as_char_ptr(),
            ))?;
            Objects::of(allocation.cast()).into()
        };
        let drm = objects.drm.get();
        // SAFETY: The device is new, and is registered only when it is complete. A client may
        // have got in before that failed, and not every kernel then marks it as unplugged.
        let fbdev_number = unsafe {
            objects.init::<T>(description)?;
            to_result(bindings::drm_dev_register(drm, 0)).inspect_err(|_| {
                (&raw mut (*drm).unplugged).write_volatile(true);
                objects.shut_down();
                // A late failure leaves this set, and freeing each property would then warn.
                (*drm).registered = false;
            })?;
            let format = description.fbdev.format as u32;
            bindings::ssd13xx_fbdev_setup(drm, format, Tables::<T>::FBDEV_PROBE)
        };
        // INVARIANT: It has just been registered.
        Ok(Self {
            objects,
            state,
            fbdev_number: fbdev_number.try_into().ok(),
            _pipe: PhantomData,
        })
    }

    /// The N of /dev/fbN, if there is one.
    pub(crate) fn fbdev_number(&self) -> Option<u32> {
        self.fbdev_number
    }

    /// Saves the display's state and switches it off.
    pub(crate) fn suspend(&self) -> Result {
        let mut state = self.state.lock();
        if *state == State::Running {
            // SAFETY: The device is registered by the type invariant.
            to_result(unsafe { bindings::drm_mode_config_helper_suspend(self.objects.drm.get()) })?;
            *state = State::Suspended;
        }
        Ok(())
    }

    /// Restores what [`Self::suspend`] saved.
    pub(crate) fn resume(&self, _: &Frozen) -> Result {
        let mut state = self.state.lock();
        if *state != State::Suspended {
            return Ok(());
        }
        *state = State::Running;
        // SAFETY: By the type invariant the device is registered, and has a saved state. The
        // helper frees the objects' states without their locks. No ioctl is reading them, as user
        // space is frozen; fbdev is suspended and drained, and `redraw` waits for our lock.
        to_result(unsafe {
            bindings::ssd13xx_fbdev_drain(self.objects.drm.get());
            bindings::drm_mode_config_helper_resume(self.objects.drm.get())
        })
    }

    /// Takes the device away from user space, and switches the display off.
    pub(crate) fn unplug(&self) {
        let state = core::mem::replace(&mut *self.state.lock(), State::Unplugged);
        if state == State::Unplugged {
            return;
        }
        let drm = self.objects.drm.get();
        // SAFETY: By the type invariant the device was registered, and only we get here. If it was
        // suspended it has a saved state, which nothing will resume now.
        unsafe {
            if state == State::Suspended {
                let saved = (&raw mut (*drm).mode_config.suspend_state).replace(null_mut());
                bindings::ssd13xx_drm_atomic_commit_put(saved);
            }
            bindings::drm_dev_unplug(drm);
            self.objects.shut_down();
        }
    }

    /// Has all of the current framebuffer drawn again, if there is one.
    pub(crate) fn redraw(&self) -> Result {
        // Resuming draws everything anyway, and replaces the plane's state without the plane's lock.
        let state = self.state.lock();
        if *state != State::Running {
            return Ok(());
        }
        let plane = self.objects.plane.get();
        // SAFETY: The plane's lock guards its state, and the state holds a reference on its
        // framebuffer. We take our own before we unlock.
        unsafe {
            to_result(bindings::drm_modeset_lock(
                &raw mut (*plane).mutex,
                null_mut(),
            ))?;
            let framebuffer = match (*plane).state {
                state if state.is_null() => null_mut(),
                state => (*state).fb,
            };
            if !framebuffer.is_null() {
                bindings::ssd13xx_drm_framebuffer_get(framebuffer);
            }
            bindings::drm_modeset_unlock(&raw mut (*plane).mutex);
            if framebuffer.is_null() {
                return Ok(());
            }
            let drawn =
                bindings::drm_atomic_helper_dirtyfb(framebuffer, null_mut(), 0, 0, null_mut(), 0);
            bindings::ssd13xx_drm_framebuffer_put(framebuffer);
            to_result(drawn)
        }
    }
}

impl<T: Pipe> Drop for Card<T> {
    fn drop(&mut self) {
        self.unplug();
    }
}

/// # Safety
///
/// `pipe` must point to an `Arc<T>` that is not used again.
unsafe extern "C" fn drop_pipe<T>(_: *mut bindings::drm_device, pipe: *mut c_void) {
    // SAFETY: That is the caller's promise.
    unsafe { pipe.cast::<Arc<T>>().drop_in_place() }
}
