# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: the running one, and the flat form in which boot loaders take overlays."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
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

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def is_enabled(self) -> bool:
        return self.strings("status") in ([], ["ok"], ["okay"])

    def child(self, name: str) -> Node:
        """Makes it if it is missing."""
        return self.children.setdefault(name, Node(f"{self.path.rstrip('/')}/{name}"))

    def find(self, path: str) -> Node | None:
        node = self
        for name in filter(None, path.split("/")):
            if name not in node.children:
                return None
            node = node.children[name]
        return node

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="replace").split("\0")[:-1]


class Tree:
    """A whole tree, with the names that its nodes go by."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.labels = self._names("__symbols__")
        self.aliases = self._names("aliases")
        self.phandles = {value: node for node in root.walk() for value in node.cells("phandle")}

    @classmethod
    def running(cls) -> Tree:
        """It is empty on a machine that has none."""
        root = Node()
        if at(RUNNING_TREE).is_dir():
            _read_folder(root, at(RUNNING_TREE))
        return cls(root)

    def label_of(self, node: Node) -> str | None:
        labels = [label for label, other in self.labels.items() if other is node]
        return min(labels, key=lambda label: (len(label), label), default=None)

    def _names(self, table: str) -> dict[str, Node]:
        paths = self.root.children.get(table, Node())
        names = {}
        for name in paths.properties:
            path = "".join(paths.strings(name))
            if path.startswith("/") and (node := self.root.find(path)):
                names[name] = node
        return names


def _read_folder(node: Node, folder: Path) -> None:
    for entry in sorted(folder.iterdir()):
        if entry.is_dir():
            _read_folder(node.child(entry.name), entry)
        elif not entry.name.startswith("security-"):  # Only root may read those.
            node.properties[entry.name] = entry.read_bytes()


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
    """None unless the file is a whole flat tree."""
    try:
        blob = path.read_bytes()
        magic, size, offset, names_at = HEADER.unpack_from(blob)[:4]
        return _unflatten(blob, offset, names_at) if magic == MAGIC and size <= len(blob) else None
    except (OSError, ValueError, IndexError, struct.error):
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
