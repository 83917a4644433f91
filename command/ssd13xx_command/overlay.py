# SPDX-License-Identifier: GPL-2.0-only
"""Makes a panel's overlay for the running device tree.

U-Boot spoils the whole tree if an overlay names something that is not there. So this names only
what the running tree has, and goes by labels, which outlast a new kernel better than paths.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Union

from . import modules, pins
from .boards import AM335X_GPIO_MODE, AM335X_OUTPUT, am335x_pads
from .panel import HEADER_I2C_HZ, Panel
from .system import Refusal
from .tree import Node, Tree, cells, flatten, strings

ACTIVE_HIGH, ACTIVE_LOW = 0, 1
UNRESOLVED = 0xFFFFFFFF
# A number, a label of the running tree, or a node of the overlay.
Cell = Union[int, str, Node]


class Overlay:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.root = Node()
        self.fragments: dict[Node, Node] = {}
        self.fixups: dict[str, list[str]] = {}
        self.local_fixups: list[tuple[Node, str, int]] = []

    def over(self, target: Node) -> Node:
        """The node whose contents go into a node of the tree."""
        if target not in self.fragments:
            fragment = self.root.child(f"fragment@{len(self.fragments)}")
            if label := self.tree.label_of(target):
                self.point(fragment, "target", [label])
            else:
                fragment.properties["target-path"] = strings(target.path)
            self.fragments[target] = fragment.child("__overlay__")
        return self.fragments[target]

    def point(self, node: Node, name: str, values: Sequence[Cell]) -> None:
        node.properties[name] = b""
        for index, value in enumerate(values):
            if isinstance(value, str):
                self.fixups.setdefault(value, []).append(f"{node.path}:{name}:{4 * index}")
                node.properties[name] += cells(UNRESOLVED)
            elif isinstance(value, Node):
                self.local_fixups.append((node, name, 4 * index))
                phandle = value.properties.setdefault("phandle", cells(len(self.local_fixups)))
                node.properties[name] += phandle
            else:
                node.properties[name] += cells(value)

    def use_pins(self, node: Node, group: str | Node) -> None:
        node.properties["pinctrl-names"] = strings("default")
        self.point(node, "pinctrl-0", [group])

    def blob(self) -> bytes:
        for label, places in self.fixups.items():
            self.root.child("__fixups__").properties[label] = strings(*places)
        for node, name, offset in self.local_fixups:
            mirror = self.root.child("__local_fixups__")
            for part in node.path.split("/")[1:]:
                mirror = mirror.child(part)
            mirror.properties[name] = mirror.properties.get(name, b"") + cells(offset)
        return flatten(self.root)


def make(panel: Panel, displaced: Iterable[str] = ()) -> bytes:
    """`displaced` names nodes of the bus to disable, besides those that are at the address now."""
    overlay, module = Overlay(panel.tree), panel.module
    bus = _enable_bus(overlay, panel)
    for name in sorted({*displaced, *(node.name for node in panel.occupants())}):
        bus.child(name).properties.update(reg=cells(panel.address), status=strings("disabled"))

    node = bus.child(panel.node_name)
    kept = {name: value for name, value in module.properties.items() if name not in panel.dropped}
    node.properties.update({**kept, **panel.changed, "reg": cells(panel.address)})
    if panel.bus.kind == "spi":
        node.properties["spi-max-frequency"] = cells(panel.speed or module.spi_hz or 0)
    flags = {"dc": ACTIVE_HIGH, "reset": ACTIVE_LOW}
    lines = {role: pin for role, pin in panel.pins.items() if role in flags}
    for role, pin in lines.items():
        overlay.point(node, f"{role}-gpios", [pin.label, *pin.line, flags[role]])
    _make_gpios(overlay, panel, node, "lines", lines.values())
    _add_supplies(overlay, panel, node)
    for name, (label, arguments) in panel.references.items():
        overlay.point(node, name, [label, *arguments])
    return overlay.blob()


def _enable_bus(overlay: Overlay, panel: Panel) -> Node:
    target, board = panel.bus.node, panel.board
    assert target is not None
    bus = overlay.over(target)
    bus.properties.update(
        {"#address-cells": cells(1), "#size-cells": cells(0), "status": strings("okay")}
    )
    # Other buses may carry slow devices that the user does not know of.
    hertz = panel.speed or (HEADER_I2C_HZ if panel.is_on_header else None)
    if panel.bus.kind == "i2c" and hertz:
        bus.properties["clock-frequency"] = cells(hertz)

    groups = [panel.tree.phandles.get(phandle) for phandle in target.cells("pinctrl-0")]
    # What one of our overlays brought may be gone at the next boot.
    has_pins = any(group and not re.search("ssd13xx|oled", group.name) for group in groups)
    if panel.bus_pins is not None:
        if panel.bus_pins not in panel.tree.labels:
            raise Refusal(f"the device tree has no pin group {panel.bus_pins!r}{_groups(panel)}")
        overlay.use_pins(bus, panel.bus_pins)
    elif not has_pins and panel.bus.name in board.bus_pins and board.pinmux in panel.tree.labels:
        overlay.use_pins(bus, _pin_group(overlay, panel, "bus", board.bus_pins[panel.bus.name]))
        if panel.bus.kind == "spi" and board.chip_selects:
            selects = [pins.find(panel.tree, board, name) for name in board.chip_selects]
            values: list[Cell] = []
            for pin in selects:
                values += [pin.label, *pin.line, ACTIVE_LOW]
            overlay.point(bus, "cs-gpios", values)
    elif not has_pins and not target.is_enabled:
        raise Refusal(
            f"{panel.bus.name} is off, and the device tree does not say which pins it has;"
            f" switch it on as your board's manual says, or give --bus-pins LABEL{_groups(panel)}"
        )
    selects_known = len(board.chip_selects) if "cs-gpios" in bus.properties else _selects(panel)
    if panel.bus.kind == "spi" and selects_known and panel.address >= selects_known:
        raise Refusal(f"{panel.bus.name} has no chip select {panel.address}")
    return bus


def _selects(panel: Panel) -> int:
    """How many chip selects the bus has, or 0 if its node does not say."""
    node = panel.bus.node or Node()
    if panel.board.family == "raspberrypi":
        return len(node.cells("cs-gpios")) // 3
    return 0 if node.cells("cs-gpios") else sum(node.cells("num-cs") + node.cells("ti,spi-num-cs"))


def _groups(panel: Panel) -> str:
    labels = [name for name in panel.tree.labels if re.match(rf"{panel.bus.name}[_m]", name)]
    return f" (the tree has {', '.join(sorted(labels))})" if labels else ""


def _pin_group(overlay: Overlay, panel: Panel, purpose: str, pads: dict[str, bytes]) -> Node:
    controller = overlay.over(panel.tree.labels[panel.board.pinmux])
    group = controller.child(f"ssd13xx-{panel.place}-{purpose}-pins")
    group.properties.update(pads)
    return group


def _make_gpios(
    overlay: Overlay, panel: Panel, user: Node, purpose: str, lines: Iterable[pins.Pin]
) -> None:
    """On the AM335x, asking for a line does not make its pad a GPIO."""
    if panel.board.family != "beaglebone":
        return
    own = [pin for pin in lines if "ti,omap4-gpio" in pin.controller.strings("compatible")]
    if pads := [(4 * pins.pad_of(pin), AM335X_OUTPUT, AM335X_GPIO_MODE) for pin in own]:
        overlay.use_pins(user, _pin_group(overlay, panel, purpose, am335x_pads(panel.tree, *pads)))


def _add_supplies(overlay: Overlay, panel: Panel, node: Node) -> None:
    def supply(name: str) -> Node:
        regulator = overlay.over(panel.tree.root).child(f"regulator-ssd13xx-{panel.place}-{name}")
        regulator.properties.update(modules.included(f"overlays/{name}.dtsi"))
        overlay.point(node, f"{name}-supply", [regulator])
        return regulator

    switch = panel.pins.get("vcc")
    if switch and "vcc-supply" in panel.references:
        raise Refusal("vcc-supply takes the place of the VCC line; add --vcc-pin none")
    if (switch or panel.module.names_vdd) and "vdd-supply" not in panel.references:
        supply("vdd")
    if switch:
        converter = supply("vcc")
        overlay.point(converter, "gpio", [switch.label, *switch.line, ACTIVE_HIGH])
        _make_gpios(overlay, panel, converter, "vcc", [switch])
        if microvolts := panel.module.vcc_microvolts:
            for bound in ("min", "max"):
                converter.properties[f"regulator-{bound}-microvolt"] = cells(microvolts)
