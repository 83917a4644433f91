# SPDX-License-Identifier: GPL-2.0-only
"""The parameters of the Pi's trees and overlays, which `__overrides__` declares."""

from __future__ import annotations

import contextlib
import io
import re

from .merging import Write
from .tree import Node, Tree, strings

SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
WORDS = {
    **dict.fromkeys(["", "n", "no", "off", "false"], 0),
    **dict.fromkeys(["y", "yes", "on", "true", "down"], 1),
    "up": 2,
}


def is_declared(tree: Tree, name: str) -> bool:
    return name in tree.root.children.get("__overrides__", Node()).properties


def assign(tree: Tree, name: str, value: str) -> list[Write]:
    """A parameter is a list of targets, each a phandle and a string that says what to change."""
    data = tree.root.children["__overrides__"].properties[name]
    stream, writes = io.BytesIO(data), []
    # The firmware too goes on with the next parameter, if a value is of no use.
    with contextlib.suppress(ValueError, KeyError):
        while stream.tell() < len(data):
            phandle, target = _cell(stream), _string(stream)
            if phandle == 0:
                _switch_fragments(tree.root, target, value)
                continue
            match = re.fullmatch(r"([^.;:#?!\[{=]*)([.;:#?!\[]?)(\d*)([={]?)(.*)", target, re.S)
            assert match
            key, kind, offset, source, rest = match.groups()
            own = value
            if source == "=":
                own = rest or (_string(stream) if kind in ("", "[") else str(_cell(stream)))
            elif source == "{":
                own = _look_up(stream, rest, value)
            node = tree.phandles[phandle]
            _set(node, key, kind, int(offset or 0), own)
            writes.append((node.path, key))
    return writes


def _cell(stream: io.BytesIO) -> int:
    return int.from_bytes(stream.read(4), "big")


def _string(stream: io.BytesIO) -> str:
    return b"".join(iter(lambda: stream.read(1).strip(b"\0"), b"")).decode("latin-1")


def _number(text: str) -> int:
    if text in WORDS:
        return WORDS[text]
    return int(text, 8 if re.fullmatch("0[0-7]+", text) else 0)


def _look_up(stream: io.BytesIO, text: str, key: str) -> str:
    """A table is like {a=1,b='x',=else}. Where its string ends in =, a cell follows."""
    while text.endswith("="):
        text += f"{_cell(stream)},"
        text += _string(stream) or "}"
    table: dict[str, str] = {}
    for entry in re.findall(r"((?:'[^']*'|[^,}'])*)[,}]", text):
        name, equals, result = entry.replace("'", "").partition("=")
        table.setdefault(name, result if equals else key)
    return table[key if key in table else ""]


def _set(node: Node, key: str, kind: str, offset: int, value: str) -> None:
    if kind in SIZES:
        size, old = SIZES[kind], node.properties.get(key, b"")
        new = (_number(value) % (1 << 8 * size)).to_bytes(size, "big")
        if key != "reg" or old:
            node.properties[key] = old[:offset].ljust(offset, b"\0") + new + old[offset + size :]
        if key == "reg" and offset == 0 and "@" in node.name:
            node.rename(f"{node.name.partition('@')[0]}@{_number(value):x}")
    elif kind in ("?", "!"):
        node.properties.pop(key, None)
        if bool(_number(value)) == (kind == "?"):
            node.properties[key] = b""
    elif kind == "[":
        node.properties[key] = bytes.fromhex(value.replace(":", ""))
    elif key == "name":
        node.rename(value)
    elif key == "status" and value not in ("okay", "disabled"):
        node.properties[key] = strings("okay" if _number(value) else "disabled")
    else:
        node.properties[key] = strings(value)


def _switch_fragments(overlay: Node, switches: str, value: str) -> None:
    is_on = WORDS.get(value, value.strip("0") != "")
    for sign, number in re.findall(r"([-+=!])(\d+)", switches):
        is_active = {"+": True, "-": False, "=": is_on, "!": not is_on}[sign]
        for separator in "@-":
            for contents in list(
                (overlay.find(f"fragment{separator}{number}") or Node()).children.values()
            ):
                contents.rename("__overlay__" if is_active else "__dormant__")
