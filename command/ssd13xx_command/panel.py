# SPDX-License-Identifier: GPL-2.0-only
"""A panel as the user describes it, checked against the binding and the board."""

from __future__ import annotations

import re
from argparse import Namespace
from dataclasses import dataclass, field

from . import binding, buses, modules, pins
from .boards import Board, board_of
from .forecast import Forecast
from .pads import Pad
from .system import Refusal, number
from .tree import Node, Tree

DEFAULT_ADDRESS = 0x3C
FASTEST_I2C_HZ = 1_000_000
ROLES = ("dc", "reset", "vcc")
# Rockchip's pinouts say which of its routes a bus takes, as in I2C8_M4.
ROUTE = re.compile(r"(?<=[0-9])[-_]?m([0-9])(?=$|\.)", re.I)


@dataclass
class Panel:
    # The next boot, were it to have none of the panels that were added.
    bare: Forecast
    board: Board
    module: modules.Module
    bus: buses.Bus
    address: int
    speed: int | None = None
    # The labels of the bus's pin groups, with commas between them.
    bus_pins: str | None = None
    # What the I2C bus's clock is to become, if it is to be touched.
    clock: int | None = None
    pins: dict[str, pins.Pin] = field(default_factory=dict)
    # What was typed for the lines that are not wired as the manual has them.
    rewired: dict[str, str] = field(default_factory=dict)
    # The lines of the other panels, and the pads that those make GPIOs of.
    others_pins: set[str] = field(default_factory=set)
    others_pads: set[Pad] = field(default_factory=set)
    changed: dict[str, bytes] = field(default_factory=dict)
    dropped: set[str] = field(default_factory=set)
    # Properties that point to a node: its label, and the cells after it.
    references: dict[str, tuple[str, list[int]]] = field(default_factory=dict)

    @property
    def tree(self) -> Tree:
        return self.bare.tree

    @property
    def bus_title(self) -> str:
        return buses.title(self.tree, self.bus)

    @property
    def place(self) -> str:
        return self.bus.place(self.address)

    @property
    def node_name(self) -> str:
        """No other overlay uses it, so no stale property can merge into the node."""
        return f"ssd13xx@{self.address:x}"

    @property
    def is_on_header(self) -> bool:
        return self.bus.name in (self.board.header_i2c, self.board.header_spi)

    @property
    def has_settings(self) -> bool:
        return bool(self.changed or self.dropped or self.references)

    def occupants(self) -> list[Node]:
        """The other nodes at the panel's address, enabled or not."""
        siblings = self.bus.node.children.values() if self.bus.node else []
        return [
            node
            for node in siblings
            if node.name != self.node_name
            and node.cells("reg")[:1] == [self.address]
            and (node.is_enabled or gives_way(node))
        ]


def gives_way(node: Node) -> bool:
    """Another description of the panel does, and so does a stand-in for raw access."""
    known = {*binding.compatibles(), "spidev", "rohm,dh2228fv", "armbian,spi-dev"}
    return node.name.startswith("spidev") or not known.isdisjoint(node.strings("compatible"))


def locate(
    tree: Tree, options: Namespace, module: modules.Module | None = None
) -> tuple[buses.Bus, int]:
    """The bus and the address that the options give, or else those of the board's header."""
    board, spi = board_of(tree), options.spi
    if spi is None and options.i2c is None and module and not module.has_i2c:
        if board.header_spi is None:
            raise Refusal(f"{module.name} is for SPI; say where it is with --spi N.CS")
        spi = f"{board.header_spi}.0"
    if spi is None:
        name = board.header_i2c if options.i2c is None else options.i2c
        if name is None:
            raise Refusal("name the bus with --i2c N or --spi N.CS; see 'ssd13xx list buses'")
        typed = options.address
        address = DEFAULT_ADDRESS if typed is None else buses.i2c_address(typed)
        return buses.find(tree, "i2c", ROUTE.sub("", name)), address
    if options.address is not None:
        raise Refusal("--address is for I2C; on SPI, the chip select is the CS of --spi N.CS")
    match = re.fullmatch(r"(.+)\.([0-9]{1,2})", spi)
    if match is None:
        raise Refusal(f"--spi takes a bus and a chip select, as in 0.0, not {spi!r}")
    return buses.find(tree, "spi", ROUTE.sub("", match[1])), int(match[2])


