// SPDX-License-Identifier: GPL-2.0-only

//! The instructions that a frame takes.

use crate::{boot, for_both, frame, print_heading, wiring};
use crate::{symbols::Counts, trace::Tracer};
use harness::{Bus, CardRequest, Driver, Interface, Setup};
use tempfile::TempDir;
use workloads::{Workload, SEEDS, WORKLOADS};

/// Tracing is slow, and counts vary little.
const FRAMES: usize = 3;
/// Of these, mainline gives a right picture on the first alone.
const MODULES: [(&str, Interface); 4] = [
    ("ssd1306-128x64", Interface::I2c),
    ("ssd1306-128x32", Interface::I2c),
    ("x140-ch1120", Interface::I2c),
    ("ssd1322-256x64", Interface::Spi4),
];

/// The mean counts of each workload, and the number of pixels.
fn measure(driver: Driver, module: &str, bus: Interface) -> (Vec<Counts>, usize) {
    let folder = TempDir::new().expect("cannot make a temporary folder");
    let setup = Tracer::prepare(Setup::new([wiring(module, &Bus::new(bus))]), folder.path());
    boot(setup, driver, |rig| {
        let (panel, mut tracer) = (rig.panel(0), Tracer::new(rig, folder.path()));
        let count = |workload: &Workload| {
            let picture = |index| frame(workload, panel.size(), SEEDS[0], index);
            let (card, buffer) = panel.show(&picture(0));
            let mut counts = Counts::default();
            for index in 1..=FRAMES {
                card.draw(&buffer, &picture(index));
                tracer.count(&mut counts, || {
                    let dirty = CardRequest::Dirty {
                        buffer: buffer.id,
                        clips: Vec::new(),
                    };
                    card.call::<()>(dirty).expect("the damage was refused");
                    panel.expect_image(&picture(index));
                    panel.settle();
                });
            }
            if std::env::var_os("SSD13XX_PROFILE").is_some() {
                print_profile(&format!("{driver:?}, {module}, {}", workload.name), &counts);
            }
            counts
        };
        (
            WORKLOADS.iter().map(count).collect(),
            panel.size().0 * panel.size().1,
        )
    })
}

fn print_profile(title: &str, counts: &Counts) {
    let mut functions: Vec<_> = counts.by_function.iter().collect();
    functions.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let lines = functions
        .iter()
        .take(12)
        .map(|(name, count)| format!("{:8} {name}", *count / FRAMES));
    eprintln!("{title}\n{}", lines.collect::<Vec<_>>().join("\n"));
}

pub fn report() {
    let (module, bus) = MODULES[0];
    let [(ours, pixels), (mainline, _)] = for_both(|driver| measure(driver, module, bus));
    print_heading(
        &format!("Instructions a frame on {module}:"),
        &[
            "Workload",
            "Ours, packing",
            "Ours, in all",
            "Mainline",
            "Packing's share",
            "Share in all",
        ],
    );
    for ((workload, ours), mainline) in WORKLOADS.iter().zip(&ours).zip(&mainline) {
        let [packing, all, theirs] =
            [ours.packing, ours.all, mainline.all].map(|count| count / FRAMES);
        let share = |count| count as f64 / theirs as f64;
        println!(
            "| {} | {packing} | {all} | {theirs} | {:.2} | {:.2} |",
            workload.name,
            share(packing),
            share(all)
        );
    }
    let allocations = |counts: &[Counts]| {
        counts
            .iter()
            .map(|counts| counts.allocations)
            .sum::<usize>() as f64
            / (counts.len() * FRAMES) as f64
    };
    println!(
        "\nCalls of an allocator a frame: ours {:.0}, mainline {:.0}.",
        allocations(&ours),
        allocations(&mainline)
    );

    print_heading(
        "Our instructions a pixel:",
        &[
            "Module",
            "Pixels",
            "Packing",
            "In all, least",
            "In all, most",
        ],
    );
    let print_row = |module: &str, (counts, pixels): (Vec<Counts>, usize)| {
        let each = |count: Option<usize>| count.unwrap_or(0) as f64 / (FRAMES * pixels) as f64;
        let all = || counts.iter().map(|counts| counts.all);
        let packing = counts.iter().map(|counts| counts.packing).max();
        println!(
            "| {module} | {pixels} | {:.1} | {:.1} | {:.1} |",
            each(packing),
            each(all().min()),
            each(all().max())
        );
    };
    print_row(module, (ours, pixels));
    for (module, bus) in &MODULES[1..] {
        print_row(module, measure(Driver::Ours, module, *bus));
    }
}
