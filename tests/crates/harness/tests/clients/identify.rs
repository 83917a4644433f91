// SPDX-License-Identifier: GPL-2.0-only

//! `ssd13xx identify`, answered by a viewer who sees only the glass.

use crate::command::{apply_made_overlay, undeclared, ARCHIVES};
use crate::debian::{boot, Job};
use emulator::{Picture, Pixel};
use harness::{reference_picture, Bus, Image, Interface, Module, Panel, Rig, Setup};
use std::process::Command;
use std::thread;

const PANELS_A_BOOT: usize = 10;

const COMMONEST: [&str; 6] = [
    "ssd1306-128x64",
    "ssd1306-128x32",
    "sh1106-128x64",
    "ssd1309-128x64",
    "ssd1306-72x40",
    "ssd1306-64x48",
];

/// What the card looks like on glass of this size, which the command describes in words.
pub fn card(size: (usize, usize), has_colour: bool) -> Image {
    let script = "import sys; from ssd13xx_command.card import Card
print(*(pixel for row in Card(*map(int, sys.argv[1:])).rows for pixel in row))";
    let mut python = Command::new("python3");
    python.current_dir(harness::project_path("command"));
    let arguments = [size.0, size.1, has_colour.into()].map(|number| number.to_string());
    let output = python.args(["-Bc", script]).args(arguments).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    let pixels = text.split_whitespace().map(|word| word.parse().unwrap());
    let pixels: Vec<u32> = pixels.collect();
    Image::from_fn(size, |x, y| pixels[y * size.0 + x])
}

struct Viewer {
    /// The card, and its three mirror images.
    known: [(&'static str, Picture); 4],
}

impl Viewer {
    fn of(panel: &Panel<'_>) -> Self {
        let card = card(panel.size(), false);
        let images = [
            ("upside-down", card.mirrored().flipped()),
            ("left-right", card.mirrored()),
            ("top-bottom", card.flipped()),
            ("right", card),
        ];
        let depth = panel.module().chip.depth();
        Self {
            known: images.map(|(name, image)| (name, reference_picture(&image, depth))),
        }
    }

    fn recognises(&self, glass: &Picture) -> Option<&'static str> {
        let mut known = self.known.iter();
        known.find_map(|(name, picture)| (picture == glass).then_some(*name))
    }

    fn describes(&self, glass: &Picture) -> &'static str {
        let is_lit = |pixel: Pixel| !matches!(pixel, Pixel::Mono(false) | Pixel::Grey(0));
        let (width, height) = (glass.width(), glass.height());
        let row_is_lit = |y| (0..width).any(|x| is_lit(glass.pixel(x, y)));
        let gaps = (1..height).filter(|&y| row_is_lit(y - 1) && !row_is_lit(y));
        let lit = |x, y| is_lit(glass.pixel(x, y));
        let edges_in = |y| (1..width).filter(|&x| lit(x - 1, y) != lit(x, y)).count();
        let has_text = (0..height).any(|y| edges_in(y) >= 8);
        // The solid square has become a flat box.
        let wide = (2..width).take_while(|&x| lit(x, 2)).count();
        let high = (2..height).take_while(|&y| lit(2, y)).count();
        let is_squashed = lit(0, 2) && !lit(1, 2) && 3 * high < 2 * wide;
        let unknown = glass.pixels().iter().filter(|&&p| p == Pixel::Undefined);
        match self.recognises(glass) {
            Some("right") => "right",
            Some(_) => "mirrored",
            None if !(0..height).any(row_is_lit) => "dark",
            None if !has_text || unknown.count() > width * height / 8 => "noise",
            None if gaps.count() > height / 8 || is_squashed => "striped",
            None => "shifted",
        }
    }
}

/// Answers each question, and gives the `add` line and how many questions there were.
fn identify(rig: &Rig, panel: &Panel<'_>, arguments: &str, opening: &[&str]) -> (String, usize) {
    let viewer = Viewer::of(panel);
    let job = Job::start(rig, &format!("ssd13xx identify {arguments}"));
    let mut answers = Vec::new();
    loop {
        let has_asked = || job.output().matches('?').count() > answers.len();
        job.wait_for("a question", || job.status().is_some() || has_asked());
        if !has_asked() {
            break;
        }
        panel.settle();
        let glass = panel.chip().glass();
        let answer = match (opening.get(answers.len()), answers.last()) {
            (Some(answer), _) => answer,
            (_, Some(&"mirrored")) => viewer.recognises(&glass).unwrap(),
            _ => viewer.describes(&glass),
        };
        answers.push(answer);
        job.type_line(answer);
    }
    println!("{}: {answers:?}", panel.module().name);
    let output = job.finish();
    assert!(rig.list(&panel.sysfs("")).is_empty(), "a device is left");
    // A chip cannot be found without giving it other chips' commands.
    panel.take_violations();
    let line = output.lines().last().unwrap().trim();
    (line.into(), answers.len() - opening.len())
}

