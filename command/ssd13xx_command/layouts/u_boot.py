# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's environment files: BeagleBoard's uEnv.txt, and Armbian's with its offshoots."""

from __future__ import annotations

import re

from .. import overlay
from ..panel import DEFAULT_ADDRESS, Panel
from ..record import Editor, Mark
from ..system import Refusal, at, mount_point, text_of
from .layout import Layout, overlay_name, ready_overlay

UENV = "/boot/uEnv.txt"
# The first four belong to capes. Users count up from 4, so this counts down.
SLOTS = [f"uboot_overlay_addr{number}" for number in (7, 6, 5, 4)]


def detect() -> Layout | None:
    for name in ("armbianEnv.txt", "orangepiEnv.txt", "dietpiEnv.txt"):
        if at(f"/boot/{name}").is_file() and "user_overlays" in text_of(at("/boot/boot.scr")):
            return Armbian(f"/boot/{name}")
    # Other boards have a uEnv.txt too, which their U-Boot reads in other ways.
    return BeagleBoard() if "uname_r=" in text_of(at(UENV)).replace("\0", "") else None


def _variables(lines: list[str]) -> dict[str, str]:
    matches = (re.match(r"[ \t]*(\w+)=(.*)", line) for line in lines)
    return {match[1]: match[2].strip() for match in matches if match}


class BeagleBoard(Layout):
    title = UENV

    def add(self, editor: Editor, panel: Panel) -> None:
        others = _variables(editor.read_others(UENV))
        free = [slot for slot in SLOTS if not others.get(slot)]
        if not free:
            raise Refusal(f"{UENV} uses all of uboot_overlay_addr4 to 7; free one")
        current = _variables(editor.read(UENV).lines)
        slot = next((slot for slot in free if current.get(slot)), free[0])

        # U-Boot reads overlays from the partition that it found uEnv.txt on.
        shares_root = mount_point(UENV) == "/"
        path = f"/lib/firmware/ssd13xx-{panel.bus.kind}-{panel.module.name}.dtbo"
        if shares_root and _is_plain(panel) and ready_overlay(editor, panel, path):
            editor.entry.uses_ready_overlay = True
        else:
            path = f"{'/lib/firmware' if shares_root else '/boot'}/{overlay_name(panel)}.dtbo"
            editor.own_file(path, overlay.make(panel))
        if not others.get("enable_uboot_overlays"):
            editor.notes.append(
                f"Overlays were switched off in {UENV}. From now on U-Boot also applies any"
                " others that it names, and those of capes."
            )
        # Even if it is on already, as the line that says so may be another panel's.
        lines = ["enable_uboot_overlays=1", f"{slot}={path.removeprefix('/boot')}"]
        editor.set_block(UENV, lines)


def _is_plain(panel: Panel) -> bool:
    """The package's overlays take no parameters, and give their supplies the same names."""
    if panel.has_settings or panel.rewired or panel.speed:
        return False
    if panel.bus.kind == "spi":
        return panel.address == 0 and not panel.module.names_vdd
    return panel.address == DEFAULT_ADDRESS


class Armbian(Layout):
    def __init__(self, path: str) -> None:
        self.title = self.path = path

    def add(self, editor: Editor, panel: Panel) -> None:
        name = overlay_name(panel)
        editor.own_file(f"/boot/overlay-user/{name}.dtbo", overlay.make(panel))
        text = editor.read(self.path)
        if not text.lists():
            text.insert(len(text.lines), ["user_overlays="])
        # The last assignment is the one that counts.
        text.add_word(text.lists()[-1], name)
        editor.save(text, Mark("word", self.path, name))
