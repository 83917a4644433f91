# SPDX-License-Identifier: GPL-2.0-only
"""The test card. It has no symmetry, so each way of going wrong gives another picture."""

from __future__ import annotations

WHITE = 0xFFFFFF
RAMPS = {"R": 0x010000, "G": 0x000100, "B": 0x000001}
GREY = 0x010101
# Five rows of three pixels, an octal digit to a row.
GLYPHS = {
    "0": "75557", "1": "26227", "2": "71747", "3": "71317", "4": "55711", "5": "74717",
    "6": "74757", "7": "71122", "8": "75757", "9": "75717", "x": "05250", "T": "72222",
    "O": "25552", "P": "65644", "R": "65655", "G": "34553", "B": "65656",
}  # fmt: skip

DESCRIPTION = """\
A right card has an unbroken border along all four edges of the glass, and text
that reads well. Its corners hold a solid square (top left), a hollow one (top
right), a smooth slanting line (bottom left) and a dot (bottom right)."""


class Card:
    """Rows of XRGB8888 pixels."""

    def __init__(self, width: int, height: int, has_colour: bool) -> None:
        self.width, self.height = width, height
        self.rows = [[0] * width for _ in range(height)]
        self._frame(0, 0, width, height)
        mark = max(3, min(width // 6, (height - 6) // 2, 12))
        right, bottom = width - 2 - mark, height - 2 - mark
        self._fill(2, 2, mark, mark)
        self._frame(right, 2, mark, mark)
        for step in range(mark):
            self._fill(2 + step, height - 3 - step, 1, 1)
        self._fill(right + mark // 2, bottom + mark // 2, 2, 2)
        self._middle(mark + 4, has_colour)

    def _middle(self, margin: int, has_colour: bool) -> None:
        size, room = f"{self.width}x{self.height}", self.width - 2 * margin
        bands = ["TOP", size, "grey", *(RAMPS if has_colour else ())]
        if 6 * len(bands) + 3 > self.height:
            bands = [size]
        scale = max(1, min(room // (4 * len(size)), (self.height - 3) // (6 * len(bands))))
        y = (self.height - (6 * len(bands) - 1) * scale) // 2
        for band in bands:
            if band == "grey":
                self._ramp(margin, y, room, 5 * scale, GREY)
            elif band in RAMPS:
                self._text(margin, y, band, scale)
                self._ramp(margin + 4 * scale, y, room - 4 * scale, 5 * scale, RAMPS[band])
            else:
                self._text((self.width - (4 * len(band) - 1) * scale) // 2, y, band, scale)
            y += 6 * scale

    def _fill(self, x: int, y: int, width: int, height: int, colour: int = WHITE) -> None:
        left, right = max(x, 0), min(x + width, self.width)
        for row in self.rows[max(y, 0) : max(y + height, 0)] if left < right else []:
            row[left:right] = [colour] * (right - left)

    def _frame(self, x: int, y: int, width: int, height: int) -> None:
        self._fill(x, y, width, height)
        self._fill(x + 1, y + 1, width - 2, height - 2, 0)

    def _ramp(self, x: int, y: int, width: int, height: int, unit: int) -> None:
        self._frame(x, y, width, height)
        steps = width - 2
        for step in range(steps):
            self._fill(x + 1 + step, y + 1, 1, height - 2, unit * (255 * step // max(steps - 1, 1)))

    def _text(self, x: int, y: int, text: str, scale: int) -> None:
        for index, letter in enumerate(text):
            for row, digit in enumerate(GLYPHS[letter]):
                for column in range(3):
                    if int(digit) & (4 >> column):
                        self._fill(x + (4 * index + column) * scale, y + row * scale, scale, scale)
