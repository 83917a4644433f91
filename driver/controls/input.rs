// SPDX-License-Identifier: GPL-2.0-only

//! Reads what users write to the attributes, and applies it.

use crate::{
    driver::{display::request::Settings, instance::Instance},
    panel::{allowed::Allowed, chip::ram::Depth},
};
use kernel::{prelude::*, str::kstrtobool_bytes};

impl Instance {
    pub(super) fn shows_luma(&self) -> bool {
        self.display.config.chip.ram.depth != Depth::Colour
    }

    pub(super) fn can_double_buffer(&self) -> bool {
        self.display.config.can_double_buffer()
    }

    pub(super) fn adjust(&self, change: impl FnOnce(&mut Settings)) -> Result {
        self.display.adjust(change);
        Ok(())
    }

    /// Changes a setting that acts when a picture is packed.
    pub(super) fn repack(&self, change: impl FnOnce(&mut Settings)) -> Result {
        self.display.adjust(change);
        self.redraw()
    }

    /// Packs DRM's picture again, unless a program has the glass.
    pub(super) fn redraw(&self) -> Result {
        match self.display.shows_program() {
            true => Ok(()),
            false => self.card.redraw(),
        }
    }

    /// Logs what an attribute would have taken, as the error code cannot tell.
    pub(super) fn refuse(
        &self,
        name: &str,
        text: &str,
        expected: kernel::fmt::Arguments<'_>,
    ) -> Error {
        let shown = text.get(..32).unwrap_or(text);
        dev_info!(
            self.display.device,
            "{name} cannot be {shown:?}; it takes {expected}\n"
        );
        EINVAL
    }

    pub(super) fn switch(&self, name: &str, text: &str) -> Result<bool> {
        // `kstrtobool` looks at two characters only, and would take "10" for 1.
        let is_word =
            text.len() == 1 || ["on", "off", "yes", "no", "true", "false"].contains(&text);
        let value = kstrtobool_bytes(text.as_bytes()).ok().filter(|_| is_word);
        value.ok_or_else(|| self.refuse(name, text, fmt!("0 or 1")))
    }

    pub(super) fn number(&self, name: &str, text: &str, allowed: Allowed) -> Result<u32> {
        let value = text.parse().ok().filter(|value| allowed.contains(*value));
        value.ok_or_else(|| self.refuse(name, text, format_args!("{allowed}")))
    }

    pub(super) fn byte(&self, name: &str, text: &str) -> Result<u8> {
        Ok(self
            .number(name, text, Allowed::Range(0, u8::MAX.into()))?
            .try_into()?)
    }

    pub(super) fn time(&self, name: &str, text: &str) -> Result<u32> {
        self.number(name, text, Allowed::Range(0, u32::MAX))
    }
}
