// SPDX-License-Identifier: GPL-2.0-only

//! The primary plane, and reading the picture on it.

use super::{objects::Objects, Format, Pipe};
use crate::abstractions::{bindings::*, c_struct};
use kernel::{prelude::*, sync::atomic::Relaxed};

/// With more damage clips than this, all counts as damaged. That bounds the work of a commit.
const MAX_CLIPS: u32 = 32;

/// Pixels from `x1`, `y1` up to but not including `x2`, `y2`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Rect {
    pub(crate) x1: usize,
    pub(crate) y1: usize,
    pub(crate) x2: usize,
    pub(crate) y2: usize,
}

/// A visible plane during a commit. It is unscaled, and may leave part of the CRTC black.
///
/// # Invariants
///
/// `state` has a framebuffer whose one buffer is mapped at `state.map[0]`, and is `size` bytes.
pub(crate) struct Picture<'a> {
    state: &'a drm_shadow_plane_state,
    old_state: &'a drm_plane_state,
    offset: usize,
    pitch: usize,
    size: usize,
    follows_missed_picture: bool,
    /// What the plane covers of the CRTC, if that is turned and mirrored to lie like the buffer.
    pub(crate) place: Rect,
    pub(crate) format: Format,
    /// The framebuffer is that of /dev/fbN.
    pub(crate) is_fbdev: bool,
}

impl Picture<'_> {
    /// The framebuffer position of the pixel at the top left of [`Self::place`].
    pub(crate) fn origin(&self) -> (usize, usize) {
        let source = &self.state.base.src;
        (unsigned(source.x1 >> 16), unsigned(source.y1 >> 16))
    }

    /// Whether the picture is mirrored left to right and top to bottom, before it is turned.
    pub(crate) fn reflection(&self) -> (bool, bool) {
        let rotation = self.state.base.rotation;
        (
            rotation & DRM_MODE_REFLECT_X != 0,
            rotation & DRM_MODE_REFLECT_Y != 0,
        )
    }

    /// The right angles by which the picture is turned counter-clockwise.
    pub(crate) fn quarter_turns(&self) -> u32 {
        (self.state.base.rotation & DRM_MODE_ROTATE_MASK).trailing_zeros() % 4
    }

    /// Visits what has changed since the last picture, as parts of [`Self::place`].
    pub(crate) fn for_each_damage(&self, mut visit: impl FnMut(Rect)) {
        let (left, top) = self.origin();
        let Rect { x1, y1, x2, y2 } = self.place;
        let x = |edge| (x1 + unsigned(edge).saturating_sub(left)).min(x2);
        let y = |edge| (y1 + unsigned(edge).saturating_sub(top)).min(y2);
        let mut clips = c_struct!(drm_atomic_helper_damage_iter { full_update: false });
        let mut clip = c_struct!(drm_rect { x1: 0 });

        // SAFETY: Both states are valid for longer than the iterator, which only reads them.
        unsafe { drm_atomic_helper_damage_iter_init(&mut clips, self.old_state, &self.state.base) };
        clips.full_update |= self.follows_missed_picture || clips.num_clips > MAX_CLIPS;
        if clips.full_update {
            clips.num_clips = 0;
        }
        // SAFETY: The iterator is initialised, and has at most the clips that it began with.
        while unsafe { drm_atomic_helper_damage_iter_next(&mut clips, &mut clip) } {
            visit(Rect {
                x1: x(clip.x1),
                y1: y(clip.y1),
                x2: x(clip.x2),
                y2: y(clip.y2),
            });
        }
    }

    /// Whether one piece of the damage covers all that is shown.
    pub(crate) fn is_all_damaged(&self) -> bool {
        let mut is_all = false;
        self.for_each_damage(|damage| is_all |= damage == self.place);
        is_all
    }

    /// Fills `out` from the framebuffer's row `y`, from its byte `offset` on.
    ///
    /// The client can write the buffer at any time, so it is copied and never lent. What does not
    /// lie within the buffer reads as zeroes.
    #[inline]
    pub(crate) fn read(&self, y: usize, offset: usize, out: &mut [u8]) {
        let start = y
            .saturating_mul(self.pitch)
            .saturating_add(self.offset)
            .saturating_add(offset);
        if start.saturating_add(out.len()) > self.size {
            return out.fill(0);
        }
        // SAFETY: By the type invariant `size` bytes are mapped, and the range lies within them.
        unsafe {
            ssd13xx_iosys_map_read(
                out.as_mut_ptr().cast(),
                &self.state.map[0],
                start,
                out.len(),
            )
        }
    }
}

