# SPDX-License-Identifier: GPL-2.0-only
"""The machine that the command looks at, and the project's own files."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from typing import Any

DRIVER = "ssd13xx_rs"
PROJECT = Path(__file__).resolve().parents[2]
BINDINGS = PROJECT / "dt-bindings"
# As with the doctor, this names a folder to use in place of /. No device is touched then.
ROOT = Path(os.environ.get("SSD13XX_ROOT") or "/").absolute()
IS_RUNNING = ROOT.resolve() == Path("/")


class Refusal(Exception):
    """Something that the user can put right. The message names the cause."""


@cache
def facts(name: str) -> Any:
    """What command/derive-facts has worked out."""
    return json.loads((Path(__file__).parent / f"facts/{name}.json").read_bytes())


def at(path: str) -> Path:
    return ROOT / path.lstrip("/")


def text_of(path: Path) -> str:
    """What a small file says, or nothing if it cannot be read."""
    try:
        return path.read_text("utf-8", "replace").strip("\0\n ")
    except OSError:
        return ""


def release() -> str:
    return text_of(at("/proc/sys/kernel/osrelease"))


def mount_point(path: str) -> str:
    """The top of the file system that holds a file, which a boot loader takes for /."""
    points = re.findall(r"^\S+ (/\S+) ", text_of(at("/proc/mounts")), re.M)
    return str(max((point for point in points if path.startswith(point + "/")), default="/"))


def output_of(*command: str) -> str | None:
    """Runs a program, with no shell. None if it is missing or fails."""
    path = os.environ.get("PATH", "/usr/bin") + ":/usr/sbin:/sbin:/usr/bin:/bin"
    program = shutil.which(command[0], path=path)
    if program is None:
        return None
    done = subprocess.run([program, *command[1:]], stdin=subprocess.DEVNULL, capture_output=True)
    return done.stdout.decode(errors="replace") if done.returncode == 0 else None


def require_root() -> None:
    if IS_RUNNING and os.geteuid() != 0:
        raise Refusal("this needs root; use sudo")


def require_devices() -> None:
    if not IS_RUNNING:
        raise Refusal("this needs the running system; unset SSD13XX_ROOT")
    require_root()


def ask(question: str) -> str:
    try:
        return input(question).strip().lower()
    except EOFError:
        print()
        raise Refusal("the input ended before the answer") from None


def number(text: str, what: str) -> int:
    """A decimal or 0x number that fits a cell."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,8}", text):
        return int(text, 16)
    if re.fullmatch(r"[0-9]{1,10}", text) and int(text) < 1 << 32:
        return int(text)
    raise Refusal(f"{what} must be a whole number of at most 32 bits, not {text!r}")
