# SPDX-License-Identifier: GPL-2.0-only
"""Makes a panel's overlay for the running device tree.

U-Boot spoils the whole tree if an overlay names something that is not there. So this names only
what the running tree has, and goes by labels, which outlast a new kernel better than paths.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Union

from . import buses, modules, owners, pads, pins, routing
from .boards import AM335X_OUTPUT, K3_OUTPUT, TI_GPIO_MODE, ti_pads
from .panel import Panel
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

    def use_pins(self, node: Node, groups: Sequence[str | Node]) -> None:
        node.properties["pinctrl-names"] = strings("default")
        self.point(node, "pinctrl-0", groups)

    def blob(self) -> bytes:
        for label, places in self.fixups.items():
            self.root.child("__fixups__").properties[label] = strings(*places)
        for node, name, offset in self.local_fixups:
            mirror = self.root.child("__local_fixups__")
            for part in node.path.split("/")[1:]:
                mirror = mirror.child(part)
            mirror.properties[name] = mirror.properties.get(name, b"") + cells(offset)
        return flatten(self.root)


def make(panel: Panel) -> bytes:
    overlay, module = Overlay(panel.tree), panel.module
    bus = _enable_bus(overlay, panel)
    for name in sorted(node.name for node in panel.occupants()):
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
    for helper in _stand_ins(panel):
        overlay.over(helper).properties["status"] = strings("disabled")
    return overlay.blob()


def _enable_bus(overlay: Overlay, panel: Panel) -> Node:
    assert panel.bus.node is not None
    target, *sources = buses.upstream(panel.tree, panel.bus.node)
    bus = overlay.over(target)
    bus.properties.update(
        {"#address-cells": cells(1), "#size-cells": cells(0), "status": strings("okay")}
    )
    # These are part of the chip. A multiplexer of another kind may not be fitted.
    if sources and routing.switches_pins(sources[0]):
        for source in sources[:2]:
            overlay.over(source).properties["status"] = strings("okay")
    if panel.clock:
        overlay.over([target, *sources][-1]).properties["clock-frequency"] = cells(panel.clock)

    if panel.bus_pins is not None:
        overlay.use_pins(bus, panel.bus_pins.split(","))
    elif group := routing.own_group(panel):
        overlay.use_pins(bus, [_pin_group(overlay, panel, "bus", group)])
        values: list[Cell] = []
        for pin in routing.own_selects(panel):
            values += [pin.label, *pin.line, ACTIVE_LOW]
        if values:
            overlay.point(bus, "cs-gpios", values)
    return bus


def _pin_group(overlay: Overlay, panel: Panel, purpose: str, model: Node) -> Node:
    assert model.parent is not None
    group = overlay.over(model.parent).child(f"ssd13xx-{panel.place}-{purpose}-pins")
    group.properties.update(model.properties)
    return group


def _make_gpios(
    overlay: Overlay, panel: Panel, user: Node, purpose: str, lines: Iterable[pins.Pin]
) -> None:
    """On TI's chips, asking for a line does not make its pad a GPIO."""
    settings: dict[Node, list[tuple[int, int, int]]] = {}
    for pin in lines:
        register = pads.register_of(panel.tree, pin.controller, pin.line[0])
        compatible = pin.controller.strings("compatible")
        output = (
            {"ti,omap4-gpio": AM335X_OUTPUT, "ti,keystone-gpio": K3_OUTPUT}.get(compatible[-1])
            if compatible
            else None
        )
        # Only one device can have a pad, even where panels share its line.
        is_set = pads.of_line(panel.tree, pin.controller, pin.line) in panel.others_pads
        if register and output is not None and not is_set:
            settings.setdefault(register[0], []).append((register[1], output, TI_GPIO_MODE))
    models = [Node("", ti_pads(parent, *own), parent=parent) for parent, own in settings.items()]
    if models:
        overlay.use_pins(user, [_pin_group(overlay, panel, purpose, model) for model in models])


def _stand_ins(panel: Panel) -> list[Node]:
    """Those that have one of our pins, even if this boot has them off."""
    tree = panel.tree
    helpers = list(filter(owners.is_stand_in, tree.root.walk()))
    if not helpers:
        return []
    used = routing.planned_pads(panel)
    used |= {owners.pad_of(tree, pin.controller, pin.line)[0] for pin in panel.pins.values()}
    return [n for n in helpers if any(claim.pad in used for claim in owners.claims_of(tree, n))]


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
