# SPDX-License-Identifier: GPL-2.0-only
"""GPIO lines as the boards' pinouts spell them, both ways."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from . import pads
from .boards import Board
from .pads import Pad
from .system import Refusal, number
from .tree import Node, Tree

BANK = 32
PI_NUMBER = re.compile(r"(?:GPIO|BCM)?[ _]?([0-9]{1,3})")


@dataclass(frozen=True)
class Pin:
    controller: Node
    label: str
    # The cells that pick the line, without the flags.
    line: tuple[int, ...]

    def __str__(self) -> str:
        return ":".join([self.label, *map(str, self.line)])

    @property
    def name(self) -> str:
        """What the device tree calls it, if anything."""
        names = self.controller.strings("gpio-line-names") if len(self.line) == 1 else []
        return "".join(names[self.line[0] : self.line[0] + 1])


def find(tree: Tree, board: Board, typed: str) -> Pin:
    if not tree.labels:
        raise Refusal(
            "the running device tree has no labels, so an overlay cannot name a pin;"
            " it must be built with dtc's -@"
        )
    if ":" in typed:
        label, *cells = typed.split(":")
        return _checked(tree, label, tuple(number(part, "a pin's line") for part in cells))
    wanted = _plain(typed)
    if board.family == "raspberrypi" and (match := PI_NUMBER.fullmatch(wanted)):
        return _checked(tree, board.pinmux, (int(match[1]),))
    if found := _by_name(tree, wanted) or _by_chip(tree, board, wanted):
        return _checked(tree, tree.label_of(found[0]) or found[0].path, found[1])
    if board.family == "raspberrypi":
        wanted = re.sub(r"^(PIN|BOARD|P1|J8)[ _]?0?", "pin ", wanted)
    if wanted in board.header:
        return find(tree, board, board.header[wanted])
    raise Refusal(f"no GPIO line is called {typed!r}; write LABEL:LINE, {_controllers(tree)}")


def _plain(name: str) -> str:
    """P8.07 is P8_7."""
    return re.sub(r"[-._]0?(?=[0-9])", "_", name.strip().upper())


def _gpio_controllers(tree: Tree) -> list[Node]:
    return [node for node in tree.root.walk() if "gpio-controller" in node.properties]


def _by_name(tree: Tree, wanted: str) -> tuple[Node, tuple[int, ...]] | None:
    names = [
        (node, line, _plain(name))
        for node in _gpio_controllers(tree)
        for line, name in enumerate(node.strings("gpio-line-names"))
        if name and name != "NC"
    ]
    for own in (wanted, f"{wanted}A"):  # Two pads share some of the BeagleBone's pins.
        found = [(node, n) for node, n, name in names if own in (name, name.partition(" ")[0])]
        if len(found) == 1:
            node, line = found[0]
            return node, divmod(line, BANK) if pads.first_bank(node) else (line,)
    return None


def _by_chip(tree: Tree, board: Board, wanted: str) -> tuple[Node, tuple[int, ...]] | None:
    """Allwinner's PA1, Rockchip's GPIO1_B2, Amlogic's GPIOX_3, and TI's GPIO1_16 or GPIO_48."""
    if match := re.fullmatch(r"P([A-N])([0-9]{1,2})", wanted):
        first = "L" if match[1] >= "L" else "A"
        for node in _gpio_controllers(tree):
            if pads.first_bank(node) == first:
                return node, (ord(match[1]) - ord(first), int(match[2]))
    match = re.fullmatch(r"(?:GPIO)?([0-9])[-_.]?([A-D])([0-7])(?:_[DUZ])?", wanted)
    if match and (bank := pads.rockchip_banks(tree).get(int(match[1]))):
        return bank, (8 * "ABCD".index(match[2]) + int(match[3]),)
    for node in _gpio_controllers(tree):
        for line, words in enumerate(pads.listed_pins(node.parent)):
            if words[0] == wanted:
                return node, (line,)
    if board.family == "beaglebone" and (match := re.fullmatch(r"GPIO_?([0-9]{1,3})", wanted)):
        wanted = "GPIO{}_{}".format(*divmod(int(match[1]), BANK))
    if match := re.fullmatch(r"((?:MCU_|WKUP_)?GPIO[0-9])[_\[]([0-9]{1,3})\]?", wanted):
        for label in (match[1].lower(), f"main_{match[1].lower()}"):
            if label in tree.labels:
                return tree.labels[label], (int(match[2]),)
    return None


def _controllers(tree: Tree) -> str:
    labels = [name for name, node in tree.labels.items() if "gpio-controller" in node.properties]
    return f"where LABEL is one of {', '.join(sorted(labels))}"


def _line_count(tree: Tree, node: Node) -> int:
    if count := sum(node.cells("ngpios") or node.cells("ti,ngpio")):
        return count
    if re.search(r"rockchip,.*gpio-bank|ti,omap.-gpio", " ".join(node.strings("compatible"))):
        return BANK
    # A list of names may stop short of the last line, but not by a whole bank.
    guess = max(len(node.strings("gpio-line-names")), 2 * BANK)
    return max((lines.stop for _, lines, _ in pads.ranges(tree, node)), default=guess)


def _checked(tree: Tree, label: str, line: tuple[int, ...]) -> Pin:
    node = tree.labels.get(label)
    if node is None or "gpio-controller" not in node.properties:
        raise Refusal(f"{label!r} is no GPIO controller; write LABEL:LINE, {_controllers(tree)}")
    if not node.is_available:
        raise Refusal(f"the GPIO controller {label} is off in the device tree")
    if node.cells("#gpio-cells") != [len(line) + 1]:
        form = "BANK:LINE" if node.cells("#gpio-cells") == [3] else "LINE"
        raise Refusal(f"write a pin of {label} as {label}:{form}")
    if line[-1] >= (_line_count(tree, node) if len(line) == 1 else BANK):
        raise Refusal(f"{label} has no line {line[-1]}")
    return Pin(node, tree.label_of(node) or label, line)


def position_hint(board: Board, typed: str) -> str:
    """A number on a Pi is a GPIO's, but people count the header's pins too."""
    line = board.header.get(f"pin {typed}")
    return f"; the header's pin {typed} is GPIO {line.rpartition(':')[2]}" if line else ""


def spelled(tree: Tree, board: Board, own: Iterable[Pad]) -> str:
    def order(name: str) -> list[str]:
        return [part.zfill(4) for part in re.split(r"(\d+)", name)]

    return ", ".join(sorted({_spelled(tree, board, pad) for pad in own}, key=order))


def _spelled(tree: Tree, board: Board, pad: Pad) -> str:
    positions = {line: position for position, line in board.header.items()}
    if match := re.fullmatch(r"gpio(\d+)", pad.name):
        is_header = tree.labels.get(board.pinmux, Node()).path == pad.controller
        position = positions.get(f"{board.pinmux}:{match[1]}") if is_header else None
        return f"GPIO {match[1]}" + (f" ({position})" if position else "")
    for gpio in _gpio_controllers(tree) if pad.name.startswith(("pad ", "pin ")) else []:
        for line in (line for _, lines, _ in pads.ranges(tree, gpio) for line in lines):
            if pads.of_line(tree, gpio, (line,)) == pad:
                pin = Pin(gpio, tree.label_of(gpio) or gpio.path, (line,))
                named = re.match(r"P\d[._]\d+", pin.name)
                position = named[0] if named else positions.get(str(pin))
                return f"{position} ({pin})" if position else str(pin)
    return pad.name
