// SPDX-License-Identifier: GPL-2.0-only

//! When a frame from fbdev is taken.

use crate::driver::display::grace::Grace;
use kernel::prelude::*;

#[kunit_tests(ssd13xx_rs_grace)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_picture_waits_10_ms_at_any_refresh_rate() {
        for frame_micros in [1000, 9300, 400_000] {
            assert_eq!(Grace::begin(500, frame_micros).millis_left(500), 10);
        }
    }

    #[test]
    fn a_part_waits_for_the_next_vblanks_damage() {
        let mut grace = Grace::begin(500, 16_667);
        grace.extend(500);
        assert_eq!(grace.millis_left(517), 2);
        assert_eq!(grace.millis_left(600), 0);
    }

    #[test]
    fn endless_drawing_is_shown_all_the_same() {
        let mut grace = Grace::begin(0, 5000);
        for now in 0..30 {
            grace.extend(now);
            assert!(grace.millis_left(now) > 0);
        }
        grace.extend(30);
        assert_eq!(grace.millis_left(30), 0);
    }
}
