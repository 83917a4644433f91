# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's environment files: BeagleBoard's uEnv.txt, and Armbian's with its offshoots."""

from __future__ import annotations

import re

from .. import overlay
from ..forecast import Step
from ..panel import DEFAULT_ADDRESS, Panel
from ..plan import Plan
from ..record import Editor, Mark
from ..system import Refusal, at, mount_point, text_of
from ..text import Text
from ..tree import Node, Tree
from .layout import Layout, is_as_good, overlay_at, overlay_name, ready_overlay, step_for, trees_in

UENV = "/boot/uEnv.txt"
# The first four belong to capes. Users count up from 4, so this counts down.
SLOTS = [f"uboot_overlay_addr{number}" for number in (7, 6, 5, 4)]
# U-Boot's order. Those for the board's own eMMC, HDMI and radio come before the last two.
ORDER = [
    *(f"uboot_overlay_addr{number}" for number in range(8)),
    "uboot_overlay_pru",
    "dtb_overlay",
]


def detect() -> Layout | None:
    script = text_of(at("/boot/boot.scr"))
    names = ("armbianEnv.txt", "orangepiEnv.txt", "dietpiEnv.txt")
    # An image that was made from another may have both files.
    for name in sorted(names, key=lambda name: name not in script):
        if at(f"/boot/{name}").is_file() and "user_overlays" in script:
            return Armbian(f"/boot/{name}")
    # Other boards have a uEnv.txt too, which their U-Boot reads in other ways.
    return BeagleBoard() if "uname_r=" in text_of(at(UENV)).replace("\0", "") else None


def _variables(lines: list[str]) -> dict[str, str]:
    matches = (re.match(r"[ \t]*(\w+)=(.*)", line) for line in lines)
    return {match[1]: match[2].strip() for match in matches if match}


class BeagleBoard(Layout):
    title = UENV
    how_to_reorder = (
        f"name that one in {UENV} as uboot_overlay_addr4, or in another slot below ours"
    )

    def __init__(self) -> None:
        # U-Boot reads overlays from the partition that it found uEnv.txt on.
        self.top = mount_point(UENV).rstrip("/")

    def _tree_folder(self) -> str:
        release = _variables(text_of(at(UENV)).splitlines()).get("uname_r", "")
        folders = [f"/boot/dtbs/{release}", f"/usr/lib/linux-image-{release}"]
        return next((folder for folder in folders if at(folder).is_dir()), folders[0])

    def bases(self, running: Tree) -> list[Node]:
        return trees_in(at(self._tree_folder()), running)

    def steps(self, plan: Plan) -> list[Step]:
        """They count even while overlays are off, as `add` switches them on."""
        lines = list(Text(UENV, plan.read(UENV)).placed_lines())
        values = _variables([line for line, _ in lines])
        places = {name: place for line, place in lines for name in _variables([line])}
        folders = f"{self._tree_folder()}/overlays", f"{self.top}/lib/firmware", self.top
        if any(places.values()) and not values.get("enable_uboot_overlays"):
            return []
        return [
            Step(
                f"{slot}={name}",
                overlay_at(plan, *(f"{folder}/{name.lstrip('/')}" for folder in folders)),
                places[slot],
            )
            for slot in ORDER
            if (name := values.get(slot)) and not values.get(f"disable_{slot}")
        ]

    def add(self, editor: Editor, panel: Panel) -> None:
        others = _variables(editor.read_others(UENV))
        free = [slot for slot in SLOTS if not others.get(slot)]
        if not free:
            raise Refusal(f"{UENV} uses all of uboot_overlay_addr4 to 7; free one")
        current = _variables(editor.read(UENV).lines)
        slot = next((slot for slot in free if current.get(slot)), free[0])

        shares_root = not self.top
        path = f"/lib/firmware/ssd13xx-{panel.bus.kind}-{panel.module.name}.dtbo"
        ready = ready_overlay(editor, panel, path) if shares_root and _is_plain(panel) else None
        if ready and is_as_good(editor, panel, Step(path, ready)):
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

    def bases(self, running: Tree) -> list[Node]:
        name = _variables(text_of(at(self.path)).splitlines()).get("fdtfile", "")
        return trees_in(at(f"/boot/dtb/{name}"), running)

    def steps(self, plan: Plan) -> list[Step]:
        values = _variables(Text(self.path, plan.read(self.path)).lines)
        found = [*at("/boot/dtb").glob("overlay"), *sorted(at("/boot/dtb").glob("*/overlay"))]
        folders = [f"/boot/dtb/{folder.relative_to(at('/boot/dtb'))}" for folder in found]
        prefixes = f"{values.get('overlay_prefix', '')}-", ""
        steps = [
            step_for(plan, name, *(f"{up}/{own}{name}.dtbo" for own in prefixes for up in folders))
            for name in values.get("overlays", "").split()
        ]
        for name in values.get("user_overlays", "").split():
            path = f"/boot/overlay-user/{name}.dtbo"
            steps.append(step_for(plan, name, path))
            if steps[-1].overlay is None and plan.read(path) is not None:
                raise Refusal(f"{path} is no overlay, and so the boot script drops them all")
        return steps

    def add(self, editor: Editor, panel: Panel) -> None:
        # A script that runs after all overlays switches this device on.
        values = _variables(editor.read(self.path).lines)
        spidev = values.get("param_spidev_spi_bus"), values.get("param_spidev_spi_cs", "0")
        if panel.place == "spi{}-{}".format(*spidev) and "spi-spidev" in values.get("overlays", ""):
            raise Refusal(
                f"{self.path} gives that chip select to spidev; take spi-spidev out of its overlays"
            )
        name = overlay_name(panel)
        editor.own_file(f"/boot/overlay-user/{name}.dtbo", overlay.make(panel))
        text = editor.read(self.path)
        if not text.lists():
            text.insert(len(text.lines), ["user_overlays="])
        # The last assignment is the one that counts.
        text.add_word(text.lists()[-1], name)
        editor.save(text, Mark("word", self.path, name))
