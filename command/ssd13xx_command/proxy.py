# SPDX-License-Identifier: GPL-2.0-only
"""The driver's I2C proxy, on which a program finds the chip that it was written for."""

from __future__ import annotations

from argparse import ArgumentParser
from pathlib import Path

from . import console
from .devices import Device
from .system import Refusal, at, number, output_of, text_of

CHIPS = ("ssd1306", "sh1106")
# The header's bus on a Raspberry Pi, which nearly all such programs name.
USUAL_BUS = 1


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("--as-chip", choices=CHIPS, help="what the program expects (ssd1306)")
    parser.add_argument("--as-bus", metavar="N", help="its /dev/i2c-N (the panel's, or else 1)")


def bus_path(typed: str | None, own: int | None) -> Path:
    """The file that the program opens."""
    bus = own if typed is None else number(typed, "--as-bus")
    return Path(f"/dev/i2c-{USUAL_BUS if bus is None else bus}")


def start(device: Device, chip: str | None) -> Path:
    """Switches it on and the console off, and gives its device file."""
    switch = device.folder / "i2c_proxy"
    if not switch.exists():
        raise Refusal("the loaded driver has no I2C proxy; reboot, to load the installed one")
    current = text_of(switch)
    chip = chip or (current if current in CHIPS else CHIPS[0])
    if not at("/sys/class/i2c-dev").exists():
        output_of("modprobe", "i2c-dev")
    if not at("/sys/class/i2c-dev").exists():
        raise Refusal("the module i2c-dev cannot be loaded, so there is no /dev/i2c-N")
    console.switch(device, False)
    if chip != current:
        switch.write_text(chip)
    adapter = device.child("i2c-[0-9]*")
    if adapter is None:
        raise Refusal(f"the proxy of {device.name} was switched off meanwhile")
    # A program that is not root needs the access that udev gives.
    output_of("udevadm", "settle", "--timeout=10")
    return Path("/dev", adapter.name)
