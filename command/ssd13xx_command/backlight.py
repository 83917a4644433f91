# SPDX-License-Identifier: GPL-2.0-only
"""Keeps systemd-backlight from restoring a contrast that `add` or `remove` has outdated.

It saves the contrast at shutdown, and at the next boot sets that over `default-brightness`.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from . import devices
from .panel import Panel
from .record import Editor, Entry
from .system import at, output_of
from .tree import Tree

SAVED = "/var/lib/systemd/backlight"
PROPERTY = "default-brightness"


def _saved(name: str) -> list[str]:
    files = (file.name for file in at(SAVED).glob("*"))
    return [f"{SAVED}/{file}" for file in files if f":{file}".endswith(f":backlight:{name}")]


def declare(parser: ArgumentParser) -> None:
    """`--brightness` is a setting of the node, and is declared with those."""


def write(editor: Editor, panel: Panel, options: Namespace) -> list[str]:
    # What a panel left that was never added would be restored as soon as this one is lit.
    if editor.previous is None:
        for path in _saved(panel.bus.device_name(panel.address)):
            editor.record.plan.write(path, None)
    return []


def settle(before: Entry | None, after: Entry | None, panel: Panel | None) -> None:
    is_given = panel is not None and PROPERTY in panel.changed
    was_given = before is not None and "brightness" in before.command
    if before and after and before.module == after.module and not (is_given or was_given):
        return
    entry = after or before
    device = devices.device_of(panel.tree if panel else Tree.running(), entry) if entry else None
    if device is None:
        return
    folder = device.child("backlight/*")
    name = folder.name if folder else device.name
    unit = f"systemd-backlight@backlight:{name}.service"
    output_of("udevadm", "settle", "--timeout=10")
    # Stopping it saves the contrast now, and not again at shutdown.
    output_of("systemctl", "stop", unit)
    for path in _saved(name):
        at(path).unlink()
    if panel is None or folder is None:
        return
    module = {} if PROPERTY in panel.dropped else panel.module.properties
    value = panel.changed.get(PROPERTY, module.get(PROPERTY))
    if value is not None:
        (folder / "brightness").write_text(str(int.from_bytes(value, "big")))
    # Otherwise this may be the last module's contrast, which must not be saved.
    if value is not None or not device.has_node:
        output_of("systemctl", "start", unit)
