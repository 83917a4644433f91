// SPDX-License-Identifier: GPL-2.0-only

//! Hands what comes out of a machine to the panels, the kernel log and the waiting caller.

use crate::board::Board;
use crate::kernel_log::KernelLog;
use crate::machine::flavour::Flavour;
use crate::machine::log::Action;
use crate::machine::{Arguments, Ended, Machine, Output};
use crate::station::Station;
use protocol::{Reply, Request};
use std::sync::OnceLock;
use std::time::{Duration, Instant};
use std::{env, thread};

/// This only ends a test that hangs, so it is far above what the slowest step takes on a busy host.
const PATIENCE_SECONDS: u64 = 300;
/// A kernel that is going to start has printed something long before this.
const SILENCE: Duration = Duration::from_secs(60);

/// Why a guest did not start. No later one is tried, and `scripts/dev/test-all` stops at the mark.
static NO_START: OnceLock<String> = OnceLock::new();

pub struct Session {
    pub machine: Machine,
    pub flavour: Flavour,
    pub stations: Vec<Station>,
    pub kernel_log: KernelLog,
    pub patience: Duration,
    replies: Vec<u8>,
    asked_to_end: bool,
}

impl Session {
    /// Boots a board, as far as the agent.
    pub fn start(board: &Board, arguments: &Arguments) -> Self {
        if let Some(reason) = NO_START.get() {
            panic!("{reason}");
        }
        let flavour = Flavour::from_environment();
        let tree = board.compile(&flavour.base_tree());
        let seconds = env::var("SSD13XX_PATIENCE").map_or(PATIENCE_SECONDS, |text| {
            text.parse()
                .expect("SSD13XX_PATIENCE must be a number of seconds")
        });
        let mut session = Self {
            machine: Machine::start(&flavour, &tree, arguments),
            flavour,
            stations: board.sites.iter().map(Station::new).collect(),
            kernel_log: KernelLog::default(),
            patience: Duration::from_secs(seconds),
            replies: Vec::new(),
            asked_to_end: false,
        };
        session.await_first_word();
        session.await_replies();
        session.kernel_log.end_boot();
        session
    }

    #[track_caller]
    pub fn exchange(&mut self, requests: &[Request]) -> Vec<Reply> {
        self.machine.send(requests);
        self.await_replies()
    }

    /// Sends a request after which the guest is meant to end.
    pub fn end_with(&mut self, request: Request) {
        self.asked_to_end = true;
        self.machine.send(&[request]);
    }

    /// Takes in output, waiting this long at most for some. False once the guest has ended.
    pub fn follow(&mut self, patience: Duration) -> bool {
        let outputs = match self.machine.receive(patience) {
            Ok(outputs) => outputs,
            Err(Ended) => return false,
        };
        for output in outputs {
            match output {
                Output::Serial(bytes) => self.kernel_log.push(&bytes),
                Output::Record(record) => {
                    if let Action::Agent(bytes) = &record.action {
                        self.replies.extend(bytes);
                    }
                    for station in &mut self.stations {
                        station.observe(&record);
                    }
                }
            }
        }
        true
    }

    /// All that should fail the test so far.
    pub fn problems(&self) -> Vec<String> {
        let kernel = self.kernel_log.problems().into_iter();
        let mut problems: Vec<_> = kernel.map(|text| format!("kernel: {text}")).collect();
        for station in &self.stations {
            let violations = station.violations().iter();
            problems.extend(violations.map(|violation| format!("{}: {violation}", station.site)));
        }
        problems
    }

    pub fn ended_on_request(&self) -> bool {
        self.asked_to_end
    }

    fn await_first_word(&mut self) {
        let deadline = Instant::now() + SILENCE.min(self.patience);
        while self.kernel_log.bytes().is_empty() && self.replies.is_empty() {
            if !self.follow(Duration::from_millis(100)) || Instant::now() > deadline {
                let errors = self.machine.errors();
                let reason =
                    || format!("\nNO GUEST: the kernel printed nothing. QEMU said: {errors:?}");
                panic!("{}", NO_START.get_or_init(reason));
            }
        }
    }

    #[track_caller]
    fn await_replies(&mut self) -> Vec<Reply> {
        let deadline = Instant::now() + self.patience;
        loop {
            if let Ok(replies) = protocol::read_frame(&mut self.replies.as_slice()) {
                self.replies.clear();
                return replies;
            }
            assert!(Instant::now() < deadline, "the guest does not answer");
            let running = self.follow(Duration::from_millis(100));
            assert!(running, "the guest has ended. {}", self.machine.errors());
        }
    }
}

impl Drop for Session {
    /// Adds to a failed test's output what is most likely to explain it.
    fn drop(&mut self) {
        if !thread::panicking() {
            return;
        }
        self.follow(Duration::from_millis(100));
        let log = String::from_utf8_lossy(self.kernel_log.bytes()).into_owned();
        let lines: Vec<_> = log.lines().collect();
        eprintln!("--- the end of the kernel's log ---");
        eprintln!("{}", lines[lines.len().saturating_sub(80)..].join("\n"));
        eprintln!("--- problems so far ---");
        for problem in self.problems().iter().take(20) {
            eprintln!("{problem}");
        }
    }
}
