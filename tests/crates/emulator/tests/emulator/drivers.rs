// SPDX-License-Identifier: GPL-2.0-only

//! The bytes that outside drivers send, in their order, with the rules that they break.

use crate::host::{pattern, run, Host};
use emulator::{Kind, Kind::*};
use std::ops::Range;

/// A module that has just been reset, and has had a driver's set-up.
fn started(board: &str, set_up: &str) -> Host {
    run(&format!("{board} res: reset, {set_up}"))
}

fn grey_row(y: usize, columns: Range<usize>) -> Vec<u8> {
    let grey = |x| pattern(x, y) as u8 & 15;
    (columns.step_by(2).map(|x| (grey(x) << 4) | grey(x + 1))).collect()
}

fn send_grey_frame(host: &mut Host) {
    for y in 0..host.module().height {
        host.send(true, &grey_row(y, 0..host.module().width));
    }
}

fn send_colour_frame(host: &mut Host) {
    for y in 0..host.module().height {
        let row = (0..host.module().width).flat_map(|x| pattern(x, y).to_be_bytes());
        host.send(true, &row.collect::<Vec<_>>());
    }
}

fn send_pages(host: &mut Host, first_page: usize, first_column: usize) {
    for page in 0..host.module().height / 8 {
        let bit = |x, bit| (pattern(x, page * 8 + bit) as u8 & 1) << bit;
        let bytes: Vec<u8> = (0..128)
            .map(|x| (0..8).map(|at| bit(x, at)).sum())
            .collect();
        host.then(&format!("B{} 10 0{first_column}", first_page + page));
        host.send(true, &bytes);
    }
}

#[track_caller]
fn is_upright(host: &Host, breaches: &[Kind]) {
    let depth = host.module().chip.depth();
    host.breaks(breaches)
        .shows_pixels(|x, y| depth.pixel(pattern(x, y)));
}

#[track_caller]
fn is_upside_down(host: &Host, breaches: &[Kind]) {
    let module = host.module();
    let turned = |x, y| pattern(module.width - 1 - x, module.height - 1 - y);
    host.breaks(breaches)
        .shows_pixels(|x, y| module.chip.depth().pixel(turned(x, y)));
}

const U8G2_SH1122: &str =
    "AE, 40, A0, C0, 81 80, A8 3F, AD 81, D5 50, D3 00, D9 22, DB 35, DC 35, 30";

#[test]
fn u8g2_on_the_sh1122_either_way_up() {
    let draw = |host: &mut Host| {
        for y in 0..64 {
            host.then(&format!("B0, {y:X}, 00, 10"));
            for piece in grey_row(y, 0..256).chunks(4) {
                host.send(true, piece);
            }
        }
    };
    for bus in ["I2c", "Spi4"] {
        let mut host = started(&format!("sh1122-256x64 {bus}"), U8G2_SH1122);
        draw(&mut host);
        is_upright(host.then("AF"), &[]);
        draw(host.then("A1, C8, 60"));
        is_upside_down(&host, &[]);
    }
}

#[test]
fn zephyr_writes_part_of_each_row_of_the_sh1122() {
    let mut host = started("sh1122-256x64", U8G2_SH1122);
    host.then("data 00*8192, AF");
    for y in 5..40 {
        host.then(&format!("12, 03, B0 {y:X}"));
        host.send(true, &grey_row(y, 70..200));
    }
    let inside = |x, y| (70..200).contains(&x) && (5..40).contains(&y);
    host.shows(|x, y| pattern(x, y) * u16::from(inside(x, y)));
}

#[test]
fn rackplay_sends_the_sh1122_frame_after_frame_with_no_address() {
    let set_up = "AE, 00, 10, B0 00, 40, A0, A8 3F, C0, D3 00, D5 F0, 81 80, A4, A6, AF";
    let mut host = started("sh1122-256x64 Spi4", set_up);
    send_grey_frame(host.then("data 00*8192"));
    is_upright(&host, &[UndefinedRamShown]);
}

#[test]
fn pifinder_on_the_ssd1333() {
    let frame = "15 00 AF, 75 00 AF, 5C";
    let mut host = started(
        "ssd1333-176x176",
        "FD 12, AE, B3 F1, CA AF, 15 00 AF, 75 00 AF, A0 74, A1 00, A2 00, B1 32, BB 17, BE 05, \
         C7 0F, B6 08, B9, A6, C1 FF FF FF",
    );
    host.then(frame).then("data 00*61952, AF");
    send_colour_frame(host.then(frame));
    is_upright(&host, &[]);
}

#[test]
fn waveshare_on_the_ssd1357() {
    let mut host = started(
        "ssd1357-64x128",
        "FD 12, AE, 15 20 5F, 75 00 7F, A0 60 00, A1 00, A2 00, B1 84, B3 20, B6 01, BB 00, BE 07, \
         C7 0F, C1 32 29 53, CA 7F, 100ms, AF, 15 20 5F, 75 00 7F, 5C",
    );
    send_colour_frame(host.then("data 00*16384"));
    is_upright(&host, &[UndefinedRamShown]);
}

