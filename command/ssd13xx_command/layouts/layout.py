# SPDX-License-Identifier: GPL-2.0-only
"""What all layouts share, and the way out for a system that has none of them."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from pathlib import Path

from .. import overlay, owners, tree
from ..forecast import Forecast, Step
from ..panel import Panel
from ..plan import Plan
from ..record import FOLDER, Editor
from ..system import at
from ..tree import Node, Tree

# A flat tree has its root's properties first.
TREE_HEAD_BYTES = 2048


class Layout(ABC):
    title: str
    # Whether one overlay that fails takes the others, or the whole tree, with it.
    failure_spreads = True
    how_to_reorder = "name that one earlier"

    @abstractmethod
    def add(self, editor: Editor, panel: Panel) -> None:
        """Has the boot loader apply an overlay for the panel."""

    @abstractmethod
    def steps(self, plan: Plan) -> list[Step]:
        """The overlays that the boot loader will apply, in its order."""

    def bases(self, running: Tree) -> list[Node]:
        """The trees that it may apply them to, as far as their files can be found."""
        return []


def overlay_name(panel: Panel) -> str:
    return f"ssd13xx-at-{panel.place}"


def overlay_at(plan: Plan, *paths: str) -> Node | None:
    """The first of these files that there is."""
    blobs = (plan.read(path) for path in paths if not at(path).is_dir())
    return tree.parse(next((blob for blob in blobs if blob is not None), b""))


def step_for(plan: Plan, name: str, *paths: str) -> Step:
    place = re.search(r"ssd13xx-at-(\w+(-\w+){1,2})(\.dtbo)?$", name)
    return Step(name, overlay_at(plan, *paths), place[1] if place else None)


def trees_in(path: Path, running: Tree) -> list[Node]:
    """The tree in a file, or those of a folder that are for this board."""

    def is_for_board(file: Path) -> bool:
        with file.open("rb") as contents:
            head = contents.read(TREE_HEAD_BYTES)
        return running.root.properties.get("compatible", b"?" * len(head)) in head

    if path.is_dir():
        found = [*path.glob("*.dtb"), *path.glob("*/*.dtb")]
        files = [file for file in found if file.is_file() and is_for_board(file)]
    else:
        files = [path]
    return list(filter(None, map(tree.load, files)))


def ready_overlay(editor: Editor, panel: Panel, path: str) -> Node | None:
    """One of the package's overlays, if it is there and might do."""
    # These displace the Pi's spidev, and nothing else.
    displaced = [f"spidev@{panel.address:x}"] if panel.board.family == "raspberrypi" else []
    is_clear = all(node.name in displaced for node in panel.occupants())
    has_extras = panel.dropped or panel.references or panel.bus_pins or panel.others_pads
    keeps_clock = panel.bus.kind == "i2c" and panel.clock is None
    suits = panel.is_on_header and is_clear and not has_extras and not keeps_clock
    return overlay_at(editor.record.plan, path) if suits else None


def is_as_good(editor: Editor, panel: Panel, ready: Step) -> bool:
    """Whether a ready overlay wires everything just as one made for this tree would."""

    def wiring(step: Step) -> object:
        step.place = panel.place
        after = Forecast(panel.tree, editor.record, [step])
        bus = after.tree.root.find(panel.bus.node.path if panel.bus.node else "") or Node()
        claims = {(c.pad, after.place_of(c.node) or c.node.path) for c in after.owners.claims}
        selects = [line and line[1] for line in owners.lines(after.tree, bus, "cs-gpios")]
        return list(after.failures), claims, selects, bus.cells("clock-frequency")

    return wiring(ready) == wiring(Step("", tree.parse(overlay.make(panel))))


class Unknown(Layout):
    title = "a boot loader that this command does not know"

    def steps(self, plan: Plan) -> list[Step]:
        paths = {f"{FOLDER}/{file.name}" for file in at(FOLDER).glob("*")} | set(plan.after)
        ours = [path for path in sorted(paths) if re.fullmatch(rf"{FOLDER}/.*\.dtbo", path)]
        return [step_for(plan, path, path) for path in ours]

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
