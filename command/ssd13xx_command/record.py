# SPDX-License-Identifier: GPL-2.0-only
"""What `add` has done, so that `remove` can undo just that."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from .plan import Plan
from .system import Refusal, at
from .text import Text

# Not under /var/lib/ssd13xx_rs, which an upgrade of the package clears.
FOLDER = "/etc/ssd13xx_rs"
PATH = f"{FOLDER}/panels.json"
FORMAT = 1


class Mark(NamedTuple):
    """A `file` of ours, a `block` of lines in the user's, or a `word` in one of its lists."""

    kind: str
    path: str
    word: str = ""


@dataclass
class Entry:
    module: str
    command: str
    bus: str
    address: int
    pins: list[str]
    bus_pins: str | None
    uses_ready_overlay: bool = False
    marks: list[Mark] = field(default_factory=list)


@dataclass
class Origin:
    """What an edited file was like, where taking our lines out would not show it."""

    was_absent: bool
    open_line: str | None
    empty_lists: list[str]


class Record:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        try:
            stored = plan.read(PATH)
            empty = {"format": FORMAT, "panels": {}, "origins": {}, "folders": []}
            data: Any = empty if stored is None else json.loads(stored)
            if data["format"] != FORMAT:
                raise Refusal(f"{PATH} is from a later release; use that one")
            self.panels = {place: Entry(**entry) for place, entry in data["panels"].items()}
            for entry in self.panels.values():
                entry.marks = [Mark(*mark) for mark in entry.marks]
            self.origins = {path: Origin(**origin) for path, origin in data["origins"].items()}
            self.folders: set[str] = set(data["folders"])
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise Refusal(
                f"{PATH} is damaged ({error}); delete it, and add each panel again"
            ) from None

    def undo(self, place: str, marks: list[Mark]) -> None:
        """Takes marks back that the panel's entry no longer has. The last made goes first."""
        for kind, path, word in reversed(marks):
            contents = self.plan.read(path)
            if kind != "file" and contents is None and _is_unmounted(path):
                raise Refusal(f"{path} is not there; mount the boot partition first")
            if kind != "file" and contents is not None:
                text = Text(path, contents)
                origin = self.origins.get(path, Origin(False, None, []))
                if kind == "block":
                    text.remove_block(place)
                else:
                    text.remove_word(word, origin.empty_lists)
                if not self._is_edited(path) and origin.open_line is not None:
                    text.reopen(origin.open_line)
                is_ours = origin.was_absent and not text.lines
                self.plan.write(path, None if is_ours else bytes(text))
            else:
                self.plan.write(path, None)

    def save(self, first: bool) -> None:
        """Saved first when adding and last when removing, it lists what a power cut leaves."""
        others = list(self.plan.after.items())
        self.plan.write(PATH, b"" if self.panels else None)
        self.folders |= self.plan.new_folders()
        data = {
            "format": FORMAT,
            "panels": {place: asdict(entry) for place, entry in self.panels.items()},
            "origins": {
                path: asdict(o) for path, o in self.origins.items() if self._is_edited(path)
            },
            "folders": sorted(self.folders),
        }
        if self.panels:
            self.plan.write(PATH, json.dumps(data, indent=1, sort_keys=True).encode() + b"\n")
        for path, contents in others if first else []:
            self.plan.write(path, contents)

    def _is_edited(self, path: str) -> bool:
        return any(mark.path == path for entry in self.panels.values() for mark in entry.marks)


def _is_unmounted(path: str) -> bool:
    tops = [top for top in ("/boot", "/boot/firmware") if path.startswith(f"{top}/")]
    return any(not any(at(top).glob("*")) for top in tops)


class Editor:
    """Makes one panel's changes, and notes each in its entry."""

    def __init__(self, record: Record, place: str, entry: Entry) -> None:
        self.record, self.place, self.entry = record, place, entry
        self.previous = record.panels.get(place)
        self.notes: list[str] = []
        # What cannot be checked, and so is for the user to say.
        self.doubts: list[str] = []
        record.panels[place] = entry

    def read(self, path: str) -> Text:
        return Text(path, self.record.plan.read(path))

    def read_others(self, path: str) -> list[str]:
        """The lines of a file, with those that are this panel's left blank."""
        text = self.read(path)
        own = text.block(self.place) or range(0)
        return ["" if index in own else line for index, line in enumerate(text.lines)]

    def own_file(self, path: str, contents: bytes) -> None:
        self.record.plan.write(path, contents)
        self.entry.marks.append(Mark("file", path))

    def set_block(self, path: str, lines: list[str]) -> None:
        text = self.read(path)
        text.set_block(self.place, lines)
        self.save(text, Mark("block", path))

    def save(self, text: Text, mark: Mark) -> None:
        old = self.read(text.path)
        was_absent = self.record.plan.read(text.path) is None
        origin = Origin(was_absent, old.open_line, old.empty_lists())
        self.record.origins.setdefault(text.path, origin)
        self.record.plan.write(text.path, bytes(text))
        self.entry.marks.append(mark)

    def drop_earlier(self, *kinds: str) -> None:
        """Takes back what an earlier `add` wrote for this panel, and this one has not."""
        earlier = self.previous.marks if self.previous else []
        stale = [mark for mark in earlier if mark.kind in kinds and mark not in self.entry.marks]
        self.record.undo(self.place, stale)

    def finish(self) -> None:
        self.drop_earlier("file", "block", "word")
        self.record.save(first=True)
