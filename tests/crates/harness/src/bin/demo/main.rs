// SPDX-License-Identifier: GPL-2.0-only

//! Shows the driver at work: the kernel's console, a DRM client's animation, and what the chip
//! can do by itself.

mod scene;

use emulator::{Depth, Picture};
use harness::showcase::{Choice, Screen};
use harness::{project_path, Card, Panel, Rig};
use scene::Scene;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

const ANIMATION: Duration = Duration::from_secs(10);
const FRAME_TIME: Duration = Duration::from_millis(33);
/// The width of `demo.png`, roughly.
const PICTURE_WIDTH: usize = 768;

fn main() -> io::Result<()> {
    let choice = Choice::from_arguments();
    let picture = choice.boot(|rig| {
        let panel = rig.panel(0);
        let mono = choice.module.chip.depth() == Depth::Mono;
        let mut screen = Screen::new(panel.size(), mono, 3);
        show_console(rig, &panel, &mut screen);
        let scene = Scene {
            size: panel.size(),
            subtitle: choice.module.name.clone(),
            dithered: mono,
        };
        let card = panel.open_card();
        let picture = animate(&panel, &card, &scene, &mut screen);
        show_features(rig, &panel, &mut screen);
        picture
    });
    fs::write(
        project_path("demo.png"),
        picture.to_png(PICTURE_WIDTH / picture.width())?,
    )?;
    println!(
        "The emulated {} saw no breach of its data sheet.",
        choice.module.chip.name()
    );
    println!("Saved demo.png. Try `make shell`, or another PANEL.");
    Ok(())
}

fn show_console(rig: &Rig, panel: &Panel<'_>, screen: &mut Screen) {
    const CAPTION: &str = "The kernel's console, through fbcon";
    let mut watch = |duration| {
        let start = Instant::now();
        while start.elapsed() < duration {
            rig.follow(FRAME_TIME);
            screen.update(&panel.chip().glass(), CAPTION);
        }
    };
    rig.wait_until("the panel to light", || panel.chip().lit());
    watch(Duration::from_millis(1500));
    for command in ["uname -sr", "ls /dev/dri", "ls /dev/fb*"] {
        for key in format!("# {command}\n").chars() {
            rig.write("/dev/tty1", key.to_string());
            watch(Duration::from_millis(40));
        }
        rig.write("/dev/tty1", rig.sh(command));
        watch(Duration::from_millis(500));
    }
    panel.settle();
    screen.still(&panel.chip().glass(), CAPTION);
}

fn bytes_sent(panel: &Panel<'_>) -> u64 {
    let traffic = panel.chip().traffic();
    traffic.command_bytes + traffic.data_bytes
}

/// Tries those of the sysfs attributes that this chip has, on the picture that is there.
fn show_features(rig: &Rig, panel: &Panel<'_>, screen: &mut Screen) {
    let present = rig.list(&panel.sysfs(""));
    for (attribute, value, usual, millis) in
        [("scroll", "left", "off", 3000), ("invert", "1", "0", 1500)]
    {
        if !present.iter().any(|name| name == attribute) {
            continue;
        }
        panel.set(attribute, value);
        let (start, bytes_before) = (Instant::now(), bytes_sent(panel));
        while start.elapsed() < Duration::from_millis(millis) {
            rig.sleep(FRAME_TIME);
            let caption = format!(
                "echo {value} > {attribute}: {} bytes sent since",
                bytes_sent(panel) - bytes_before
            );
            screen.update(&panel.chip().glass(), &caption);
        }
        panel.set(attribute, usual);
    }
}

/// Flips between two buffers, as a real client would, and checks each frame on the glass.
/// Gives the last.
fn animate(panel: &Panel<'_>, card: &Card<'_>, scene: &Scene, screen: &mut Screen) -> Picture {
    let first = scene.frame(0.0);
    let buffers = [card.show(&first), card.buffer_with(&first)];
    panel.expect_image(&first);

    let (start, bytes_before) = (Instant::now(), bytes_sent(panel));
    let mut frame = 0;
    loop {
        frame += 1;
        let time = start.elapsed().min(ANIMATION);
        let (image, buffer) = (
            scene.frame(time.as_secs_f32()),
            &buffers[frame as usize % 2],
        );
        card.draw(buffer, &image);
        card.flip(buffer).expect("the page flip failed");
        card.next_event();
        panel.expect_image(&image);

        let average = (bytes_sent(panel) - bytes_before) / frame;
        let caption = format!("A DRM client: {frame} frames, each exact, {average} bytes a frame");
        let glass = panel.chip().glass();
        if time == ANIMATION {
            screen.still(&glass, &caption);
            return glass;
        }
        screen.update(&glass, &caption);
        thread::sleep((time + FRAME_TIME).saturating_sub(start.elapsed()));
    }
}
