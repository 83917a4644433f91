# SPDX-License-Identifier: GPL-2.0-only
"""How a panel's bus gets to its pins, and at which clock. What the user has set stays."""

from __future__ import annotations

import re

from . import buses, owners, pads, pins
from .boards import Board
from .pads import Pad
from .panel import Panel
from .record import Record
from .system import Refusal
from .tree import Node, Tree

STANDARD_I2C_HZ, RATED_I2C_HZ = 100_000, 400_000
FLASH_ONLY = re.compile(r"[-,]sfc|spifc|[qof]spi|-nor|nand|-snfc")


def switches_pins(node: Node) -> bool:
    return "i2c-mux-pinctrl" in node.strings("compatible")


def obstacle(tree: Tree, bus: Node) -> str | None:
    """Why no panel can be on a bus, whatever its pins."""
    if FLASH_ONLY.search(" ".join(bus.strings("compatible"))):
        return "is for flash memory only"
    if "spi-slave" in bus.properties:
        return "is set up as a target, not as a controller"
    if bus.strings("status") not in ([], ["ok"], ["okay"], ["disabled"]):
        return f"is marked {bus.strings('status')[0]!r} in the device tree, so Linux must leave it"
    for mux in filter(switches_pins, tree.root.walk()):
        if tree.phandles.get(sum(mux.cells("i2c-parent"))) is bus and not bus.cells("pinctrl-0"):
            names = [tree.label_of(node) or node.path for node in mux.children.values()]
            return f"gets its pins from a multiplexer; name one of {', '.join(names)}"
    return None


def bus_pads(tree: Tree, board: Board, bus: buses.Bus) -> set[Pad]:
    """Those that the tree gives it, or else those of the board's header."""
    assert bus.node is not None
    node, *sources = buses.upstream(tree, bus.node)
    if sources and switches_pins(sources[0]):
        state = f"pinctrl-{sum(node.cells('reg'))}"
        return {claim.pad for claim in owners.claims_of(tree, sources[0]) if claim.by == state}
    claims = owners.claims_of(tree, node)
    found = {claim.pad for claim in claims if claim.by == "pinctrl-0" or "gpio" in claim.by}
    if not node.cells("pinctrl-0") and bus.name in board.bus_pins:
        found |= pads.of_group(board.group(tree, board.bus_pins[bus.name])) or set()
    return found


def group_labels(tree: Tree, bus: buses.Bus) -> list[str]:
    """The pin groups that look as if they were the bus's."""
    stem = re.escape(buses.title(tree, bus).removeprefix("main_"))
    stem = "spi" if stem == "spicc" else stem
    pattern = re.compile(rf"(main_|rp1_)?{stem}(_|m[0-9])", re.I)
    return sorted(
        label
        for label, node in tree.labels.items()
        if pattern.match(label) and pads.of_group(node) != set() and not buses.kind_of(node)
    )


def groups_hint(panel: Panel) -> str:
    """Nothing, unless the tree has a group that the bus is not using."""
    tree, labels = panel.tree, group_labels(panel.tree, panel.bus)
    used = [tree.phandles.get(phandle) for phandle in (panel.bus.node or Node()).cells("pinctrl-0")]
    has_other = any(tree.labels[label] not in used for label in labels)
    return f" (the tree has {', '.join(labels)})" if has_other else ""


def _is_hogged(tree: Tree, model: Node) -> bool:
    """Some of mainline's Pis give SPI0 its pins for good, and then no device can claim them."""
    assert model.parent is not None
    hogs = filter(None, map(tree.phandles.get, model.parent.cells("pinctrl-0")))
    function = model.cells("brcm,function")
    alike = [hog for hog in hogs if function and hog.cells("brcm,function") == function]
    return any(set(model.cells("brcm,pins")) <= set(hog.cells("brcm,pins")) for hog in alike)


def _header_group(panel: Panel) -> Node | None:
    tree, board, bus = panel.tree, panel.board, panel.bus
    assert bus.node is not None
    if bus.node.cells("pinctrl-0") or bus.name not in board.bus_pins:
        return None
    if board.pinmux not in tree.labels:
        return None
    lines = {*panel.others_pins, *map(str, panel.pins.values())}
    if bus.kind == "spi" and str(pins.find(tree, board, board.miso)) in lines:
        return board.group(tree, board.spi_without_miso)
    return board.group(tree, board.bus_pins[bus.name])


