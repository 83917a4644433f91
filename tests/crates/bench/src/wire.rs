// SPDX-License-Identifier: GPL-2.0-only

//! What each workload costs on the bus.

use crate::{boot, chart, for_both, frame, print_heading, wiring};
use emulator::Traffic;
use harness::{console, project_path, Bus, Driver, Image, Panel, Setup};
use workloads::{Workload, FRAMES, SEEDS, WORKLOADS};

const MODULE: &str = "ssd1306-128x64";
const I2C_HZ: f64 = 400e3;
const SPI_HZ: u32 = 10_000_000;
/// What the frame rate on SPI allows for starting a transfer.
const SPI_SETUP_SECONDS: f64 = 5e-6;

/// Sums over a workload's frames.
#[derive(Clone, Copy, Default)]
struct Cost {
    frames: f64,
    clocks: f64,
    transfers: f64,
    changed_bytes: f64,
}

impl Cost {
    fn add(&mut self, traffic: Traffic, pictures: &[Image]) {
        self.frames += (pictures.len() - 1) as f64;
        self.clocks += (traffic.i2c_clocks + traffic.spi_clocks) as f64;
        self.transfers += traffic.messages as f64;
        self.changed_bytes += pictures
            .windows(2)
            .map(|pair| changed_bytes(&pair[0], &pair[1]))
            .sum::<usize>() as f64;
    }

    fn rate(&self, hz: f64, setup_seconds: f64) -> String {
        match self.clocks / hz + self.transfers * setup_seconds {
            0.0 => "any".into(),
            seconds => format!("{:.0}", self.frames / seconds),
        }
    }
}

/// The bytes of page-packed RAM in which two pictures differ.
fn changed_bytes(old: &Image, new: &Image) -> usize {
    let (width, height) = old.size();
    let is_lit = |image: &Image, x, y| harness::luma(image.pixel(x, y)) >= 128;
    let differs = |&(x, page): &(usize, usize)| {
        (8 * page..8 * page + 8).any(|y| is_lit(old, x, y) != is_lit(new, x, y))
    };
    (0..width)
        .flat_map(|x| (0..height / 8).map(move |page| (x, page)))
        .filter(differs)
        .count()
}

fn measure_client(panel: &Panel<'_>, workload: &Workload) -> Cost {
    let mut cost = Cost::default();
    for seed in SEEDS {
        let pictures: Vec<_> = (0..=FRAMES)
            .map(|index| frame(workload, panel.size(), seed, index))
            .collect();
        let (card, buffer) = panel.show(&pictures[0]);
        let traffic = panel.traffic_of(|| {
            for picture in &pictures[1..] {
                card.update(&buffer, picture, &[]);
                panel.expect_image(picture);
            }
        });
        cost.add(traffic, &pictures);
    }
    cost
}

fn measure(driver: Driver, bus: &Bus) -> Vec<Cost> {
    boot(Setup::new([wiring(MODULE, bus)]), driver, |rig| {
        let panel = rig.panel(0);
        let on_console = console::WORKLOADS.map(|workload| {
            let (mut cost, (traffic, pictures)) = (Cost::default(), workload.measure(rig, &panel));
            cost.add(traffic, &pictures);
            cost
        });
        let from_client = WORKLOADS
            .iter()
            .map(|workload| measure_client(&panel, workload));
        from_client.chain(on_console).collect()
    })
}

pub fn report() {
    let from_client = WORKLOADS
        .iter()
        .map(|workload| (workload.name, workload.limit));
    let on_console = console::WORKLOADS
        .iter()
        .map(|workload| (workload.name, workload.limit));
    let workloads: Vec<_> = from_client.chain(on_console).collect();

    let mut bars = Vec::new();
    for is_i2c in [true, false] {
        let (title, bus, hz, setup, byte_clocks) = match is_i2c {
            true => ("I2C at 400 kHz", Bus::i2c(), I2C_HZ, 0.0, 9.0),
            false => (
                "SPI at 10 MHz",
                Bus::spi().clock(SPI_HZ),
                SPI_HZ.into(),
                SPI_SETUP_SECONDS,
                8.0,
            ),
        };
        let [ours, mainline] = for_both(|driver| measure(driver, &bus));
        print_heading(
            &format!("{title}, clocks a frame:"),
            &[
                "Workload",
                "Ours",
                "Mainline",
                "Floor",
                "Share",
                "Limit",
                "Ours, frames/s",
                "Mainline, frames/s",
            ],
        );
        for ((&(name, limit), ours), mainline) in workloads.iter().zip(ours).zip(mainline) {
            let [our_clocks, their_clocks, floor] = [
                ours.clocks,
                mainline.clocks,
                ours.changed_bytes * byte_clocks,
            ]
            .map(|sum| sum / ours.frames);
            let limit = if is_i2c {
                limit
            } else {
                (2.0 * limit).min(1.03)
            };
            let (share, rates) = (
                our_clocks / their_clocks,
                [ours, mainline]
                    .map(|cost| cost.rate(hz, setup))
                    .join(" | "),
            );
            println!("| {name} | {our_clocks:.0} | {their_clocks:.0} | {floor:.0} | {share:.3} | {limit} | {rates} |");
            bars.extend(is_i2c.then_some((name, [our_clocks, their_clocks])));
        }
    }
    std::fs::write(project_path("docs/performance.svg"), chart::draw(&bars))
        .expect("cannot save the chart");
}
