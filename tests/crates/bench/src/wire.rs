// SPDX-License-Identifier: GPL-2.0-only

//! What each workload costs on the bus.

use crate::panels::{self, BusLimits, Mainline, Subject};
use crate::report::{Report, Table};
use crate::{boot, chart, frame, side_by_side};
use emulator::Traffic;
use harness::luma_oled::{play, Device};
use harness::{console, project_path, reference_picture, Depth, Driver, Image, Interface, Setup};
use workloads::{Workload, FRAMES, SEEDS, WORKLOADS};

/// Mainline repaints whatever the picture, so a few frames tell all.
const MAINLINE_FRAMES: usize = 2;

/// Mean clocks a frame: of each workload, and then of the console's where it has limits.
type Clocks = Vec<f64>;

fn clocks(traffic: Traffic) -> f64 {
    (traffic.i2c_clocks + traffic.spi_clocks) as f64
}

fn sequence(subject: &Subject, workload: &Workload, seed: u64, frames: usize) -> Vec<Image> {
    let size = subject.size();
    let picture = |index| frame(workload, size, seed, index);
    (0..=frames).map(picture).collect()
}

fn measure_driver(subject: &Subject, driver: Driver) -> Clocks {
    let (seeds, frames) = match driver {
        Driver::Mainline => (&SEEDS[..1], MAINLINE_FRAMES),
        _ => (&SEEDS[..], FRAMES),
    };
    // How the console's damage is merged depends on time, which must not run on while a busy host
    // has stopped the guest.
    let setup = Setup::new([subject.wiring()]).counted_clock();
    boot(setup, driver, |rig| {
        let panel = rig.panel(0);
        let on_console = |workload: &console::Workload| {
            let (traffic, pictures) = workload.measure(rig, &panel);
            clocks(traffic) / (pictures.len() - 1) as f64
        };
        let on_console: Clocks = match subject.bus_limits {
            Some(BusLimits::Usual) => console::WORKLOADS.iter().map(on_console).collect(),
            _ => Vec::new(),
        };

        let of_sequence = |pictures: Vec<Image>| {
            let (card, buffer) = subject.show(driver, &panel, &pictures[0]);
            clocks(panel.traffic_of(|| {
                for picture in &pictures[1..] {
                    card.update(&buffer, picture, &[]);
                    subject.expect(driver, &panel, picture);
                }
            }))
        };
        let from_client = WORKLOADS.iter().map(|workload| {
            let of_seed = |seed: &u64| of_sequence(sequence(subject, workload, *seed, frames));
            seeds.iter().map(of_seed).sum::<f64>() / (seeds.len() * frames) as f64
        });
        from_client.chain(on_console).collect()
    })
}

fn measure_luma(subject: &Subject, device: Device) -> Clocks {
    let module = subject.module();
    let mean = |workload: &Workload| {
        let pictures = SEEDS.map(|seed| sequence(subject, workload, seed, FRAMES));
        let pictures = pictures.concat();
        let recording = device.record(subject.bus, &pictures);
        let (mut panel, mut sum) = (recording.started(&module), 0.0);
        for (index, (events, picture)) in recording.frames.iter().zip(&pictures).enumerate() {
            let before = clocks(panel.traffic());
            play(&mut panel, events);
            let is_right = panel.glass() == reference_picture(picture, module.chip.depth());
            assert!(is_right, "luma.oled's picture is wrong on {}", module.name);
            // A sequence's first picture only sets the scene.
            if index % (FRAMES + 1) != 0 {
                sum += clocks(panel.traffic()) - before;
            }
        }
        sum / (SEEDS.len() * FRAMES) as f64
    };
    WORKLOADS.iter().map(mean).collect()
}

struct Measured {
    subject: &'static Subject,
    ours: Clocks,
    luma: Option<Clocks>,
    /// Mainline's clocks or, where it has no driver, those of a whole picture's bytes.
    repaint: Clocks,
}

impl Measured {
    fn new(subject: &'static Subject) -> Self {
        let peers = || {
            let repaint = match subject.mainline {
                Mainline::HasNoDriver => vec![whole_picture(subject); WORKLOADS.len()],
                _ => measure_driver(subject, Driver::Mainline),
            };
            let of_clients = &repaint[..WORKLOADS.len()];
            assert!(
                of_clients.iter().all(|clocks| *clocks == repaint[0]),
                "mainline's clocks depend on the picture now, so it needs every frame: {repaint:?}"
            );
            let luma = subject.luma.map(|device| measure_luma(subject, device));
            (repaint, luma)
        };
        let (ours, (repaint, luma)) = side_by_side(|| measure_driver(subject, Driver::Ours), peers);
        Self {
            subject,
            ours,
            luma,
            repaint,
        }
    }

