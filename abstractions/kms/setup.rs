// SPDX-License-Identifier: GPL-2.0-only

//! Builds a device's pipe, and takes it down.

use super::{
    commit,
    description::{Description, Format},
    mode,
    objects::Objects,
    pipe::Pipe,
    tables::Tables,
    vblank,
};
use crate::abstractions::bindings;
use core::ptr::{null, null_mut};
use kernel::{error::to_result, prelude::*};

impl Objects {
    /// Sets up the pipe. Releasing the device cleans up whatever was reached.
    ///
    /// # Safety
    ///
    /// This must be the first use of a newly allocated device of `Tables::<T>::DRIVER`.
    pub(super) unsafe fn init<T: Pipe>(&self, description: &Description<'_>) -> Result {
        let drm = self.drm.get();
        let (plane, crtc) = (self.plane.get(), self.crtc());
        let (encoder, connector) = (self.encoder.get(), self.connector.get());
        let connector_type = match description.has_spi_connector {
            true => bindings::DRM_MODE_CONNECTOR_SPI,
            false => bindings::DRM_MODE_CONNECTOR_Unknown,
        };

        // SAFETY: Nothing else uses the device yet. The objects are zeroed and live as long as it
        // does, the tables are static, and each object is initialised after those that it names.
        unsafe {
            self.mode.get().write(mode::fixed(description));
            self.fbdev.init(&description.fbdev);

            to_result(bindings::drmm_mode_config_init(drm))?;
            let config = &raw mut (*drm).mode_config;
            // Whether a framebuffer is large enough is for the commit that shows it to say.
            (*config).min_width = 1;
            (*config).min_height = 1;
            (*config).max_width = bindings::SSD13XX_PLANE_MAX_SIDE.into();
            (*config).max_height = (*config).max_width;
            (*config).preferred_depth = 24;
            (*config).funcs = Tables::<T>::MODE_CONFIG;
            (*config).helper_private = Tables::<T>::MODE_CONFIG_HELPER;

            self.init_plane::<T>(description.formats)?;

            let funcs = Tables::<T>::CRTC;
            to_result(bindings::drm_crtc_init_with_planes(
                drm,
                crtc,
                plane,
                null_mut(),
                funcs,
                null(),
            ))?;
            (*crtc).helper_private = Tables::<T>::CRTC_HELPER;
            vblank::init(crtc)?;

            let kind = bindings::DRM_MODE_ENCODER_NONE as c_int;
            to_result(bindings::drmm_encoder_init(
                drm,
                encoder,
                null(),
                kind,
                null(),
            ))?;
            (*encoder).possible_crtcs = 1;

            let funcs = Tables::<T>::CONNECTOR;
            to_result(bindings::drm_connector_init(
                drm,
                connector,
                funcs,
                connector_type as c_int,
            ))?;
            (*connector).helper_private = Tables::<T>::CONNECTOR_HELPER;
            to_result(bindings::drm_connector_attach_encoder(connector, encoder))?;

            // This does not report a failed allocation; it leaves the state null.
            bindings::drm_mode_config_reset(drm);
            if (*plane).state.is_null() || (*crtc).state.is_null() || (*connector).state.is_null() {
                return Err(ENOMEM);
            }
        }
        Ok(())
    }

    /// Ends the commits in flight, and switches the pipe off for good.
    ///
    /// # Safety
    ///
    /// [`Self::init`] must have succeeded, and the device must be marked as unplugged.
    pub(super) unsafe fn shut_down(&self) {
        let drm = self.drm.get();
        // SAFETY: The objects are initialised. Locking without a context cannot fail.
        unsafe {
            // A commit is queued under this lock, and whoever takes it after us sees the mark.
            let lock = &raw mut (*self.crtc()).mutex;
            bindings::drm_modeset_lock(lock, null_mut());
            let last = self.background.get().replace(null_mut());
            bindings::drm_modeset_unlock(lock);
            // This comes first, as a signal would make the shutdown give up waiting for it.
            commit::outlast(last);
            bindings::drm_atomic_helper_shutdown(drm);
            // That may have failed for want of memory.
            vblank::switch_off(self.crtc());
        }
    }

    /// # Safety
    ///
    /// This must be called once, on an unregistered device that has a mode configuration.
    unsafe fn init_plane<T: Pipe>(&self, formats: &[Format]) -> Result {
        const MODIFIERS: [u64; 2] = [
            bindings::SSD13XX_MODIFIER_LINEAR,
            bindings::SSD13XX_MODIFIER_INVALID,
        ];
        let plane = self.plane.get();
        let rotations = bindings::DRM_MODE_ROTATE_MASK | bindings::DRM_MODE_REFLECT_MASK;
        // SAFETY: The plane is zeroed and unused, and the tables are static. A `Format` is a
        // four-character code; the formats and the modifiers are copied.
        unsafe {
            to_result(bindings::drm_universal_plane_init(
                self.drm.get(),
                plane,
                0,
                Tables::<T>::PLANE,
                formats.as_ptr().cast(),
                formats.len().try_into()?,
                MODIFIERS.as_ptr(),
                bindings::drm_plane_type_DRM_PLANE_TYPE_PRIMARY,
                null(),
            ))?;
            (*plane).helper_private = Tables::<T>::PLANE_HELPER;
            bindings::drm_plane_enable_fb_damage_clips(plane);
            // Over black, that leaves the colours as they are.
            let blending = 1 << bindings::DRM_MODE_BLEND_PREMULTI;
            to_result(bindings::drm_plane_create_blend_mode_property(
                plane, blending,
            ))?;
            to_result(bindings::drm_plane_create_rotation_property(
                plane,
                bindings::DRM_MODE_ROTATE_0,
                rotations,
            ))
        }
    }
}
