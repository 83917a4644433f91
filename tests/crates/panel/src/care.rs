// SPDX-License-Identifier: GPL-2.0-only

//! The schedule of chores.

use crate::panel::care::{Care, Chores, Schedule};

#[test]
fn by_default_nothing_is_ever_due() {
    let (mut schedule, care) = (Schedule::default(), Care::default());
    let chores = schedule.due(&care, u64::from(u32::MAX) * 1000);
    assert_eq!(chores, Chores::default());
    assert_eq!(schedule.next(&care, &chores), None);
}

#[test]
fn an_idle_panel_dims_then_sleeps_until_the_picture_changes() {
    let care = Care {
        dim_after_seconds: 2,
        off_after_seconds: 5,
        ..Care::default()
    };
    let mut schedule = Schedule::default();
    let mut at = |now, changed: bool| {
        if changed {
            schedule.picture_changed(now);
        }
        let chores = schedule.due(&care, now);
        (chores.dim, chores.off, schedule.next(&care, &chores))
    };
    assert_eq!(at(1999, false), (false, false, Some(2000)));
    assert_eq!(at(2000, false), (true, false, Some(5000)));
    assert_eq!(at(5000, false), (true, true, None));
    assert_eq!(at(9000, true), (false, false, Some(11_000)));
}

#[test]
fn the_orbit_goes_round_a_square() {
    let care = Care {
        orbit_seconds: 60,
        ..Care::default()
    };
    let mut schedule = Schedule::default();
    let nudges = [59, 60, 120, 180, 240].map(|seconds| schedule.due(&care, seconds * 1000).nudge);
    let corners = nudges.map(|nudge| (u8::from(nudge.right), u8::from(nudge.down)));
    assert_eq!(corners, [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]);
}
