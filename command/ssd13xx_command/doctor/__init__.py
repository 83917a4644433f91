# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx doctor`, which says what stands between this board and a picture."""

from __future__ import annotations

import subprocess
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..system import PROJECT, Refusal


def declare(parser: ArgumentParser) -> None:
    parser.set_defaults(run=main)


def main(_: Namespace) -> int:
    return examine()


def examine() -> int:
    """Prints the findings, and gives the exit status."""
    for path in (PROJECT / "scripts/doctor", Path("/usr/bin/ssd13xx-doctor")):
        if path.exists():
            done = subprocess.run([path], stdout=subprocess.PIPE)
            print(done.stdout.decode(errors="replace"), end="")
            return done.returncode
    raise Refusal("ssd13xx-doctor is not installed")
