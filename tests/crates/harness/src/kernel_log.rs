// SPDX-License-Identifier: GPL-2.0-only

//! The kernel's messages, and which of them fail a test.

/// `KERN_WARNING`. Lower levels are worse.
const WARNING: u8 = 4;

/// The marks of a kernel report. No test can allow one.
const REPORTS: &[&str] = &[
    "WARNING:",
    "BUG:",
    "Oops",
    "Call trace:",
    "Kernel panic",
    "INFO:",
    "UBSAN:",
    "rust_kernel: panicked",
    "suspected memory leak",
];

/// Warnings that come of the test set-up itself.
const EXPECTED: &[&str] = &[
    "loading out-of-tree module taints kernel",
    "reboot: Power down",
    // A busy host stops the guest now and then.
    "hrtimer: interrupt took",
    "clocksource: Long readout interval",
];

#[derive(Default)]
pub struct KernelLog {
    /// All that the serial port has sent.
    bytes: Vec<u8>,
    /// How much of it came before the agent started.
    boot_length: usize,
    allowed: Vec<String>,
}

impl KernelLog {
    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Marks the end of booting. Of what came before, only reports count as problems.
    pub fn end_boot(&mut self) {
        self.boot_length = self.bytes.len();
    }

    pub fn allow(&mut self, text: &str) {
        self.allowed.push(text.into());
    }

    /// The messages since booting, without their levels and times, and without one that the
    /// serial port is still sending.
    pub fn messages(&self) -> Vec<String> {
        let bytes = &self.bytes[self.boot_length..];
        let last_ending = bytes.iter().rposition(|&byte| byte == b'\n');
        let lines = lines(&bytes[..last_ending.map_or(0, |index| index + 1)]);
        lines.into_iter().map(|(_, text)| text).collect()
    }

    /// The reports, and the warnings and errors that the test has not allowed.
    pub fn problems(&self) -> Vec<String> {
        let is_report = |text: &str| REPORTS.iter().any(|mark| text.contains(mark));
        let is_allowed = |text: &str| {
            let allowed = self.allowed.iter().map(String::as_str);
            let mut allowed = allowed.chain(EXPECTED.iter().copied());
            allowed.any(|part| text.contains(part))
        };
        let (boot, later) = self.bytes.split_at(self.boot_length);
        let boot = lines(boot).into_iter().filter(|(_, text)| is_report(text));
        let later = lines(later).into_iter().filter(|(level, text)| {
            is_report(text) || level.is_some_and(|level| level <= WARNING) && !is_allowed(text)
        });
        boot.chain(later).map(|(_, text)| text).collect()
    }
}

/// Splits lines like `<4>[    1.234567] text` into level and text.
fn lines(bytes: &[u8]) -> Vec<(Option<u8>, String)> {
    let parse = |line: &str| {
        let (priority, rest) = line.strip_prefix('<')?.split_once('>')?;
        let text = rest.split_once("] ").map_or("", |(_, text)| text);
        Some((Some(priority.parse::<u8>().ok()? % 8), text.to_owned()))
    };
    String::from_utf8_lossy(bytes)
        .lines()
        .map(|line| parse(line).unwrap_or_else(|| (None, line.to_owned())))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn log(boot: &str, later: &str) -> KernelLog {
        let mut log = KernelLog::default();
        log.push(boot.as_bytes());
        log.end_boot();
        log.push(later.as_bytes());
        log
    }

    #[test]
    fn a_warning_is_a_problem_until_it_is_allowed() {
        let mut log = log("", "<6>[ 1.0] fine\r\n<4>[ 1.1] oled: too fast\r\n");
        assert_eq!(log.problems(), ["oled: too fast"]);
        log.allow("too fast");
        assert!(log.problems().is_empty());
    }

    #[test]
    fn a_report_cannot_be_allowed() {
        let mut log = log("", "<3>[ 1.0] BUG: KASAN: slab-use-after-free\n");
        log.allow("KASAN");
        assert_eq!(log.problems().len(), 1);
    }

    #[test]
    fn a_message_is_given_only_once_it_is_whole() {
        let mut log = log("", "<6>[ 1.0] one\r\n<6>[ 1.1] tw");
        assert_eq!(log.messages(), ["one"]);
        log.push(b"o\r\n");
        assert_eq!(log.messages(), ["one", "two"]);
    }

    #[test]
    fn only_reports_count_during_boot() {
        let log = log("<4>[ 0.1] no cache info\n<4>[ 0.2] WARNING: CPU: 0\n", "");
        assert_eq!(log.problems(), ["WARNING: CPU: 0"]);
    }
}
