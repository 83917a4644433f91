# SPDX-License-Identifier: GPL-2.0-only
"""What `add` says with its plan: the pins that it chose, and what else will change."""

from __future__ import annotations

from collections.abc import Iterator

from . import holders, owners, pins
from .outcome import Outcome
from .panel import Panel
from .routing import RATED_I2C_HZ, STANDARD_I2C_HZ
from .tree import Node


def wiring(outcome: Outcome) -> Iterator[str]:
    panel, tree = outcome.panel, outcome.tree
    lines: dict[str, owners.Line] = {}
    if select := outcome.select_line():
        lines["CS"] = select
    elif panel.is_on_header and panel.bus.kind == "spi" and panel.board.chip_selects:
        pin = pins.find(tree, panel.board, panel.board.chip_selects[panel.address % 2])
        lines["CS"] = pin.controller, pin.line
    for role, pin in panel.pins.items():
        lines[role.upper()] = tree.labels[pin.label], pin.line

    selects = filter(None, owners.lines(tree, outcome.bus, "cs-gpios"))
    bus = outcome.bus_pads() - {owners.pad_of(tree, *line)[0] for line in selects}
    unsaid = "on pins that the device tree does not name"
    yield f"  {panel.bus.kind.upper():6}{pins.spelled(tree, panel.board, bus) or unsaid}"
    for role, line in lines.items():
        yield f"  {role:6}{pins.spelled(tree, panel.board, [owners.pad_of(tree, *line)[0]])}"


def _devices(nodes: list[Node]) -> str:
    return ", ".join(f"{node.name} ({node.strings('compatible')[0]})" for node in nodes)


def on_the_bus(outcome: Outcome) -> Iterator[str]:
    panel, controller = outcome.panel, outcome.chain[-1]
    others = [
        node
        for source in outcome.chain
        for node in source.children.values()
        if node is not outcome.node and node.is_available and node.strings("compatible")
    ]
    if woken := list(filter(outcome.is_new, others)):
        yield f"Switching {panel.bus_title} on also starts {_devices(woken)}."
    if displaced := [n for n in panel.occupants() if n.is_available and n.strings("compatible")]:
        yield f"The panel takes the place of {_devices(displaced)}."
    if panel.bus.kind != "i2c":
        return
    before, after = (
        sum(node.cells("clock-frequency")) or STANDARD_I2C_HZ
        for node in (panel.tree.root.find(controller.path) or Node(), controller)
    )
    if before != after:
        yield (
            f"The clock of {panel.bus_title} goes from {before / 1000:g} kHz to"
            f" {after / 1000:g} kHz, for every device on it{': ' * bool(others)}{_devices(others)}."
            + ("" if panel.speed else f" --speed {before / 1000:g}k keeps it.")
        )
    if after > RATED_I2C_HZ:
        yield (
            f"The clock of {panel.bus_title} is {after / 1000:g} kHz, above the 400 kHz that these"
            " chips are made for. If the picture is wrong, lower it."
        )


def on_programs(panel: Panel) -> Iterator[str]:
    number = panel.bus.number
    if panel.bus.kind == "i2c":
        device = f"/dev/i2c-{'N' if number is None else number}"
        yield (
            f"A program that speaks to the panel through {device} will stop working, often with no"
            " error.\n'sudo ssd13xx run -- COMMAND', or --service UNIT here, lets it draw through"
            " the driver."
        )
    else:
        device = f"/dev/spidev{'N' if number is None else number}.{panel.address}"
        yield (
            f"A program that speaks to the panel through {device} will stop working, until it"
            " draws on the framebuffer or the panel is removed."
        )
    if programs := holders.of(device):
        yield f"These have {device} open now: {', '.join(map(str, programs))}."
