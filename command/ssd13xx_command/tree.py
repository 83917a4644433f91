# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: the running one, and the flat form in which boot loaders take overlays."""

from __future__ import annotations

import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from .system import at

RUNNING_TREE = "/sys/firmware/devicetree/base"

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
HEADER = struct.Struct(">10I")
NO_RESERVED_MEMORY = bytes(16)


def cells(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def strings(*values: str) -> bytes:
    return b"".join(value.encode() + b"\0" for value in values)


@dataclass(eq=False)
class Node:
    path: str = "/"
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)
    parent: Node | None = field(default=None, repr=False)

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def is_enabled(self) -> bool:
        return self.strings("status") in ([], ["ok"], ["okay"])

    @property
    def is_available(self) -> bool:
        return all(node.is_enabled for node in (self, *self.ancestors()))

    def ancestors(self) -> Iterator[Node]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def child(self, name: str) -> Node:
        """Makes it if it is missing."""
        if name not in self.children:
            self.children[name] = Node(f"{self.path.rstrip('/')}/{name}", parent=self)
        return self.children[name]

    def copy(self, parent: Node | None = None) -> Node:
        node = Node(self.path, dict(self.properties), parent=parent)
        node.children = {name: child.copy(node) for name, child in self.children.items()}
        return node

    def rename(self, name: str) -> None:
        if self.parent:
            siblings, old = self.parent.children, self.path
            self.parent.children = {name if n is self else key: n for key, n in siblings.items()}
            for node in self.walk():
                node.path = f"{self.parent.path.rstrip('/')}/{name}{node.path.removeprefix(old)}"

    def find(self, path: str) -> Node | None:
        node = self
        for name in filter(None, path.split("/")):
            if name not in node.children:
                return None
            node = node.children[name]
        return node

    def walk(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children.values())

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name)
        return list(struct.unpack_from(f">{len(value) // 4}I", value)) if value else []

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="replace").split("\0")[:-1]


class Tree:
    """A whole tree, with the names that its nodes go by."""

    def __init__(self, root: Node) -> None:
        self.root = root

    @cached_property
    def labels(self) -> dict[str, Node]:
        return self._names("__symbols__")

    @cached_property
    def aliases(self) -> dict[str, Node]:
        return self._names("aliases")

    @cached_property
    def phandles(self) -> dict[int, Node]:
        return {value: node for node in self.root.walk() for value in node.cells("phandle")}

    @classmethod
    def running(cls) -> Tree:
        """It is empty on a machine that has none."""
        root = Node()
        if at(RUNNING_TREE).is_dir():
            _read_folder(root, str(at(RUNNING_TREE)))
        return cls(root)

    def label_of(self, node: Node) -> str | None:
        labels = [label for label, other in self.labels.items() if other is node]
        return min(labels, key=lambda label: (len(label), label), default=None)

    def named(self, name: str) -> Node | None:
        """The Pi 5's header is on its RP1, and mainline calls the older Pis' SPI0 just spi."""
        labels = [f"rp1_{name}", name, *(["spi"] if name == "spi0" else [])]
        return next(filter(None, [self.aliases.get(name), *map(self.labels.get, labels)]), None)

    def title(self, node: Node) -> str:
        """How messages name a node."""
        label = self.label_of(node)
        return f"{label} ({node.path})" if label else node.path

    def _names(self, table: str) -> dict[str, Node]:
        paths = self.root.children.get(table, Node())
        names = {}
        for name in paths.properties:
            path = "".join(paths.strings(name))
            if path.startswith("/") and (node := self.root.find(path)):
                names[name] = node
        return names


def _read_folder(node: Node, folder: str) -> None:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.is_dir():
            _read_folder(node.child(entry.name), entry.path)
        elif not entry.name.startswith("security-"):  # Only root may read those.
            with open(entry, "rb", buffering=0) as file:
                node.properties[entry.name] = file.readall()


def _padded(value: bytes) -> bytes:
    return value + bytes(-len(value) % 4)


def flatten(root: Node) -> bytes:
    keys = sorted({key for node in root.walk() for key in node.properties})
    offsets = {key: len(strings(*keys[:index])) for index, key in enumerate(keys)}

    def tokens(node: Node) -> bytes:
        parts = [cells(BEGIN_NODE), _padded(strings(node.name))]
        for key, value in node.properties.items():
            parts += [cells(PROPERTY, len(value), offsets[key]), _padded(value)]
        return b"".join([*parts, *map(tokens, node.children.values()), cells(END_NODE)])

    body, names = tokens(root) + cells(END), strings(*keys)
    body_at = HEADER.size + len(NO_RESERVED_MEMORY)
    names_at = body_at + len(body)
    places = (names_at + len(names), body_at, names_at, HEADER.size)
    version, oldest_version, boot_cpu = 17, 16, 0
    header = HEADER.pack(MAGIC, *places, version, oldest_version, boot_cpu, len(names), len(body))
    return header + NO_RESERVED_MEMORY + body + names


def load(path: Path) -> Node | None:
    try:
        return parse(path.read_bytes())
    except OSError:
        return None


def parse(blob: bytes) -> Node | None:
    """None unless it is a whole flat tree."""
    try:
        magic, size, offset, names_at = HEADER.unpack_from(blob)[:4]
        return _unflatten(blob, offset, names_at) if magic == MAGIC and size <= len(blob) else None
    except (ValueError, IndexError, struct.error):
        return None


def _unflatten(blob: bytes, offset: int, names_at: int) -> Node:
    def string(start: int) -> str:
        return blob[start : blob.index(0, start)].decode("ascii")

    root = Node()
    parents: list[Node] = []
    while (token := struct.unpack_from(">I", blob, offset)[0]) != END:
        offset += 4
        if token == BEGIN_NODE:
            name = string(offset)
            parents.append(parents[-1].child(name) if parents else root)
            offset += len(name) + 1
        elif token == END_NODE:
            parents.pop()
        elif token == PROPERTY:
            length, name_at = struct.unpack_from(">2I", blob, offset)
            offset += 8 + length
            parents[-1].properties[string(names_at + name_at)] = blob[offset - length : offset]
        offset += -offset % 4
    return root
