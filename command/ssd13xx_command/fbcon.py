# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's console on framebuffers. Virtual consoles count from 1, as in /dev/tty1."""

from __future__ import annotations

import fcntl
import os
import struct
from pathlib import Path

from .system import Refusal, at, text_of

CONSOLES = range(1, 64)
FBIOGET_CON2FBMAP = 0x460F
FBIOPUT_CON2FBMAP = 0x4610
KDFONTOP = 0x4B72
FONT_GET, FONT_SET_DEFAULT = 1, 2
# The operation, its flags, a width, a height, a number of glyphs, and where they are.
FONT_OP = "5IP"


def _switch() -> Path | None:
    folders = at("/sys/class/vtconsole").glob("vtcon*")
    return next((f / "bind" for f in folders if "frame buffer" in text_of(f / "name")), None)


def has_started() -> bool:
    """Some kernels wait for its first text, and the command line can send it nowhere."""
    return _switch() is not None


def is_bound() -> bool:
    switch = _switch()
    return switch is not None and text_of(switch) == "1"


def set_bound(bound: bool) -> None:
    if switch := _switch():
        switch.write_text(str(int(bound)))
    if is_bound() != bound:
        raise Refusal(f"this kernel cannot {'start' if bound else 'stop'} its console")


def places(through: int) -> dict[int, int]:
    """The framebuffer of each console that has one. Any framebuffer can be asked."""
    if not is_bound():
        return {}
    with open(f"/dev/fb{through}", "rb", buffering=0) as file:
        answers = (fcntl.ioctl(file, FBIOGET_CON2FBMAP, struct.pack("Ii", n, 0)) for n in CONSOLES)
        pairs = [struct.unpack("Ii", answer) for answer in answers]
    return {console: framebuffer for console, framebuffer in pairs if framebuffer >= 0}


def move(consoles: list[int], framebuffer: int) -> None:
    """If none is on any framebuffer yet, the kernel moves them all."""
    with open(f"/dev/fb{framebuffer}", "rb", buffering=0) as file:
        for console in consoles:
            fcntl.ioctl(file, FBIOPUT_CON2FBMAP, struct.pack("Ii", console, framebuffer))


def in_use(console: int) -> bool:
    return at(f"/sys/class/vc/vcs{console}").exists()


def _font_op(console: int, operation: int) -> tuple[int, int]:
    request = struct.pack(FONT_OP, operation, 0, 64, 128, 512, 0)
    terminal = os.open(f"/dev/tty{console}", os.O_RDWR | os.O_NOCTTY)
    try:
        _, _, width, height, *_ = struct.unpack(FONT_OP, fcntl.ioctl(terminal, KDFONTOP, request))
    finally:
        os.close(terminal)
    return width, height


def font_size(console: int) -> tuple[int, int]:
    return _font_op(console, FONT_GET)


def reset_font(console: int) -> None:
    """Takes the kernel's own choice for a screen of that size."""
    _font_op(console, FONT_SET_DEFAULT)
