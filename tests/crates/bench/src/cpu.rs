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

/// Holds a panel to its limits, and gives its cells: mainline's instructions a pixel, and the range
/// of ours for packing and in all.
fn judge(subject: &Subject, place: &str, limits: CpuLimits, report: &mut Report) -> [String; 3] {
    let (ours, mainline) = side_by_side(
        || measure(subject, Driver::Ours, &WORKLOADS.each_ref()),
        || measure_mainline(subject),
    );
    let pixels = (subject.size().0 * subject.size().1) as f64;
    let title = format!("{}, {place}", subject.name);
    let mut details = Table::new([&title, "Packing", "Limit", "In all", "Limit"]);
    for (workload, counts) in WORKLOADS.iter().zip(&ours) {
        let [packing, all] = [counts.packing, counts.all].map(|count| (count / FRAMES) as f64);
        let limits = limits.instructions(workload, pixels, mainline);
        let what = |count| format!("{count} on {title}, {}", workload.name);
        report.hold(&what("instructions for packing"), packing, limits[0]);
        report.hold(&what("instructions in all"), all, limits[1]);
        report.hold(&what("allocations"), counts.allocations as f64, 0.0);
        details.row(workload.name, [packing, limits[0], all, limits[1]]);
    }
    eprintln!("\n{details}");

    let a_pixel = |count: Option<usize>| match count {
        Some(count) => format!("{:.1}", count as f64 / pixels),
        None => "-".into(),
    };
    let range = |count: fn(&Counts) -> usize| {
        // The first workload changes nothing, which would flatter us.
        let means = || ours[1..].iter().map(|counts| count(counts) / FRAMES);
        format!("{}..{}", a_pixel(means().min()), a_pixel(means().max()))
    };
    [
        a_pixel(mainline),
        range(|it| it.packing),
        range(|it| it.all),
    ]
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
