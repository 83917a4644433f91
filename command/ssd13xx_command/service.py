# SPDX-License-Identifier: GPL-2.0-only
"""`add --service`: a systemd service, with the proxy in the place of its bus at every boot.

The service's drop-in mounts a link over the bus, if the link is there. A unit of ours makes it
beforehand, through `ssd13xx proxy`, once the driver has the panel.
"""

from __future__ import annotations

import re
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import devices, proxy, udev
from .devices import Device
from .panel import Panel
from .plan import Plan
from .record import Editor, Entry, Record
from .system import Refusal, at, output_of, require_devices
from .tree import Tree

UNITS = "/etc/systemd/system"
UNIT_FOLDERS = ("/etc", "/run", "/usr/local/lib", "/usr/lib", "/lib")
LINKS = "/run/ssd13xx_rs/i2c"
# Once udev has loaded every module, the driver still looks for a silent panel for 15 s.
PROBE_SECONDS = 20

HELPER = """\
[Unit]
Description=The I2C proxy of the OLED panel {place}
Documentation=man:ssd13xx(1)
DefaultDependencies=no
After=systemd-modules-load.service systemd-udev-trigger.service
ConditionPathExists={command}

[Service]
Type=oneshot
ExecStart={command} proxy {arguments}
"""
DROP_IN = """\
[Unit]
Wants=ssd13xx-proxy-{place}.service
After=ssd13xx-proxy-{place}.service

[Service]
BindPaths=-{link}:{bus}
"""


def declare(parser: ArgumentParser) -> None:
    purpose = "have a systemd service's program for /dev/i2c-N draw through the driver"
    parser.add_argument("--service", metavar="UNIT", action="append", default=[], help=purpose)
    proxy.declare(parser)


def write(editor: Editor, panel: Panel, options: Namespace) -> list[str]:
    given = {"--as-chip": options.as_chip, "--as-bus": options.as_bus}
    words = [word for pair in given.items() if pair[1] is not None for word in pair]
    if not options.service:
        if words:
            raise Refusal(f"{words[0]} is for the program of --service UNIT")
        return []
    place, bus = editor.place, proxy.bus_path(options.as_bus, _number(panel))
    chip = ["--as-chip", options.as_chip] if options.as_chip else []
    arguments = " ".join([place, *chip, "--as-bus", bus.name.removeprefix("i2c-")])
    helper = HELPER.format(place=place, command=udev.command(editor), arguments=arguments)
    editor.own_file(f"{UNITS}/ssd13xx-proxy-{place}.service", (udev.HEAD + helper).encode())
    drop_in = udev.HEAD + DROP_IN.format(place=place, link=f"{LINKS}/{place}", bus=bus)
    for unit in dict.fromkeys(map(_unit_named, options.service)):
        for other, entry in editor.record.panels.items():
            if other != place and unit in _services(entry):
                raise Refusal(f"{unit} already draws on the panel {other}")
        editor.own_file(f"{UNITS}/{unit}.d/ssd13xx-{place}.conf", drop_in.encode())
        words += ["--service", unit]
    return words


def _number(panel: Panel) -> int | None:
    """A bus that is still off will get the number in its name."""
    bus = panel.bus
    if bus.kind != "i2c":
        return None
    named = re.fullmatch(r"i2c([0-9]+)", bus.name)
    return int(named[1]) if bus.number is None and named else bus.number


def _unit_named(typed: str) -> str:
    unit = typed if typed.endswith(".service") else f"{typed}.service"
    if not re.fullmatch(r"\w[\w:.\\-]*(@[\w:.\\-]+)?\.service", unit, re.ASCII):
        raise Refusal(f"{typed!r} is no name of a service, such as argoneond.service")
    folders = [at(f"{top}/systemd/system") for top in UNIT_FOLDERS]
    folders += at("/run/systemd").glob("generator*")
    names = {unit, re.sub(r"@.*", "@.service", unit)}
    if not any((folder / name).is_file() for folder in folders for name in names):
        raise Refusal(f"there is no service {unit}; 'systemctl list-unit-files' has their names")
    return unit


def _services(entry: Entry | None) -> list[str]:
    paths = [mark.path for mark in entry.marks] if entry else []
    matches = (re.fullmatch(rf"{UNITS}/(.+\.service)\.d/.+", path) for path in paths)
    return [match[1] for match in matches if match]


def settle(before: Entry | None, after: Entry | None, panel: Panel | None) -> None:
    entry, old, new = after or before, _services(before), _services(after)
    if entry is None or not (old or new):
        return
    output_of("systemctl", "daemon-reload")
    device = devices.device_of(panel.tree if panel else Tree.running(), entry)
    is_driven = device is not None and device.is_driven
    for unit in dict.fromkeys(old + new):
        bus = "the proxy" if unit in new else "the real bus"
        # One bus is of no use while the driver has the panel, and the other until it has.
        if is_driven != (unit in new):
            print(f"{unit} gets {bus} at the next boot.")
        elif output_of("systemctl", "is-active", unit) is None:
            print(f"{unit} is not running; it gets {bus} when it starts.")
        elif output_of("systemctl", "restart", unit) is None:
            raise Refusal(f"{unit} did not start again; 'systemctl status {unit}' says why")
        elif panel and unit in new and not at(f"{LINKS}/{panel.place}").exists():
            helper = f"ssd13xx-proxy-{panel.place}"
            raise Refusal(f"{unit} did not get the proxy; 'systemctl status {helper}' says why")
        else:
            print(f"{unit} was restarted on {bus}.")


def declare_command(parser: ArgumentParser) -> None:
    parser.add_argument("place", metavar="PANEL", help="as 'add' has named it, such as i2c1-3c")
    proxy.declare(parser)
    parser.set_defaults(run=main)


def main(options: Namespace) -> int:
    require_devices()
    entry = Record(Plan()).panels.get(options.place)
    if entry is None:
        raise Refusal(f"no panel {options.place} was added")
    link = at(f"{LINKS}/{options.place}")
    try:
        device = _await_probe(entry)
        node = proxy.start(device, options.as_chip)
    except (Refusal, OSError):
        link.unlink(missing_ok=True)
        raise
    # udev's name goes with the proxy, whose number another bus may get.
    stable = Path("/dev/oled", device.name, "i2c")
    _point(link, stable if stable.exists() else node)
    bus = proxy.bus_path(options.as_bus, None)
    if not bus.exists():
        # systemd would leave an empty file there, to mount on.
        _point(bus, link)
    return 0


def _await_probe(entry: Entry) -> Device:
    devices.load_driver()
    output_of("udevadm", "settle", "--timeout=30")
    tree, deadline = Tree.running(), time.monotonic() + PROBE_SECONDS
    while True:
        device = devices.device_of(tree, entry)
        # The attributes come when the probe has ended.
        if device and device.is_driven and (device.folder / "reset").exists():
            return device
        if time.monotonic() > deadline:
            raise Refusal("the driver does not have the panel; 'sudo ssd13xx doctor' says why")
        time.sleep(0.2)


def _point(link: Path, target: Path) -> None:
    """Another service may be starting on the link, so a right one is left alone."""
    if not link.is_symlink() or link.readlink() != target:
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(target)
