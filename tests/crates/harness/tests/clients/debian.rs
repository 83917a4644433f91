// SPDX-License-Identifier: GPL-2.0-only

//! A guest with programs from Debian, and shell scripts that run in it.

use harness::{project_path, Bus, Image, Panel, Rig, Setup, Wiring};
use std::panic::{self, AssertUnwindSafe};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use std::{fs, thread};

/// The size that the page is written for.
pub const SIZE: (usize, usize) = (128, 64);

const USERS: &str = "root:x:0:0::/root:/bin/sh
messagebus:x:100:100::/:/bin/sh
pi:x:1000:1000::/root:/bin/sh
";
const GROUPS: &str =
    "root:x:0:\ntty:x:5:\nvideo:x:44:pi\nmessagebus:x:100:\ni2c:x:101:\npi:x:1000:\n";

static COMMAND: LazyLock<String> = LazyLock::new(|| {
    let archive = "/build/command.cpio";
    let mut pack = Command::new(project_path("tests/clients/pack-command"));
    assert!(pack.arg(archive).status().unwrap().success());
    archive.into()
});

pub fn mono() -> Setup {
    Setup::new([Wiring::new("ssd1306-128x64", &Bus::i2c())])
}

pub fn grey() -> Setup {
    Setup::new([Wiring::new("ssd1325-128x64", &Bus::spi())])
}

pub fn colour() -> Setup {
    Setup::new([Wiring::new("ssd1351-128x128", &Bus::spi())])
}

/// Boots with some of the archives of `tests/clients/setup`, and with udev running our rules.
pub fn boot(setup: Setup, archives: &[&str], test: impl FnOnce(&Rig)) {
    boot_without_udev(setup, archives, |rig| {
        // All that these tests need of the system's own rules.
        let rule = "SUBSYSTEM==\"drm|graphics\", GROUP=\"video\"\n";
        rig.write("/etc/udev/rules.d/50-video.rules", rule);
        rig.sh("/usr/lib/systemd/systemd-udevd --daemon 2>/dev/null");
        let subsystems = "-s drm -s graphics -s backlight -s i2c -s spi";
        rig.sh(&format!(
            "/usr/bin/udevadm trigger --settle --action=add {subsystems}"
        ));
        test(rig);
    });
}

pub fn boot_without_udev(setup: Setup, archives: &[&str], test: impl FnOnce(&Rig)) {
    let file = |&name| match name {
        "command" => COMMAND.as_str(),
        _ => name,
    };
    let archives: Vec<&str> = archives.iter().map(file).collect();
    setup.archives(&archives).run(|rig| {
        let rule = fs::read(project_path("scripts/packaging/60-ssd13xx_rs.rules")).unwrap();
        rig.sh("mkdir -p /etc/udev/rules.d /run /root; chmod 777 /root /tmp");
        rig.sh("chmod 666 /dev/null /dev/zero /dev/urandom");
        rig.sh("ln -sf /usr/bin/chgrp /usr/bin/chmod /bin");
        rig.write("/etc/udev/rules.d/60-ssd13xx_rs.rules", rule);
        rig.write("/etc/passwd", USERS);
        rig.write("/etc/group", GROUPS);
        test(rig);
    });
}

/// Boots for clients that map the framebuffer device, on one CPU and at real-time priority.
///
/// In Linux 7.3, with any driver, `fb_deferred_io_work` loses track of a page if it runs in the
/// middle of that page's write fault. On a busy host it often would; here it cannot preempt one.
pub fn boot_for_mmap(setup: Setup, archives: &[&str], test: impl FnOnce(&Rig)) {
    boot(setup.kernel_argument("maxcpus=1"), archives, |rig| {
        rig.sh("/usr/bin/chrt --rr --pid 1 $PPID");
        test(rig);
    });
}

/// Puts something on the console that no client draws, to see it come back afterwards.
pub fn mark_console(panel: &Panel<'_>) -> Image {
    panel.print("console")
}

/// Runs a script to its end, which must be a success, and gives its output.
#[track_caller]
pub fn run(rig: &Rig, script: &str) -> String {
    Job::start(rig, script).finish()
}

/// Has a script run by a user whose only right is the group `video`, unless it uses `sudo`.
pub fn as_user(script: &str) -> String {
    if script.starts_with("sudo ") {
        return script.replace("sudo ", "");
    }
    let quoted = script.replace('\'', r"'\''");
    format!("setpriv --reuid=pi --regid=pi --init-groups dash -ec 'trap : TERM\n{quoted}'")
}

/// A script that runs in `/root`, in a process group of its own. There is one at a time.
pub struct Job<'rig> {
    rig: &'rig Rig,
}

impl<'rig> Job<'rig> {
    pub fn start(rig: &'rig Rig, script: &str) -> Self {
        rig.sh("rm -rf /run/job && mkdir /run/job && cd /run/job && mkfifo input && : >output");
        // With the trap, the shell outlives a signal and gives its program's status.
        let head = "trap : TERM; echo $$ >/run/job/group";
        rig.write("/run/job/script", format!("{head}\n{script}\n"));
        rig.sh(
            "cd /root; export HOME=/root PATH=/usr/sbin:/usr/bin; job=/run/job
            { setsid dash -e $job/script <>$job/input >$job/output 2>&1; echo $? >$job/status; } &",
        );
        Self { rig }
    }

    pub fn output(&self) -> String {
        self.rig.read("/run/job/output")
    }

    pub fn press_enter(&self) {
        self.type_line("");
    }

    pub fn type_line(&self, line: &str) {
        self.rig.write("/run/job/input", format!("{line}\n"));
    }

    #[track_caller]
    pub fn signal(&self, name: &str) {
        self.rig.sh(&format!("kill -{name} -$(cat /run/job/group)"));
    }

    /// Ends a script that must still be running.
    #[track_caller]
    pub fn stop(self) {
        assert_eq!(self.status(), None, "the script ended by itself");
        self.signal("TERM");
        self.wait_for("the script to stop", || self.status().is_some());
    }

    /// Waits for the script to succeed, and gives its output.
    #[track_caller]
    pub fn finish(self) -> String {
        self.wait_for("the script to end", || self.status().is_some());
        assert_eq!(self.status(), Some(0), "the script failed");
        self.output()
    }

    /// Asks the guest seldom, so as to leave its time to the script.
    #[track_caller]
    pub fn wait_for(&self, what: &str, mut condition: impl FnMut() -> bool) {
        self.rig.wait_until(what, || {
            self.rig.sleep(Duration::from_millis(200));
            condition()
        });
    }

    pub fn status(&self) -> Option<u8> {
        let text = self.rig.try_read("/run/job/status").ok()?;
        String::from_utf8_lossy(&text).trim().parse().ok()
    }
}

impl Drop for Job<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            // The guest may be past answering.
            let output = panic::catch_unwind(AssertUnwindSafe(|| self.output()));
            eprintln!("--- the script's output ---");
            eprintln!("{}", output.unwrap_or_default());
        }
    }
}
