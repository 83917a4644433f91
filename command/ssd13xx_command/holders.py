# SPDX-License-Identifier: GPL-2.0-only
"""The programs that speak to a bus themselves, and so lose a panel that the driver takes."""

from __future__ import annotations

import contextlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .system import at, text_of


@dataclass(frozen=True)
class Program:
    pid: int
    name: str
    # The system service that it is part of.
    unit: str | None

    def __str__(self) -> str:
        return f"{self.name} (process {self.pid}{f', {self.unit}' if self.unit else ''})"


def of(device: str) -> list[Program]:
    """Those that have a file such as /dev/i2c-1 open. Only root sees other users' programs."""
    folders = sorted(at("/proc").glob("[0-9]*"), key=lambda folder: int(folder.name))
    return [_program(folder) for folder in folders if device in _open_files(folder)]


def _open_files(process: Path) -> set[str]:
    files = set()
    with contextlib.suppress(OSError):
        for link in (process / "fd").iterdir():
            with contextlib.suppress(OSError):
                files.add(os.readlink(link))
    return files


def _program(process: Path) -> Program:
    name = text_of(process / "comm")
    if re.fullmatch(r"python[0-9.]*|node|perl|ruby|(ba)?sh", name):
        arguments = text_of(process / "cmdline").split("\0")[1:]
        name += next((f" {word}" for word in arguments if not word.startswith("-")), "")
    unit = re.search(r":/system\.slice/(?:\S+/)?([^/\s]+\.service)\b", text_of(process / "cgroup"))
    # Anyone can choose these names, and root's terminal shows them.
    name = "".join(letter if letter.isprintable() else "?" for letter in name)
    return Program(int(process.name), name, unit[1] if unit else None)
