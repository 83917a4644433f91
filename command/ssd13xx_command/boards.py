# SPDX-License-Identifier: GPL-2.0-only
"""The wiring that the manual gives for a board's header, and what its tree leaves unsaid."""

from __future__ import annotations

from dataclasses import dataclass, field

from .tree import Tree, cells, strings

AM335X_OUTPUT, AM335X_PULLED_UP_OUTPUT, AM335X_PULLED_UP_INPUT = 0x00, 0x10, 0x30
AM335X_GPIO_MODE = 7
BCM2835_ALT0 = 4


@dataclass(frozen=True)
class Board:
    family: str = ""
    header_i2c: str | None = None
    header_spi: str | None = None
    pins: dict[str, str] = field(default_factory=dict)
    # The label of the pin controller, and the pin group that brings each bus to the header.
    pinmux: str = ""
    bus_pins: dict[str, dict[str, bytes]] = field(default_factory=dict)
    chip_selects: tuple[str, ...] = ()
    # The lines that a bus takes for itself.
    bus_lines: dict[str, tuple[str, ...]] = field(default_factory=dict)


def am335x_pads(tree: Tree, *pads: tuple[int, int, int]) -> dict[str, bytes]:
    """Each pad is an offset, its settings and its mode. Older trees join the last two."""
    if tree.labels["am33xx_pinmux"].cells("#pinctrl-cells") == [2]:
        values = [value for pad in pads for value in pad]
    else:
        values = [value for offset, settings, mode in pads for value in (offset, settings | mode)]
    return {"pinctrl-single,pins": cells(*values)}


def _raspberry_pi(tree: Tree) -> Board:
    def group(function: str, *pins: int) -> dict[str, bytes]:
        if "rp1_gpio" not in tree.labels:
            return {"brcm,pins": cells(*pins), "brcm,function": cells(BCM2835_ALT0)}
        names = (f"gpio{pin}" for pin in pins)
        pull = "bias-pull-up" if function.startswith("i2c") else "bias-disable"
        return {"function": strings(function), "pins": strings(*names), pull: b""}

    return Board(
        family="raspberrypi",
        header_i2c="i2c1",
        header_spi="spi0",
        pins={"dc": "24", "reset": "25", "vcc": "23"},
        pinmux="rp1_gpio" if "rp1_gpio" in tree.labels else "gpio",
        bus_pins={"i2c1": group("i2c1", 2, 3), "spi0": group("spi0", 9, 10, 11)},
        chip_selects=("8", "7"),
        bus_lines={"i2c1": ("2", "3"), "spi0": ("7", "8", "9", "10", "11")},
    )


def _beaglebone(tree: Tree) -> Board:
    up_in, up_out = AM335X_PULLED_UP_INPUT, AM335X_PULLED_UP_OUTPUT
    spi0 = (0x150, up_in, 0), (0x154, up_in, 0), (0x158, up_out, 0), (0x15C, up_out, 0)
    return Board(
        family="beaglebone",
        header_i2c="i2c2",
        header_spi="spi0",
        pins={"dc": "gpio1:16", "reset": "gpio1:28", "vcc": "gpio1:17"},
        pinmux="am33xx_pinmux",
        bus_pins={
            "i2c1": am335x_pads(tree, (0x158, up_in, 2), (0x15C, up_in, 2)),
            "i2c2": am335x_pads(tree, (0x178, up_in, 3), (0x17C, up_in, 3)),
            "spi0": am335x_pads(tree, *spi0),
        },
        bus_lines={
            "i2c1": ("gpio0:4", "gpio0:5"),
            "i2c2": ("gpio0:12", "gpio0:13"),
            "spi0": ("gpio0:2", "gpio0:3", "gpio0:4", "gpio0:5"),
        },
    )


def board_of(tree: Tree) -> Board:
    compatibles = tree.root.strings("compatible")
    if any(name.startswith("raspberrypi,") for name in compatibles):
        return _raspberry_pi(tree)
    is_bone = any(name.startswith("ti,am335x-bone") for name in compatibles)
    return _beaglebone(tree) if is_bone and "am33xx_pinmux" in tree.labels else Board()
