# SPDX-License-Identifier: GPL-2.0-only
"""What fits a panel into the rest of the system: more subcommands, and more options of `add`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Protocol

from .panel import Panel
from .record import Editor, Entry


class Extra(Protocol):
    """A module with options of `add`."""

    def declare(self, parser: ArgumentParser) -> None: ...

    def write(self, editor: Editor, panel: Panel, options: Namespace) -> list[str]:
        """Plans its files, and gives the options that the record is to keep."""

    def settle(self, before: Entry | None, after: Entry | None, panel: Panel | None) -> None:
        """Tells the running system, once `add` or `remove` has changed the files."""


OF_ADD: tuple[Extra, ...] = ()
# Each has a name, a purpose, and a function that declares its arguments and sets `run`.
COMMANDS: tuple[tuple[str, str, Callable[[ArgumentParser], None]], ...] = ()