def describe(bare: Forecast, options: Namespace) -> Panel:
    tree, module = bare.tree, modules.named(options.module)
    bus, address = locate(tree, options, module)
    if not (module.has_i2c if bus.kind == "i2c" else module.spi_hz):
        raise Refusal(f"{module.name} has no {bus.kind.upper()}")
    panel = Panel(bare, board_of(tree), module, bus, address, bus_pins=options.bus_pins)
    if options.speed is not None:
        panel.speed = _hertz(options.speed)
        if bus.kind == "i2c" and panel.speed > FASTEST_I2C_HZ:
            raise Refusal(f"the speed is {options.speed}, but on I2C it can be at most 1M")
    if (route := ROUTE.search(options.i2c or options.spi or "")) and panel.bus_pins is None:
        panel.bus_pins = _route_groups(panel, route[1])
    if bus.node is None:
        _refuse_what_needs_a_node(panel, options)
        return panel
    for node in panel.occupants():
        if not gives_way(node):
            what = ", ".join(node.strings("compatible"))
            raise Refusal(f"another device is there in the device tree: {node.path} ({what})")
    _wire(panel, options)
    _apply_settings(panel, options)
    return panel


def _route_groups(panel: Panel, route: str) -> str:
    stem = f"{panel.bus.name}m{route}"
    if panel.bus.kind == "i2c":
        return f"{stem}_xfer"
    return f"{stem}_pins,{stem}_cs{panel.address}"


def _hertz(typed: str) -> int:
    match = re.fullmatch(r"([0-9]{1,10}(?:\.[0-9]{1,6})?) ?([km]?)(?:hz)?", typed.lower())
    hertz = round(float(match[1]) * {"": 1, "k": 1e3, "m": 1e6}[match[2]]) if match else 0
    if not 10_000 <= hertz <= 100_000_000:
        raise Refusal(f"the speed is {typed!r}, but it can be 10k to 100M, as in 400k or 8000000")
    return hertz


def _refuse_what_needs_a_node(panel: Panel, options: Namespace) -> None:
    if panel.bus.kind == "spi":
        raise Refusal("that SPI bus is in no device tree, so a panel cannot be declared on it")
    names = ["rotation", "brightness", "speed", "bus_pins", "set", "unset"]
    for name in [*names, *(f"{role}_pin" for role in ROLES)]:
        if getattr(options, name) not in (None, []):
            raise Refusal(
                f"--{name.replace('_', '-')} needs a device tree, and this bus is in none;"
                " a panel here has only its module's own settings"
            )


def _wire(panel: Panel, options: Namespace) -> None:
    module, board, on_spi = panel.module, panel.board, panel.bus.kind == "spi"
    if options.dc_pin is not None and not on_spi:
        raise Refusal("--dc-pin is for SPI; say where the panel is with --spi N.CS")
    usual = {"dc": on_spi, "reset": on_spi or module.needs_reset, "vcc": module.vcc_microvolts}
    for role in ROLES:
        typed = getattr(options, f"{role}_pin")
        if typed is not None:
            panel.rewired[role] = typed
        elif not usual[role]:
            continue
        elif (typed := board.pins.get(role)) is None:
            raise Refusal(f"say where {role.upper()} is wired with --{role}-pin PIN, or none")
        if typed.lower() != "none":
            panel.pins[role] = pins.find(panel.tree, board, typed)
        elif usual[role] and binding.requires(module.compatible, f"{role}-gpios"):
            raise Refusal(f"the {module.chip.upper()} cannot do without its {role.upper()} line")

    taken: dict[pins.Pin, str] = {}
    for role, pin in panel.pins.items():
        if pin in taken:
            raise Refusal(f"{pin} cannot be {role.upper()}, as it is already {taken[pin]}'s")
        taken[pin] = role.upper()


def _apply_settings(panel: Panel, options: Namespace) -> None:
    shortcuts = {"rotation": options.rotation, "default-brightness": options.brightness}
    typed = [f"{name}={value}" for name, value in shortcuts.items() if value is not None]
    panel.dropped = set(map(binding.setting_named, options.unset))
    for setting in [*typed, *options.set]:
        key, equals, value = setting.partition("=")
        name = binding.setting_named(key)
        if name in panel.dropped:
            raise Refusal(f"{name} is both set and unset")
        for other in binding.opposites(name):
            if other in panel.changed:
                raise Refusal(f"{name} and {other} exclude each other")
        if binding.is_reference(name):
            panel.references[name] = _reference(panel.tree, name, value)
        else:
            compatible = panel.module.compatible
            panel.changed[name] = binding.encode(compatible, name, value if equals else None)
    panel.dropped.update(other for name in panel.changed for other in binding.opposites(name))
    panel.dropped &= set(panel.module.properties)


def _reference(tree: Tree, name: str, value: str) -> tuple[str, list[int]]:
    label, *arguments = value.split(":")
    if label not in tree.labels:
        raise Refusal(f"{name} takes a label of the running device tree, which has no {label!r}")
    count = sum(tree.labels[label].cells("#pwm-cells")) if name == "pwms" else 0
    if len(arguments) != count:
        raise Refusal(f"write that as {name}={label}{':NUMBER' * count}")
    return label, [number(argument, name) for argument in arguments]
