# SPDX-License-Identifier: GPL-2.0-only
"""Which pads of the chip a pin group or a GPIO line stands for, in each family's own notation."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from .system import facts
from .tree import Node, Tree

SINGLE = "pinctrl-single,register-width"
# Its banks of lines are not always the children of its one pin controller.
ROCKCHIP = "rockchip"


class Pad(NamedTuple):
    controller: str
    name: str


def _is(node: Node, pattern: str) -> bool:
    return any(re.match(pattern, name) for name in node.strings("compatible"))


def controller_of(group: Node) -> Node:
    return next((up for up in group.ancestors() if "compatible" in up.properties), Node())


@cache
def _table(compatible: str) -> list[list[str]]:
    pins = facts("groups").get(compatible)
    return [pin.split() for pin in pins.split(";")] if pins else []


def listed_pins(controller: Node | None) -> list[list[str]]:
    """Where only the driver knows the groups: for each line, its name and then those."""
    compatibles = controller.strings("compatible") if controller else []
    return next(filter(None, map(_table, compatibles)), [])


def _rockchip_pad(bank: int, line: int) -> Pad:
    return Pad(ROCKCHIP, f"GPIO{bank}_{chr(ord('A') + line // 8 % 26)}{line % 8}")


def of_group(group: Node) -> set[Pad] | None:
    """None if this cannot be told."""
    controller = controller_of(group)
    nodes = list(group.walk())
    if _is(controller, r"rockchip,"):
        rows = [node.cells("rockchip,pins") for node in nodes]
        return {_rockchip_pad(*pin) for row in rows for pin in zip(row[::4], row[1::4])}
    names: list[str] = []
    for node in nodes:
        own = _names(controller, node)
        if own is None:
            return None
        names += own
    return {Pad(controller.path, name) for name in names}


def _names(controller: Node, node: Node) -> list[str] | None:
    if SINGLE in controller.properties and "pinctrl-single,bits" not in node.properties:
        width = 1 + (sum(controller.cells("#pinctrl-cells")) or 1)
        return [f"pad {offset:#x}" for offset in node.cells("pinctrl-single,pins")[::width]]
    if _is(controller, r"ti,dra7-iodelay"):
        return []
    if _is(controller, r"allwinner,"):
        return node.strings("pins") + node.strings("allwinner,pins")
    named = node.strings("pins") + node.strings("groups")
    named += [f"gpio{number}" for number in node.cells("brcm,pins")]
    if _is(controller, r"brcm,bcm2(835|711|712)"):
        return named
    if _is(controller, r"amlogic,pinctrl-"):
        return [f"pin {value >> 8:#x}" for value in node.cells("pinmux")]
    if pins := listed_pins(controller):
        found = [[words[0] for words in pins if name in words] for name in named]
        return [name for names in found for name in names] if all(found) else None
    return None


def first_bank(gpio: Node) -> str | None:
    """The letter of an Allwinner controller's first bank."""
    if not _is(gpio, r"allwinner,.*-pinctrl"):
        return None
    return "L" if _is(gpio, r".*-r-pinctrl") else "A"


def rockchip_banks(tree: Tree) -> dict[int, Node]:
    nodes = [node for node in tree.phandles.values() if _is(node, r"rockchip,.*gpio-bank")]
    named = {n: node for n in range(16) if (node := tree.named(f"gpio{n}")) in nodes and node}
    return named or dict(enumerate(nodes))


def ranges(tree: Tree, gpio: Node) -> list[tuple[Node, range, int]]:
    """Each has a pin controller, some lines, and the controller's number for the first."""
    rows = zip(*[iter(gpio.cells("gpio-ranges"))] * 4)
    return [
        (tree.phandles.get(phandle, Node()), range(line, line + count), pin)
        for phandle, line, pin, count in rows
    ]


def register_of(tree: Tree, gpio: Node, line: int) -> tuple[Node, int] | None:
    """On TI's chips, the pin controller of a line and the offset of its pad's register."""
    for controller, lines, first in ranges(tree, gpio):
        is_plain = "pinctrl-single,bit-per-mux" not in controller.properties
        if line in lines and SINGLE in controller.properties and is_plain:
            return controller, (first + line - lines.start) * sum(controller.cells(SINGLE)) // 8
    return None


def of_line(tree: Tree, gpio: Node, line: tuple[int, ...]) -> Pad | None:
    """None if the line has no pad of the chip, or if this cannot tell which."""
    if (letter := first_bank(gpio)) and len(line) == 2:
        return Pad(gpio.path, f"P{chr(ord(letter) + line[0] % 26)}{line[1]}")
    if len(line) != 1:
        return None
    if _is(gpio, r"brcm,bcm2(835|711)-gpio|raspberrypi,rp1-gpio"):
        return Pad(gpio.path, f"gpio{line[0]}")
    if _is(gpio, r"rockchip,.*gpio-bank"):
        banks = (number for number, node in rockchip_banks(tree).items() if node is gpio)
        return next((_rockchip_pad(bank, line[0]) for bank in banks), None)
    if gpio.parent and line[0] < len(pins := listed_pins(gpio.parent)):
        return Pad(gpio.parent.path, pins[line[0]][0])
    if register := register_of(tree, gpio, line[0]):
        return Pad(register[0].path, f"pad {register[1]:#x}")
    for controller, lines, first in ranges(tree, gpio):
        if line[0] in lines and _is(controller, r"amlogic,pinctrl-"):
            return Pad(controller.path, f"pin {first + line[0] - lines.start:#x}")
    return None


def is_expander(gpio: Node) -> bool:
    """Its lines belong to a chip of their own, which no pin group can name."""
    return any(re.match("i2c|spi|rsb|usb|mdio|firmware", up.name) for up in gpio.ancestors())
