# SPDX-License-Identifier: GPL-2.0-only
"""The Pi's config.txt, as Raspberry Pi OS, Debian, Ubuntu, Armbian and others keep it."""

from __future__ import annotations

import re
import shlex
from pathlib import PurePosixPath

from .. import overlay
from ..forecast import Step
from ..panel import DEFAULT_ADDRESS, Panel
from ..plan import Plan
from ..record import FOLDER, Editor
from ..system import at, text_of
from ..tree import Node, Tree
from .config_txt import Config, Setting
from .layout import Layout, is_as_good, overlay_name, ready_overlay

DEBIAN_HOOK = "/etc/kernel/postinst.d/z50-raspi-firmware"
DEBIAN_CUSTOM = "/etc/default/raspi-firmware-custom"
# Ubuntu fills a new overlay folder for each kernel, from the kernel's package and from here.
UBUNTU_OVERLAYS = "/etc/flash-kernel/dtbs/overlays"
# Armbian deletes the whole overlay folder with each kernel, and its last hook is zzz-copy-new-files.
ARMBIAN_SIGNS = ("/etc/armbian-release", "/etc/kernel/postrm.d/zzz-remove-old-files")
ARMBIAN_HOOK = """#!/bin/sh
# Written by 'ssd13xx add'; 'ssd13xx remove' deletes it.
mkdir -p {folder} && cp {copy} {folder} || true
"""
# Older firmware cuts longer lines short.
LONGEST_LINE = 78
PANEL_OVERLAY = re.compile(r"(ssd13xx-(i2c|spi)|ssd13[0-9][0-9]|sh110[67])\b")


def detect(tree: Tree) -> Layout | None:
    for folder in ("/boot/firmware", "/boot"):
        config = at(f"{folder}/config.txt")
        # Raspberry Pi OS leaves a notice in the old place.
        if config.is_file() and "has moved to /boot/firmware" not in text_of(config):
            return Firmware(folder, tree)
    return None


class Firmware(Layout):
    failure_spreads = False
    how_to_reorder = "move its line above ours"

    def __init__(self, folder: str, tree: Tree) -> None:
        self.folder, self.tree = folder, tree
        self.config = f"{folder}/config.txt"
        # Raspberry Pi OS has a hook of the same name, which leaves config.txt alone.
        self.is_debian = "raspi-firmware-custom" in text_of(at(DEBIAN_HOOK))
        self.is_ubuntu = at("/etc/flash-kernel").is_dir()
        self.is_armbian = any(at(path).exists() for path in ARMBIAN_SIGNS)
        self.title = DEBIAN_CUSTOM if self.is_debian else self.config

    def steps(self, plan: Plan) -> list[Step]:
        config = Config(plan, self.folder, self.tree)
        return config.steps(self._overlay_folders(config.settings)[0])

    def add(self, editor: Editor, panel: Panel) -> None:
        config = Config(editor.record.plan, self.folder, self.tree)
        folders = self._overlay_folders(config.settings)
        rivals = [
            setting
            for setting in config.settings
            if (setting.name, setting.place, setting.applies) == ("dtoverlay", None, True)
            and PANEL_OVERLAY.match(setting.value)
            and ("-spi" in setting.value) == (panel.bus.kind == "spi")
        ]
        for setting in rivals:
            editor.notes.append(
                f"{setting.where} declares a panel too ({setting.value})."
                " If it is this one, delete that line."
            )

        # The package copies its overlays only to the plain folder, and only once.
        is_plain = folders == [f"{self.folder}/overlays/"]
        lasts = is_plain and not self.is_ubuntu and not self.is_armbian
        words = _ready_line(editor, panel, folders[0]) if lasts and not rivals else None
        editor.entry.uses_ready_overlay = words is not None
        if words is None:
            words = [overlay_name(panel)]
            self._store(editor, f"{words[0]}.dtbo", overlay.make(panel), folders)

        # Debian's config.txt gets the lines too, or they would wait for the next kernel.
        paths = (
            [DEBIAN_CUSTOM, self.config] if self.is_debian else [self._users_file(editor, config)]
        )
        for path in paths:
            editor.set_block(path, ["[all]", *_wrapped(words)])

    def _store(self, editor: Editor, name: str, blob: bytes, folders: list[str]) -> None:
        for folder in folders + [f"{UBUNTU_OVERLAYS}/"] * self.is_ubuntu:
            editor.own_file(folder + name, blob)
        if self.is_armbian:
            editor.own_file(f"{FOLDER}/{name}", blob)
            hook = ARMBIAN_HOOK.format(folder=shlex.quote(folders[0]), copy=f"{FOLDER}/{name}")
            editor.own_file(f"/etc/kernel/postinst.d/zzzz-ssd13xx-{editor.place}", hook.encode())

    def _users_file(self, editor: Editor, config: Config) -> str:
        """A system that rewrites config.txt includes another file for the user's settings."""
        included = [
            config.path_of(setting)
            for setting in config.settings
            if (setting.section, setting.name) == ("all", "include")
            and ".." not in PurePosixPath(setting.value).parts
        ]
        if f"{self.folder}/usercfg.txt" in included:
            return f"{self.folder}/usercfg.txt"
        if not editor.read(self.config).is_generated:
            return self.config
        free = [path for path in included if not editor.read(path).is_generated]
        if free:
            return max(reversed(free), key=lambda path: bool(re.search("user|custom", path)))
        editor.doubts.append(
            f"{self.config} says that a program writes it, which may drop our lines."
        )
        return self.config

    def _overlay_folders(self, settings: list[Setting]) -> list[str]:
        """Every place where the firmware may look, as this cannot tell which sections apply."""

        def values(name: str, default: str) -> list[str]:
            found = [default]
            for setting in settings:
                if setting.name == name and ".." not in PurePosixPath(setting.value).parts:
                    found = [
                        *([] if setting.section == "all" else found),
                        setting.value.lstrip("/"),
                    ]
            return found

        folders = []
        for index, system in enumerate(values("os_prefix", "")):
            for prefix in values("overlay_prefix", "overlays/"):
                own = f"{self.folder}/{system}{prefix}"
                # Without a README the firmware ignores os_prefix for overlays.
                if at(f"{own}README").exists():
                    folders.append(own)
                elif index == 0 or at(f"{self.folder}/{system}").exists():
                    folders.append(f"{self.folder}/{prefix}")
        return list(dict.fromkeys(folders))


