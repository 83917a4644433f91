# SPDX-License-Identifier: GPL-2.0-only
"""Text, set in the largest font in which it fits."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from dataclasses import dataclass

from . import fonts
from .card import WHITE
from .system import Refusal


@dataclass(frozen=True)
class Block:
    font: fonts.Font
    lines: list[str]
    is_cut: bool = False

    @property
    def size(self) -> tuple[int, int]:
        columns = max(map(len, self.lines), default=0)
        return columns * self.font.width, len(self.lines) * self.font.height

    def rows(self, size: tuple[int, int], corner: tuple[int, int]) -> list[list[int]]:
        """A picture of that size, with the block's top left at the corner and its lines centred."""
        (width, height), (left, top), font = size, corner, self.font
        rows = [[0] * width for _ in range(height)]
        for number, line in enumerate(self.lines):
            start = left + (self.size[0] - len(line) * font.width) // 2
            for y, slices in enumerate(zip(*map(font.glyph, line)), top + number * font.height):
                bits = "".join(f"{piece:0{font.width}b}" for piece in slices)
                rows[y][start : start + len(bits)] = [WHITE * int(bit) for bit in bits]
        return rows


def fit(text: str, choice: list[fonts.Font], size: tuple[int, int]) -> Block:
    """A word is broken only if no font would keep all words whole. What is left over is cut."""
    usable = [font for font in reversed(choice) if all(font.grid(*size))]
    if not usable:
        raise Refusal(fonts.MISSING)
    # Without the colours that a program may have printed.
    plain = unicodedata.normalize("NFC", re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", text))
    roomiest = max(usable, key=lambda font: font.grid(*size)[0] * font.grid(*size)[1])
    for font, may_break in [*((f, False) for f in usable), *((f, True) for f in usable)]:
        columns, rows = font.grid(*size)
        if len(plain.strip()) > 2 * columns * rows:
            continue
        lines = _wrap(plain, columns, may_break)
        if len(lines) <= rows and all(len(line) <= columns for line in lines):
            return Block(font, lines)
    columns, rows = roomiest.grid(*size)
    lines = _wrap(plain[: 16 * columns * rows], columns, True)
    return Block(roomiest, lines[:rows], is_cut=len(lines) > rows)


def _wrap(text: str, columns: int, may_break: bool) -> list[str]:
    wrapper = textwrap.TextWrapper(columns, break_long_words=may_break, break_on_hyphens=may_break)
    return [part for line in text.strip().splitlines() for part in wrapper.wrap(line) or [""]]
