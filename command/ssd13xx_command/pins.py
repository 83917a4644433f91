# SPDX-License-Identifier: GPL-2.0-only
"""Finds the GPIO line that the user means."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .boards import Board
from .system import Refusal, number
from .tree import Node, Tree


@dataclass(frozen=True)
class Pin:
    controller: Node
    label: str
    # The cells that pick the line, without the flags.
    line: tuple[int, ...]

    def __str__(self) -> str:
        return ":".join([self.label, *map(str, self.line)])


def find(tree: Tree, board: Board, typed: str) -> Pin:
    """Takes a Pi's GPIO number, a line's name such as P9_15, or LABEL:LINE."""
    if not tree.labels:
        raise Refusal(
            "the running device tree has no labels, so an overlay cannot name a pin;"
            " it must be built with dtc's -@"
        )
    plain = re.fullmatch(r"(?:gpio|bcm)? ?([0-9]{1,3})", typed.lower())
    if plain and board.family == "raspberrypi":
        return _checked(tree, board.pinmux, (int(plain[1]),))
    if ":" in typed:
        label, *line = typed.split(":")
        return _checked(tree, label, tuple(number(part, "a pin's line") for part in line))

    wanted = typed.upper().replace(".", "_")
    for suffix in ("", "A"):  # Two pads share some of the BeagleBone's pins.
        for node in tree.root.walk():
            names = [name.upper().partition(" ")[0] for name in node.strings("gpio-line-names")]
            if wanted and names.count(wanted + suffix) == 1 and (own := tree.label_of(node)):
                return _checked(tree, own, (names.index(wanted + suffix),))
    raise Refusal(f"no GPIO line is called {typed!r}; write LABEL:LINE, {_controllers(tree)}")


def _controllers(tree: Tree) -> str:
    labels = [name for name, node in tree.labels.items() if "gpio-controller" in node.properties]
    return f"where LABEL is one of {', '.join(sorted(labels))}"


def _checked(tree: Tree, label: str, line: tuple[int, ...]) -> Pin:
    node = tree.labels.get(label)
    if node is None or "gpio-controller" not in node.properties:
        raise Refusal(f"{label!r} is no GPIO controller; write LABEL:LINE, {_controllers(tree)}")
    if node.cells("#gpio-cells") != [len(line) + 1]:
        form = "BANK:LINE" if node.cells("#gpio-cells") == [3] else "LINE"
        raise Refusal(f"write a pin of {label} as {label}:{form}")
    count = sum(node.cells("ngpios")) or len(node.strings("gpio-line-names"))
    # A list of names may stop short of the last line, but not by a whole bank.
    if len(line) == 1 and line[0] >= (count if "ngpios" in node.properties else max(count, 64)):
        raise Refusal(f"{label} has no line {line[0]}")
    return Pin(node, tree.label_of(node) or label, line)


def pad_of(pin: Pin) -> int:
    """The line's place in its pin controller."""
    ranges = pin.controller.cells("gpio-ranges")
    for first_line, first_pad, count in zip(ranges[1::4], ranges[2::4], ranges[3::4]):
        if first_line <= pin.line[0] < first_line + count:
            return first_pad + pin.line[0] - first_line
    raise Refusal(f"the device tree gives no pad for {pin}")
