# SPDX-License-Identifier: GPL-2.0-only
"""Reads the Pi's config.txt as its firmware does: with its filters, includes and parameters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..forecast import Step
from ..plan import Plan
from ..text import Text
from ..tree import Node, Tree
from .layout import overlay_at

# The filters that each board passes, by the end of its compatible string.
MODELS = {
    "model-zero-2-w": "pi0 pi0w pi02",
    "model-zero-w": "pi0 pi0w",
    "model-zero": "pi0",
    "2-model-b.*": "pi2",
    "3-model-.-plus": "pi3 pi3+",
    "3-model-b": "pi3",
    "3-compute-module.*": "pi3 cm3 cm3+",
    "4-model-b": "pi4",
    "400": "pi4 pi400",
    "4-compute-module-s": "pi4 cm4s",
    "4-compute-module": "pi4 cm4",
    "5-model-b": "pi5",
    "500": "pi5 pi500",
    "5-compute-module": "pi5 cm5",
    "model-[ab].*": "pi1",
    "compute-module": "pi1 cm1",
}
LONG_NAMES = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam"}


@dataclass
class Setting:
    where: str
    section: str
    # A filter that only the firmware can judge, as by a GPIO or a monitor, is taken to pass.
    applies: bool
    name: str
    value: str
    place: str | None


class Config:
    def __init__(self, plan: Plan, folder: str, tree: Tree) -> None:
        self.plan, self.folder, self.tree = plan, folder, tree
        self._filters = next(
            (
                filters.split()
                for name in tree.root.strings("compatible")
                for pattern, filters in MODELS.items()
                if re.fullmatch(f"raspberrypi,{pattern}", name)
            ),
            None,
        )
        self._section, self._is_model, self._is_shut = "all", True, False
        self._seen: set[str] = set()
        self.settings = list(self._read(f"{folder}/config.txt"))

    def path_of(self, include: Setting) -> str:
        return f"{self.folder}/{include.value.lstrip('/')}"

    def _enter(self, section: str) -> None:
        """A model's filter replaces another model's. Only [all] ends the rest."""
        self._section = section
        if section == "all":
            self._is_model, self._is_shut = True, False
        elif section in ("none", "tryboot"):
            self._is_shut = True
        elif re.match(r"(pi|cm)[0-9]", section):
            self._is_model = self._filters is None or section in self._filters

    def _read(self, path: str) -> Iterator[Setting]:
        """A section runs on into and out of an included file."""
        self._seen.add(path)
        lines = Text(path, self.plan.read(path)).placed_lines()
        for number, (line, place) in enumerate(lines, 1):
            if heading := re.match(r"\s*\[(.*?)\]", line):
                self._enter(heading[1].lower())
            elif match := re.match(r"\s*(\w+)[ \t=]+([^\s#]*)", line):
                name = LONG_NAMES.get(match[1].lower(), match[1].lower())
                applies = self._is_model and not self._is_shut
                where = f"Line {number} of {path}"
                yield (setting := Setting(where, self._section, applies, name, match[2], place))
                included = self.path_of(setting)
                if name == "include" and applies and match[2] and included not in self._seen:
                    yield from self._read(included)

    def steps(self, overlays: str) -> list[Step]:
        """A dtparam line goes to the last overlay if that has the parameter, or else to the tree."""
        steps = [Step("config.txt", Node(), None, [])]
        for setting in self.settings:
            if not setting.applies or setting.name not in ("dtoverlay", "dtparam"):
                continue
            words = setting.value.split(",")
            if setting.name == "dtoverlay":
                name, *words = re.sub(r"^([^,:]*):", r"\1,", setting.value).split(",")
                name, *more = self._renamed(overlays, name).split(",")
                overlay = overlay_at(self.plan, f"{overlays}{name}.dtbo") if name else Node()
                steps.append(Step(f"dtoverlay={name}", overlay, setting.place, []))
                words = more + words
            step = steps[-1]
            if step.place != setting.place:
                # The user's own line, which counts even without our overlay above it.
                steps.insert(-1, step := Step(f"dtparam={setting.value}", Node(), None, []))
            assert step.parameters is not None
            for key, equals, value in (word.partition("=") for word in words if word):
                step.parameters.append((key, value if equals else "on"))
        return steps

    def _renamed(self, overlays: str, name: str) -> str:
        """Some overlays go by another name on some chips."""
        entry = (overlay_at(self.plan, f"{overlays}overlay_map.dtb") or Node()).children.get(name)
        chips = " ".join(self.tree.root.strings("compatible"))
        chip = next((chip for chip in ("bcm2712", "bcm2711") if chip in chips), "bcm2835")
        return "".join(entry.strings(chip) or entry.strings("renamed")) or name if entry else name
