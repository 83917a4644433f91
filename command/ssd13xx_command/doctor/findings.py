# SPDX-License-Identifier: GPL-2.0-only
"""What the doctor says, and the kernel's messages that it quotes."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..system import DRIVER, PROJECT, output_of


@dataclass(frozen=True)
class Finding:
    label: str
    text: str
    remedy: str | None = None

    @property
    def is_problem(self) -> bool:
        return self.remedy is not None

    def __str__(self) -> str:
        line = f"{self.label:9}{self.text}"
        return f"{line}\n{'':9}Remedy: {self.remedy}" if self.is_problem else line


def ok(text: str) -> Finding:
    return Finding("ok", text)


def note(text: str) -> Finding:
    return Finding("note", text)


def problem(text: str, remedy: str) -> Finding:
    return Finding("PROBLEM", text, remedy)


def page(name: str) -> str:
    """Where a page of the manual is, in a checkout or when installed."""
    folder = "docs" if (PROJECT / "docs").is_dir() else f"/usr/share/doc/{DRIVER}"
    return f"{folder}/{name}"


class Log:
    def __init__(self) -> None:
        text = output_of("dmesg")
        self.is_readable = text is not None
        self.lines = [re.sub(r"^\[[^]]*\] *", "", line) for line in (text or "").splitlines()]

    def last(self, pattern: str) -> str | None:
        return next((line for line in reversed(self.lines) if re.search(pattern, line)), None)
