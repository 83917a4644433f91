# SPDX-License-Identifier: GPL-2.0-only
"""The modules that have a name, as dt-bindings describes them."""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass
from functools import cache

from .system import BINDINGS, Refusal
from .tree import cells, strings


@dataclass(frozen=True)
class Module:
    name: str
    summary: str
    properties: dict[str, bytes]
    has_i2c: bool
    needs_reset: bool
    spi_hz: int | None
    names_vdd: bool
    vcc_microvolts: int | None

    @property
    def compatible(self) -> str:
        return self.properties["compatible"].rstrip(b"\0").decode()

    @property
    def chip(self) -> str:
        return self.compatible.split(",")[1]

    @property
    def size(self) -> tuple[int, int]:
        return self.cell("solomon,width"), self.cell("solomon,height")

    def cell(self, name: str) -> int:
        return int.from_bytes(self.properties.get(name, b""), "big")


def included(path: str) -> dict[str, bytes]:
    """The properties of a .dtsi file that has one to a line: a flag, a string or cells."""
    source = (BINDINGS / path).read_text("utf-8")
    properties = {}
    for line in filter(None, map(str.strip, re.sub(r"//.*", "", source).splitlines())):
        match = re.fullmatch(r'([\w,-]+)(?: = (?:"(.*)"|<(.*)>))?;', line)
        if match is None:
            raise Refusal(f"{BINDINGS / path} has a line that is no property: {line}")
        numbers = (int(word, 0) for word in (match[3] or "").split())
        properties[match[1]] = strings(match[2]) if match[2] else cells(*numbers)
    return properties


def _rows(name: str) -> list[list[str]]:
    lines = (BINDINGS / "overlays" / name).read_text("utf-8").splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("#")]


@cache
def catalogue() -> dict[str, Module]:
    modules = {}
    for name, i2c, spi, vdd, vcc, *_ in _rows("modules.txt"):
        path = f"modules/{name}.dtsi"
        comments = re.findall(r"^// (?!SPDX)(.*)", (BINDINGS / path).read_text("utf-8"), re.M)
        modules[name] = Module(
            name=name,
            summary=comments[0] if comments else "",
            properties=included(path),
            has_i2c=i2c != "-",
            needs_reset=i2c == "reset",
            spi_hz=None if spi == "-" else int(spi),
            names_vdd=vdd != "-",
            vcc_microvolts=None if vcc == "-" else int(vcc),
        )
    return modules


def commonest() -> list[str]:
    return [name for (name,) in _rows("commonest.txt")]


def named(typed: str) -> Module:
    modules, name = catalogue(), typed.strip().lower()
    if name in modules:
        return modules[name]
    near = [known for known in modules if name and name in known]
    near = near or difflib.get_close_matches(name, modules, n=4, cutoff=0.5)
    hint = f"the nearest names are {', '.join(near)}" if near else "see 'ssd13xx list modules'"
    raise Refusal(f"there is no module {typed!r}; {hint}")