def own_group(panel: Panel) -> Node | None:
    """The pin group that our overlay must bring, as the tree gives the header's bus none."""
    group = _header_group(panel)
    return None if group is None or _is_hogged(panel.tree, group) else group


def own_selects(panel: Panel) -> list[pins.Pin]:
    """The chip selects that go with our own pin group, unless the bus has others."""
    node, tree = panel.bus.node, panel.tree
    if panel.bus.kind != "spi" or node is None or panel.bare.is_set(node, "cs-gpios"):
        return []
    usual = [pins.find(tree, panel.board, name) for name in panel.board.chip_selects]
    now = owners.lines(tree, node, "cs-gpios")
    return usual if now in ([], [(pin.controller, pin.line) for pin in usual]) else []


def planned_pads(panel: Panel) -> set[Pad]:
    """The pads that the bus will have."""
    if panel.bus_pins is not None:
        groups = [panel.tree.labels[label] for label in panel.bus_pins.split(",")]
    elif group := _header_group(panel):
        groups = [group]
    else:
        return bus_pads(panel.tree, panel.board, panel.bus)
    return {pad for group in groups for pad in pads.of_group(group) or []}


def route(panel: Panel, record: Record) -> None:
    """Completes a panel with what its bus needs, or refuses the bus."""
    tree, node, title = panel.tree, panel.bus.node, panel.bus_title
    assert node is not None
    if reason := obstacle(tree, node):
        raise Refusal(f"{title} {reason}")
    for place, other in record.panels.items():
        # After a reboot the tree shows these pins, but not that they were our choice.
        if other.bus == panel.bus.name and panel.bus_pins is None:
            panel.bus_pins = other.bus_pins
        if place != panel.place:
            panel.others_pins.update(other.pins)
    if panel.bus_pins is not None:
        _check_groups(panel, panel.bus_pins.split(","))
    elif not node.is_enabled and "compatible" in node.properties and not planned_pads(panel):
        raise Refusal(
            f"{title} is off, and the device tree does not say which pins it has; switch it on"
            f" as your board's manual says, or give --bus-pins LABEL{groups_hint(panel)}"
        )
    if panel.bus.kind == "i2c":
        # Other buses may carry slow devices that the user does not know of.
        is_free = panel.is_on_header and not _has_chosen_clock(panel, record)
        panel.clock = panel.speed or (RATED_I2C_HZ if is_free else None)


def _check_groups(panel: Panel, labels: list[str]) -> None:
    tree, node = panel.tree, panel.bus.node
    assert node is not None
    for label in labels:
        group = tree.labels.get(label)
        if group is None or "compatible" in group.properties or pads.of_group(group) == set():
            raise Refusal(f"the device tree has no pin group {label!r}{groups_hint(panel)}")
    if "compatible" not in node.properties:
        raise Refusal(f"{panel.bus_title} gets its pins from a multiplexer; leave --bus-pins out")
    if len(planned_pads(panel)) == 1:
        raise Refusal(
            f"{panel.bus_pins} is only one pin; name each of the bus's groups, with commas between"
            f" them{groups_hint(panel)}"
        )
    own = {claim.pad for claim in owners.claims_of(tree, node) if claim.by == "pinctrl-0"}
    lost = own - planned_pads(panel)
    devices = [child for child in node.children.values() if child.is_available]
    if lost and (others := [child for child in devices if child not in panel.occupants()]):
        raise Refusal(
            f"--bus-pins would take {panel.bus_title} off {pins.spelled(tree, panel.board, lost)},"
            f" and so from {', '.join(map(tree.title, others))}"
        )


def _has_chosen_clock(panel: Panel, record: Record) -> bool:
    assert panel.bus.node is not None
    names = [name for step in panel.bare.steps for name, _ in step.parameters or []]
    if any(re.fullmatch("i2c(1|_arm)?_baudrate", name) for name in names):
        return True
    typed = {
        place
        for place, entry in record.panels.items()
        if entry.bus == panel.bus.name and " --speed " in entry.command
    }
    if typed - {panel.place} or panel.bare.is_set(panel.bus.node, "clock-frequency"):
        return True
    # The running clock may be no more than this panel's earlier --speed.
    hertz = panel.bus.node.cells("clock-frequency")
    return not typed and hertz not in ([], [STANDARD_I2C_HZ], [RATED_I2C_HZ])
