# SPDX-License-Identifier: GPL-2.0-only
"""What fits a panel into the rest of the system: more subcommands, and more options of `add`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Protocol

from . import backlight, console, run, service, show
from .panel import Panel
from .record import Editor, Entry


class Extra(Protocol):
    """A module with options of `add`."""

    def declare(self, parser: ArgumentParser) -> None: ...

    def write(self, editor: Editor, panel: Panel, options: Namespace) -> list[str]:
        """Plans its files, and gives the options that the record is to keep."""

    def settle(self, before: Entry | None, after: Entry | None, panel: Panel | None) -> None:
        """Tells the running system, once `add` or `remove` has changed the files."""


OF_ADD: tuple[Extra, ...] = (backlight, console, service)
# Each has a name, a purpose, and a function that declares its arguments and sets `run`.
COMMANDS: tuple[tuple[str, str, Callable[[ArgumentParser], None]], ...] = (
    ("show", "show a text, a picture or the host's status", show.declare),
    ("run", "run a program for /dev/i2c-N on the driver's proxy", run.declare),
    ("console", "put the console on the panel, or take it off", console.declare_command),
    ("proxy", "make the proxy ready for the services of 'add --service'", service.declare_command),
)
