# SPDX-License-Identifier: GPL-2.0-only
"""The device tree of the next boot.

It starts from the running one, which has what only the boot loader knows: a HAT, a cape, a script's
changes. Every overlay that the boot files name then goes in again, as some may be new.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from . import merging, parameters
from .owners import Owners
from .record import Record
from .tree import Node, Tree, cells

OUR_NODE = re.compile(r"ssd13xx@|regulator-ssd13xx-|regulator-(i2c-|spi-)?oled-v(cc|dd)$")
OUR_GROUP = re.compile(r"ssd13xx-.*-bus-pins|spi0-oled-pins|oled-(i2c2|spi0)-pins")


@dataclass(eq=False)
class Step:
    """One overlay that the boot loader is told to apply."""

    name: str
    # None if the file is missing or damaged.
    overlay: Node | None
    # The panel that `add` named it for.
    place: str | None = None
    # Only the Pi's firmware has these.
    parameters: list[tuple[str, str]] | None = None


class Forecast:
    def __init__(self, running: Tree, record: Record, steps: list[Step]) -> None:
        self.steps = steps
        self.tree = _without_panels(running, record)
        self.writers: dict[merging.Write, list[Step]] = defaultdict(list)
        self.failures: dict[Step, str] = {}
        for step in steps:
            try:
                for write in self._apply(step):
                    self.writers[write].append(step)
            except merging.Misfit as reason:
                self.failures[step] = str(reason)
            self.tree = Tree(self.tree.root)

    def _apply(self, step: Step) -> list[merging.Write]:
        overlay, writes = (step.overlay or Node()).copy(), []
        merging.resolve(self.tree, overlay)
        for name, value in step.parameters or []:
            if parameters.is_declared(own := Tree(overlay), name):
                parameters.assign(own, name, value)
            elif parameters.is_declared(self.tree, name):
                writes += parameters.assign(self.tree, name, value)
        return writes + merging.merge(self.tree, overlay, step.parameters is not None)

    @cached_property
    def owners(self) -> Owners:
        return Owners(self.tree)

    def is_set(self, node: Node, name: str) -> bool:
        """Whether the boot files set a property."""
        return (node.path, name) in self.writers

    def place_of(self, node: Node) -> str | None:
        """The added panel that a node is part of."""
        steps = self.writers.get((node.path, "compatible"))
        return steps[-1].place if steps else None


def _without_panels(running: Tree, record: Record) -> Tree:
    """What our overlays brought to this boot comes to the next only if they are still named."""
    tree = Tree(running.root.copy())
    ready = [entry for entry in record.panels.values() if entry.uses_ready_overlay]
    for node in list(tree.root.walk()):
        if node.parent is None:
            continue
        is_ready = any(
            node.name == f"oled@{entry.address:x}" and node.parent is tree.named(entry.bus)
            for entry in ready
        )
        if is_ready or OUR_NODE.match(node.name):
            del node.parent.children[node.name]
        groups = [tree.phandles.get(phandle, Node()) for phandle in node.cells("pinctrl-0")]
        if any(OUR_GROUP.fullmatch(group.name) for group in groups):
            node.properties["pinctrl-0"] = _stock_groups(tree, node)
    return Tree(tree.root)


def _stock_groups(tree: Tree, bus: Node) -> bytes:
    """Raspberry Pi's own trees give SPI0 these, and their overlays change them in place."""
    labels = ["spi0_pins", "spi0_cs_pins"]
    if bus is tree.labels.get("spi0") and all(label in tree.labels for label in labels):
        return cells(*(n for label in labels for n in tree.labels[label].cells("phandle")))
    return b""
