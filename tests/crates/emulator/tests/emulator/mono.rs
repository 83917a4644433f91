// SPDX-License-Identifier: GPL-2.0-only

//! The CH1120's 1-bit mode, against its data sheet and the code that others ship for it.

use crate::host::{pattern, run, Host};
use emulator::{Kind, Pixel};

const WHOLE: &str = "21 00 27, 22 00 4F";

fn level(x: usize, y: usize) -> u16 {
    (pattern(x, y) & 1) * 15
}

/// Eight pixels, the first in bit 0.
fn byte(pixel: impl Fn(usize) -> u16) -> u8 {
    (0..8).map(|bit| (pixel(bit) as u8 & 1) << bit).sum()
}

/// A square picture, line after line.
fn send_lines(host: &mut Host, size: usize, pixel: impl Fn(usize, usize) -> u16) {
    for line in 0..size {
        let bytes = (0..size / 8).map(|at| byte(|bit| pixel(at * 8 + bit, line)));
        host.send(true, &bytes.collect::<Vec<_>>());
    }
}

#[test]
fn the_data_sheets_frames_run_along_seg() {
    let mut host = run(&format!("x140-ch1120 ready: C8, AC 01, {WHOLE}"));
    send_lines(&mut host, 160, level);
    host.then("AF").shows(level);
    // The pointer is back at the start after a frame.
    send_lines(host.then("A1"), 160, level);
    host.shows(|x, y| level(159 - x, y));
    host.then("A7").shows(|x, y| 15 - level(159 - x, y));
}

#[test]
fn winstars_listing_gives_an_upright_picture() {
    let mut host = run("ch1120-128x128 ready: 21 00 1F, 22 00 3F, 81 C8, AC 01, 20 00, A0, C8");
    host.then("A3 01, A8 7F, D3 10, D5 00, 93 02, D8 02, D9 1F, DA 00, DB 3F, AD 02");
    send_lines(&mut host, 128, level);
    host.then("AF").shows(level);
}

/// What SparkFun's Qwiic OLED library sends to its 1.5" board, which has Winstar's glass. It
/// leaves the multiplex ratio at 160. It also clears RAM only after display-on, and sends D9 F1,
/// which is out of range; here both are put right.
fn sparkfun_start() -> Host {
    let mut host = run("ch1120-128x128 I2c ready: B0 00, 13, 0F, A2 00, 81 CF, AC 01, 20 01");
    host.then("A0, C0, A3 01, A4, D3 10, 93 02, D8 02, D9 1F, DA 00, DB 3F, AD 02");
    for page in 0..20 {
        sparkfun_write(&mut host, 0, page, &[0; 160]);
    }
    host.then("AF");
    host
}

fn sparkfun_write(host: &mut Host, x: usize, page: usize, bytes: &[u8]) {
    host.then(&format!("B0 {x:X}, 1{:X}, 0{:X}", page / 16, page % 16));
    host.send(true, bytes);
}

/// It keeps pages of eight rows, as for an SSD1306, and sends the changed columns of each.
fn sparkfun_draw(host: &mut Host, columns: std::ops::Range<usize>, shift: usize) {
    for page in 0..16 {
        let bytes = (columns.clone()).map(|x| byte(|bit| level(x, page * 8 + bit)));
        let bytes: Vec<_> = bytes.collect();
        sparkfun_write(host, columns.start + shift, page, &bytes);
    }
}

/// SparkFun's x runs along SEG and Winstar's along COM, so their tops are a quarter turn apart.
fn held_as_sparkfun_does(picture: impl Fn(usize, usize) -> u16) -> impl Fn(usize, usize) -> u16 {
    move |x, y| picture(y, 127 - x)
}

#[test]
fn sparkfuns_library_gives_its_picture_whole_and_unmirrored() {
    let mut host = sparkfun_start();
    sparkfun_draw(&mut host, 37..90, 0);
    let strip = |x, y| level(x, y) * u16::from((37..90).contains(&x));
    host.shows(held_as_sparkfun_does(strip));
    sparkfun_draw(&mut host, 0..128, 0);
    host.shows(held_as_sparkfun_does(level));
}

#[test]
fn sparkfuns_way_up_is_that_of_grey_rows_under_c8() {
    let mut host = run("ch1120-128x128 ready: A0, C8, A8 7F, D3 10, draw, AF");
    host.shows(held_as_sparkfun_does(pattern));
    host.then("AE, A8 9F, C0, AC 01, 20 01, A3 01");
    sparkfun_draw(&mut host, 0..128, 0);
    host.then("AF").shows(held_as_sparkfun_does(level));
}

#[test]
fn sparkfuns_flips_do_what_it_names_them() {
    let mut host = sparkfun_start();
    sparkfun_draw(&mut host, 0..128, 0);
    host.then("C8")
        .shows(held_as_sparkfun_does(|x, y| level(x, 127 - y)));
    sparkfun_draw(host.then("C0, A1"), 0..128, 32);
    host.shows(held_as_sparkfun_does(|x, y| level(127 - x, y)));
}

#[test]
fn writes_that_no_source_explains_are_refused() {
    for (commands, kind) in [
        ("21 00 29, 22 00 4F", Kind::ArgumentOutOfRange),
        ("21 00 27, 22 00 50", Kind::ArgumentOutOfRange),
        ("21 00 27", Kind::ArgumentOutOfRange),
        ("21 00 26, 22 00 4F", Kind::ArgumentOutOfRange),
        ("20 01, A3 01, 11, 04", Kind::ArgumentOutOfRange),
        ("21 02 27, 22 00 4F", Kind::NotModelled),
        ("21 00 27, 22 01 4F", Kind::NotModelled),
        ("21 00 27, 22 00 4F, 20 01", Kind::NotModelled),
        ("21 00 27, 22 00 4F, AC 03", Kind::NotModelled),
        ("20 01, A3 01, AC 03", Kind::NotModelled),
        ("20 01, A3 01, A8 7F", Kind::NotModelled),
        ("20 01, A3 01, B0 9F, data 00", Kind::NotModelled),
        ("20 01, B0 00", Kind::NotModelled),
        ("A3 01, B0 00", Kind::NotModelled),
    ] {
        let mut host = run(&format!("x140-ch1120 ready: AC 01, {commands}"));
        host.breaks_nothing();
        host.then("data 00").breaks(&[kind]);
    }
}

#[test]
fn turned_grey_is_undefined() {
    run("x140-ch1120 ready: AC 01, A3 01, AC 00, draw, AF").shows_pixels(|_, _| Pixel::Undefined);
}

#[test]
fn ram_written_in_one_mode_is_undefined_in_another() {
    let mono = format!("AC 01, {WHOLE}, data 00*3200");
    for steps in [
        "draw, AC 01, AF".into(),
        format!("{mono}, AF, AC 00"),
        format!("{mono}, AF, A3 01"),
        format!("{mono}, reset, AE, AF"),
    ] {
        run(&format!("x140-ch1120 ready: {steps}"))
            .breaks(&[Kind::UndefinedRamShown])
            .shows_pixels(|_, _| Pixel::Undefined);
    }
    run(&format!(
        "x140-ch1120 ready: draw, AC 01, {WHOLE}, data 00*3199, AF"
    ))
    .breaks(&[Kind::UndefinedRamShown]);
}
