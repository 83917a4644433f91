# SPDX-License-Identifier: GPL-2.0-only
"""The Pi's config.txt, as Raspberry Pi OS, Debian and Ubuntu keep it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from .. import overlay
from ..panel import DEFAULT_ADDRESS, Panel
from ..record import Editor
from ..system import at, text_of
from ..tree import Node
from .layout import Layout, overlay_name, ready_overlay

DEBIAN_HOOK = "/etc/kernel/postinst.d/z50-raspi-firmware"
DEBIAN_CUSTOM = "/etc/default/raspi-firmware-custom"
# Ubuntu fills a new overlay folder for each kernel, from the kernel's package and from here.
UBUNTU_OVERLAYS = "/etc/flash-kernel/dtbs/overlays"
# Older firmware cuts longer lines short.
LONGEST_LINE = 78
PANEL_OVERLAY = re.compile(r"(ssd13xx-(i2c|spi)|ssd13[0-9][0-9]|sh110[67])\b")


@dataclass
class Setting:
    where: str
    section: str
    name: str
    value: str


def detect() -> Layout | None:
    for folder in ("/boot/firmware", "/boot"):
        config = at(f"{folder}/config.txt")
        # Raspberry Pi OS leaves a notice in the old place.
        if config.is_file() and "has moved to /boot/firmware" not in text_of(config):
            return Firmware(folder)
    return None


class Firmware(Layout):
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self.config = f"{folder}/config.txt"
        # Raspberry Pi OS has a hook of the same name, which leaves config.txt alone.
        self.is_debian = "raspi-firmware-custom" in text_of(at(DEBIAN_HOOK))
        self.title = DEBIAN_CUSTOM if self.is_debian else self.config

    def add(self, editor: Editor, panel: Panel) -> None:
        settings = list(self._settings(editor, self.config, ["all"], set()))
        folders = self._overlay_folders(settings)
        rivals = [
            setting
            for setting in settings
            if setting.name == "dtoverlay"
            and PANEL_OVERLAY.match(setting.value)
            and ("-spi" in setting.value) == (panel.bus.kind == "spi")
        ]
        for setting in rivals:
            editor.notes.append(
                f"{setting.where} declares a panel too ({setting.value})."
                " If it is this one, delete that line."
            )

        # The package copies its overlays only to the plain folder.
        is_plain = folders == [f"{self.folder}/overlays/"]
        words = _ready_line(editor, panel, folders[0]) if is_plain and not rivals else None
        editor.entry.uses_ready_overlay = words is not None
        if words is None:
            words = [overlay_name(panel)]
            is_ours = any(setting.value.startswith("ssd13xx") for setting in rivals)
            blob = overlay.make(panel, [f"oled@{panel.address:x}"] if is_ours else [])
            if at("/etc/flash-kernel").is_dir():
                folders.append(f"{UBUNTU_OVERLAYS}/")
            for folder in folders:
                editor.own_file(f"{folder}{words[0]}.dtbo", blob)

        # Debian's config.txt gets the lines too, or they would wait for the next kernel.
        paths = [DEBIAN_CUSTOM, self.config] if self.is_debian else [self.config]
        if any((s.section, s.name, s.value) == ("all", "include", "usercfg.txt") for s in settings):
            paths[-1] = f"{self.folder}/usercfg.txt"
        for path in paths:
            editor.set_block(path, ["[all]", *_wrapped(words)])

    def _settings(
        self, editor: Editor, path: str, section: list[str], seen: set[str]
    ) -> Iterator[Setting]:
        """All but those of `add` itself. A section runs on into and out of an included file."""
        seen.add(path)
        is_ours = False
        for number, line in enumerate(map(str.strip, editor.read(path).lines), 1):
            if marker := re.match(r"# (Begin|End) ssd13xx ", line):
                is_ours = marker[1] == "Begin"
            elif heading := re.match(r"\[(.*?)\]", line):
                section[0] = heading[1].lower()
            elif not is_ours and (match := re.match(r"(\w+)[ \t=]+([^\s#]*)", line)):
                yield Setting(f"Line {number} of {path}", section[0], match[1].lower(), match[2])
                included = f"{self.folder}/{match[2].lstrip('/')}"
                if (
                    match[1].lower() == "include"
                    and included not in seen
                    and at(included).is_file()
                ):
                    yield from self._settings(editor, included, section, seen)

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
        if pin and pin.controller is panel.tree.labels["gpio"]:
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
    return words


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
