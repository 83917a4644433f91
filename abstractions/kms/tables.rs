// SPDX-License-Identifier: GPL-2.0-only

//! The tables of hooks, most of which are DRM's own helpers.

use super::{commit, crc, mode, pipe::Pipe, plane};
use crate::abstractions::{bindings::*, c_struct, series};
use core::marker::PhantomData;
use kernel::{prelude::*, str::as_char_ptr_in_const_context};

pub(super) struct Tables<T>(PhantomData<T>);

impl<T: Pipe> Tables<T> {
    const FILE: &'static file_operations = &c_struct!(file_operations {
        // Open files, /dev/fbN and exported buffers all pin the module through this.
        owner: kernel::module::this_module::<crate::LocalModule>().as_ptr(),
        open: Some(drm_open),
        release: Some(drm_release),
        unlocked_ioctl: Some(drm_ioctl),
        compat_ioctl: COMPAT_IOCTL,
        poll: Some(drm_poll),
        read: Some(drm_read),
        llseek: Some(noop_llseek),
        mmap: Some(drm_gem_mmap),
        fop_flags: kernel::bindings::FOP_UNSIGNED_OFFSET,
    });

    pub(super) const DRIVER: &'static drm_driver = &series::with_fbdev_probe(
        c_struct!(drm_driver {
            name: as_char_ptr_in_const_context(T::NAME).cast_mut(),
            desc: as_char_ptr_in_const_context(T::DESCRIPTION).cast_mut(),
            major: 1,
            driver_features: drm_driver_feature_DRIVER_ATOMIC
                | drm_driver_feature_DRIVER_GEM
                | drm_driver_feature_DRIVER_MODESET,
            fops: Self::FILE,
            dumb_create: Some(ssd13xx_dumb_create),
            gem_prime_import: Some(drm_gem_shmem_prime_import_no_map),
        }),
        Self::FBDEV_PROBE,
    );

    #[cfg(CONFIG_DRM_FBDEV_EMULATION)]
    pub(super) const FBDEV_PROBE: ssd13xx_fbdev_probe = Some(super::fbdev::probe::<T>);
    #[cfg(not(CONFIG_DRM_FBDEV_EMULATION))]
    pub(super) const FBDEV_PROBE: ssd13xx_fbdev_probe = None;

    pub(super) const MODE_CONFIG: &'static drm_mode_config_funcs =
        &c_struct!(drm_mode_config_funcs {
            fb_create: Some(drm_gem_fb_create_with_dirty),
            atomic_check: Some(drm_atomic_helper_check),
            atomic_commit: Some(commit::begin),
        });

    pub(super) const MODE_CONFIG_HELPER: &'static drm_mode_config_helper_funcs =
        &c_struct!(drm_mode_config_helper_funcs {
            atomic_commit_tail: Some(commit::tail::<T>),
        });

    pub(super) const PLANE: &'static drm_plane_funcs = &c_struct!(drm_plane_funcs {
        update_plane: Some(drm_atomic_helper_update_plane),
        disable_plane: Some(drm_atomic_helper_disable_plane),
        destroy: Some(drm_plane_cleanup),
        reset: Some(drm_gem_reset_shadow_plane),
        atomic_duplicate_state: Some(drm_gem_duplicate_shadow_plane_state),
        atomic_destroy_state: Some(drm_gem_destroy_shadow_plane_state),
    });

    pub(super) const PLANE_HELPER: &'static drm_plane_helper_funcs =
        &c_struct!(drm_plane_helper_funcs {
            begin_fb_access: Some(drm_gem_begin_shadow_fb_access),
            end_fb_access: Some(drm_gem_end_shadow_fb_access),
            atomic_check: Some(plane::check),
            atomic_update: Some(plane::update::<T>),
        });

    pub(super) const CRTC: &'static drm_crtc_funcs = &c_struct!(drm_crtc_funcs {
        set_config: Some(drm_atomic_helper_set_config),
        page_flip: Some(drm_atomic_helper_page_flip),
        destroy: Some(drm_crtc_cleanup),
        reset: Some(drm_atomic_helper_crtc_reset),
        atomic_duplicate_state: Some(drm_atomic_helper_crtc_duplicate_state),
        atomic_destroy_state: Some(drm_atomic_helper_crtc_destroy_state),
        enable_vblank: Some(ssd13xx_vblank_timer_start),
        disable_vblank: Some(ssd13xx_vblank_timer_cancel),
        get_vblank_timestamp: Some(ssd13xx_vblank_timestamp),
        verify_crc_source: Some(crc::verify),
        set_crc_source: Some(crc::select::<T>),
    });

    pub(super) const CRTC_HELPER: &'static drm_crtc_helper_funcs =
        &c_struct!(drm_crtc_helper_funcs {
            mode_valid: Some(mode::check),
            atomic_enable: Some(commit::enable::<T>),
            atomic_disable: Some(commit::disable::<T>),
        });

    pub(super) const CONNECTOR: &'static drm_connector_funcs = &c_struct!(drm_connector_funcs {
        fill_modes: Some(drm_helper_probe_single_connector_modes),
        destroy: Some(drm_connector_cleanup),
        reset: Some(drm_atomic_helper_connector_reset),
        atomic_duplicate_state: Some(drm_atomic_helper_connector_duplicate_state),
        atomic_destroy_state: Some(drm_atomic_helper_connector_destroy_state),
    });

    pub(super) const CONNECTOR_HELPER: &'static drm_connector_helper_funcs =
        &c_struct!(drm_connector_helper_funcs {
            get_modes: Some(mode::list),
        });
}

type Ioctl = unsafe extern "C" fn(*mut file, c_uint, c_ulong) -> c_long;

#[cfg(CONFIG_COMPAT)]
const COMPAT_IOCTL: Option<Ioctl> = Some(drm_compat_ioctl);
#[cfg(not(CONFIG_COMPAT))]
const COMPAT_IOCTL: Option<Ioctl> = None;
