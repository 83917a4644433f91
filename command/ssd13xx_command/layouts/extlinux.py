# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's menu, extlinux.conf, whether it is kept by hand or by Debian's u-boot-update."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .. import overlay
from ..panel import Panel
from ..record import Editor, Mark
from ..system import Refusal, at, mount_point, release, text_of
from ..text import Text
from .layout import Layout, Unknown, overlay_name

MENUS = ("/boot/firmware/extlinux/extlinux.conf", "/boot/extlinux/extlinux.conf")
TREE_KEYWORDS = ("fdt", "fdtdir", "devicetree", "devicetreedir")
FRAGMENTS = "/etc/u-boot-menu/conf.d"


@dataclass
class Entry:
    name: str
    # The index of the last line with each keyword.
    keywords: dict[str, int] = field(default_factory=dict)


def _default_entry(text: Text) -> Entry | None:
    entries: list[Entry] = []
    default = None
    for index, line in enumerate(text.lines):
        keyword, *rest = line.split() or [""]
        keyword, value = keyword.lower(), " ".join(rest)
        if keyword == "label":
            entries.append(Entry(value))
        elif keyword == "default":
            default = value
        elif entries and (keyword, value.lower()) == ("menu", "default"):
            default = entries[-1].name
        elif entries:
            entries[-1].keywords[keyword] = index
    return next((entry for entry in entries if entry.name == default), next(iter(entries), None))


def _tree_line(entry: Entry | None) -> int | None:
    keywords = entry.keywords if entry else {}
    return max((keywords[name] for name in TREE_KEYWORDS if name in keywords), default=None)


def detect() -> Layout | None:
    """U-Boot applies overlays only to a tree that the entry names."""
    for path in MENUS:
        if at(path).is_file():
            entry = _default_entry(Text(path, at(path).read_bytes()))
            return Menu(path) if _tree_line(entry) is not None else Unknown()
    return None


class Menu(Layout):
    def __init__(self, path: str) -> None:
        self.title = self.path = path

    def add(self, editor: Editor, panel: Panel) -> None:
        text, name = editor.read(self.path), f"{overlay_name(panel)}.dtbo"
        top = mount_point(self.path).rstrip("/")
        comments = " ".join(line for line in text.lines if line.lstrip().startswith("#"))
        if "u-boot-update" in comments:
            folder = _updaters_folder(top)
            # Without a list, it takes every overlay in the folder.
            line = f'[ -z "$U_BOOT_FDT_OVERLAYS" ] || U_BOOT_FDT_OVERLAYS="$U_BOOT_FDT_OVERLAYS {name}"'
            editor.own_file(f"{FRAGMENTS}/zz-{overlay_name(panel)}.conf", f"{line}\n".encode())
        else:
            folder = self.path.removesuffix("/extlinux/extlinux.conf") + "/overlays"
            if re.search("generated|do not (edit|modify)", comments, re.I):
                editor.notes.append(f"A program writes {self.path}. When it has, run this again.")
        editor.own_file(f"{folder}/{name}", overlay.make(panel))

        # The other entries stay as they are, as a way back.
        entry = _default_entry(text)
        after = _tree_line(entry)
        assert entry is not None and after is not None
        index = max((i for i in entry.keywords.values() if i in text.lists()), default=None)
        if index is None:
            line = text.lines[after]
            index = after + 1
            text.insert(index, [line[: len(line) - len(line.lstrip())] + "fdtoverlays"])
        text.add_word(index, f"{folder.removeprefix(top)}/{name}")
        editor.save(text, Mark("word", self.path, name))


def _updaters_folder(top: str) -> str:
    """Where u-boot-update looks for overlays. Its settings are read here, not run."""
    files = [at("/etc/default/u-boot")]
    for fragments in ("/usr/share/u-boot-menu/conf.d", FRAGMENTS):
        files += sorted(at(fragments).glob("*.conf"))
    pattern = r"^[ \t]*(?:export +)?U_BOOT_FDT_OVERLAYS_DIR=(\S*)"
    values = [value for file in files for value in re.findall(pattern, text_of(file), re.M)]
    value = (values[-1].strip("\"'") if values else "") or "/boot/dtbo"
    folder = f"{top}/{value.lstrip('/')}"
    is_path = re.fullmatch(r"[\w./+-]+", value) and ".." not in value
    if not is_path or (release() and at(folder + release()).is_dir()):
        raise Refusal(
            f"U_BOOT_FDT_OVERLAYS_DIR is {value}, where an overlay would not outlast this kernel;"
            " name one fixed folder in /etc/default/u-boot"
        )
    return folder.rstrip("/")