def _ready_line(editor: Editor, panel: Panel, folder: str) -> list[str] | None:
    """The name and parameters of the package's overlay, if they can say all that is wanted."""
    name, on_spi = f"ssd13xx-{panel.bus.kind}", panel.bus.kind == "spi"
    if on_spi and "brcm,bcm2712" in panel.tree.root.strings("compatible"):
        name += "-pi5"
    root = ready_overlay(editor, panel, f"{folder}{name}.dtbo")
    if root is None or panel.module.name not in root.child("__overrides__").properties:
        return None
    is_first = panel.address == (0 if on_spi else DEFAULT_ADDRESS)
    # It has one converter for each bus, and two chip selects.
    if ("vcc" in panel.pins and not is_first) or (on_spi and panel.address > 1):
        return None

    words = [name, panel.module.name]
    if not is_first:
        words.append(f"cs={panel.address}" if on_spi else f"addr={panel.address:#x}")
    if panel.speed:
        words.append(f"speed={panel.speed}")
    for role in panel.rewired:
        pin = panel.pins.get(role)
        if pin and pin.controller is panel.tree.labels.get("gpio"):
            words.append(f"{role}_pin={pin.line[0]}")
        elif pin is None and on_spi and role != "vcc":
            words.append(f"no_{role}")
        else:
            return None
    for key in panel.changed:
        parameter = _parameter_for(root, key)
        if parameter is None:
            return None
        words.append(f"{parameter}={int.from_bytes(panel.changed[key], 'big')}")
    values = [(key, value or "on") for key, _, value in (word.partition("=") for word in words[1:])]
    return words if is_as_good(editor, panel, Step(name, root, None, values)) else None


def _parameter_for(root: Node, key: str) -> str | None:
    """The parameter whose only target, after the phandle, is that property's cell."""
    parameters = root.child("__overrides__").properties
    return next(
        (name for name in parameters if parameters[name][4:] == f"{key}:0\0".encode()), None
    )


def _wrapped(words: list[str]) -> list[str]:
    lines = [f"dtoverlay={words[0]}"]
    for word in words[1:]:
        if len(lines[-1]) + 1 + len(word) <= LONGEST_LINE:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return lines
