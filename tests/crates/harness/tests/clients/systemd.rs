// SPDX-License-Identifier: GPL-2.0-only

//! Debian's systemd, running in a guest.

use crate::debian::run;
use harness::{project_path, Rig};
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;
use std::{fs, thread};

pub struct Systemd<'rig> {
    rig: &'rig Rig,
    pid: String,
}

impl<'rig> Systemd<'rig> {
    /// Returns while it is still starting its units.
    pub fn boot(rig: &'rig Rig) -> Self {
        rig.sh(&fs::read_to_string(project_path("tests/clients/boot-systemd")).unwrap());
        wait_for(rig, "[ -S /run/systemd/private ]");
        let pid = rig.sh("pidof systemd | tr ' ' '\n' | sort -n | head -n 1");
        let pid = pid.trim().into();
        Self { rig, pid }
    }

    /// Runs a script among its processes, to a successful end.
    #[track_caller]
    pub fn run(&self, script: &str) -> String {
        self.rig.write("/root/inside", script);
        let enter = format!("nsenter --target {} --pid --mount", self.pid);
        run(
            self.rig,
            &format!("{enter} dash -e /root/inside </dev/null"),
        )
    }

    /// Waits until no unit and no event is under way. None may have failed.
    #[track_caller]
    pub fn settle(&self) {
        self.run("systemctl is-system-running --wait || :; udevadm settle");
        self.rig.wait_until("all jobs to end", || {
            self.run("systemctl list-jobs --no-legend").is_empty()
        });
        assert_eq!(self.run("systemctl --failed --no-legend"), "");
    }

    pub fn shut_down(self) {
        self.run("systemctl exit || :");
        wait_for(self.rig, &format!("[ ! -e /proc/{} ]", self.pid));
    }
}

/// Waits for a shell command to succeed, and asks seldom.
#[track_caller]
pub fn wait_for(rig: &Rig, condition: &str) {
    rig.wait_until(condition, || {
        rig.sleep(Duration::from_millis(500));
        rig.try_sh(condition).status == Some(0)
    });
}

impl Drop for Systemd<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            let logs = "cat /run/console; /usr/bin/journalctl -D /run/log/journal -n 150";
            // The guest may be past answering.
            let text = panic::catch_unwind(AssertUnwindSafe(|| self.rig.try_sh(logs).text));
            eprintln!("--- systemd's logs ---\n{}", text.unwrap_or_default());
        }
    }
}
