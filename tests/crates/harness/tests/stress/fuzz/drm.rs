// SPDX-License-Identifier: GPL-2.0-only

//! Odd framebuffers, placements and damage.

use super::Tally;
use fastrand::Rng;
use harness::{Area, Buffer, Card, Format, Image, Object, Panel};

/// A framebuffer, and how the plane shows it.
struct Scene {
    buffer: Buffer,
    image: Image,
    source: Area,
    quarters: usize,
    reflection: [bool; 2],
    /// Of the plane on the CRTC.
    position: (isize, isize),
}

impl Scene {
    /// It is more often right than wrong.
    fn random(card: &Card<'_>, random: &mut Rng) -> Option<Self> {
        let quarters = random.usize(..4);
        let mut rarely = |most: usize| {
            if random.u8(..4) == 0 {
                random.usize(..=most)
            } else {
                0
            }
        };
        let overhang = (rarely(9), rarely(9));
        let inset = (rarely(40), rarely(20));
        let mut size = (
            card.size().0 + overhang.0 + rarely(5) - rarely(60),
            card.size().1 + overhang.1 + rarely(5) - rarely(15),
        );
        if quarters % 2 == 1 {
            size = (size.1, size.0);
        }
        let source = Area::new(rarely(70), rarely(9), size.0, size.1);
        let whole = (
            source.x + size.0 + rarely(40),
            source.y + size.1 + rarely(3) - rarely(1),
        );
        let (offset, padding, shortfall) = (rarely(5000), rarely(67), rarely(1) * rarely(9000));

        let format = random.choice([
            Format::Xrgb8888,
            Format::Argb8888,
            Format::Rgb565,
            Format::R8,
            Format::R1,
        ])?;
        let mut layout = format.padded_layout(whole, offset as u32, padding as u32);
        layout.offset += shortfall as u32;
        let buffer = card.add_buffer(layout).ok().filter(|_| shortfall == 0)?;
        let image = Image::noise(whole, random.u64(..));
        card.draw(&buffer, &image);
        Some(Self {
            buffer,
            image,
            source,
            quarters,
            reflection: [random.bool(), random.bool()],
            position: (
                inset.0 as isize - overhang.0 as isize,
                inset.1 as isize - overhang.1 as isize,
            ),
        })
    }

    fn properties(&self, random: &mut Rng) -> Vec<(Object, &'static str, u64)> {
        let Area {
            x,
            y,
            width,
            height,
        } = self.source;
        let turned = if self.quarters % 2 == 1 {
            (height, width)
        } else {
            (width, height)
        };
        let fraction = if random.u8(..8) == 0 {
            random.usize(..1 << 16)
        } else {
            0
        };
        // The plane cannot scale.
        let stretch = usize::from(random.u8(..6) == 0);
        let reflection =
            (usize::from(self.reflection[0]) << 4) | (usize::from(self.reflection[1]) << 5);
        let values = [
            ("FB_ID", self.buffer.id as usize),
            ("SRC_X", (x << 16) | fraction),
            ("SRC_Y", y << 16),
            ("SRC_W", width << 16),
            ("SRC_H", height << 16),
            ("CRTC_X", self.position.0 as usize),
            ("CRTC_Y", self.position.1 as usize),
            ("CRTC_W", turned.0 + stretch),
            ("CRTC_H", turned.1),
            ("rotation", (1 << self.quarters) | reflection),
        ];
        values
            .map(|(name, value)| (Object::Plane, name, value as u64))
            .to_vec()
    }

    fn on_glass(&self, size: (usize, usize)) -> Image {
        let (format, pitch) = (
            Format::from_fourcc(self.buffer.layout.fourcc).unwrap(),
            self.buffer.layout.pitch as usize,
        );
        let mut image = format
            .decode(&format.encode(&self.image, pitch), self.image.size(), pitch)
            .cropped(self.source);
        if self.reflection[0] {
            image = image.mirrored();
        }
        if self.reflection[1] {
            image = image.flipped();
        }
        let image = (0..self.quarters).fold(image, |image, _| image.turned());
        image.placed(self.position, size)
    }

    /// Changes an area, and reports it among junk. Says whether the report was taken.
    fn damage(&mut self, card: &Card<'_>, random: &mut Rng) -> Result<(), harness::Errno> {
        let area = Area::random(self.image.size(), random.u64(..));
        let changed = self
            .image
            .patched(area, &Image::noise(self.image.size(), random.u64(..)));
        let count = random.choice([0, 1, 3, 255, 256, 2000]).unwrap();
        let mut rectangles: Vec<_> = (0..count).map(|_| junk_rectangle(random)).collect();
        rectangles.insert(random.usize(..=count), area.clip().map(i32::from));

        card.draw(&self.buffer, &changed);
        let reported = if random.bool() {
            let clips: Vec<_> = rectangles
                .iter()
                .map(|edges| edges.map(|edge| edge as u16))
                .collect();
            card.dirty(&self.buffer, &clips)
        } else {
            let clips = card.damage_blob(&rectangles)?;
            card.commit(
                0,
                &[
                    (Object::Plane, "FB_ID", self.buffer.id.into()),
                    (Object::Plane, "FB_DAMAGE_CLIPS", clips),
                ],
            )
        };
        match reported {
            Ok(()) => self.image = changed,
            Err(_) => card.draw(&self.buffer, &self.image),
        }
        reported
    }
}

/// Mostly small, so that many of them stay cheap; but also empty, inverted or huge.
fn junk_rectangle(random: &mut Rng) -> [i32; 4] {
    let (x, y) = (random.i32(0..60), random.i32(0..30));
    let mut edges = [x, y, x + random.i32(0..4), y + random.i32(0..3)];
    if random.u8(..100) < 2 {
        edges[random.usize(..4)] = random
            .choice([-1, 0, 200, 65_535, i32::MIN, i32::MAX])
            .unwrap();
    }
    edges
}

pub fn fuzz(panel: &Panel<'_>, random: &mut Rng, rounds: usize) {
    let mut expected = Image::test_card(panel.size());
    let (card, _) = panel.show(&expected);
    let (mut commits, mut reports) = (Tally::default(), Tally::default());
    let mut shown: Option<Scene> = None;
    for _ in 0..rounds {
        match &mut shown {
            Some(scene) if random.bool() => drop(reports.note(scene.damage(&card, random))),
            _ => {
                let Some(scene) = Scene::random(&card, random) else {
                    continue;
                };
                let unused = match commits.note(card.commit(0, &scene.properties(random))) {
                    Some(()) => shown.replace(scene),
                    None => Some(scene),
                };
                if let Some(Scene { buffer, .. }) = unused {
                    card.call::<()>(harness::CardRequest::RemoveBuffer(buffer.id))
                        .unwrap();
                }
            }
        }
        expected = shown
            .as_ref()
            .map_or(expected, |scene| scene.on_glass(panel.size()));
        panel.expect_image(&expected);
    }
    commits.assert_mixed();
    reports.assert_mixed();
}
