# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx add` and `ssd13xx remove`."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace

from . import doubts, effects, extras, layouts, live, pads, routing, udev
from .forecast import Forecast
from .layouts import order
from .layouts.layout import Layout, Unknown
from .outcome import Outcome
from .panel import ROLES, Panel, describe, locate
from .plan import Plan, remove_empty
from .record import Editor, Entry, Record
from .system import IS_RUNNING, Refusal, ask, output_of, require_root
from .tree import Tree

LEFT_TO_THE_USER = 3
SETTINGS = ("i2c", "spi", "address", "rotation", "brightness", "speed", "bus_pins")


def add(options: Namespace) -> int:
    running, record = Tree.running(), Record(Plan())
    layout = layouts.detect(running) if running.root.children else Unknown()
    steps = [step for step in layout.steps(record.plan) if step.place is None]
    panel = describe(Forecast(running, record, steps), options)
    if panel.bus.node:
        routing.route(panel, record)
    entry = Entry(
        module=panel.module.name,
        command=_command_line(panel, options),
        bus=panel.bus.name,
        address=panel.address,
        pins=[str(pin) for pin in panel.pins.values()],
        bus_pins=panel.bus_pins,
    )
    editor = Editor(record, panel.place, entry)
    lines = "".join(f", {role.upper()} on {pin}" for role, pin in panel.pins.items())
    where = f"address {panel.address:#x}" if panel.bus.kind == "i2c" else f"CS {panel.address}"
    summary = [f"{panel.module.name} on {panel.bus_title}, {where}{lines}"]
    if panel.bus.node:
        outcome = _declare(layout, editor, panel)
        summary += effects.wiring(outcome)
        editor.notes += effects.on_the_bus(outcome)
        udev.keep_older_drivers_off(editor, panel)
    else:
        udev.create_device(editor, panel)
    print("\n".join(summary))
    _settle_doubts(editor.doubts, options)
    editor.notes += effects.on_programs(panel)
    editor.notes += _orphans(running, record, editor.previous, entry)
    for extra in extras.OF_ADD:
        entry.command += "".join(f" {shlex.quote(w)}" for w in extra.write(editor, panel, options))
    editor.finish()

    if not _carry_out(record, options, editor.notes):
        return 0
    is_permanent = panel.bus.node is None or not isinstance(layout, Unknown)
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


def _declare(layout: Layout, editor: Editor, panel: Panel) -> Outcome:
    """Plans the boot files, and checks what the boot loader will make of them."""
    record = editor.record
    if str(panel.pins.get("dc")) in panel.others_pins:
        steps = [step for step in layout.steps(record.plan) if step.place != panel.place]
        others = Forecast(panel.tree, record, steps)
        claims = [claim for claim in others.owners.claims if others.place_of(claim.node)]
        panel.others_pads = {claim.pad for claim in claims if claim.is_group}
    layout.add(editor, panel)
    editor.drop_earlier("block", "word")
    final = Forecast(panel.tree, record, layout.steps(record.plan))
    editor.doubts += order.check(layout, panel, final)
    outcome = Outcome(panel, final)
    editor.doubts += doubts.about(outcome)
    return outcome


def _settle_doubts(open_points: list[str], options: Namespace) -> None:
    """--yes does not answer this."""
    if not open_points:
        return
    print("This cannot be checked, and a mistake may cost a device or the boot:")
    print("\n".join(f"  - {point}" for point in open_points))
    if options.dry_run or options.unchecked:
        return
    if not _has_terminal():
        raise Refusal("nothing was changed; if you have checked that yourself, give --unchecked")
    if ask("Have you checked that yourself [y/N]? ") not in ("y", "yes"):
        raise Refusal("nothing was changed")


def _has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def _orphans(tree: Tree, record: Record, before: Entry | None, after: Entry | None) -> list[str]:
    """On TI's chips, one of the panels that share a line makes its pad a GPIO for all."""
    freed = set(before.pins if before else []) - set(after.pins if after else [])
    if not any(pads.SINGLE in node.properties for node in tree.root.walk()):
        return []
    return [
        f"{place} shared a line with this panel. To set its pad up, run: sudo {entry.command}"
        for place, entry in record.panels.items()
        if freed.intersection(entry.pins)
    ]


def _command_line(panel: Panel, options: Namespace) -> str:
    words = ["ssd13xx", "add", panel.module.name]
    for name in (*SETTINGS, *(f"{role}_pin" for role in ROLES), "set", "unset"):
        given = getattr(options, name)
        for value in given if isinstance(given, list) else [given]:
            words += [] if value is None else [f"--{name.replace('_', '-')}", value]
    return shlex.join(words + ["--unchecked"] * options.unchecked)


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
    notes = [note for entry in entries for note in _orphans(tree, record, entry, None)]
    if _carry_out(record, options, notes) and IS_RUNNING:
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
        may_ask = _has_terminal() and not options.yes
        if may_ask and ask("Go on [Y/n]? ") not in ("", "y", "yes"):
            raise Refusal("nothing was changed")
        plan.carry_out()
        remove_empty(record.folders)
        if IS_RUNNING:
            output_of("udevadm", "control", "--reload")
    return True