#[test]
fn waveshare_on_its_1_32_inch_ssd1327() {
    // The chip has no B4, so B5 takes B6 for its argument, and 0D is left over.
    let mut host = started(
        "ssd1327-128x96",
        "AE, A0 51, A1 00, A2 20, A4, A8 5F, AB 01, 81 77, B1 31, B3 B1, B4 B5, B6 0D, BC 07, \
         BE 07, D5 02, 100ms, 15 00 3F, 75 00 5F, data 00*6144, AF",
    );
    send_grey_frame(host.then("15 00 3F, 75 00 5F"));
    is_upright(&host, &[UnknownOpcode, ArgumentOutOfRange]);
}

#[test]
fn waveshare_on_its_1_27_inch_ssd1351() {
    // It sends the argument of AB as a command.
    let mut host = started(
        "ssd1351-128x96",
        "FD 12, FD B1, AE, A4, 15 00 7F, 75 00 5F, B3 F1, CA 7F, A0 74, A1 60, A2 00, AB, 01, \
         B4 A0 B5 55, C1 C8 80 C0, C7 0F, B1 32, B2 A4 00 00, BB 17, B6 01, BE 05, A6, 100ms, AF",
    );
    send_colour_frame(host.then("15 00 7F, 75 00 5F, 5C"));
    is_upright(&host, &[MissingArguments, UnknownOpcode, UndefinedRamShown]);
}

#[test]
fn adafruit_on_the_1_27_inch_ssd1351_either_way_up() {
    let mut host = started(
        "ssd1351-128x96",
        "FD 12, FD B1, AE, B3 F1, CA 7F, A2 00, B5 00, AB 01, B1 32, BE 05, A6, C1 C8 80 C8, \
         C7 0F, B4 A0 B5 55, B6 01, AF",
    );
    send_colour_frame(host.then("A0 74, A1 60, 15 00 7F, 75 00 5F, 5C"));
    is_upright(&host, &[UndefinedRamShown]);
    send_colour_frame(host.then("A0 66, A1 00, 15 00 7F, 75 00 5F, 5C"));
    is_upside_down(&host, &[UndefinedRamShown]);
}

#[test]
fn adafruit_scans_64_lines_on_both_ssd1305_modules() {
    for (module, nibbles, brightness, first) in [
        ("ssd1305-128x32", "00 10", "10", 4),
        ("ssd1305-128x64", "04 14", "80", 0),
    ] {
        // Its offset of 40 is one past the last.
        let set_up = format!(
            "AE {nibbles} 40 2E 81 32 82 {brightness} A1 A6 A8 3F AD 8E C8 D3 40 D5 F0 D8 05 \
             D9 F1 DA 12 91 3F 3F 3F 3F, 100ms, AF, 81 2F"
        );
        let mut host = started(module, &set_up);
        send_pages(&mut host, first, first);
        is_upright(&host, &[ArgumentOutOfRange, UndefinedRamShown]);
    }
}

#[test]
fn u8g2_and_zephyr_send_the_ssd1363_each_opcode_alone() {
    // The first sends each argument alone too.
    for arguments in ["i2c 40 32, i2c 40 00", "i2c 40 32 00"] {
        let host = run(&format!("ssd1363-256x128 ready: i2c 00 A0, {arguments}"));
        assert_eq!(host.breaks_nothing().arguments(0xA0), Some(&[0x32, 0][..]));
    }
}

#[test]
fn the_ch1115_library_has_the_module_upside_down_until_it_is_told_to_flip() {
    let mut host = started(
        "ch1115-128x64 Spi4",
        "AE, 00, 10, B0, 40, 81 80, 82 00, A0, A2, A4, A6, A8 3F, C0, D3 00, D5 A0, D9 22, DB 40, \
         31, AD 8B, AF",
    );
    send_pages(&mut host, 0, 0);
    is_upside_down(&host, &[UndefinedRamShown]);
    send_pages(host.then("C8, A1"), 0, 0);
    is_upright(&host, &[UndefinedRamShown]);
}

#[test]
fn sparkfuns_ssd1320_library_has_the_module_upside_down() {
    // The chip has neither 8D nor AC.
    let mut host = started(
        "ssd1320-160x32 Spi3",
        "AE, D5 C2, A8 1F, D3 60, A2 00, A0, C0, DA 12, 81 5A, D9 22, DB 30, AD 10, 20 00, 8D 01, \
         AC 00, A4, A6, AF, 21 00 4F, 22 00 1F",
    );
    // It puts the foot of each letter in the lowest row of RAM, and the low nibble first.
    for y in (0..32).rev() {
        let row = grey_row(y, 0..160).into_iter();
        host.send(true, &Vec::from_iter(row.map(|byte| byte.rotate_left(4))));
    }
    is_upside_down(&host, &[UnknownOpcode, UndefinedRamShown]);
}
