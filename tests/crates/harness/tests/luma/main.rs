// SPDX-License-Identifier: GPL-2.0-only

//! The emulator, judged by a driver that is known to work on real glass; then ours beside it.

mod alone;
mod beside_ours;
mod cases;

use harness::{Area, Image, Module};

/// Noise, which any shift, mirror or swap spoils, and then a partial update.
fn pictures(module: &Module) -> [Image; 2] {
    let size = (module.width, module.height);
    let [first, other] = [1, 2].map(|seed| Image::exact_noise(size, module.chip.depth(), seed));
    let second = first.patched(Area::new(13, 3, 30, 10), &other);
    [first, second]
}
