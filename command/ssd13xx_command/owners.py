# SPDX-License-Identifier: GPL-2.0-only
"""Who has each pin of a device tree: by a pin group, a GPIO, a hog or an interrupt."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from . import pads
from .pads import Pad
from .tree import Node, Tree

STATE = re.compile(r"pinctrl-\d+")
LINES = re.compile(r"(.*[-_,])?(?<!nr-)gpios?|gpio-(sck|miso|mosi|reset)")
TABLES = ("aliases", "__symbols__", "__overrides__")
Line = tuple[Node, tuple[int, ...]]


class Claim(NamedTuple):
    pad: Pad
    node: Node
    # The property that makes the claim.
    by: str
    # Otherwise `pad` only stands for a group or a line whose pads are not known.
    is_known: bool

    @property
    def is_group(self) -> bool:
        return self.by.startswith("pinctrl-")


def is_stand_in(node: Node) -> bool:
    """BeagleBoard's trees keep free pins for user space with these. Overlays switch them off."""
    parent = node.parent.strings("compatible") if node.parent else []
    return "bone-pinmux-helper" in node.strings("compatible") or "gpio-of-helper" in parent


def lines(tree: Tree, node: Node, name: str, size: str = "#gpio-cells") -> list[Line | None]:
    """The entries of a list such as cs-gpios, without their flags. An empty one is None."""
    values, found = node.cells(name), list["Line | None"]()
    while values:
        controller = tree.phandles.get(values[0], Node())
        count = sum(controller.cells(size))
        if values[0] and not count:
            break
        found.append((controller, tuple(values[1 : max(count, 2)])) if count else None)
        values = values[1 + count :]
    return found


def _lines_by(tree: Tree, node: Node, name: str) -> list[Line | None]:
    def chunks(controller: Node, size: str) -> list[Line | None]:
        count = sum(controller.cells(size))
        return [(controller, row[:-1] or row) for row in zip(*[iter(node.cells(name))] * count)]

    if name == "gpios" and "gpio-hog" in node.properties and node.parent:
        return chunks(node.parent, "#gpio-cells")
    if name == "gpio-reserved-ranges":
        spans = zip(node.cells(name)[::2], node.cells(name)[1::2])
        return [(node, (first + n,)) for first, count in spans for n in range(min(count, 512))]
    if name == "interrupts":
        parent = tree.phandles.get(sum(node.cells("interrupt-parent")))
        return chunks(parent, "#interrupt-cells") if parent else []
    if name == "interrupts-extended":
        return lines(tree, node, name, "#interrupt-cells")
    return lines(tree, node, name) if "gpio" in name and LINES.fullmatch(name) else []


def pad_of(tree: Tree, gpio: Node, line: tuple[int, ...]) -> tuple[Pad, bool]:
    """A line's pad, and whether it is known to be no other."""
    if pad := pads.of_line(tree, gpio, line):
        return pad, True
    name = ":".join([tree.label_of(gpio) or gpio.path, *map(str, line)])
    return Pad(gpio.path, name), pads.is_expander(gpio)


def claims_of(tree: Tree, node: Node) -> Iterator[Claim]:
    """A driver may switch to any of its pin states, so all count."""
    for name in node.properties:
        if name.startswith("pinctrl-") and STATE.fullmatch(name):
            for group in filter(None, map(tree.phandles.get, node.cells(name))):
                found = pads.of_group(group)
                if found is None:
                    yield Claim(Pad(pads.controller_of(group).path, group.name), node, name, False)
                yield from (Claim(pad, node, name, True) for pad in found or [])
        elif "gpio" in name or name.startswith("interrupts"):
            for gpio, line in filter(None, _lines_by(tree, node, name)):
                if "gpio-controller" in gpio.properties:
                    pad, is_known = pad_of(tree, gpio, line)
                    yield Claim(pad, node, name, is_known)


def _in_use(node: Node) -> Iterator[Node]:
    """A reserved device is the firmware's, and keeps its pins."""
    yield node
    for name, child in node.children.items():
        if name not in TABLES and (child.is_enabled or child.strings("status") == ["reserved"]):
            yield from _in_use(child)


class Owners:
    def __init__(self, tree: Tree) -> None:
        self.claims = [claim for node in _in_use(tree.root) for claim in claims_of(tree, node)]
        self.of: dict[Pad, list[Claim]] = defaultdict(list)
        for claim in self.claims:
            self.of[claim.pad].append(claim)
