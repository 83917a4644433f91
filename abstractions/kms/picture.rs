// SPDX-License-Identifier: GPL-2.0-only

//! Reading the picture on the plane.

use super::{description::Format, objects::Objects};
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

impl<'a> Picture<'a> {
    /// Gives `None` for a format that no plane of ours offers.
    ///
    /// # Safety
    ///
    /// The states must be those of the plane of `objects` in a running commit, and `state` must
    /// have a framebuffer whose whole buffer is mapped.
    pub(super) unsafe fn new(
        objects: &Objects,
        state: &'a drm_shadow_plane_state,
        old_state: &'a drm_plane_state,
    ) -> Option<Self> {
        use Format::*;
        let formats = [Xrgb8888, Argb8888, Rgb565, R8, R1, C1];
        let framebuffer = state.base.fb;
        // SAFETY: The state holds a reference on the framebuffer, and that one on its buffer. These
        // fields are constant, and so is the mode.
        unsafe {
            let fourcc = (*(*framebuffer).format).format;
            // INVARIANT: That is the caller's promise.
            Some(Self {
                state,
                old_state,
                offset: (*framebuffer).offsets[0] as usize,
                pitch: (*framebuffer).pitches[0] as usize,
                size: (*(*framebuffer).obj[0]).size,
                follows_missed_picture: objects.missed_picture.xchg(false, Relaxed),
                place: place_of(&state.base, &*objects.mode.get()),
                format: formats.into_iter().find(|each| *each as u32 == fourcc)?,
                is_fbdev: objects.fbdev.buffer.load(Relaxed) == framebuffer.addr(),
            })
        }
    }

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
        // SAFETY: The state is valid.
        let clips = unsafe { drm_plane_get_damage_clips_count(&self.state.base) };
        if self.follows_missed_picture || clips > MAX_CLIPS {
            return visit(self.place);
        }
        let (left, top) = self.origin();
        let Rect { x1, y1, x2, y2 } = self.place;
        let x = |edge| (x1 + unsigned(edge).saturating_sub(left)).min(x2);
        let y = |edge| (y1 + unsigned(edge).saturating_sub(top)).min(y2);
        let mut clips = c_struct!(drm_atomic_helper_damage_iter { full_update: false });
        let mut clip = c_struct!(drm_rect { x1: 0 });

        // SAFETY: Both states are valid for longer than the iterator, which only reads them.
        unsafe { drm_atomic_helper_damage_iter_init(&mut clips, self.old_state, &self.state.base) };
        // SAFETY: The iterator is initialised.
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