fn allow_trials(rig: &Rig) {
    for text in ["reset-gpios is missing", "status byte"] {
        rig.allow_log(text);
    }
}

/// Each is on a bus of its own, and so sees nothing of the others' trials.
fn expect_found(names: &[&str], most_questions: usize) {
    let panels = names.iter().map(|name| undeclared(name, &Bus::i2c()));
    boot(Setup::new(panels), ARCHIVES, |rig| {
        allow_trials(rig);
        for (bus, panel) in rig.panels().iter().enumerate() {
            let (line, questions) = identify(rig, panel, &format!("--i2c {bus} --address 3c"), &[]);
            assert!(questions <= most_questions, "{panel}: {questions}");
            let name = line.strip_prefix("sudo ssd13xx add ").unwrap();
            let name = name.strip_suffix(&format!(" --i2c {bus}")).expect(&line);

            // With the name that it gave, any picture must be right.
            let chip = format!("{:?}", Module::named(name).unwrap().chip).to_lowercase();
            let chip = chip.trim_end_matches('b');
            rig.write("/sys/module/ssd13xx_rs/parameters/panel", name);
            let adapter = format!("/sys/bus/i2c/devices/i2c-{bus}");
            rig.write(&format!("{adapter}/new_device"), format!("{chip} 0x3c"));
            drop(panel.show(&Image::noise(panel.size(), 1)));
            rig.write(&format!("{adapter}/delete_device"), "0x3c");
            panel.settle();
            panel.take_violations();
        }
    });
}

#[test]
#[ignore = "slow; tests/suites/slow/identify runs it"]
fn the_six_commonest_take_at_most_four_questions() {
    expect_found(&COMMONEST, 4);
}

#[test]
#[ignore = "slow; tests/suites/slow/identify runs it"]
fn every_other_i2c_module_is_found() {
    let mut modules = Module::all();
    modules.retain(|module| module.buses.contains(&Interface::I2c));
    let names = modules.iter().map(|module| module.name.as_str());
    let names: Vec<_> = names.filter(|name| !COMMONEST.contains(name)).collect();
    let most_questions = modules.len();
    thread::scope(|scope| {
        for names in names.chunks(PANELS_A_BOOT) {
            scope.spawn(move || expect_found(names, most_questions));
        }
    });
}

#[test]
#[ignore = "slow; tests/suites/slow/identify runs it"]
fn only_the_confirmed_place_is_touched_and_mirrored_glass_gets_its_settings() {
    let upright = emulator::Upright::new(0, 64, 0, &[0xA0, 0xC8, 0xDA, 0x12]);
    let mirrored = Module::custom(harness::Chip::Ssd1306, 128, 64, upright).unwrap();
    let bus = Bus::i2c();
    let panels = [
        undeclared("ssd1306-128x64", &Bus::i2c()),
        undeclared("ssd1306-128x64", &bus),
        harness::Wiring::custom(mirrored, &bus, "")
            .without_reset()
            .in_overlay(),
    ];
    boot(Setup::new(panels), ARCHIVES, |rig| {
        let refused = rig.try_sh("printf '1\\n3d\\n\\n' | /usr/bin/ssd13xx identify 2>&1");
        assert!(refused.text.ends_with("nothing was sent\n"), "{refused:?}");
        assert_eq!(rig.panel(2).chip().traffic().messages, 0);

        let (line, _) = identify(rig, &rig.panel(2), "", &["1", "0x3d", "y"]);
        let settings = "--i2c 1 --address 0x3d --set com-no-invdir --rotation 180";
        assert_eq!(line, format!("sudo ssd13xx add ssd1306-128x64 {settings}"));
        for other in [0, 1] {
            assert_eq!(rig.panel(other).chip().traffic().messages, 0);
        }

        let add = line.strip_prefix("sudo ").unwrap();
        rig.try_sh(&format!("/usr/bin/{add} </dev/null"));
        rig.write("/sys/bus/i2c/devices/i2c-1/delete_device", "0x3d");
        apply_made_overlay(rig, "/etc/ssd13xx_rs", "testbus1");
        drop(rig.panel(2).show(&Image::noise((128, 64), 1)));
    });
}
