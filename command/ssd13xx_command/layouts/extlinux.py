# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's menu, extlinux.conf, whether it is kept by hand or by Debian's u-boot-update."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field

from .. import overlay
from ..forecast import Step
from ..panel import Panel
from ..plan import Plan
from ..record import Editor, Mark
from ..system import Refusal, at, mount_point, release, text_of
from ..text import Text
from ..tree import Node, Tree
from .layout import Layout, Unknown, overlay_name, step_for, trees_in

MENUS = ("/boot/firmware/extlinux/extlinux.conf", "/boot/extlinux/extlinux.conf")
SYNONYMS = {"devicetree": "fdt", "devicetreedir": "fdtdir", "devicetree-overlay": "fdtoverlays"}
# U-Boot ends an entry at any other keyword, and at the second line with one of the first four.
SINGLE = ("fdt", "fdtdir", "fdtoverlays", "initrd")
OF_ENTRY = (*SINGLE, "menu", "kernel", "linux", "append", "localboot", "ipappend", "kaslrseed")
FIRST_WITH_OVERLAYS = "2021.04"
FRAGMENTS = "/etc/u-boot-menu/conf.d"


@dataclass
class Entry:
    name: str
    # The index of the last line that U-Boot reads of it, and of the first that it skips.
    last: int
    stray: int | None = None
    # The index and the value of each keyword.
    keywords: dict[str, tuple[int, str]] = field(default_factory=dict)

    def value(self, keyword: str) -> str:
        return self.keywords.get(keyword, (0, ""))[1].strip()


def _default_entry(text: Text) -> Entry | None:
    entries: list[Entry] = []
    default, is_open = None, False
    for index, line in enumerate(text.lines):
        match = re.match(r"[ \t]*([^#\s]\S*)[ \t]*([^\r\n]*)", line)
        if match is None:
            continue
        keyword, value = SYNONYMS.get(match[1].lower(), match[1].lower()), match[2]
        if keyword == "label":
            entries.append(Entry(value, index))
            is_open = True
        elif keyword not in OF_ENTRY or not entries:
            default = value if keyword in ("default", "ontimeout") else default
            is_open = False
        elif is_open and not (keyword in SINGLE and keyword in entries[-1].keywords):
            entry = entries[-1]
            entry.keywords[keyword], entry.last = (index, value), index
            if keyword == "append" and "initrd=" in value:
                entry.keywords.setdefault("initrd", (index, ""))
            if keyword == "menu" and value.lower().split()[:1] == ["default"]:
                default = default or entry.name
        elif keyword != "menu":
            entries[-1].stray, is_open = entries[-1].stray or index, False
    return next((entry for entry in entries if entry.name == default), next(iter(entries), None))


def detect() -> Layout | None:
    """U-Boot applies overlays only to a tree that the entry names."""
    for path in MENUS:
        if at(path).is_file():
            entry = _default_entry(Text(path, at(path).read_bytes()))
            tree = entry and (entry.value("fdt") or entry.value("fdtdir"))
            return Menu(path, tree) if tree else Unknown()
    return None


class Menu(Layout):
    def __init__(self, path: str, tree: str) -> None:
        self.title = self.path = path
        self.top, self.tree = mount_point(path).rstrip("/"), tree

    def _file(self, name: str) -> str:
        folder = self.top if name.startswith("/") else self.path.removesuffix("extlinux.conf")
        return os.path.normpath(folder + name)

    def bases(self, running: Tree) -> list[Node]:
        return trees_in(at(self._file(self.tree)), running)

    def steps(self, plan: Plan) -> list[Step]:
        entry = _default_entry(Text(self.path, plan.read(self.path)))
        names = entry.value("fdtoverlays").split() if entry else []
        return [step_for(plan, name, self._file(name)) for name in names]

    def add(self, editor: Editor, panel: Panel) -> None:
        text, name = editor.read(self.path), f"{overlay_name(panel)}.dtbo"
        comments = [line for line in text.lines if line.lstrip().startswith("#")]
        is_debians = any("u-boot-update" in line for line in comments)
        if is_debians:
            folder = _updaters_folder(self.top)
            # Without a list, it takes every overlay in the folder.
            line = f'[ -z "$U_BOOT_FDT_OVERLAYS" ] || U_BOOT_FDT_OVERLAYS="$U_BOOT_FDT_OVERLAYS {name}"'
            editor.own_file(f"{FRAGMENTS}/zz-{overlay_name(panel)}.conf", f"{line}\n".encode())
        else:
            folder = self.path.removesuffix("/extlinux/extlinux.conf") + "/overlays"
            if text.is_generated:
                editor.doubts.append(
                    f"{self.path} says that a program writes it, which may drop our line."
                )
        if any(line.lower().split()[:1] == ["include"] for line in text.lines):
            editor.doubts.append(f"{self.path} includes a file, which may pick another entry.")
        _check_version(editor, panel.tree, is_debians)
        editor.own_file(f"{folder}/{name}", overlay.make(panel))
        text.add_word(_list_line(text), f"{folder.removeprefix(self.top)}/{name}")
        editor.save(text, Mark("word", self.path, name))


def _list_line(text: Text) -> int:
    """Finds or makes the default entry's list. The other entries stay, as a way back."""
    entry = _default_entry(text)
    assert entry is not None
    if entry.stray is not None:
        raise Refusal(
            f"U-Boot ends the entry {entry.name!r} before line {entry.stray + 1} of {text.path}, at"
            " a keyword that is repeated or that it does not know; mend that first"
        )
    index, names = entry.keywords.get("fdtoverlays", (None, ""))
    is_ours = all("ssd13xx-at-" in name for name in names.split())
    if index is not None and (index == entry.last or not is_ours):
        return index
    # It goes last, as a U-Boot that does not know the keyword ends the entry there.
    model = text.lines[entry.last]
    line = model[: len(model) - len(model.lstrip())] + "fdtoverlays"
    text.insert(entry.last + 1, [line if index is None else text.lines[index].rstrip("\r\n")])
    if index is None:
        return entry.last + 1
    del text.lines[index]
    return entry.last


def _check_version(editor: Editor, tree: Tree, is_debians: bool) -> None:
    version = "".join((tree.root.find("/chosen") or Node()).strings("u-boot,version"))
    warning = f"U-Boot before {FIRST_WITH_OVERLAYS} ignores fdtoverlays"
    if is_debians:
        warning += " and all after it, where u-boot-update will put root= (but not for rescue)"
    if not re.match(r"20[0-9]{2}\.[0-9]{2}", version):
        editor.notes.append(f"{warning}. This one does not tell its version.")
    elif version < FIRST_WITH_OVERLAYS:
        editor.doubts.append(f"{warning}. Vendors' may differ. This one is {version}.")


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
