// SPDX-License-Identifier: GPL-2.0-only

//! A seeded generator (SplitMix64), so that a seed means the same on every machine and version.

#[derive(Clone)]
pub(crate) struct Random(pub u64);

impl Random {
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        choices[((mixed ^ (mixed >> 31)) % choices.len() as u64) as usize]
    }
}
