// SPDX-License-Identifier: GPL-2.0-only

//! Runs the driver's KUnit suites in a guest, and reports them as Rust's test runner would.

use harness::{ktap, Driver, Setup};
use std::process::ExitCode;

fn main() -> ExitCode {
    let cases = Setup::new([]).driver(Driver::OursWithKunit).run(|rig| {
        // KTAP is the verdict here, and suites provoke error messages on purpose.
        rig.allow_log("");
        let mut cases = Vec::new();
        for suite in rig.list("/sys/kernel/debug/kunit") {
            let results = rig.read(&format!("/sys/kernel/debug/kunit/{suite}/results"));
            let suite_cases = ktap::cases(&suite, &results);
            if suite_cases.iter().any(|case| !case.passed) {
                println!("{results}");
            }
            cases.extend(suite_cases);
        }
        if cases.iter().any(|case| !case.passed) {
            println!("{}", rig.kernel_log().join("\n"));
        }
        cases
    });

    let verdict = |passed| if passed { "ok" } else { "FAILED" };
    for case in &cases {
        println!("test kunit::{} ... {}", case.name, verdict(case.passed));
    }
    if cases.is_empty() {
        eprintln!("error: no KUnit test ran");
    }
    let passed = cases.iter().filter(|case| case.passed).count();
    let failed = cases.len() - passed;
    let success = passed > 0 && failed == 0;
    println!(
        "test result: {}. {passed} passed; {failed} failed",
        verdict(success)
    );
    ExitCode::from(u8::from(!success))
}
