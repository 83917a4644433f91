# SPDX-License-Identifier: GPL-2.0-only
"""A boot file as lines, which keeps every byte that it is not told to change."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from .system import Refusal

BYTE_ORDER_MARK = "\xef\xbb\xbf"
BEGIN = "# Begin ssd13xx {} ('ssd13xx remove' takes these lines out)"
END = "# End ssd13xx {}"
GENERATED = re.compile(
    r"(do not|don't) (edit|modify|change)|(auto\S*|is|was) ?generated|generated (by|file)"
    r"|will be (overwritten|lost)",
    re.I,
)
# The lines that list overlays, in Armbian's settings and in extlinux.conf.
LIST = re.compile(r"([ \t]*(?:user_overlays=|(?i:fdtoverlays|devicetree-overlay)\b))(.*)", re.S)


class Text:
    def __init__(self, path: str, contents: bytes | None) -> None:
        # Latin-1 gives any bytes back as they were.
        text = (contents or b"").decode("latin-1")
        if "\0" in text:
            raise Refusal(f"{path} is damaged or in UTF-16; save it as plain text")
        if re.search(r"\r[^\r\n]", text):
            raise Refusal(f"{path} has lines that end in CR alone; save it with LF")
        self.path = path
        self.mark = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""
        self.lines: list[str] = re.findall(r"[^\n]*\n|[^\n]+", text[len(self.mark) :])
        self.newline = "\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n"

    def __bytes__(self) -> bytes:
        return (self.mark + "".join(self.lines)).encode("latin-1")

    @property
    def open_line(self) -> str | None:
        """The last line, if no newline ends it."""
        return self.lines[-1] if self.lines and not self.lines[-1].endswith("\n") else None

    def insert(self, index: int, lines: list[str]) -> None:
        if index == len(self.lines) and self.open_line is not None:
            self.lines[-1] += self.newline
        self.lines[index:index] = [line + self.newline for line in lines]

    def reopen(self, line: str) -> None:
        if self.lines[-1:] in ([line + "\n"], [line + "\r\n"]):
            self.lines[-1] = line

    @property
    def is_generated(self) -> bool:
        """Whether its opening comments say that a program writes it."""
        opening = takewhile(lambda line: line.strip()[:1] in ("", "#"), self.lines)
        return any(GENERATED.search(line) for line in opening)

    def placed_lines(self) -> Iterator[tuple[str, str | None]]:
        """Each line, with the panel that it was added for."""
        place = None
        for line in self.lines:
            if marker := re.match(r"\s*# (Begin|End) ssd13xx (\S+)", line):
                place = marker[2] if marker[1] == "Begin" else None
            yield line, place

    def block(self, place: str) -> range | None:
        """The lines that were added for a panel."""
        words = [line.split()[:4] for line in self.lines]
        begins, ends = (
            [index for index, line in enumerate(words) if line == form.format(place).split()[:4]]
            for form in (BEGIN, END)
        )
        if not begins and not ends:
            return None
        if len(begins) != 1 or len(ends) != 1 or begins > ends:
            raise Refusal(
                f"{self.path} must have one 'Begin ssd13xx {place}' line and then one 'End' line,"
                " or neither; mend that by hand"
            )
        return range(begins[0], ends[0] + 1)

    def set_block(self, place: str, lines: list[str]) -> None:
        wanted = [BEGIN.format(place), *lines, END.format(place)]
        block = self.block(place) or range(len(self.lines), len(self.lines))
        if [self.lines[index].strip() for index in block] != wanted:
            del self.lines[block.start : block.stop]
            self.insert(block.start, wanted)

    def remove_block(self, place: str) -> None:
        block = self.block(place)
        if block is None:
            return
        inside = self.lines[block.start : block.stop]
        del self.lines[block.start : block.stop]
        # Settings that were put below the block rely on its [all].
        if any(line.strip() == "[all]" for line in inside) and self._needs_all(block.start):
            self.insert(block.start, ["[all]"])

    def _needs_all(self, index: int) -> bool:
        def meant(lines: list[str]) -> list[str]:
            return [line.strip().lower() for line in lines if line.strip()[:1] not in ("", "#")]

        above = [line for line in meant(self.lines[:index]) if line.startswith(("[", "include"))]
        below = meant(self.lines[index:])
        return above[-1:] not in ([], ["[all]"]) and below[:1] not in ([], ["[all]"])

    def lists(self) -> list[int]:
        return [index for index, line in enumerate(self.lines) if LIST.match(line)]

    def empty_lists(self) -> list[str]:
        return [line for line in self.lines if (match := LIST.match(line)) and not match[2].strip()]

    def add_word(self, index: int, word: str) -> None:
        line = self.lines[index]
        if re.search(r"[\"'#\\]", line):
            raise Refusal(
                f"line {index + 1} of {self.path} has a quote, a comment or a backslash, which"
                " U-Boot would take for part of a name; leave only names there"
            )
        if not _word(word.rpartition("/")[2]).search(line):
            head = line.rstrip(" \t\r\n")
            word += " " * _keeps_return(line)
            self.lines[index] = (
                head + ("" if head.endswith("=") else " ") + word + line[len(head) :]
            )

    def remove_word(self, name: str, kept_empty: list[str]) -> None:
        """Takes a file out of every list. A list that this empties goes, unless it began so."""
        for index in reversed(self.lists()):
            line, count = _word(name).subn("", self.lines[index])
            if count and _keeps_return(line):
                line = line.replace(" \r\n", "\r\n")
            match = LIST.match(line)
            was_there = line.strip() in map(str.strip, kept_empty)
            if count and match and not match[2].strip() and not was_there:
                del self.lines[index]
            else:
                self.lines[index] = line


def _keeps_return(line: str) -> bool:
    """Armbian's script takes a CR for part of the last name, unless a space comes between."""
    return line.lstrip().startswith("user_overlays=") and line.endswith("\r\n")


def _word(name: str) -> re.Pattern[str]:
    word = rf"(?:[^\s=]*/)?{re.escape(name)}"
    return re.compile(rf"[ \t]{word}(?!\S)|(?<==){word}(?: (?=\S)|(?!\S))")
