# SPDX-License-Identifier: GPL-2.0-only
"""Whether our overlay applies at its turn. U-Boot boots a spoilt tree, or none, after one fails."""

from __future__ import annotations

from collections.abc import Iterator

from .. import buses
from ..forecast import Forecast, Step
from ..panel import Panel
from ..system import Refusal
from ..tree import Node, Tree
from .layout import Layout


def check(layout: Layout, panel: Panel, final: Forecast) -> list[str]:
    """Refuses an overlay that would fail, and gives the doubts that are left."""
    for step, reason in final.failures.items():
        if step.place == panel.place or layout.failure_spreads:
            raise Refusal(f"the boot loader would fail to apply {step.name}, as {reason}")
    return [
        doubt
        for step in final.steps
        if step.place == panel.place and step.overlay
        for doubt in _doubts(layout, panel, final, step)
    ]


def _needs(tree: Tree, overlay: Node) -> Iterator[tuple[str | None, Node]]:
    """The nodes that an overlay names, each with the label that it uses."""
    for label in overlay.children.get("__fixups__", Node()).properties:
        yield label, tree.labels[label]
    for fragment in overlay.children.values():
        for path in fragment.strings("target-path"):
            yield None, tree.root.find(path) or tree.root


def _doubts(layout: Layout, panel: Panel, final: Forecast, ours: Step) -> Iterator[str]:
    assert ours.overlay is not None
    bases = [Tree(root) for root in layout.bases(panel.tree)]
    earlier = final.steps[: final.steps.index(ours)]
    missing = [step.name for step in final.steps if step.overlay is None]
    for label, node in _needs(final.tree, ours.overlay):
        if any(label in base.labels if label else base.root.find(node.path) for base in bases):
            continue
        # Whichever overlay gives a node its label or its compatible has brought it.
        parts = [(part.path, "compatible") for part in (node, *node.ancestors()) if part.parent]
        writes = [("/__symbols__", label or ""), *parts]
        makers = [final.writers[write][0] for write in writes if write in final.writers]
        name = label or node.path
        for maker in makers:
            if maker not in earlier and maker is not ours:
                raise Refusal(
                    f"{name} comes from {maker.name}, which the boot loader applies after ours, so"
                    f" ours would fail; {layout.how_to_reorder}"
                )
        may_be_added = buses.kind_of(node) and not {"reg", "compatible"} <= set(node.properties)
        if not makers and bases:
            yield (
                f"{name} is in this boot's tree, but not in the files of the next. Unless a cape or"
                " a script brings it, the overlay will fail, and the board may not boot."
            )
        elif not makers and missing and layout.failure_spreads and may_be_added:
            yield f"{name} may come from {', '.join(missing)}, which cannot be read."
