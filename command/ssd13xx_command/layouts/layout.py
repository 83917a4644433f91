# SPDX-License-Identifier: GPL-2.0-only
"""What all layouts share, and the way out for a system that has none of them."""

from __future__ import annotations

from abc import ABC, abstractmethod

from .. import overlay, tree
from ..panel import Panel
from ..record import FOLDER, Editor
from ..system import at


class Layout(ABC):
    title: str

    @abstractmethod
    def add(self, editor: Editor, panel: Panel) -> None:
        """Has the boot loader apply an overlay for the panel."""


def overlay_name(panel: Panel) -> str:
    return f"ssd13xx-at-{panel.place}"


def ready_overlay(editor: Editor, panel: Panel, path: str) -> tree.Node | None:
    """One of the package's overlays, if it is there and the running tree has all that it names."""
    # These displace the Pi's spidev, and their own node of the last boot. Nothing else.
    displaced = [f"spidev@{panel.address:x}"] if panel.board.family == "raspberrypi" else []
    if editor.previous and editor.previous.uses_ready_overlay:
        displaced.append(f"oled@{panel.address:x}")
    is_clear = all(node.name in displaced for node in panel.occupants())
    has_extras = panel.dropped or panel.references or panel.bus_pins
    root = tree.load(at(path)) if panel.is_on_header and is_clear and not has_extras else None
    if root and set(root.child("__fixups__").properties) <= set(panel.tree.labels):
        return root
    return None


class Unknown(Layout):
    title = "a boot loader that this command does not know"

    def add(self, editor: Editor, panel: Panel) -> None:
        path = f"{FOLDER}/{overlay_name(panel)}.dtbo"
        editor.own_file(path, overlay.make(panel))
        editor.notes.append(
            "No boot file that takes overlays was found. If the boot partition is not mounted,\n"
            "mount it and run this again. Otherwise have your boot loader apply\n"
            f"{path}, after any other overlay:\n"
            "  - systemd-boot: copy it beside the kernel, and name it on the entry's\n"
            "    'devicetree-overlay' line.\n"
            "  - A U-Boot script: 'load' it, then 'fdt resize 8192' and 'fdt apply ADDRESS'.\n"
            "  - Any other: merge it into the board's tree, and again for each new kernel, with\n"
            f"    fdtoverlay -i BOARD.dtb -o NEW.dtb {path}"
        )
