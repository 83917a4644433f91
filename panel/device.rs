// SPDX-License-Identifier: GPL-2.0-only

//! One panel: brings the chip from whatever state it is in to the wanted picture and look.

use crate::panel::{
    chip::glass::Glass,
    config::Config,
    geometry::{Orientation, Span},
    memory::Heap,
    picture::{checksum, frame::Frame, view::View},
    plan::Planner,
    power::{Board, Fault, Power, Powered},
    wire::{command::Command, registers, scroll::Scroll, Link},
};
use core::mem::replace;

/// How the picture is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Look {
    pub(crate) contrast: u8,
    pub(crate) inverted: bool,
    pub(crate) all_on: bool,
    pub(crate) scroll: Option<Scroll>,
    pub(crate) nudge: Nudge,
    /// Each picture is drawn out of sight and then shown at once, if the RAM has room.
    pub(crate) double_buffer: bool,
}

impl Look {
    pub(crate) fn plain(contrast: u8) -> Self {
        Self {
            contrast,
            inverted: false,
            all_on: false,
            scroll: None,
            nudge: Nudge::default(),
            double_buffer: false,
        }
    }
}

/// A move of the picture by one pixel, to spread the wear of the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Nudge {
    pub(crate) right: bool,
    pub(crate) down: bool,
}

/// How a picture gets into the RAM.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// The glass is dark, or wired anew, or about to scroll, which needs that start line.
    FromLine0,
    /// Over the last picture.
    InPlace,
    /// Beside the last picture, which stays on the glass until the start line moves.
    Unseen,
}

pub(crate) struct Panel<B: Board, H: Heap> {
    power: Power<B, H>,
    chip: H::Boxed<Chip<H>>,
}

/// The chip's state, and the picture that is to go there.
struct Chip<H: Heap> {
    config: Config,
    planner: H::Boxed<Planner<H>>,
    picture: Picture<H>,
    view: View,
    /// Whether `picture` differs from what was last sent.
    picture_is_new: bool,
    /// How the chip shows the last picture that was sent, if it has been lit ever since.
    shown: Option<Look>,
    /// The wiring and offsets that the chip's registers and the planner's RAM belong to.
    planned_glass: Option<Glass>,
    /// A scroll may have narrowed the chip's vertical scroll area.
    area_is_narrowed: bool,
}

struct Picture<H: Heap> {
    loaded: Frame<H>,
    nudge: Nudge,
    /// In use only while there is a nudge.
    nudged: Frame<H>,
}

impl<H: Heap> Picture<H> {
    fn frame(&self) -> &Frame<H> {
        match self.nudge == Nudge::default() {
            true => &self.loaded,
            false => &self.nudged,
        }
    }

    fn apply_nudge(&mut self, glass: &Glass) {
        let Nudge { right, down } = self.nudge;
        if down {
            self.nudged.clear();
            self.nudged
                .copy_rows(&self.loaded, Span::new(0, glass.size.height - 1), 1);
        } else if right {
            self.nudged.copy_from(&self.loaded);
        }
        if right {
            for _ in 0..glass.segments_per_pixel {
                self.nudged.nudge_right(glass.in_ram().x);
            }
        }
    }
}

impl<B: Board, H: Heap> Panel<B, H> {
    /// Allocates all that the panel will ever need. It does not touch the hardware.
    pub(crate) fn new(board: B, config: &Config, link: Link) -> Result<Self, H::Error> {
        let link = link.suiting(config);
        Ok(Self {
            power: Power::new(board, config, link)?,
            chip: Chip::<H>::new(config, link)?,
        })
    }

    pub(crate) fn board(&mut self) -> &mut B {
        self.power.board()
    }

    /// For going down. [`Self::show`] comes up again by itself.
    pub(crate) fn power(&mut self) -> &mut Power<B, H> {
        &mut self.power
    }

    /// Takes a copy of the picture to show next, so that drawing can go on during the transfer.
    ///
    /// Tells whether it differs from the last one.
    pub(crate) fn load(&mut self, wanted: &Frame<H>, view: View) -> bool {
        let chip = &mut *self.chip;
        let differs =
            chip.picture.loaded.update_from(wanted) | (replace(&mut chip.view, view) != view);
        chip.picture_is_new |= differs;
        differs
    }

    /// Makes the next [`Self::show`] send all registers and RAM, without blanking.
    pub(crate) fn forget(&mut self) {
        self.power.lose_step();
        self.chip.shown = None;
    }

    /// Of what the glass shows, but for the chip's own scrolling. After a fault that counts as black.
    pub(crate) fn checksum(&self) -> u32 {
        let chip = &*self.chip;
        let look = chip.shown.filter(|_| self.power.is_lit());
        checksum::of(
            chip.picture.frame(),
            &chip.view,
            |level, white| match look {
                None => 0,
                Some(Look { all_on: true, .. }) => white,
                Some(Look { inverted: true, .. }) => white - level,
                Some(_) => level,
            },
        )
    }

    /// Shows the loaded picture, powering up first if need be.
    pub(crate) fn show(&mut self, look: Look) -> Result<(), Fault<B::Error>> {
        self.chip.compose(look.nudge);
        self.power.run(|powered| self.chip.show(powered, look))
    }
}