fn unsigned(edge: c_int) -> usize {
    usize::try_from(edge).unwrap_or(0)
}

/// Every mode that a state can be shown in has the size of `mode`.
fn place_of(state: &drm_plane_state, mode: &drm_display_mode) -> Rect {
    let (width, height) = match state.rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270) {
        0 => (mode.hdisplay, mode.vdisplay),
        _ => (mode.vdisplay, mode.hdisplay),
    };
    let mut place = state.dst;
    // SAFETY: This only works on the rectangle.
    unsafe { drm_rect_rotate_inv(&mut place, width.into(), height.into(), state.rotation) };
    Rect {
        x1: unsigned(place.x1),
        y1: unsigned(place.y1),
        x2: unsigned(place.x2),
        y2: unsigned(place.y2),
    }
}

/// Whether two states show the same framebuffer in the same way.
pub(super) fn is_same_view(one: &drm_plane_state, other: &drm_plane_state) -> bool {
    let view = |of: &drm_plane_state| {
        (
            (of.fb, of.crtc, of.rotation),
            (of.src_x, of.src_y, of.src_w, of.src_h),
            (of.crtc_x, of.crtc_y, of.crtc_w, of.crtc_h),
        )
    };
    view(one) == view(other)
}

/// # Safety
///
/// Only DRM may call this, through `Tables`.
pub(super) unsafe extern "C" fn check(
    plane: *mut drm_plane,
    commit: *mut drm_atomic_commit,
) -> c_int {
    // SAFETY: The plane is part of the commit, and so is any CRTC that it names. The helper reads
    // the CRTC's state only if the plane has a framebuffer, and then it has a CRTC too.
    unsafe {
        let state = ssd13xx_new_plane_state(commit, plane);
        let crtc_state = match (*state).crtc {
            crtc if crtc.is_null() => core::ptr::null_mut(),
            crtc => ssd13xx_new_crtc_state(commit, crtc),
        };
        let scale = SSD13XX_PLANE_NO_SCALING;
        // Clients disable the CRTC and leave its plane as it is. The plane is then not visible.
        drm_atomic_helper_check_plane_state(state, crtc_state, scale, scale, true, true)
    }
}

/// # Safety
///
/// Only DRM may call this, through `Tables<T>`.
pub(super) unsafe extern "C" fn update<T: Pipe>(
    plane: *mut drm_plane,
    commit: *mut drm_atomic_commit,
) {
    // SAFETY: The plane is one of ours, so its states are shadow states, which begin with the base.
    // They do not change until the commit is done.
    let (objects, state, old_state) = unsafe {
        (
            Objects::of((*plane).dev),
            &*ssd13xx_new_plane_state(commit, plane).cast::<drm_shadow_plane_state>(),
            &*ssd13xx_old_plane_state(commit, plane),
        )
    };
    // SAFETY: The plane's tables are those of `T`, and the mode is constant.
    let (pipe, mode) = unsafe { (objects.pipe::<T>(), &*objects.mode.get()) };
    let framebuffer = state.base.fb;
    if !state.base.visible || framebuffer.is_null() {
        return pipe.draw(None);
    }

    // SAFETY: The state holds a reference on the framebuffer, and that one on its buffer. These
    // fields are constant.
    let (fourcc, offset, pitch, size) = unsafe {
        (
            (*(*framebuffer).format).format,
            (*framebuffer).offsets[0] as usize,
            (*framebuffer).pitches[0] as usize,
            (*(*framebuffer).obj[0]).size,
        )
    };
    let formats = [
        Format::Xrgb8888,
        Format::Argb8888,
        Format::Rgb565,
        Format::R8,
        Format::R1,
        Format::C1,
    ];
    let Some(format) = formats.into_iter().find(|format| *format as u32 == fourcc) else {
        return;
    };
    // INVARIANT: `begin_fb_access` has mapped the whole buffer for this state.
    let picture = Picture {
        state,
        old_state,
        offset,
        pitch,
        size,
        follows_missed_picture: objects.missed_picture.xchg(false, Relaxed),
        place: place_of(&state.base, mode),
        format,
        is_fbdev: objects.fbdev.owns(framebuffer),
    };

    let direction = dma_data_direction::FromDevice;
    // SAFETY: The framebuffer is valid, and access ends only if it began.
    unsafe {
        if drm_gem_fb_begin_cpu_access(framebuffer, direction) == 0 {
            let buffer = (*framebuffer).obj[0];
            (objects.mappings).while_reading(buffer, || pipe.draw(Some(&picture)));
            drm_gem_fb_end_cpu_access(framebuffer, direction);
        } else {
            objects.missed_picture.store(true, Relaxed);
        }
    }
}
