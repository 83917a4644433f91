# SPDX-License-Identifier: GPL-2.0-only
"""The wiring that the manual gives for a board's header, and what its tree leaves unsaid."""

from __future__ import annotations

from dataclasses import dataclass, field

from .tree import Node, Tree, cells, strings

AM335X_OUTPUT, AM335X_PULLED_UP_OUTPUT, AM335X_PULLED_UP_INPUT = 0x00, 0x10, 0x30
K3_OUTPUT = 0x10000
TI_GPIO_MODE = 7
BCM2835_ALT0 = 4

# The position of GPIO 0, 1, 2 and so on.
PI_HEADER = "27 28 3 5 7 29 31 26 24 21 19 23 32 33 8 10 36 11 12 35 38 40 15 16 18 22 37 13"
# Each position, with 32 times its bank plus its line. Most trees of these boards name no lines.
BONE_HEADERS = {
    "P8": "3=38 4=39 5=34 6=35 7=66 8=67 9=69 10=68 11=45 12=44 13=23 14=26 15=47 16=46 17=27 18=65"
    " 19=22 20=63 21=62 22=37 23=36 24=33 25=32 26=61 27=86 28=88 29=87 30=89 31=10 32=11 33=9"
    " 34=81 35=8 36=80 37=78 38=79 39=76 40=77 41=74 42=75 43=72 44=73 45=70 46=71",
    "P9": "11=30 12=60 13=31 14=50 15=48 16=51 17=5 18=4 19=13 20=12 21=3 22=2 23=49 24=15 25=117"
    " 26=14 27=115 28=113 29=111 30=112 31=110 41=116 42=7",
}


@dataclass(frozen=True)
class Board:
    family: str = ""
    header_i2c: str | None = None
    header_spi: str | None = None
    # The line at each position of the header.
    header: dict[str, str] = field(default_factory=dict)
    pins: dict[str, str] = field(default_factory=dict)
    # The label of the pin controller, and the pin group that brings each bus to the header.
    pinmux: str = ""
    bus_pins: dict[str, dict[str, bytes]] = field(default_factory=dict)
    chip_selects: tuple[str, ...] = ()
    # No panel answers, so the header's SPI can leave this line to another use.
    miso: str = ""
    spi_without_miso: dict[str, bytes] = field(default_factory=dict)

    def group(self, tree: Tree, properties: dict[str, bytes]) -> Node:
        """A pin group as it would be in the tree."""
        return Node("", properties, parent=tree.labels.get(self.pinmux))


def ti_pads(controller: Node, *pads: tuple[int, int, int]) -> dict[str, bytes]:
    """Each pad is an offset, its settings and its mode. Many trees join the last two."""
    if controller.cells("#pinctrl-cells") == [2]:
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

    pinmux = "rp1_gpio" if "rp1_gpio" in tree.labels else "gpio"
    return Board(
        family="raspberrypi",
        header_i2c="i2c1",
        header_spi="spi0",
        header={f"pin {at}": f"{pinmux}:{line}" for line, at in enumerate(PI_HEADER.split())},
        pins={"dc": "24", "reset": "25", "vcc": "23"},
        pinmux=pinmux,
        bus_pins={"i2c1": group("i2c1", 2, 3), "spi0": group("spi0", 9, 10, 11)},
        chip_selects=("8", "7"),
        miso="9",
        spi_without_miso=group("spi0", 10, 11),
    )


def _beaglebone(tree: Tree) -> Board:
    pinmux, model = tree.labels["am33xx_pinmux"], tree.root.strings("compatible")[0]
    up_in, up_out = AM335X_PULLED_UP_INPUT, AM335X_PULLED_UP_OUTPUT
    clock, miso, *outputs = (
        (0x150, up_in, 0),
        (0x154, up_in, 0),
        (0x158, up_out, 0),
        (0x15C, up_out, 0),
    )
    pins = {"dc": "gpio1:16", "reset": "gpio1:28", "vcc": "gpio1:17"}
    header = {
        f"{name}_{position}": "gpio{}:{}".format(*divmod(int(number), 32))
        for name, table in BONE_HEADERS.items()
        for position, number in (entry.split("=") for entry in table.split())
    }
    if "pocketbeagle" in model:
        header, pins = {}, {"dc": "gpio1:27", "reset": "gpio1:28", "vcc": "gpio1:26"}
    elif "blue" in model:
        header, pins = {}, {}
    return Board(
        family="beaglebone",
        header_i2c="i2c2",
        header_spi="spi0",
        header=header,
        pins=pins,
        pinmux="am33xx_pinmux",
        bus_pins={
            "i2c1": ti_pads(pinmux, (0x158, up_in, 2), (0x15C, up_in, 2)),
            "i2c2": ti_pads(pinmux, (0x178, up_in, 3), (0x17C, up_in, 3)),
            "spi0": ti_pads(pinmux, clock, miso, *outputs),
        },
        miso="gpio0:3",
        spi_without_miso=ti_pads(pinmux, clock, *outputs),
    )


def board_of(tree: Tree) -> Board:
    compatibles = tree.root.strings("compatible")
    if any(name.startswith("raspberrypi,") for name in compatibles):
        return _raspberry_pi(tree)
    is_bone = any(name.startswith("ti,am335x-bone") for name in compatibles)
    return _beaglebone(tree) if is_bone and "am33xx_pinmux" in tree.labels else Board()
