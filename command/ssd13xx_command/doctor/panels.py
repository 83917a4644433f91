# SPDX-License-Identifier: GPL-2.0-only
"""Each device that is a panel: who has it, and why it is dark."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .. import holders
from ..devices import Device
from ..system import DRIVER, at, text_of
from . import kernel
from .findings import Finding, Log, note, ok, page, problem


def examine(device: Device, log: Log) -> Iterator[Finding]:
    if device.driver == DRIVER:
        yield from _examine_bound(device)
        yield from _examine_programs(device)
    elif device.driver:
        yield _explain_rival(device, device.driver)
    elif kernel.is_loaded():
        yield _explain_unbound(device, log)
    else:
        yield ok(f"{device.name} is a panel ({_identity(device)})")


def _identity(device: Device) -> str:
    return " ".join(device.identity)


def _explain_rival(device: Device, driver: str) -> Finding:
    module = device.folder / "driver/module"
    drivers = f"/sys/bus/{device.kind}/drivers"
    if (module / "initstate").exists():
        remedy = (
            f"run 'echo blacklist {module.resolve().name} | sudo tee -a /etc/modprobe.d/oled.conf'"
            " and 'sudo update-initramfs -u', and reboot"
        )
    else:
        remedy = (
            "it is built in, so build the kernel without it; until the next boot, write"
            f" {device.name} to {drivers}/{driver}/unbind and then to {drivers}/{DRIVER}/bind"
        )
    rival = f"fbtft's {driver}" if driver.startswith("fb_") else driver
    return problem(f"{device.name} is held by {rival}", remedy)


def _explain_unbound(device: Device, log: Log) -> Finding:
    name = re.escape(device.name)
    retry = f"echo {device.name} | sudo tee /sys/bus/{device.kind}/drivers_probe"
    deferred = text_of(at("/sys/kernel/debug/devices_deferred"))
    if waiting := re.search(rf"^{name}(?:\t(.*))?$", deferred, re.M):
        return problem(
            f"{device.name} is waiting for something: {waiting[1] or 'it does not say what'}",
            "load the driver of that supply or GPIO, or correct the node",
        )
    reason = log.last(f"{DRIVER} {name}: error -")
    if reason is None:
        return problem(
            f"{device.name} has no driver, and the kernel's log does not say why",
            f"compare '{_identity(device)}' with {page('panels.md')};"
            f" run '{retry}', and this again",
        )
    if "no panel answers" in reason:
        bus, _, address = device.name.partition("-00")
        return problem(
            f"nothing answers at address 0x{address} on I2C bus {bus}",
            f"check power, SDA, SCL and reset; 'i2cdetect -y {bus}' shows whether the panel is at"
            f" 0x3c or 0x3d; then run '{retry}'. A module that works with Arduino's libraries may"
            " never acknowledge: add it with 'ssd13xx add ... --set no-acknowledge'",
        )
    return problem(
        f"the driver refused {device.name}: {reason.split(': ', 2)[-1]}",
        f"correct the node or the overlay's parameters ({page('reference.md')}), and reboot",
    )


def _examine_bound(device: Device) -> Iterator[Finding]:
    name, card, fb = device.name, device.child("drm/card*"), device.child("graphics/fb*")
    if card is None:
        yield problem(f"the driver is still looking for {name}", "run this again in a few seconds")
        return
    yield ok(f"{name} is driven by {DRIVER}, as /dev/dri/{card.name}")
    if not at(f"/dev/oled/{name}/card").exists():
        yield note(f"/dev/oled/{name} is missing; the udev rule comes with 'sudo make install'")
    errors = text_of(at(f"/sys/kernel/debug/{DRIVER}-{name}/errors"))
    if errors not in ("", "0"):
        yield note(
            f"transfers to {name} have failed ({errors}); check the wires, or lower the bus clock"
        )

    connector = min(card.glob(f"{card.name}-*"), default=card)
    if (text_of(connector / "enabled"), text_of(connector / "dpms")) == ("enabled", "On"):
        yield ok(f"{name} is switched on")
    elif fb:
        yield problem(
            f"{name} is off, as nothing has shown a picture on it or it was blanked",
            f"run 'echo 0 | sudo tee /sys/class/graphics/{fb.name}/blank',"
            f" and draw on /dev/{fb.name}",
        )
    else:
        yield problem(
            f"{name} is off, and has no /dev/fbN",
            f"run a DRM client on /dev/dri/{card.name}, or use a kernel with"
            " CONFIG_DRM_FBDEV_EMULATION",
        )
    if device.kind != "i2c":
        yield note(f"{name} cannot answer on this bus, so wrong wiring shows only as dark glass")


def _examine_programs(device: Device) -> Iterator[Finding]:
    """These are notes, as a program may have the bus open for another chip, such as a fan's."""
    if device.kind == "spi":
        yield note(
            f"a program that spoke to the panel through /dev/spidev{device.name[3:]} now finds"
            f" none; it must draw on the framebuffer ({page('programs.md')})"
        )
    if device.kind != "i2c":
        return
    bus = f"/dev/i2c-{device.name.partition('-')[0]}"
    programs = holders.of(bus)
    for program in programs:
        remedy = (
            f"add the panel again with 'sudo ssd13xx add ... --service {program.unit}'"
            if program.unit
            else "start it with 'sudo ssd13xx run -- COMMAND'"
        )
        yield note(
            f"{program} has {bus} open; if it draws on {device.name}, it finds no panel or garbles"
            f" the picture, so {remedy}"
        )
    if not programs and at(bus).exists():
        yield note(
            f"a program that spoke to the panel through {bus} now finds none, often with no error;"
            " start it with 'sudo ssd13xx run -- COMMAND', or give 'ssd13xx add' its --service UNIT"
        )
