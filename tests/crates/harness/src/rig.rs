// SPDX-License-Identifier: GPL-2.0-only

//! A booted guest, as a test sees it.

use crate::board::tree;
use crate::session::Session;
use crate::{Driver, Errno, Panel};
use protocol::{ByteBuf, Output, Reply, Request};
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::time::{Duration, Instant};
use std::{fs, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// A booted guest and its panels.
///
/// A method that returns a `Result` gives the guest's error number, for a test to check. The
/// others fail the test if anything goes wrong.
pub struct Rig {
    pub(crate) session: RefCell<Session>,
    pub(crate) driver: Driver,
}

impl Rig {
    /// The panel at this place in the set-up's list.
    pub fn panel(&self, index: usize) -> Panel<'_> {
        Panel::new(self, index)
    }

    pub fn panels(&self) -> Vec<Panel<'_>> {
        let count = self.session.borrow().stations.len();
        (0..count).map(|index| self.panel(index)).collect()
    }

    /// Has the agent do one thing. `T` is what the [`Request`] says that its reply holds.
    #[track_caller]
    pub fn call<T: DeserializeOwned>(&self, request: Request) -> Result<T, Errno> {
        let replies = self.call_all(&[request])?;
        Ok(protocol::decode(&replies[0]).expect("the reply is of another type"))
    }

    /// Has the agent do several things without a pause for the host, until one fails.
    /// [`protocol::decode`] reads the replies.
    #[track_caller]
    pub fn call_all(&self, requests: &[Request]) -> Result<Vec<ByteBuf>, Errno> {
        let replies: Vec<Reply> = self.session.borrow_mut().exchange(requests);
        match replies.into_iter().collect() {
            Ok(values) => Ok(values),
            Err(protocol::Failure { errno, message }) => match errno {
                Some(errno) => Err(Errno::from_raw_os_error(errno)),
                None => panic!("the agent failed: {message}"),
            },
        }
    }

    /// Runs a busybox shell command, which must succeed, and gives its output.
    #[track_caller]
    pub fn sh(&self, command: &str) -> String {
        let Output { status, text } = self.try_sh(command);
        assert_eq!(status, Some(0), "`{command}` failed: {text}");
        text
    }

    #[track_caller]
    pub fn try_sh(&self, command: &str) -> Output {
        must(self.call(Request::Run(command.into())), "start", "a shell")
    }

    /// The numbers that `tests/crates/guest/tools/ask.c` prints, or its complaint.
    #[track_caller]
    pub fn ask(&self, question: &str) -> Result<Vec<u64>, String> {
        let Output { status, text } = self.try_sh(&format!("ask {question}"));
        let number = |word: &str| word.parse().expect("the answer is no number");
        match status {
            Some(0) => Ok(text.split_whitespace().map(number).collect()),
            _ => Err(text),
        }
    }

    /// A text file, without its last line ending.
    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        let bytes = must(self.try_read(path), "read", path);
        String::from_utf8_lossy(&bytes).trim_end().to_owned()
    }

    #[track_caller]
    pub fn try_read(&self, path: &str) -> Result<Vec<u8>, Errno> {
        self.call(Request::Read(path.into())).map(ByteBuf::into_vec)
    }

    #[track_caller]
    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        must(self.try_write(path, bytes), "write", path);
    }

    #[track_caller]
    pub fn try_write(&self, path: &str, bytes: impl AsRef<[u8]>) -> Result<(), Errno> {
        self.call(Request::Write {
            path: path.into(),
            offset: 0,
            bytes: ByteBuf::from(bytes.as_ref()),
        })
    }

    /// The names in a folder. One that does not exist has none.
    #[track_caller]
    pub fn list(&self, path: &str) -> Vec<String> {
        match self.call(Request::List(path.into())) {
            Err(Errno::NOENT) => Vec::new(),
            names => must(names, "list", path),
        }
    }

    /// The guest's clock, which also stamps the bus log and DRM's events.
    pub fn now(&self) -> Duration {
        must(self.call(Request::Now), "read", "the clock")
    }

    /// Lets guest time pass. To wait for something, use [`Self::wait_until`].
    pub fn sleep(&self, duration: Duration) {
        must(self.call(Request::Sleep(duration)), "sleep", "")
    }

    /// Follows the guest until a condition holds.
    #[track_caller]
    pub fn wait_until(&self, what: &str, condition: impl FnMut() -> bool) {
        assert!(self.eventually(condition), "timed out waiting for {what}");
    }

    /// Says whether a condition came to hold in time.
    pub(crate) fn eventually(&self, mut condition: impl FnMut() -> bool) -> bool {
        let deadline = Instant::now() + self.session.borrow().patience;
        loop {
            let start = Instant::now();
            if condition() {
                return true;
            }
            // Drawing the glass after every edge on a bus would take a processor from the guest.
            thread::sleep((start.elapsed() * 8).min(POLL_INTERVAL));
            if Instant::now() > deadline || !self.follow(POLL_INTERVAL) {
                return condition();
            }
        }
    }

    /// Takes in what the guest has done, waiting this long at most. False once it has ended.
    pub fn follow(&self, patience: Duration) -> bool {
        self.session.borrow_mut().follow(patience)
    }

    /// The kernel's messages since booting.
    pub fn kernel_log(&self) -> Vec<String> {
        const MARK: &str = "harness: mark";
        let messages = || self.session.borrow().kernel_log.messages();
        let marks = || messages().iter().filter(|text| *text == MARK).count();
        // The console lags, so wait until a message that is known to be the last has come.
        if self.follow(Duration::ZERO) {
            let before = marks();
            self.write("/dev/kmsg", format!("<6>{MARK}\n"));
            self.wait_until("the console", || marks() > before);
        }
        messages().into_iter().filter(|text| text != MARK).collect()
    }

    /// Lets warnings and errors that hold this text pass. A kernel report never does.
    pub fn allow_log(&self, text: &str) {
        self.session.borrow_mut().kernel_log.allow(text);
    }

    /// Waits for a message that holds this text, allows it, and gives it. Of several it gives the
    /// first, since which is the last depends on how far the console lags.
    #[track_caller]
    pub fn expect_log(&self, text: &str) -> String {
        self.allow_log(text);
        let find = || {
            let messages = self.session.borrow().kernel_log.messages();
            messages.into_iter().find(|message| message.contains(text))
        };
        self.wait_until(&format!("the message '{text}'"), || find().is_some());
        find().expect("it was just found")
    }

    /// Loads the set-up's driver, with module parameters.
    #[track_caller]
    pub fn load_driver(&self, parameters: &str) {
        if let Some(name) = self.driver.variant() {
            let file = self.session.borrow().flavour.module(name);
            let module = fs::read(file).expect("cannot read the driver");
            self.write("/modules/ssd13xx_rs.ko", module);
        }
        let loaded = self.list("/sys/module");
        let present = self.list("/modules");
        // Whether a DRM helper is a module depends on the kernel's configuration.
        for helper in self.driver.helpers() {
            if present.contains(&format!("{helper}.ko"))
                && !loaded.contains(&helper.replace('-', "_"))
            {
                self.load_module(helper, "");
            }
        }
        for module in self.driver.modules() {
            self.load_module(module, parameters);
        }
    }

    #[track_caller]
    pub fn unload_driver(&self) -> Result<(), Errno> {
        let mut modules = self.driver.modules().iter().rev();
        modules.try_for_each(|module| self.call(Request::UnloadModule(module.replace('-', "_"))))
    }

    /// Suspends all devices, and resumes them.
    #[track_caller]
    pub fn suspend_and_resume(&self) {
        self.write("/sys/power/pm_test", "devices");
        self.write("/sys/power/state", "freeze");
    }

    /// Applies the source of an overlay, without its `/dts-v1/; /plugin/;` head.
    #[track_caller]
    pub fn apply_overlay(&self, source: &str) -> Result<(), Errno> {
        self.try_write("/dev/testbus-overlay", tree::compile_overlay(source))
    }

    /// Removes the newest overlay.
    #[track_caller]
    pub fn remove_overlay(&self) -> Result<(), Errno> {
        self.try_write("/sys/class/misc/testbus-overlay/remove", "1")
    }

    /// Shuts the kernel down. The panels and the kernel's log can still be looked at.
    #[track_caller]
    pub fn power_off(&self) {
        if self.follow(Duration::ZERO) {
            self.session.borrow_mut().end_with(Request::PowerOff);
            self.wait_until("power-off", || !self.follow(Duration::ZERO));
        }
    }

    /// Shuts down, and forgives what the panels saw. It is for tests that compare with mainline.
    #[track_caller]
    pub fn excuse_mainline(&self) {
        assert_eq!(self.driver, Driver::Mainline, "our driver has no excuse");
        self.allow_log("using dummy regulator");
        self.power_off();
        for panel in self.panels() {
            panel.take_violations();
        }
    }

    #[track_caller]
    fn load_module(&self, name: &str, parameters: &str) {
        let request = Request::LoadModule {
            path: format!("/modules/{name}.ko"),
            parameters: parameters.into(),
        };
        must(self.call(request), "load", name)
    }
}

/// Fails the test if the guest returned an error.
#[track_caller]
pub(crate) fn must<T>(result: Result<T, Errno>, verb: &str, object: &str) -> T {
    match result {
        Ok(value) => value,
        Err(errno) => panic!("the guest could not {verb} {object}: {errno}"),
    }
}
