# SPDX-License-Identifier: GPL-2.0-only
"""Applies an overlay to a tree in memory, as libfdt and the Pi's firmware do."""

from __future__ import annotations

from collections.abc import Iterator

from .tree import Node, Tree, cells, strings

# The path of a node, and the name of a property.
Write = tuple[str, str]


class Misfit(Exception):
    """The overlay names something that is not there."""


def _patch(node: Node | None, name: str, offset: int, value: int) -> None:
    if node is None or len(node.properties.get(name, b"")) < offset + 4:
        raise Misfit("it is damaged")
    old = node.properties[name]
    node.properties[name] = old[:offset] + cells(value) + old[offset + 4 :]


def resolve(tree: Tree, overlay: Node) -> None:
    """Moves the overlay's phandles above the tree's, and fills in those of the tree's labels."""
    shift = max(tree.phandles, default=0)
    for node in overlay.walk():
        for phandle in node.cells("phandle"):
            _patch(node, "phandle", 0, phandle + shift)
    for places in overlay.children.get("__local_fixups__", Node()).walk():
        user = overlay.find(places.path.removeprefix("/__local_fixups__")) or Node()
        for name in places.properties:
            for offset in places.cells(name):
                old = user.properties.get(name, b"")[offset : offset + 4]
                _patch(user, name, offset, int.from_bytes(old, "big") + shift)
    fixups = overlay.children.get("__fixups__", Node())
    for label in fixups.properties:
        phandles = tree.labels.get(label, Node()).cells("phandle")
        if not phandles:
            raise Misfit(f"the device tree has no label {label}")
        for place in fixups.strings(label):
            path, name, digits = [*place.split(":"), "", ""][:3]
            _patch(
                overlay.find(path) if digits.isdigit() else None,
                name,
                int(digits or 0),
                phandles[0],
            )


def _merge(target: Node, source: Node) -> Iterator[Write]:
    for name, value in source.properties.items():
        # A running tree has this overlay's nodes already. They then answer to both phandles.
        kept = target.properties.get(name, b"") if name == "phandle" else b""
        target.properties[name] = kept + value
        yield target.path, name
    for name, child in list(source.children.items()):
        yield from _merge(target.child(name), child)


def _target(tree: Tree, fragment: Node) -> Node | None:
    if "target" in fragment.properties:
        return tree.phandles.get(sum(fragment.cells("target")))
    path = "".join(fragment.strings("target-path"))
    alias, _, rest = path.partition("/")
    top = tree.aliases.get(alias) if alias else tree.root
    return top.find(rest) if top else None


def merge(tree: Tree, overlay: Node, hides_labels: bool) -> list[Write]:
    """Takes a resolved overlay. The Pi's firmware hides the labels that it does not export."""
    own, outward = Tree(overlay), []
    for fragment in overlay.children.values():
        if contents := fragment.children.get("__overlay__"):
            if inner := own.phandles.get(sum(fragment.cells("target"))):
                list(_merge(inner, contents.copy()))
            else:
                outward.append((fragment, contents))

    writes: list[Write] = []
    exports = overlay.children.get("__exports__", Node()).properties
    for fragment, contents in outward:
        target = _target(tree, fragment)
        if target is None:
            raise Misfit(f"the device tree lacks the target of its {fragment.name}")
        writes += _merge(target, contents)
        for label, node in own.labels.items():
            if contents in (node, *node.ancestors()) and (label in exports or not hides_labels):
                path = target.path.rstrip("/") + node.path.removeprefix(contents.path)
                tree.root.child("__symbols__").properties[label] = strings(path or "/")
                writes.append(("/__symbols__", label))
    return writes
