// SPDX-License-Identifier: GPL-2.0-only

//! The instructions that a frame takes.

use crate::panels::{self, CpuLimits, Mainline, Subject};
use crate::report::{Report, Table};
use crate::{boot, frame, side_by_side};
use crate::{symbols::Counts, symbols::Symbols, trace::Tracer};
use harness::{Driver, Setup};
use std::env;
use tempfile::TempDir;
use workloads::{Workload, SEEDS, WORKLOADS};

/// Tracing is slow, and counts vary little.
const FRAMES: usize = 3;

/// The counts of each workload, summed over its frames.
fn measure(subject: &Subject, driver: Driver, workloads: &[&Workload]) -> Vec<Counts> {
    let folder = TempDir::new().expect("cannot make a temporary folder");
    let setup = Tracer::prepare(Setup::new([subject.wiring()]), folder.path());
    boot(setup, driver, |rig| {
        let (panel, mut tracer) = (rig.panel(0), Tracer::new(rig, folder.path()));
        let count = |workload: &&Workload| {
            let picture = |index| frame(workload, panel.size(), SEEDS[0], index);
            let (card, buffer) = subject.show(driver, &panel, &picture(0));
            let mut counts = Counts::default();
            for picture in (1..=FRAMES).map(picture) {
                card.draw(&buffer, &picture);
                tracer.count(&mut counts, || {
                    card.dirty(&buffer, &[]).expect("the damage was refused");
                    subject.expect(driver, &panel, &picture);
                    panel.settle();
                });
            }
            if env::var_os("SSD13XX_PROFILE").is_some() {
                let title = format!("{driver:?}, {}, {}", subject.name, workload.name);
                print_profile(&title, &counts);
            }
            counts
        };
        workloads.iter().map(count).collect()
    })
}

fn print_profile(title: &str, counts: &Counts) {
    let mut functions: Vec<_> = counts.by_function.iter().collect();
    functions.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let lines = functions
        .iter()
        .take(16)
        .map(|(name, count)| format!("{:8} {name}", *count / FRAMES));
    eprintln!("{title}\n{}", lines.collect::<Vec<_>>().join("\n"));
}

/// Mainline's instructions a frame: the fewer of those for a sparse picture and for a busy one.
fn measure_mainline(subject: &Subject) -> Option<usize> {
    let [sparse, .., busy] = &WORKLOADS;
    let counts = (subject.mainline != Mainline::HasNoDriver)
        .then(|| measure(subject, Driver::Mainline, &[sparse, busy]))?;
    counts.iter().map(|counts| counts.all / FRAMES).min()
}

/// Holds a panel to its limits, and gives its cells: mainline's instructions a pixel, and our most
/// for packing and in all.
fn judge(subject: &Subject, place: &str, limits: CpuLimits, report: &mut Report) -> [String; 3] {
    let (ours, mainline) = side_by_side(
        || measure(subject, Driver::Ours, &WORKLOADS.each_ref()),
        || measure_mainline(subject),
    );
    let pixels = (subject.size().0 * subject.size().1) as f64;
    let limits = match limits {
        CpuLimits::APixel(packing, all) => [packing, all].map(|limit| limit * pixels),
        CpuLimits::OfMainline(packing, all) => {
            let mainline = mainline.expect("mainline has no driver to set a limit by");
            [packing, all].map(|share| share * mainline as f64)
        }
    };

    let title = format!("{}, {place}", subject.name);
    let mut details = Table::new([&title, "Packing", "In all"]);
    let mut most = [0.0; 2];
    for (workload, counts) in WORKLOADS.iter().zip(&ours) {
        let means = [counts.packing, counts.all].map(|count| (count / FRAMES) as f64);
        let what = |count| format!("{count} on {title}, {}", workload.name);
        report.hold(&what("instructions for packing"), means[0], limits[0]);
        report.hold(&what("instructions in all"), means[1], limits[1]);
        report.hold(&what("allocations"), counts.allocations as f64, 0.0);
        most = [means[0].max(most[0]), means[1].max(most[1])];
        details.row(workload.name, means);
    }
    details.row("limit", limits.map(f64::floor));
    if let Some(mainline) = mainline {
        details.row("mainline", ["-".into(), mainline.to_string()]);
    }
    eprintln!("\n{details}");

    [
        mainline.map(|count| count as f64),
        Some(most[0]),
        Some(most[1]),
    ]
    .map(|count| count.map_or("-".into(), |count| format!("{:.1}", count / pixels)))
}

pub fn report(report: &mut Report) {
    let flavours = env::var("SSD13XX_CPU_FLAVOURS").expect("run this through scripts/bench");
    let usual_flavour = env::var_os("SSD13XX_FLAVOUR").expect("run this through scripts/bench");
    let mut heading = vec!["Instructions a pixel".to_string()];
    let mut rows: Vec<_> = panels::chosen()
        .filter_map(|subject| Some((subject, subject.cpu_limits?, Vec::new())))
        .collect();

    for flavour in flavours.split_whitespace() {
        // The harness takes its kernel from there. No other thread runs between measurements.
        env::set_var("SSD13XX_FLAVOUR", flavour);
        let is_32_bit = Symbols::of_kernel().is_32_bit();
        let place = if is_32_bit { "ARM32" } else { "arm64" };
        heading.extend([format!("{place}: mainline"), "packing".into(), "all".into()]);
        for (subject, limits, cells) in &mut rows {
            let limits = limits[usize::from(is_32_bit)];
            cells.extend(judge(subject, place, limits, report));
        }
    }
    env::set_var("SSD13XX_FLAVOUR", usual_flavour);

    let mut table = Table::new(heading);
    for (subject, _, cells) in rows {
        table.row(subject.name, cells);
    }
    report.print(table);
}
