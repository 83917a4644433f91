// SPDX-License-Identifier: GPL-2.0-only

//! Measures the driver beside mainline's and luma.oled, and fails if a count passes its limit.
//!
//! The tables of docs/performance.md go to standard output, and the counts behind them to standard
//! error.

mod chart;
mod cpu;
mod healing;
mod latency;
mod memory;
mod panels;
mod proxy;
mod report;
mod symbols;
mod trace;
mod wire;

// Only the sizes of its buffers are of interest here.
#[allow(dead_code, unused_imports)]
#[path = "../../../../panel/mod.rs"]
mod panel;

use harness::{project_path, Bus, Driver, Image, Rig, Setup, Wiring};
use report::Report;
use std::{env, fs, process::ExitCode, thread};
use workloads::{Moment, Workload};

type Part = fn(&mut Report);

const PARTS: [(&str, Part); 6] = [
    ("wire", wire::report),
    ("healing", healing::report),
    ("proxy", proxy::report),
    ("latency", latency::report),
    ("cpu", cpu::report),
    ("memory", memory::report),
];

fn main() -> ExitCode {
    match run() {
        Ok(excesses) => {
            for excess in &excesses {
                eprintln!("error: {excess}");
            }
            ExitCode::from(u8::from(!excesses.is_empty()))
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Gives the counts that pass their limits.
fn run() -> Result<Vec<String>, String> {
    let asked: Vec<_> = env::args().skip(1).collect();
    let is_unknown = |name: &&String| PARTS.iter().all(|(known, _)| known != name);
    if let Some(unknown) = asked.iter().find(is_unknown) {
        return Err(format!(
            "there is no part {unknown:?}; choose wire, healing, proxy, latency, cpu or memory"
        ));
    }
    if panels::chosen().next().is_none() {
        return Err("SSD13XX_PANEL is in no name that docs/performance.md's tables give".into());
    }
    let refresh = env::var_os("SSD13XX_REFRESH").is_some();
    if refresh && env::var_os("SSD13XX_PANEL").is_some() {
        return Err("SSD13XX_REFRESH needs every panel, so unset SSD13XX_PANEL".into());
    }

    let mut report = Report::default();
    for (name, part) in PARTS {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            part(&mut report);
        }
    }
    if refresh {
        let path = project_path("docs/performance.md");
        let failed = |error| format!("cannot refresh docs/performance.md: {error}");
        let page = report.refreshed(fs::read_to_string(&path).map_err(failed)?)?;
        fs::write(&path, page).map_err(failed)?;
    }
    Ok(report.excesses)
}

/// A module's node, with the page offset spelt out, as mainline's default is 1. Healing is
/// measured apart.
fn wiring(module: &str, bus: &Bus) -> Wiring {
    Wiring::new(module, bus).properties("solomon,page-offset = <0>; solomon,no-heal;")
}

fn frame(workload: &Workload, (width, height): (usize, usize), seed: u64, frame: usize) -> Image {
    let canvas = (workload.draw)(Moment {
        width,
        height,
        seed,
        frame,
    });
    Image::from_fn((width, height), |x, y| canvas.xrgb(x, y))
}

/// Measures this driver and its peers at the same time.
fn side_by_side<A, B: Send>(ours: impl FnOnce() -> A, peers: impl FnOnce() -> B + Send) -> (A, B) {
    thread::scope(|scope| {
        let peers = scope.spawn(peers);
        (ours(), peers.join().expect("a peer's run failed"))
    })
}

/// Boots a driver. Mainline is held to its pictures, but not to the data sheets' other rules.
fn boot<T>(setup: Setup, driver: Driver, measure: impl FnOnce(&Rig) -> T) -> T {
    setup.driver(driver).run(|rig| {
        let result = measure(rig);
        if driver == Driver::Mainline {
            rig.excuse_mainline();
        }
        result
    })
}
