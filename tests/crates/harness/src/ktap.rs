// SPDX-License-Identifier: GPL-2.0-only

//! Reads KUnit's results.

/// One test of a suite.
#[derive(Debug, Eq, PartialEq)]
pub struct Case {
    pub name: String,
    pub passed: bool,
}

/// The cases in one suite's KTAP. Skipped ones are left out. A suite that did not end well, and
/// has no failed case to show for it, is given as a failed case itself.
pub fn cases(suite: &str, ktap: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut suite_passed = false;
    for line in ktap.lines().filter(|line| !line.contains("# SKIP")) {
        let Some((passed, name)) = result(line.trim_start()) else {
            continue;
        };
        if line.starts_with(char::is_whitespace) {
            let name = format!("{suite}::{name}");
            cases.push(Case { name, passed });
        } else {
            suite_passed = passed;
        }
    }
    if !suite_passed && cases.iter().all(|case| case.passed) {
        cases.push(Case {
            name: suite.into(),
            passed: false,
        });
    }
    cases
}

/// Reads `ok 1 name` or `not ok 1 name`.
fn result(line: &str) -> Option<(bool, &str)> {
    let failed = line.strip_prefix("not ");
    let (_number, name) = failed
        .unwrap_or(line)
        .strip_prefix("ok ")?
        .split_once(' ')?;
    Some((failed.is_none(), name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdicts(ktap: &str) -> Vec<bool> {
        cases("s", ktap).iter().map(|case| case.passed).collect()
    }

    #[test]
    fn cases_are_counted_and_the_suite_is_not() {
        let ktap = "1..1\n    1..3\n    ok 1 a\n    not ok 2 b\n    ok 3 c # SKIP\nnot ok 1 s\n";
        assert_eq!(verdicts(ktap), [true, false]);
        assert_eq!(cases("s", ktap)[1].name, "s::b");
    }

    #[test]
    fn a_suite_that_never_ended_has_failed() {
        assert_eq!(verdicts("    1..2\n    ok 1 a\n"), [true, false]);
        assert_eq!(verdicts("    1..1\n    ok 1 a\nok 1 s\n"), [true]);
    }
}
