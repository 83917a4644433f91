# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx add` and `ssd13xx remove`."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace

from . import extras, layouts, live, udev
from .layouts.layout import Unknown
from .panel import ROLES, Panel, describe, locate
from .plan import Plan, remove_empty
from .record import Editor, Entry, Record
from .system import IS_RUNNING, Refusal, ask, output_of, require_root
from .tree import Tree

LEFT_TO_THE_USER = 3
SETTINGS = ("i2c", "spi", "address", "rotation", "brightness", "speed", "bus_pins")


def add(options: Namespace) -> int:
    panel = describe(Tree.running(), options)
    record = Record(Plan())
    _share_board(record, panel)
    entry = Entry(
        module=panel.module.name,
        command=_command_line(panel, options),
        bus=panel.bus.name,
        address=panel.address,
        pins=[str(pin) for pin in panel.pins.values()],
        bus_pins=panel.bus_pins,
    )
    editor = Editor(record, panel.place, entry)
    layout = layouts.detect(panel.tree) if panel.bus.node else None
    if layout:
        layout.add(editor, panel)
        udev.keep_older_drivers_off(editor, panel)
    else:
        udev.create_device(editor, panel)
    for extra in extras.OF_ADD:
        entry.command += "".join(f" {shlex.quote(w)}" for w in extra.write(editor, panel, options))
    editor.finish()

    wiring = "".join(f", {role.upper()} on {pin}" for role, pin in panel.pins.items())
    where = f"address {panel.address:#x}" if panel.bus.kind == "i2c" else f"CS {panel.address}"
    bus = panel.bus.name if panel.bus.node else f"i2c-{panel.bus.number}"
    print(f"{panel.module.name} on {bus}, {where}{wiring}")
    if not _carry_out(record, options, editor.notes):
        return 0
    is_permanent = not isinstance(layout, Unknown)
    if IS_RUNNING:
        try:
            print(live.light(panel, is_new=bool(record.plan.changed())))
        except (Refusal, OSError) as reason:
            print(f"The panel cannot be lit now: {reason}.")
            if is_permanent:
                print("It is set up for the next boot all the same.")
        for extra in extras.OF_ADD:
            extra.settle(editor.previous, entry, panel)
    return 0 if is_permanent else LEFT_TO_THE_USER


def _share_board(record: Record, panel: Panel) -> None:
    for place, other in record.panels.items():
        # After a reboot the tree shows these pins, but not that they were our choice.
        if other.bus == panel.bus.name:
            panel.bus_pins = panel.bus_pins or other.bus_pins
        for role, pin in panel.pins.items():
            if place != panel.place and str(pin) in other.pins:
                raise Refusal(
                    f"{pin} is wired to the panel {place}; give another with --{role}-pin,"
                    f" or run 'ssd13xx remove {place}'"
                )


def _command_line(panel: Panel, options: Namespace) -> str:
    words = ["ssd13xx", "add", panel.module.name]
    for name in (*SETTINGS, *(f"{role}_pin" for role in ROLES), "set", "unset"):
        given = getattr(options, name)
        for value in given if isinstance(given, list) else [given]:
            words += [] if value is None else [f"--{name.replace('_', '-')}", value]
    return shlex.join(words)


def remove(options: Namespace) -> int:
    tree, record = Tree.running(), Record(Plan())
    places = _chosen(tree, record, options)
    if not places:
        print("'ssd13xx add' has added no such panel, so there is nothing to remove.")
        return 0
    entries = []
    for place in places:
        entries.append(record.panels.pop(place))
        record.undo(place, entries[-1].marks)
    record.save(first=False)
    if _carry_out(record, options, []) and IS_RUNNING:
        for entry in entries:
            print(live.put_out(tree, entry))
            for extra in extras.OF_ADD:
                extra.settle(entry, None, None)
    return 0


def _chosen(tree: Tree, record: Record, options: Namespace) -> list[str]:
    places = list(record.panels)
    has_place = (options.i2c, options.spi, options.address) != (None, None, None)
    if options.all and (has_place or options.panel is not None):
        raise Refusal("give either --all or one panel")
    if has_place:
        bus, address = locate(tree, options)
        places = [place for place in places if place == bus.place(address)]
    if options.panel is not None:
        name = options.panel.lower()
        places = [place for place in places if name in (place, record.panels[place].module)]
    choices = ", ".join(f"{place} ({entry.module})" for place, entry in record.panels.items())
    if len(places) > 1 and not options.all:
        raise Refusal(f"name one of {choices}, or give --all")
    if record.panels and not places:
        raise Refusal(f"no such panel was added; there is {choices}")
    return places


def _carry_out(record: Record, options: Namespace, notes: list[str]) -> bool:
    """Shows the plan, and says whether it now holds."""
    plan = record.plan
    for text in [*map(plan.describe, plan.changed()), *notes]:
        print(text)
    if not plan.changed():
        print("The files are as they should be; nothing was changed.")
    elif options.dry_run:
        print("This was a dry run; nothing was changed.")
    if options.dry_run:
        return False
    require_root()
    if plan.changed():
        may_ask = sys.stdin is not None and sys.stdin.isatty() and not options.yes
        if may_ask and ask("Go on [Y/n]? ") not in ("", "y", "yes"):
            raise Refusal("nothing was changed")
        plan.carry_out()
        remove_empty(record.folders)
        if IS_RUNNING:
            output_of("udevadm", "control", "--reload")
    return True
