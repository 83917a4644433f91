// SPDX-License-Identifier: GPL-2.0-only

//! A shell in the guest, below the live glass.

use emulator::Depth;
use harness::showcase::{Choice, Screen, Terminal};
use harness::Rig;
use rustix::termios::{self, OptionalActions, Termios};
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

/// Ctrl-D, which ends the shell.
const END_OF_INPUT: u8 = 4;

fn main() -> io::Result<()> {
    let choice = Choice::from_arguments();
    choice.boot(|rig| interact(rig, &choice))
}

fn interact(rig: &Rig, choice: &Choice) -> io::Result<()> {
    let panel = rig.panel(0);
    let mut screen = Screen::new(panel.size(), choice.module.chip.depth() == Depth::Mono, 7);
    let (columns, rows) = screen.reserve().unwrap_or((80, 24));
    rig.sh("mkdir -p /etc");
    rig.write(
        "/etc/profile",
        profile(columns, rows, &panel.backlight("brightness")),
    );

    let _raw = RawInput::new();
    let keys = read_keys();
    let mut terminal = Terminal::start(rig);
    let mut prompted = false;
    loop {
        let running = rig.follow(Duration::from_millis(15));
        let output = terminal.take_output();
        io::stdout().write_all(&output)?;
        io::stdout().flush()?;
        if !running {
            return Ok(());
        }
        // Keys that came before the shell's first prompt would go to the agent.
        prompted |= output.contains(&b'#');
        if prompted {
            terminal.type_in(&keys.try_iter().collect::<Vec<_>>());
        }
        screen.update(&panel.chip().glass(), &choice.description());
    }
}

fn profile(columns: usize, rows: usize, brightness: &str) -> String {
    format!(
        "stty cols {columns} rows {rows}
        export PS1='guest# '
        echo 'Try:  echo hello >/dev/tty1      cat /dev/urandom >/dev/fb0'
        echo '      cat {brightness}      dmesg'
        echo 'Leave with exit.'\n"
    )
}

fn read_keys() -> Receiver<u8> {
    let (sender, keys) = mpsc::channel();
    thread::spawn(move || {
        let typed = io::stdin().lock().bytes().map_while(Result::ok);
        typed
            .chain([END_OF_INPUT])
            .try_for_each(|key| sender.send(key))
    });
    keys
}

/// Passes every key to the guest, Ctrl-C too, until it is dropped.
struct RawInput(Option<Termios>);

impl RawInput {
    fn new() -> Self {
        let before = termios::tcgetattr(io::stdin()).ok();
        if let Some(mut raw) = before.clone() {
            raw.make_raw();
            let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &raw);
        }
        Self(before)
    }
}

impl Drop for RawInput {
    fn drop(&mut self) {
        if let Some(before) = &self.0 {
            let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, before);
        }
    }
}
