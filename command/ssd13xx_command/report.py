# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx list` and `report`, which change nothing."""

from __future__ import annotations

import re
from argparse import Namespace
from pathlib import Path

from . import binding, buses, devices, doctor, layouts, modules, pins, routing
from .boards import board_of
from .owners import Owners
from .plan import Plan
from .record import Record
from .system import DRIVER, IS_RUNNING, Refusal, at, output_of, text_of
from .tree import Tree

LISTS = ("modules", "panels", "buses", "properties")
LOG_LINES = 60
QUESTIONS = """\
Please add:
  - What the module's label or listing says, and where it is from.
  - How it is wired.
  - What 'sudo ssd13xx test' shows, with a photograph if you can."""


def print_modules() -> None:
    for module in modules.catalogue().values():
        kinds = "+".join(["I2C"] * module.has_i2c + ["SPI"] * bool(module.spi_hz))
        print(f"{module.name:20} {kinds:8} {module.summary}")


def print_buses(tree: Tree) -> None:
    """The I2C buses that are running."""
    for number, folder in buses.controllers("i2c").items():
        bus = buses.running(tree, "i2c", number)
        own = f" (the board's {buses.title(tree, bus)})" if bus and bus.node else ""
        print(f"{folder.name:8} {text_of(folder / 'name')}{own}")


def print_declared_buses(tree: Tree) -> None:
    """Every bus of the device tree that could take a panel, the header's first."""
    board, used = board_of(tree), Owners(tree)
    header = board.header_i2c, board.header_spi
    for bus in sorted(buses.declared(tree), key=lambda b: (b.name not in header, b.kind, b.name)):
        assert bus.node is not None
        if routing.obstacle(tree, bus.node):
            continue
        own, chain = routing.bus_pads(tree, board, bus), buses.upstream(tree, bus.node)
        rivals = {claim.node for pad in own for claim in used.of[pad]} - set(chain)
        # A pin controller's own groups are there for the buses, too.
        names = sorted(
            tree.label_of(n) or n.name for n in rivals if n.path not in {p.controller for p in own}
        )
        state = "on" if all(node.is_available for node in chain) else "off"
        facts = [f"{bus.kind.upper()}{' of the header' * (bus.name in header)}, {state}"]
        facts.append(pins.spelled(tree, board, own))
        if names and state == "off":
            facts.append(f"taken by {', '.join(names)}")
        if (names or not own) and state == "off" and (labels := routing.group_labels(tree, bus)):
            facts.append(f"--bus-pins {' '.join(labels)}")
        print(f"{buses.title(tree, bus):8} {'; '.join(filter(None, facts))}")


def print_panels() -> None:
    for device in devices.panels():
        facts = [", ".join(device.identity), text_of(device.child("drm/*/*/modes") or Path())]
        driver = device.driver
        is_sought = driver == DRIVER and not device.is_driven
        facts.append(f"driven by {driver}" if driver and not is_sought else "has no driver")
        for pattern, folder in (("drm/card*", "/dev/dri"), ("graphics/fb*", "/dev")):
            if child := device.child(pattern):
                facts.append(f"{folder}/{child.name}")
        print(f"{device.name:10} {', '.join(filter(None, facts))}")
    for place, entry in Record(Plan()).panels.items():
        print(f"{place:10} added with: {entry.command}")


def list_things(options: Namespace) -> int:
    if options.what == "properties":
        print("\n".join(binding.settings()))
    elif options.what == "buses":
        print_buses(tree := Tree.running())
        print_declared_buses(tree)
    elif options.what == "modules":
        print_modules()
    elif options.what == "panels":
        print_panels()
    else:
        print("Modules:")
        print_modules()
        print("\nPanels:")
        print_panels()
    return 0


def _print_system(tree: Tree) -> None:
    system = re.search(r'^PRETTY_NAME="?([^"\n]*)', text_of(at("/etc/os-release")), re.M)
    model = "".join(tree.root.strings("model")) or text_of(at("/sys/class/dmi/id/product_name"))
    print(f"Board: {model or 'unknown'}")
    print(f"System: {system[1] if system else 'unknown'}")
    print(f"Kernel: {text_of(at('/proc/version'))}")
    versions = [path.name for path in sorted(at("/usr/src").glob(f"{DRIVER}-*"))]
    print(f"Installed: {', '.join(versions) or 'no source in /usr/src'}")
    for file in sorted(at(f"/sys/module/{DRIVER}/parameters").glob("*")):
        print(f"Parameter {file.name}: {text_of(file)}")
    print(f"Boots with: {layouts.detect(tree).title if tree.root.children else 'no device tree'}")


def _print_details() -> None:
    print_panels()
    for device in devices.panels():
        print(f"\n{device.name}:")
        for file in sorted((device.folder / "of_node").glob("*")):
            value = file.read_bytes() if file.is_file() else b""
            is_text = re.fullmatch(rb"([ -~]+\0)+", value)
            shown = text_of(file).replace("\0", ", ") if is_text else value.hex(" ", -4)
            print(f"  {file.name} {shown}".rstrip())
        counters = at(f"/sys/kernel/debug/{DRIVER}-{device.name}")
        for file in [*sorted(device.folder.glob("*")), *sorted(counters.glob("*"))]:
            if file.name not in ("uevent", "modalias", "name") and (value_text := text_of(file)):
                print(f"  {file.name}: {value_text}")


def _print_log() -> None:
    log = output_of("dmesg") if IS_RUNNING else None
    if log is None:
        raise Refusal("the kernel's log cannot be read; use sudo")
    lines = [line for line in log.splitlines() if re.search("ssd13|sh110|ch1120|fbtft", line)]
    print("\n".join(lines[-LOG_LINES:]))


def report(_: Namespace) -> int:
    tree = Tree.running()
    sections = {
        "System": lambda: _print_system(tree),
        "I2C buses": lambda: print_buses(tree),
        "Panels": _print_details,
        "Doctor": doctor.examine,
        "Kernel log": _print_log,
    }
    for title, section in sections.items():
        print(f"== {title} ==")
        # A report is wanted most where things are broken.
        try:
            section()
        except (Refusal, OSError) as reason:
            print(f"(incomplete: {reason})")
        print()
    print(QUESTIONS)
    return 0
