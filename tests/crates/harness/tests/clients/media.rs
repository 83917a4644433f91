// SPDX-License-Identifier: GPL-2.0-only

//! The files that the recipes show.

use crate::debian::{run, Job};
use harness::{Format, Image, Panel, Rig};

/// Writes `picture.png` where scripts run.
pub fn save_picture(rig: &Rig, image: &Image) {
    let (width, height) = image.size();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let rgb: Vec<u8> = (0..width * height)
        .flat_map(|index| {
            let [_, rgb @ ..] = image.pixel(index % width, index / width).to_be_bytes();
            rgb
        })
        .collect();
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&rgb).unwrap();
    writer.finish().unwrap();
    rig.write("/root/picture.png", file);
}

/// Three frames of noise in `clip.mkv`, without loss.
pub struct Clip([Image; 3]);

impl Clip {
    /// The clip is slow, so that a busy machine still shows every frame.
    pub fn save(rig: &Rig, (width, height): (usize, usize)) -> Self {
        let frames = [1, 2, 3].map(|seed| Image::noise((width, height), seed));
        let pixels = |frame| Format::Xrgb8888.encode(frame, width * 4);
        let raw: Vec<u8> = frames.iter().flat_map(pixels).collect();
        rig.write("/root/frames", raw);
        let input = format!("-f rawvideo -pix_fmt bgr0 -s {width}x{height} -r 2 -i frames");
        run(rig, &format!("ffmpeg {input} -c:v ffv1 clip.mkv"));
        Self(frames)
    }

    /// Sees every frame on the glass and then the first again, and stops the player.
    #[track_caller]
    pub fn watch(&self, panel: &Panel<'_>, player: Job<'_>) {
        for frame in self.0.iter().chain(&self.0[..1]) {
            panel.expect_image(frame);
        }
        player.stop();
    }
}
