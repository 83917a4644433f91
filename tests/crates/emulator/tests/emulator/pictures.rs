// SPDX-License-Identifier: GPL-2.0-only

//! Pictures as text, for the terminal and as PNG.

use emulator::{Picture, Pixel};

fn sample() -> Picture {
    let pixels = [
        [Pixel::Mono(true), Pixel::Mono(false), Pixel::Undefined],
        [Pixel::Grey(10), Pixel::Rgb565(0xF800), Pixel::Rgb565(0)],
    ];
    Picture::from_fn(3, 2, |x, y| pixels[y][x])
}

#[test]
fn text_has_a_letter_for_each_pixel() {
    assert_eq!(sample().to_ascii(), "#.?\na5.\n");
}

#[test]
fn the_terminal_gets_two_rows_in_a_line() {
    let text = sample().to_terminal();
    assert_eq!((text.lines().count(), text.matches('▀').count()), (1, 3));
    assert!(text.contains("\x1b[48;2;255;0;0m▀") && text.ends_with("\x1b[0m\n"));
}

#[test]
fn a_png_has_scaled_pixels_with_gaps() {
    let file = sample().to_png(3).unwrap();
    let mut reader = png::Decoder::new(&file[..]).read_info().unwrap();
    let mut dots = vec![0; reader.output_buffer_size()];
    let frame = reader.next_frame(&mut dots).unwrap();
    assert_eq!((frame.width, frame.height), (9, 6));
    assert_eq!(dots[(3 * 9 + 4) * 3..][..6], [255, 0, 0, 85, 0, 0]);
    for scale in [0, 30_000, usize::MAX] {
        assert!(sample().to_png(scale).is_err(), "{scale}");
    }
}

#[test]
fn a_difference_names_the_first_wrong_pixel() {
    let lit = |width| Picture::from_fn(width, 2, |_, _| Pixel::Mono(true));
    assert_eq!(sample().difference(&sample()), None);
    for (width, start) in [
        (3, "5 pixels differ; (1, 0) is Mono(false), not Mono(true)"),
        (4, "the size is (3, 2), not (4, 2)"),
    ] {
        let difference = sample().difference(&lit(width)).unwrap();
        assert!(difference.starts_with(start), "{difference}");
    }
}
