// SPDX-License-Identifier: GPL-2.0-only

//! The programs and commands of `docs/programs.md`.

use crate::debian::{as_user, boot, colour, mono, run, Job, SIZE};
use crate::page::program;
use harness::{Area, Format, Image, Rig, Setup, Start};
use std::time::Duration;

const YELLOW: u32 = 0xffff00;

/// Boots with the console off the panel, as the page asks.
fn boot_as_told(setup: Setup, archives: &[&str], test: impl FnOnce(&Rig)) {
    boot(setup.kernel_argument("fbcon=map:9"), archives, test);
}

/// A script for the user's shell, prepared as the page says.
fn prepared(script: &str) -> String {
    let [preparation] = program("Through the framebuffer");
    as_user(&format!("{preparation}\n{script}"))
}

/// The file before a diff, and after it.
pub fn sides(diff: &str) -> [String; 2] {
    ['+', '-'].map(|other| {
        let lines = diff.lines().filter(|line| !line.starts_with(other));
        lines.fold(String::new(), |text, line| {
            text + line.get(1..).unwrap_or("") + "\n"
        })
    })
}

/// Starts a program that draws and then calls `input()`, and waits for it to get there.
pub fn start_and_let_draw<'rig>(rig: &'rig Rig, command: &str) -> Job<'rig> {
    let job = Job::start(rig, command);
    job.wait_for("the program to wait for Enter", || {
        assert_eq!(job.status(), None, "the program ended by itself");
        // On arm64, call 63 is `read`.
        let calls = rig.try_sh("for pid in $(pidof python3); do cat /proc/$pid/syscall; done");
        calls.text.starts_with("63 0x0 ")
    });
    job
}

pub fn end(job: Job<'_>) {
    job.press_enter();
    job.finish();
}

#[test]
fn luma_has_the_right_colours_and_turn_at_both_depths() {
    let [diff] = program("luma.oled");
    let [_, moved] = sides(&diff);
    boot_as_told(colour(), &["python", "luma"], |rig| {
        let panel = rig.panel(0);
        rig.write("/root/hello.py", moved);
        let expect_hello = || {
            let job = start_and_let_draw(rig, &prepared("python3 hello.py"));
            let (drawn, (width, height)) = (panel.fbdev().read(), panel.size());
            let black = Image::filled(panel.size(), 0);
            let word = Area::new(width - 41, height - 21, 32, 12);
            assert!(drawn.cropped(word) != black.cropped(word), "no text");
            let inside = Area::new(1, 1, width - 2, height - 2);
            let frame = Image::filled(panel.size(), YELLOW).patched(inside, &black);
            panel.expect_image(&frame.patched(word, &drawn));
            end(job);
        };
        expect_hello();
        rig.unload_driver().unwrap();
        rig.load_driver("fbdev_bpp=16");
        rig.sh("/usr/bin/udevadm settle");
        assert_eq!(panel.fbdev().bits, 16);
        expect_hello();
    });
}

#[test]
fn a_program_for_adafruits_library_shows_its_image() {
    let [diff] = program("Adafruit's library");
    let [_, moved] = sides(&diff);
    boot_as_told(mono(), &["python"], |rig| {
        rig.write("/root/hello.py", moved);
        // That image is what the library would have been given.
        let save = "import hello; open('image', 'wb').write(hello.image.convert('L').tobytes())";
        run(rig, &format!("python3 -c \"{save}\""));
        let levels = rig.try_read("/root/image").unwrap();
        assert!(levels.contains(&255), "no text");
        let pixel = |x, y| u32::from(levels[y * SIZE.0 + x]) * 0x01_0101;
        rig.panel(0).expect_image(&Image::from_fn(SIZE, pixel));
    });
}

#[test]
#[ignore = "slow; tests/suites/slow/media runs it"]
fn sdl_draws_through_drm_and_can_be_switched_off() {
    let [game, command] = program("SDL2");
    let [night, morning] = program("Off at night");
    boot_as_told(colour(), &["python", "sdl"], |rig| {
        let panel = rig.panel(0);
        rig.write("/root/game.py", game);
        let job = start_and_let_draw(rig, &prepared(&command));
        let [black, yellow] = [0, YELLOW].map(|colour| Image::filled(panel.size(), colour));
        let picture = black.patched(Area::new(8, 4, 40, 20), &yellow);
        panel.expect_image(&picture);

        let beside_job = |script| format!("PATH=/usr/bin /usr/bin/{}", prepared(script));
        rig.sh(&beside_job(&night));
        panel.expect_off();
        rig.sh(&beside_job(&morning));
        panel.expect_image(&picture);
        end(job);
    });
}

#[test]
fn the_hidden_half_is_shown_by_panning_which_does_not_end_the_night() {
    let [argument, commands] = program("Double buffering");
    let [night, morning] = program("Off at night");
    boot_as_told(mono().start(Start::Unloaded), &[], |rig| {
        // modprobe would take the parameter from the command line, but the guest has only insmod.
        let load = argument.replacen('.', ".ko ", 1);
        rig.sh(&format!(
            "cd /modules; [ ! -e drm.ko ] || insmod drm.ko; insmod {load}"
        ));
        rig.load_driver("");
        rig.sh("/usr/bin/udevadm settle");
        let (panel, fbdev) = (rig.panel(0), rig.panel(0).fbdev());
        assert_eq!(fbdev.size, (SIZE.0, 2 * SIZE.1));
        let [front, back, next] = [1, 2, 3].map(|seed| Image::noise(SIZE, seed));
        fbdev.write(0, &front);
        panel.expect_image(&front);

        let (draw, show) = commands.split_once('\n').unwrap();
        let bytes = Format::Xrgb8888.encode(&back, fbdev.pitch);
        rig.write("/root/frame.bgrx", bytes);
        let hidden = panel.traffic_of(|| drop(run(rig, &prepared(draw))));
        assert_eq!(hidden.data_bytes, 0);
        run(rig, &prepared(show));
        panel.expect_image(&back);

        run(rig, &prepared(&night));
        panel.expect_off();
        fbdev.write(0, &next);
        run(rig, &prepared(&show.replace("0,64", "0,0")));
        panel.settle();
        assert!(panel.is_off());
        run(rig, &prepared(&morning));
        panel.expect_image(&next);
    });
}

#[test]
fn the_panel_stays_off_at_night_while_a_program_draws() {
    let [night, morning] = program("Off at night");
    boot_as_told(mono(), &[], |rig| {
        let (panel, fbdev) = (rig.panel(0), rig.panel(0).fbdev());
        let pictures = [1, 2, 3, 4].map(|seed| Image::noise(SIZE, seed));
        fbdev.write(0, &pictures[0]);
        panel.expect_image(&pictures[0]);

        run(rig, &prepared(&night));
        panel.expect_off();
        let traffic = panel.traffic_of(|| {
            // Each of these opens the device and closes it, as the page's programs do.
            fbdev.write(0, &pictures[1]);
            fbdev.write_mapped(0, &pictures[2]);
            fbdev.write(0, &pictures[3]);
            rig.sleep(Duration::from_millis(300));
        });
        assert!(traffic.messages == 0 && panel.is_off());

        run(rig, &prepared(&morning));
        panel.expect_image(&pictures[3]);
    });
}
