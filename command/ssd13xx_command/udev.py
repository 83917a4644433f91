# SPDX-License-Identifier: GPL-2.0-only
"""The rules that create a panel's device, or take it from an older driver, at each boot."""

from __future__ import annotations

import fnmatch
import re

from . import buses
from .panel import Panel
from .record import Editor
from .system import DRIVER, PROJECT, Refusal, at, release, text_of

INSTALLED = "/usr/bin/ssd13xx"
OLDER_DRIVERS = ("ssd1307fb", "ssd130x*", "fb_*")
HEAD = "# Written by 'ssd13xx add'; 'ssd13xx remove' deletes it.\n"


def command(editor: Editor) -> str:
    if at(INSTALLED).exists():
        return INSTALLED
    path = str(PROJECT / "command/ssd13xx")
    if not re.fullmatch(r"[A-Za-z0-9_./+-]+", path):
        raise Refusal(f"a udev rule cannot name {path!r}; run 'sudo make install' first")
    editor.notes.append(f"The udev rule runs {path} as root, so that must stay where it is.")
    return path


def _write_rule(editor: Editor, keys: str, arguments: str) -> None:
    rule = f'{HEAD}{keys}, RUN+="{command(editor)} attach {arguments}"\n'
    editor.own_file(f"/etc/udev/rules.d/61-ssd13xx-{editor.place}.rules", rule.encode())


def create_device(editor: Editor, panel: Panel) -> None:
    """For an I2C bus that no device tree describes."""
    assert panel.bus.number is not None
    adapter = buses.udev_match(buses.controllers("i2c")[panel.bus.number])
    keys = f'ACTION=="add", SUBSYSTEM=="i2c", KERNEL=="i2c-*", {adapter}'
    _write_rule(editor, keys, f"%n-{panel.address:04x} {panel.module.name}")


def keep_older_drivers_off(editor: Editor, panel: Panel) -> None:
    """A blacklist stops a module. The rule stops what is built in or comes with the initramfs."""
    assert panel.bus.node is not None
    if names := _older_modules(panel):
        lines = "".join(f"blacklist {name}\n" for name in names)
        editor.own_file(f"/etc/modprobe.d/ssd13xx-{editor.place}.conf", (HEAD + lines).encode())
    node = f"oled@{panel.address:x}" if editor.entry.uses_ready_overlay else panel.node_name
    keys = (
        f'ACTION=="add|bind", SUBSYSTEM=="{panel.bus.kind}", ENV{{OF_FULLNAME}}=="*/{node}", '
        f'DRIVER=="{"|".join(OLDER_DRIVERS)}"'
    )
    _write_rule(editor, keys, "%k")


def _older_modules(panel: Panel) -> list[str]:
    """The modules that the kernel would load for the panel's device."""
    module = panel.module
    announced = [f"{panel.bus.kind}:{module.chip}"]
    if panel.bus.kind == "i2c":
        announced.append(f"of:NoledT(null)C{module.compatible}")
    table = text_of(at(f"/lib/modules/{release()}/modules.alias"))
    aliases = re.findall(rf"^alias (\S*{re.escape(module.chip)}\S*) (\w+)$", table, re.M)
    found = {name for pattern, name in aliases if fnmatch.filter(announced, pattern)}
    return sorted(found - {DRIVER})
