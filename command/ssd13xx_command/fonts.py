# SPDX-License-Identifier: GPL-2.0-only
"""The system's console fonts, which are in the PC Screen Font format, version 1 or 2."""

from __future__ import annotations

import contextlib
import gzip
import struct
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .system import at

FOLDERS = ("/usr/share/consolefonts", "/usr/share/kbd/consolefonts", "/usr/lib/kbd/consolefonts")
MISSING = "no console font fits the panel; on Debian, install console-setup-linux"


@dataclass(frozen=True)
class Font:
    path: Path
    width: int
    height: int
    count: int
    header_bytes: int
    is_version_1: bool

    def grid(self, width: int, height: int) -> tuple[int, int]:
        """How many columns and rows fit."""
        return width // self.width, height // self.height

    def glyph(self, letter: str) -> list[int]:
        """Its rows, with the leftmost pixel in the highest of `width` bits."""
        index = self._indices.get(letter, self._indices.get("?", 0))
        size = self._row_bytes
        start = self.header_bytes + index * self.height * size
        rows = (self._bytes[start + y * size : start + (y + 1) * size] for y in range(self.height))
        return [int.from_bytes(row, "big") >> (8 * size - self.width) for row in rows]

    @property
    def _row_bytes(self) -> int:
        return (self.width + 7) // 8

    @cached_property
    def _bytes(self) -> bytes:
        return _read(self.path)

    @cached_property
    def _indices(self) -> dict[str, int]:
        """A table after the glyphs lists the letters of each, and then sequences, left out here."""
        table = self._bytes[self.header_bytes + self.count * self.height * self._row_bytes :]
        if self.is_version_1:
            entries = table.decode("utf-16-le", "replace").split("\uffff")
            letters = [entry.partition("\ufffe")[0] for entry in entries]
        else:
            raw = table.split(b"\xff")
            letters = [entry.partition(b"\xfe")[0].decode(errors="replace") for entry in raw]
        if not table:
            letters = [chr(code) for code in range(128)]
        return {letter: index for index, entry in enumerate(letters) for letter in entry}


def _read(path: Path, size: int = -1) -> bytes:
    with gzip.open(path) if path.suffix == ".gz" else path.open("rb") as file:
        return file.read(size)


def _font(path: Path) -> Font | None:
    with contextlib.suppress(OSError, EOFError, zlib.error, struct.error):
        header = _read(path, 32)
        if header.startswith(b"\x36\x04"):
            mode, height = struct.unpack_from("2B", header, 2)
            return Font(path, 8, height, 512 if mode & 1 else 256, 4, True)
        if header.startswith(b"\x72\xb5\x4a\x86"):
            header_bytes, _, count, _, height, width = struct.unpack_from("<6I", header, 8)
            return Font(path, width, height, count, header_bytes, False)
    return None


def installed(letters: str) -> list[Font]:
    """One of each size, from the smallest up. Debian has each font for many sets of letters, such
    as Lat15 and Uni2, of which one is enough."""
    paths = [path for folder in FOLDERS for path in sorted(at(folder).glob("*.psf*"))]
    paths = [path for path in paths if path.name.startswith(f"{letters}-")] or paths
    fonts = [font for font in map(_font, reversed(paths)) if font and font.width and font.height]
    sizes = {(font.width * font.height, font.width): font for font in fonts}
    return [sizes[size] for size in sorted(sizes)]
