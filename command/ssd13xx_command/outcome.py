# SPDX-License-Identifier: GPL-2.0-only
"""Checks the tree that the boot loader will make of the edited files, before any is written."""

from __future__ import annotations

from . import binding, buses, owners, pads, pins, routing
from .forecast import Forecast
from .owners import Claim
from .panel import Panel
from .system import Refusal
from .tree import Node

PI_HEADER_LINES = 28


class Outcome:
    """Making one refuses a tree in which the panel would not work, or would harm another device."""

    def __init__(self, panel: Panel, final: Forecast) -> None:
        assert panel.bus.node is not None
        self.panel, self.final, self.tree = panel, final, final.tree
        self.bus = self.tree.root.find(panel.bus.node.path) or Node()
        self.chain = buses.upstream(self.tree, self.bus)
        self.node = self._find_panel()
        has_groups = panel.bus_pins or panel.bus.node.cells("pinctrl-0")
        self.has_usual_pins = panel.is_on_header and not has_groups
        self.earlier = {_key(claim) for claim in panel.bare.owners.claims}
        self.claims = [
            claim
            for claim in final.owners.claims
            if claim.node in self.chain or self._is_ours(claim.node) or self.is_new(claim.node)
        ]
        self._check_pins()
        self._check_header()
        self._check_clock()
        self._check_select()

    def _is_ours(self, node: Node) -> bool:
        return self.final.place_of(node) == self.panel.place

    def is_new(self, node: Node) -> bool:
        """Whether a device that the tree has anyway is switched on with the bus."""
        before = self.panel.tree.root.find(node.path)
        is_below = any(up in self.chain for up in node.ancestors())
        return is_below and before is not None and node.is_available and not before.is_available

    def _last_word(self, node: Node, name: str) -> str:
        steps = self.final.writers.get((node.path, name))
        return steps[-1].name if steps else "the device tree"

    def _find_panel(self) -> Node:
        title = self.panel.bus_title
        for node in self.chain:
            for part in (node, *node.ancestors()):
                if not part.is_enabled:
                    raise Refusal(
                        f"{title} would not work, as {self._last_word(part, 'status')} has"
                        f" {self.tree.title(part)} switched off"
                    )
        there = [
            node
            for node in self.bus.children.values()
            if node.is_enabled and node.cells("reg")[:1] == [self.panel.address]
        ]
        for node in there:
            if not self._is_ours(node):
                raise Refusal(
                    f"{self._last_word(node, 'compatible')} puts {node.path} at the panel's place"
                )
        if not there:
            raise Refusal(
                "the boot loader would not make the panel's node; look for a later line in its"
                " settings that overrules ours"
            )
        return there[0]

    def _is_harmless(self, ours: Claim, other: Claim) -> bool:
        if ours.node is other.node or (ours.node in self.chain and other.node in self.chain):
            return True
        if ours.is_group and other.is_group:
            # The kernel gives the pin to the first of the two, and this bus has won.
            return self.panel.bus.number is not None and {_key(ours), _key(other)} <= self.earlier
        if {_key(ours), _key(other)} <= self.earlier:
            return True
        nodes = ours.node, other.node
        if any(self.final.place_of(node) for node in nodes):
            claims = self.final.owners.of[ours.pad]
            sharing = {claim.node for claim in claims if claim.by == "dc-gpios"}
            return all(node in sharing and _is_panel(node) for node in nodes)
        # A device may set up the pad of the chip select that its bus drives.
        is_kin = ours.node.parent is other.node or other.node.parent is ours.node
        return is_kin and ours.is_group != other.is_group

    def _check_pins(self) -> None:
        clashes = [
            (ours, other)
            for ours in self.claims
            for other in self.final.owners.of[ours.pad]
            if not self._is_harmless(ours, other)
        ]
        panel, lines = self.panel, []
        for role, pin in panel.pins.items():
            pad = owners.pad_of(panel.tree, pin.controller, pin.line)[0]
            rivals = [o for c, o in clashes if c.pad == pad and self._is_ours(c.node)]
            if rivals:
                hint = pins.position_hint(panel.board, panel.rewired.get(role, ""))
                lines.append(
                    f"{self._spelled([pad])} cannot be {role.upper()}, as it is"
                    f" {self._whose(rivals[0].node)}; give another with --{role}-pin{hint}"
                )
        lost: dict[Node, set[pads.Pad]] = {}
        for ours, other in clashes:
            if not self._is_ours(ours.node) and not self._is_ours(other.node):
                lost.setdefault(other.node, set()).add(ours.pad)
        for owner, taken in lost.items():
            lines.append(
                f"{panel.bus_title} cannot have {self._spelled(taken)}, which"
                f" {'is' if len(taken) == 1 else 'are'} {self._whose(owner)}"
            )
        if lost and (hint := routing.groups_hint(panel)):
            lines.append(f"if the bus has other pins, give them with --bus-pins{hint}")
        if clashes:
            raise Refusal(";\n".join(lines) or f"{self._spelled([clashes[0][0].pad])} is taken")

    def _spelled(self, own: set[pads.Pad] | list[pads.Pad]) -> str:
        return pins.spelled(self.tree, self.panel.board, own)

    def _whose(self, node: Node) -> str:
        if place := self.final.place_of(node):
            return f"wired to the panel {place}"
        label = self.panel.bus_title if node is self.bus else self.tree.label_of(node)
        return f"already {label or node.name}'s ({node.path})"

    def _check_header(self) -> None:
        """Only a Compute Module brings the Pi's higher GPIOs out."""
        panel = self.panel
        if panel.board.family != "raspberrypi":
            return
        is_module = "compute-module" in "".join(self.tree.root.strings("compatible"))
        for role, typed in panel.rewired.items():
            number = pins.PI_NUMBER.fullmatch(typed.upper())
            if number and int(number[1]) >= PI_HEADER_LINES and not is_module:
                raise Refusal(
                    f"GPIO {number[1]} cannot be {role.upper()}, as it is not on the header"
                    + pins.position_hint(panel.board, typed)
                )

    def _check_clock(self) -> None:
        controller = self.chain[-1]
        if self.panel.bus.kind == "spi" or not self.panel.speed:
            return
        if controller.cells("clock-frequency") != [self.panel.speed]:
            raise Refusal(
                f"--speed would have no effect, as {self._last_word(controller, 'clock-frequency')}"
                " comes later and sets the bus's clock; change it there"
            )

    def select_line(self) -> owners.Line | None:
        selects = owners.lines(self.tree, self.bus, "cs-gpios")
        return selects[self.panel.address] if self.panel.address < len(selects) else None

    def _check_select(self) -> None:
        panel, address = self.panel, self.panel.address
        if panel.bus.kind != "spi" or self.select_line():
            return
        listed = len(owners.lines(self.tree, self.bus, "cs-gpios"))
        count = max(listed, sum(self.bus.cells("num-cs") + self.bus.cells("ti,spi-num-cs")))
        if self.has_usual_pins:
            count = listed or len(panel.board.chip_selects) or 1
        elif listed and panel.board.family != "raspberrypi":
            # The controller's own chip selects may follow those on GPIOs.
            count = count if count > listed else 0
        if count and address >= count:
            raise Refusal(f"{panel.bus_title} has no chip select {address}")
        # Whichever bus it drives, this driver would take SPI0's GPIO 8 or 7.
        if "brcm,bcm2835-spi" in self.bus.strings("compatible") and not panel.is_on_header:
            raise Refusal(
                f"{panel.bus_title} has no chip select until an overlay gives it cs-gpios, as"
                f" dtoverlay={panel.bus_title}-1cs does on Raspberry Pi OS"
            )

    def new_claims(self) -> list[Claim]:
        return [claim for claim in self.claims if _key(claim) not in self.earlier]

    def bus_pads(self) -> set[pads.Pad]:
        bus = self.panel.bus
        there = buses.Bus(bus.kind, bus.name, self.bus, bus.number)
        return routing.bus_pads(self.tree, self.panel.board, there)


def _key(claim: Claim) -> tuple[pads.Pad, str]:
    return claim.pad, claim.node.path


def _is_panel(node: Node) -> bool:
    return not set(node.strings("compatible")).isdisjoint(binding.compatibles())
