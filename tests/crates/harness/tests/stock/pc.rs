// SPDX-License-Identifier: GPL-2.0-only

//! The amd64 kernel, which has no device tree. `tests/stock/pc-init` is the guest's side.

use emulator::{Board, Depth, Panel};
use harness::{reference_picture, Event, Format, Image, Interface, Module};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

const GUEST: &str = "/build/stock-amd64/guest";
const SIZE: (usize, usize) = (128, 64);

#[test]
fn new_device_gives_a_picture() {
    let image = Image::test_card(SIZE);
    let console = boot(&Format::Xrgb8888.encode(&image, SIZE.0 * 4));
    let (trace, rest): (Vec<_>, Vec<_>) = console
        .lines()
        .partition(|line| line.contains(" smbus_write: "));
    let rest = rest.join("\n");
    println!("{rest}");

    assert!(rest.contains("The guest has finished."));
    assert!(rest.contains("this machine has no device tree"));
    assert!(rest.contains(crate::HEALTHY));
    assert!(!rest.contains("Call Trace:"));

    let module = Module::named("ssd1306-128x64").expect("the emulator has it");
    let mut panel = Panel::new(&module, Board::new(Interface::I2c));
    for line in trace {
        let (time_ns, bytes) = parse(line).unwrap_or_else(|| panic!("cannot read '{line}'"));
        panel.apply(time_ns, Event::i2c(bytes));
    }
    let difference = panel
        .glass()
        .difference(&reference_picture(&image, Depth::Mono));
    assert!(panel.lit());
    assert_eq!(difference, None);
    assert!(panel.violations().is_empty(), "{:?}", panel.violations());
}

/// Runs the guest to its end, with these bytes as `/picture`, and gives its console.
fn boot(picture: &[u8]) -> String {
    let folder = TempDir::new().expect("cannot make a temporary folder");
    fs::write(folder.path().join("picture"), picture).expect("cannot write the picture");
    let script = format!(
        "echo picture | cpio --quiet -o -H newc | cat {GUEST}/initramfs.cpio - >initramfs &&
        timeout 400 qemu-system-x86_64 -m 512 -smp 2 -nodefaults -display none -no-reboot \
            -serial stdio -kernel {GUEST}/kernel -initrd initramfs \
            -append 'console=ttyS0 quiet panic=-1 no_timer_check vt.global_cursor_default=0' 2>&1"
    );
    let mut shell = Command::new("sh");
    let run = shell.args(["-c", &script]).current_dir(&folder).output();
    String::from_utf8_lossy(&run.expect("cannot start a shell").stdout).into_owned()
}

/// The time and the bytes on the wire, from a line that ends like
/// `1.5: smbus_write: i2c-0 a=03c f=0000 c=40 I2C_BLOCK_DATA l=3 [02-aa-bb]`.
fn parse(line: &str) -> Option<(u64, Vec<u8>)> {
    let (head, message) = line.split_once(": smbus_write: i2c-0 a=03c f=0000 c=")?;
    let seconds: f64 = head.rsplit(' ').next()?.parse().ok()?;
    let [command, protocol, _, data] = message.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    // A block's first byte is its length, which an I2C block does not send.
    let unsent = match protocol {
        "I2C_BLOCK_DATA" => 1,
        "BYTE_DATA" => 0,
        _ => return None,
    };
    let data = data.trim_matches(['[', ']']).split('-').skip(unsent);
    let bytes = [command].into_iter().chain(data);
    let bytes = bytes.map(|hex| u8::from_str_radix(hex, 16).ok());
    Some(((seconds * 1e9) as u64, bytes.collect::<Option<_>>()?))
}
