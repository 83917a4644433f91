# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx run`: a program, with the proxy in the place of its bus."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
from argparse import REMAINDER, ArgumentParser, Namespace
from pathlib import Path

from . import framebuffer, proxy
from .system import Refusal, require_devices

CLONE_NEWNS = 0x20000
MS_BIND, MS_REC, MS_SLAVE = 0x1000, 0x4000, 0x80000
# As a shell has them.
CANNOT_RUN, NOT_FOUND = 126, 127


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("--device", metavar="DEVICE", help="the panel, such as 1-003c")
    proxy.declare(parser)
    parser.add_argument("command", metavar="-- COMMAND", nargs=REMAINDER, help="and its arguments")
    parser.set_defaults(run=main)


def main(options: Namespace) -> int:
    command = options.command[options.command[:1] == ["--"] :]
    if not command or not command[0]:
        raise Refusal("name the program, as in 'ssd13xx run -- python3 stats.py'")
    require_devices()
    device = framebuffer.chosen(options.device)
    own = int(device.name.partition("-")[0]) if device.kind == "i2c" else None
    bus = proxy.bus_path(options.as_bus, own)
    _substitute(proxy.start(device, options.as_chip), bus)
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    try:
        os.execvp(command[0], command)
    except OSError as error:
        print(f"ssd13xx: {command[0]}: {error.strerror}", file=sys.stderr)
        return NOT_FOUND if isinstance(error, FileNotFoundError) else CANNOT_RUN


def _substitute(node: Path, bus: Path) -> None:
    """Only this process and its children see the change."""
    _call("unshare", CLONE_NEWNS)
    _mount("none", "/", MS_REC | MS_SLAVE)
    if not bus.exists():
        _copy_dev()
        bus.touch()
    _mount(node, bus, MS_BIND)


def _copy_dev() -> None:
    """A mount needs a file to cover, and one in the real /dev would be in a later bus's way."""
    real = os.open("/dev", os.O_RDONLY)
    _mount("tmpfs", "/dev", 0, b"tmpfs", b"mode=755")
    for entry in os.scandir(real):
        source, target = f"/proc/self/fd/{real}/{entry.name}", Path("/dev", entry.name)
        if entry.is_symlink():
            target.symlink_to(os.readlink(source))
            continue
        if entry.is_dir():
            target.mkdir()
        else:
            target.touch()
        _mount(source, target, MS_BIND | MS_REC)
    os.close(real)


def _mount(
    source: Path | str,
    target: Path | str,
    flags: int,
    kind: bytes | None = None,
    settings: bytes | None = None,
) -> None:
    _call("mount", os.fsencode(source), os.fsencode(target), kind, ctypes.c_ulong(flags), settings)


def _call(function: str, *arguments: object) -> None:
    if ctypes.CDLL(None, use_errno=True)[function](*arguments) != 0:
        reason = os.strerror(ctypes.get_errno())
        raise Refusal(f"cannot give the program a /dev/i2c-N of its own: {function}: {reason}")
