// SPDX-License-Identifier: GPL-2.0-only

//! libdrm's `modetest`, through the legacy and the atomic interface.

use crate::debian::{as_user, boot, colour, mark_console, mono, run, Job};
use crate::page::recipe;
use harness::{Image, Rig};

/// The pattern that `modetest` calls `smpte`.
fn colour_bars((width, height): (usize, usize)) -> Image {
    const DARK: u32 = 0x13_1313;
    const BARS: [u32; 7] = [
        0xc0_c0c0, 0xc0_c000, 0x00_c0c0, 0x00_c000, 0xc0_00c0, 0xc0_0000, 0x00_00c0,
    ];
    const BLOCKS: [u32; 4] = [0x00_214c, Image::WHITE, 0x32_006a, DARK];
    const BLACKS: [u32; 4] = [0x09_0909, DARK, 0x1d_1d1d, DARK];
    Image::from_fn((width, height), |x, y| {
        let (bar, blocks_end) = (x * 7 / width, width * 5 / 7);
        if y < height * 6 / 9 {
            BARS[bar]
        } else if y < height * 7 / 9 {
            [BARS[6 - bar], DARK][bar % 2]
        } else if x < blocks_end {
            BLOCKS[x * 4 / blocks_end]
        } else if x < width * 6 / 7 {
            BLACKS[(x - blocks_end) * 3 / (width / 7)]
        } else {
            DARK
        }
    })
}

/// The number of the first object in one of the tables that `modetest` lists.
fn first_id(listing: &str, table: &str) -> u32 {
    let mut lines = listing.lines().skip_while(|line| *line != table);
    let id = lines.nth(2).and_then(|row| row.split('\t').next());
    id.expect("the table is missing").parse().unwrap()
}

/// `modetest` prints a rate after every 60 flips, and reports most failures only in words.
fn await_60_flips(job: &Job<'_>) {
    job.wait_for("60 flips", || job.output().contains("freq: "));
    assert_no_complaint(&job.output());
}

fn assert_no_complaint(output: &str) {
    let complaints = ["fail", "timed out", "error"];
    let complains = |word| output.to_lowercase().contains(word);
    assert!(!complaints.into_iter().any(complains), "{output}");
}

fn sets_modes_and_flips(rig: &Rig) {
    let [test_pattern] = recipe("A test pattern");
    let panel = rig.panel(0);
    let (console, bars) = (mark_console(&panel), colour_bars(panel.size()));
    let leave = |job: Job<'_>| {
        job.press_enter();
        assert_no_complaint(&job.finish());
        panel.expect_image(&console);
    };
    for interface in ["", "-a"] {
        let job = Job::start(rig, &as_user(&format!("{test_pattern} {interface}")));
        panel.expect_image(&bars);
        leave(job);
    }

    let listing = run(rig, "modetest -M ssd13xx_rs -a");
    let [connector, crtc, plane] =
        ["Connectors:", "CRTCs:", "Planes:"].map(|table| first_id(&listing, table));
    let (width, height) = panel.size();
    let flip = format!("modetest -M ssd13xx_rs -v -s {connector}@{crtc}:{width}x{height}");

    // The legacy test flips between the bars and plain grey.
    let job = Job::start(rig, &flip);
    for image in [&bars, &Image::filled(panel.size(), 0x77_7777), &bars] {
        panel.expect_image(image);
    }
    await_60_flips(&job);
    leave(job);

    // The atomic one draws the same pattern in each new buffer, and never ends.
    let plane = format!("-P {plane}@{crtc}:{width}x{height}");
    let job = Job::start(rig, &format!("{flip} -a {plane} -F smpte"));
    await_60_flips(&job);
    panel.expect_image(&bars);
    job.stop();
    panel.expect_image(&console);
}

#[test]
fn modetest_sets_modes_and_flips_on_mono_i2c() {
    boot(mono(), &["modetest"], sets_modes_and_flips);
}

#[test]
fn modetest_sets_modes_and_flips_on_colour_spi() {
    boot(colour(), &["modetest"], sets_modes_and_flips);
}
