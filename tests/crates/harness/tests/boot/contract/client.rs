// SPDX-License-Identifier: GPL-2.0-only

//! An atomic client with two buffers.

use harness::commit_flags::ALLOW_MODESET;
use harness::{reference_picture, Buffer, Card, CardRequest, Errno, Image, Object, Panel, Rig};
use protocol::FlipEvent;
use std::time::Duration;

/// A client that shows the test card, and has a buffer of noise to flip to.
pub struct Client<'rig> {
    pub rig: &'rig Rig,
    pub panel: Panel<'rig>,
    pub card: Card<'rig>,
    pub front: (Buffer, Image),
    pub back: (Buffer, Image),
}

impl<'rig> Client<'rig> {
    pub fn new(rig: &'rig Rig) -> Self {
        let panel = rig.panel(0);
        let card = panel.open_card();
        let images = [
            Image::test_card(panel.size()),
            Image::noise(panel.size(), 1),
        ];
        let [front, back] = images.map(|image| (card.buffer_with(&image), image));
        let modeset = card.modeset_properties(&front.0);
        card.commit(ALLOW_MODESET, &modeset).unwrap();
        panel.expect_image(&front.1);
        Self {
            rig,
            panel,
            card,
            front,
            back,
        }
    }

    /// Commits the back buffer, and these properties with it.
    pub fn flip(&self, flags: u32, more: &[(Object, &str, u64)]) -> Result<(), Errno> {
        let buffer = (Object::Plane, "FB_ID", self.back.0.id.into());
        self.card.commit(flags, &[&[buffer], more].concat())
    }

    pub fn in_fence(&self) -> (Object, &'static str, u64) {
        let fence = self.card.call(CardRequest::AddFence).unwrap();
        (Object::Plane, "IN_FENCE_FD", fence)
    }

    pub fn signal_in_fences(&self) {
        self.card.call(CardRequest::SignalFences).unwrap()
    }

    pub fn out_fence(&self) -> (Object, &'static str, u64) {
        let pointer = self.card.call(CardRequest::OutFencePointer).unwrap();
        (Object::Crtc, "OUT_FENCE_PTR", pointer)
    }

    pub fn out_fence_is_signalled(&self, patience: Duration) -> bool {
        let request = CardRequest::OutFenceIsSignalled(patience);
        self.card.call(request).unwrap()
    }

    pub fn waiting_event(&self) -> Option<FlipEvent> {
        match self.card.call(CardRequest::NextEvent(Duration::ZERO)) {
            Err(Errno::TIMEDOUT) => None,
            event => Some(event.unwrap()),
        }
    }

    /// Unlike `expect_image`, this does not wait.
    #[track_caller]
    pub fn assert_shown(&self, image: &Image) {
        self.rig.follow(Duration::ZERO);
        let expected = reference_picture(image, self.panel.module().chip.depth());
        assert_eq!(self.panel.chip().glass().difference(&expected), None);
    }

    pub fn expect_black(&self) {
        self.panel
            .expect_image(&Image::filled(self.panel.size(), 0));
    }
}