impl<H: Heap> Chip<H> {
    // On its own, so that its large values leave the stack before the panel is used.
    #[inline(never)]
    fn new(config: &Config, link: Link) -> Result<H::Boxed<Self>, H::Error> {
        let frame = || Frame::new(&config.chip.ram, config.glass.size.height);
        H::boxed(Self {
            planner: Planner::<H>::new(config.chip, link)?,
            picture: Picture {
                loaded: frame()?,
                nudge: Nudge::default(),
                nudged: frame()?,
            },
            config: *config,
            view: View::new(config.chip, config.glass, Orientation::default()),
            picture_is_new: true,
            shown: None,
            planned_glass: None,
            area_is_narrowed: false,
        })
    }

    fn compose(&mut self, nudge: Nudge) {
        self.picture_is_new |= replace(&mut self.picture.nudge, nudge) != nudge;
        if self.picture_is_new {
            self.picture.apply_nudge(&self.view.glass);
        }
    }

    fn show<B: Board>(
        &mut self,
        powered: &mut Powered<'_, B, H>,
        look: Look,
    ) -> Result<(), Fault<B::Error>> {
        let glass = self.view.glass;
        let is_in_view = powered.is_lit() && self.planned_glass == Some(glass);
        // Until all is sent, a fault may leave anything in the chip.
        let shown = self.shown.take().filter(|_| is_in_view);
        // RAM is out of bounds while the chip scrolls, and undefined afterwards.
        let undisturbed = shown.filter(|shown| {
            shown.scroll == look.scroll && (look.scroll.is_none() || !self.picture_is_new)
        });

        let method = match look.scroll {
            None if is_in_view && look.double_buffer && self.config.can_double_buffer() => {
                Method::Unseen
            }
            None if is_in_view => Method::InPlace,
            _ => Method::FromLine0,
        };

        match undisturbed {
            Some(shown) => self.update(powered, shown, look, method)?,
            None => self.rewrite(powered, look, method)?,
        }
        if method == Method::Unseen && self.picture_is_new {
            self.flip(powered)?;
        }
        self.picture_is_new = false;
        self.shown = Some(look);
        Ok(())
    }

    fn update<B: Board>(
        &mut self,
        powered: &mut Powered<'_, B, H>,
        shown: Look,
        look: Look,
        method: Method,
    ) -> Result<(), Fault<B::Error>> {
        let Look {
            inverted, all_on, ..
        } = look;
        powered.send(|out| {
            if look.contrast != shown.contrast {
                out.send(Command::Contrast(look.contrast));
            }
            if (inverted, all_on) != (shown.inverted, shown.all_on) {
                out.send(Command::Mode { inverted, all_on });
            }
            if self.picture_is_new && method != Method::Unseen {
                self.planner
                    .update(self.picture.frame(), &self.view.glass, out.sink);
            }
        })
    }

    /// The start line moves only once the picture is known to be whole. So whichever transfer
    /// fails, the planner's start line is that of a whole picture.
    fn flip<B: Board>(&mut self, powered: &mut Powered<'_, B, H>) -> Result<(), Fault<B::Error>> {
        let (planner, mut start_line) = (&mut *self.planner, 0);
        powered.send(|out| {
            start_line = planner.draw_unseen(self.picture.frame(), &self.view.glass, out.sink);
        })?;
        powered.send(|out| planner.start_at(start_line, out.sink))
    }

    /// Sets every register and all of the RAM, and leaves the display on.
    fn rewrite<B: Board>(
        &mut self,
        powered: &mut Powered<'_, B, H>,
        look: Look,
        method: Method,
    ) -> Result<(), Fault<B::Error>> {
        let Look {
            inverted, all_on, ..
        } = look;
        let (glass, scroller) = (&self.view.glass, self.config.chip.scroller.as_ref());
        self.planned_glass = Some(*glass);
        let lit = powered.is_lit();

        powered.send(|out| {
            if !lit {
                out.send(Command::Display { on: false });
            }
            if let Some(scroller) = scroller {
                scroller.stop(out);
                // On a lit glass this flickers, so it is done only when it has to be.
                if !lit || self.area_is_narrowed {
                    scroller.reset_area(out);
                }
            }
            registers::write_all(out, glass, &self.config.drive, lit);
            out.send(Command::Contrast(look.contrast));
            out.send(Command::Mode { inverted, all_on });
            if method != Method::Unseen {
                self.planner
                    .replace(self.picture.frame(), glass, method == Method::InPlace);
            }
            self.planner.restore(out.sink);
        })?;

        powered.light()?;

        self.area_is_narrowed = look.scroll.is_some_and(|scroll| scroll.step.y != 0);
        let Some((scroller, scroll)) = scroller.zip(look.scroll) else {
            return Ok(());
        };
        let pause = self.config.chip.timing.frames_around_scroll_start;
        powered.sleep_frames(pause);
        let started = powered.send(|out| scroller.start(out, &self.view, scroll));
        powered.sleep_frames(pause);
        started
    }
}
