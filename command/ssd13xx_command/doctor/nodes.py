# SPDX-License-Identifier: GPL-2.0-only
"""The panels of the device tree that have not become devices."""

from __future__ import annotations

from collections.abc import Iterator

from .. import binding
from ..devices import Device
from ..system import at
from ..tree import RUNNING_TREE, Tree
from .findings import Finding, note, problem


def examine(devices: list[Device]) -> Iterator[Finding]:
    compatibles = set(binding.compatibles())
    nodes = [
        (bus, node)
        for bus in Tree.running().root.walk()
        for node in bus.children.values()
        if compatibles.intersection(node.strings("compatible"))
    ]
    if not nodes and not devices:
        yield _explain_no_panel()
    claimed = {(device.folder / "of_node").resolve() for device in devices}
    for bus, node in nodes:
        if at(RUNNING_TREE + node.path).resolve() in claimed:
            continue
        if node.is_enabled and bus.is_enabled:
            yield problem(
                f"the node {node.path} has not become a device",
                "load its bus's driver, and disable any other node at its address, such as spidev",
            )
        elif devices:
            yield note(f"the node {node.path} is not in use")
        else:
            culprit = f"the bus {bus.path}" if node.is_enabled else f"the node {node.path}"
            yield problem(f"{culprit} is disabled", 'give it status = "okay"')


def _explain_no_panel() -> Finding:
    if at(RUNNING_TREE).is_dir():
        return problem(
            "the device tree has no node for a panel",
            "run 'sudo ssd13xx add MODULE', which has the boot loader apply an overlay",
        )
    return problem(
        "no panel is declared, and this machine has no device tree",
        "find the bus N with 'i2cdetect -l', and run 'sudo ssd13xx add MODULE --i2c N', which uses"
        " new_device",
    )