    /// Holds each workload to its limit, and lists the clocks behind the shares.
    fn judge(&self, limits: BusLimits, report: &mut Report) {
        let mut details = Table::new([self.subject.name, "Ours", "Limit", "luma.oled", "Repaint"]);
        for (index, ((name, usual), ours)) in workloads().zip(&self.ours).enumerate() {
            let share = match limits {
                BusLimits::Usual if self.subject.bus == Interface::I2c => usual,
                // On SPI each frame has its whole address, which outweighs one letter.
                BusLimits::Usual if index >= WORKLOADS.len() => (2.0 * usual).min(1.12),
                BusLimits::Usual => (2.0 * usual).min(1.03),
                BusLimits::Percent(percent) => percent[index] / 100.0,
            };
            let (repaint, luma) = (self.repaint[index], self.luma.as_ref());
            let what = format!("clocks on {}, {name}", self.subject.name);
            report.hold(&what, *ours, share * repaint);

            let luma = luma.and_then(|luma| luma.get(index).copied());
            let cells = [Some(*ours), Some(share * repaint), luma, Some(repaint)];
            details.row(
                name,
                cells.map(|it| it.map_or("-".into(), |it| format!("{it:.0}"))),
            );
        }
        eprintln!("\n{details}");
    }

    /// luma.oled has a column only where its cost depends on the picture.
    fn columns(&self) -> impl Iterator<Item = (&str, &Clocks, &Clocks)> {
        let luma = self.luma.iter().filter(|luma| !is_constant(luma));
        let ours = [(self.subject.name, &self.ours, &self.repaint)];
        ours.into_iter()
            .chain(luma.map(|luma| ("luma.oled", luma, &self.repaint)))
    }
}

fn is_constant(clocks: &[f64]) -> bool {
    clocks.iter().all(|each| *each == clocks[0])
}

fn whole_picture(subject: &Subject) -> f64 {
    let bits = match subject.module().chip.depth() {
        Depth::Mono => 1,
        Depth::Grey => 4,
        Depth::Colour => 16,
    };
    let byte_clocks = if subject.bus == Interface::I2c { 9 } else { 8 };
    (subject.size().0 * subject.size().1 * bits / 8 * byte_clocks) as f64
}

/// The name and the usual limit of each figure in [`Clocks`].
fn workloads() -> impl Iterator<Item = (&'static str, f64)> {
    let on_console = console::WORKLOADS.iter().map(|it| (it.name, it.limit));
    let from_client = WORKLOADS.iter().map(|it| (it.name, it.limit));
    from_client.chain(on_console)
}

fn percent(clocks: f64, repaint: f64) -> String {
    let percent = 100.0 * clocks / repaint;
    format!("{percent:.*}", if percent < 9.995 { 2 } else { 1 })
}

/// What comes before the verb or the comma.
fn short_name(name: &str) -> &str {
    let ends = [",", " moves", " scrolls"].map(|end| name.find(end));
    &name[..ends.into_iter().flatten().min().unwrap_or(name.len())]
}

fn table_of_shares(kind: &str, panels: &[Measured]) -> Table {
    let columns: Vec<_> = panels.iter().flat_map(Measured::columns).collect();
    let mut table = Table::new([kind].into_iter().chain(columns.iter().map(|it| it.0)));
    table.row("A repaint, clocks", columns.iter().map(|it| it.2[0]));
    let rows = columns.iter().map(|it| it.1.len()).max().unwrap_or(0);
    // The first workload changes nothing, and must cost nothing.
    for (index, (name, _)) in workloads().enumerate().take(rows).skip(1) {
        let share = |(_, clocks, repaint): &(_, &Clocks, &Clocks)| match clocks.get(index) {
            Some(clocks) => percent(*clocks, repaint[index]),
            None => "-".into(),
        };
        // The first table has said what changes.
        let name = match kind {
            "Mono" => name,
            _ => short_name(name),
        };
        table.row(name, columns.iter().map(share));
    }

    let constant_luma = |panel: &Measured| {
        let luma = panel.luma.as_ref().filter(|luma| is_constant(luma))?;
        Some(percent(luma[0], panel.repaint[0]))
    };
    let cells: Vec<_> = panels.iter().map(constant_luma).collect();
    if cells.iter().any(Option::is_some) {
        let cells = cells.into_iter().map(|cell| cell.unwrap_or("-".into()));
        table.row("luma.oled, any frame", cells);
    }
    table
}

fn draw_chart(panel: &Measured) {
    let pairs = panel.ours.iter().zip(&panel.repaint);
    let bar = |((name, _), (ours, mainline)): ((_, _), (&f64, &f64))| (name, [*ours, *mainline]);
    let bars: Vec<_> = workloads().zip(pairs).map(bar).collect();
    std::fs::write(project_path("docs/performance.svg"), chart::draw(&bars))
        .expect("cannot save the chart");
}

pub fn report(report: &mut Report) {
    for (kind, depth) in [
        ("Mono", Depth::Mono),
        ("Grey", Depth::Grey),
        ("Colour", Depth::Colour),
    ] {
        let mut measured = Vec::new();
        for subject in panels::chosen().filter(|it| it.module().chip.depth() == depth) {
            let Some(limits) = subject.bus_limits else {
                continue;
            };
            let panel = Measured::new(subject);
            panel.judge(limits, report);
            if matches!((limits, subject.bus), (BusLimits::Usual, Interface::I2c)) {
                draw_chart(&panel);
            }
            measured.push(panel);
        }
        if !measured.is_empty() {
            report.print(table_of_shares(kind, &measured));
        }
    }
}
