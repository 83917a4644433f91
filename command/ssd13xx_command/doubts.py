# SPDX-License-Identifier: GPL-2.0-only
"""What the device tree leaves open about a panel's pins, and so the user must vouch for."""

from __future__ import annotations

import re
from collections.abc import Iterator

from . import pads, routing
from .outcome import Outcome
from .owners import Claim
from .tree import Tree

SPI_SIGNALS = 3


def about(outcome: Outcome) -> Iterator[str]:
    panel, every = outcome.panel, outcome.final.owners.claims
    if panel.bus.kind == "spi" and not _has_select(outcome):
        yield (
            f"None of the pins of {panel.bus_title} seems to be chip select {panel.address}; name"
            f" its group too with --bus-pins{routing.groups_hint(panel)}."
        )
    for role, pin in panel.pins.items():
        if pin.name == "NC":
            yield f"The device tree marks {pin}, for {role.upper()}, as not connected."

    new = outcome.new_claims()
    if not new or not any(claim.is_group for claim in every):
        return
    if panel.pins and not outcome.bus_pads():
        yield f"The device tree does not say which pins {panel.bus_title} has."
    if unknown := {claim.pad.name for claim in new if not claim.is_known}:
        yield f"There is no telling which pads are those of {', '.join(sorted(unknown))}."
    elif rivals := _hidden_rivals(outcome.tree, new, every):
        yield f"There is no telling which pads these have: {', '.join(sorted(rivals))}."


def _has_select(outcome: Outcome) -> bool:
    """A controller's own chip select shows only in the number or the names of its pins."""
    tree, bus, address = outcome.tree, outcome.bus, outcome.panel.address
    groups = list(filter(None, map(tree.phandles.get, bus.cells("pinctrl-0"))))
    if outcome.select_line() or outcome.has_usual_pins or outcome.panel.occupants() or not groups:
        return True
    names = [name for group in groups for name in (group.name, tree.label_of(group) or "")]
    names += [name for group in groups for node in group.walk() for name in node.strings("groups")]
    pattern = rf"(cs|ss)n?[-_]?{address}" if address else r"(cs|ss)n?(0|[-_]?[a-z]|$)"
    signals = {claim.pad for claim in outcome.claims if claim.node is bus and claim.is_group}
    return len(signals) > SPI_SIGNALS + address or any(re.search(pattern, name) for name in names)


def _hidden_rivals(tree: Tree, new: list[Claim], every: list[Claim]) -> set[str]:
    """The devices whose pads are not known, and may be among the new ones."""
    controllers = {claim.pad.controller for claim in new}
    # The trees of many of TI's chips tie no GPIO line to its pad.
    tied = {pins.path for gpio in tree.phandles.values() for pins, _, _ in pads.ranges(tree, gpio)}
    is_blind = any(c.pad.name.startswith("pad ") and c.pad.controller not in tied for c in new)
    return {
        tree.label_of(claim.node) or claim.node.name
        for claim in every
        if not claim.is_known
        and (claim.pad.controller in controllers if claim.is_group else is_blind)
    }
