# SPDX-License-Identifier: GPL-2.0-only
"""Whether the console is on a panel: `ssd13xx console`, and the options of `add` for it."""

from __future__ import annotations

import contextlib
import sys
from argparse import ArgumentParser, Namespace

from . import devices, fbcon, fonts, framebuffer, screen, udev
from .devices import Device
from .framebuffer import Framebuffer
from .panel import Panel
from .plan import Plan, locked
from .record import FOLDER, Editor, Entry, Record
from .system import Refusal, ask, at, output_of, require_devices, text_of
from .tree import Tree

# A file in one of these is the choice that `add` was given. The udev rule looks for the folders.
STORED = {True: f"{FOLDER}/console", False: f"{FOLDER}/no-console"}
UNTIL_REBOOT = "/run/ssd13xx_rs/console"
FEWEST_ROWS = 4
# No ordinary screen gets a font as low as those of a panel.
ORDINARY_FONT_HEIGHT = 13


def declare_command(parser: ArgumentParser) -> None:
    parser.add_argument("state", nargs="?", choices=("on", "off"), help="(default: as chosen)")
    parser.add_argument("--device", metavar="DEVICE", help="the panel, such as 1-003c")
    parser.set_defaults(run=main)


def main(options: Namespace) -> int:
    require_devices()
    if options.state is None:
        arrange()
    else:
        switch(framebuffer.chosen(options.device), options.state == "on")
    return 0


def switch(device: Device, is_on: bool) -> None:
    at(UNTIL_REBOOT).mkdir(parents=True, exist_ok=True)
    (at(UNTIL_REBOOT) / device.name).write_text("on\n" if is_on else "off\n")
    arrange()


def is_on(panel: Framebuffer) -> bool:
    return panel.number in fbcon.places(panel.number).values()


def arrange() -> None:
    """The first console goes to a panel that asks for it. All others prefer any other screen."""
    with locked(at("/sys/class")):
        numbers = sorted(int(fb.name[2:]) for fb in at("/sys/class/graphics").glob("fb[0-9]*"))
        panels = {fb.number: fb for fb in map(Framebuffer.of, framebuffer.driven()) if fb}
        if not panels:
            return
        wishes = _wishes(list(panels.values()))
        willing = [number for number, wish in wishes.items() if wish]
        screens = [number for number in numbers if number not in panels]
        # Where the user has mapped the consoles, only a choice for the panel overrules that.
        evicts = bool(screens) and "map:" not in _fbcon_options()
        barred = {number for number in panels if not wishes.get(number, not evicts)}
        home = next(iter(screens + willing), None)

        before = fbcon.places(numbers[0])
        was_stopped_by_us = fbcon.has_started() and False in wishes.values()
        if not before and home is not None and (willing or was_stopped_by_us):
            fbcon.move([1], home)
            fbcon.set_bound(True)
        _move(panels, barred, home, willing[0] if willing else None)
        for number in set(before.values()) & panels.keys():
            if not is_on(panels[number]):
                panels[number].clear()


def _move(
    panels: dict[int, Framebuffer], barred: set[int], home: int | None, first: int | None
) -> None:
    places = fbcon.places(min(panels))
    homeless = [console for console, number in places.items() if number in barred]
    if first is not None and home not in panels:
        homeless += [console for console in places if console > 1 and places[console] == first]
    if home is None:
        if homeless:
            fbcon.set_bound(False)
        return
    fbcon.move(homeless, home)
    if first is not None:
        fbcon.move([1], first)
    for console, number in fbcon.places(home).items():
        if fbcon.in_use(console):
            # A console that shows graphics has no font.
            with contextlib.suppress(OSError):
                if number == first:
                    _fit_font(console, panels[number])
                elif console in homeless and fbcon.font_size(console)[1] < ORDINARY_FONT_HEIGHT:
                    fbcon.reset_font(console)


def _fbcon_options() -> str:
    words = text_of(at("/proc/cmdline")).split()
    return " ".join(word for word in words if word.startswith("fbcon="))


def _wishes(panels: list[Framebuffer]) -> dict[int, bool]:
    """By the number of its framebuffer, whether a panel is to have the console."""
    names = {}
    stored = {file.name: wish for wish, folder in STORED.items() for file in at(folder).glob("*")}
    if stored:
        tree = Tree.running()
        for place, entry in Record(Plan()).panels.items():
            if place in stored and (device := devices.device_of(tree, entry)):
                names[device.name] = stored[place]
    names.update({file.name: text_of(file) == "on" for file in at(UNTIL_REBOOT).glob("*")})
    return {fb.number: names[fb.device.name] for fb in panels if fb.device.name in names}


def font_for(width: int, height: int) -> fonts.Font | None:
    """The one with the longest lines, of those that leave enough rows."""

    def merit(font: fonts.Font) -> tuple[int, int, int]:
        columns, rows = font.grid(width, height)
        return min(rows, FEWEST_ROWS), columns, rows

    # With more than 256 glyphs, the console would lose its bright colours.
    fitting = (font for font in fonts.installed("Lat15") if all(font.grid(width, height)))
    return max(fitting, key=merit, default=None)


def _fit_font(console: int, panel: Framebuffer) -> None:
    if "font:" in _fbcon_options():
        return
    font = font_for(*panel.size)
    if font and fbcon.font_size(console) == (font.width, font.height):
        return
    if not font or output_of("setfont", "-C", f"/dev/tty{console}", str(font.path)) is None:
        fbcon.reset_font(console)
        print("The console has the kernel's font; console-setup-linux and kbd bring smaller ones.")


def declare(parser: ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    for option, action, purpose in (
        ("--console", "store_true", "show the console on the panel, in a font that fits"),
        ("--no-console", "store_false", "keep the console off the panel"),
    ):
        either.add_argument(option, dest="console", action=action, default=None, help=purpose)


def write(editor: Editor, panel: Panel, options: Namespace) -> list[str]:
    wish = options.console
    if options.service:
        if wish:
            raise Refusal("the console would draw over the service; leave out --console")
        wish = False
    elif wish is None and not (options.yes or options.dry_run) and sys.stdin and sys.stdin.isatty():
        wish = _ask()
    if wish is None:
        return []
    editor.own_file(f"{STORED[wish]}/{editor.place}", udev.HEAD.encode())
    return ["--console" if wish else "--no-console"]


def _ask() -> bool | None:
    answers = {"y": True, "yes": True, "n": False, "no": False, "": None}
    question = "Show the console on the panel [y/n; Enter: only if there is no other screen]? "
    while (answer := ask(question)) not in answers:
        pass
    return answers[answer]


def _stored_wish(entry: Entry | None) -> bool | None:
    folders = {mark.path.rpartition("/")[0] for mark in entry.marks} if entry else set()
    return next((wish for wish, folder in STORED.items() if folder in folders), None)


def settle(before: Entry | None, after: Entry | None, panel: Panel | None) -> None:
    wish = _stored_wish(after)
    device = devices.device_of(panel.tree, after) if panel and after else None
    if wish is None or device is None or not device.is_driven:
        return
    (at(UNTIL_REBOOT) / device.name).unlink(missing_ok=True)
    arrange()
    if wish:
        print("The console is on the panel.")
    elif not device.has_node and before != after:
        # The console's text was wiped, and with it the card that `add` has just announced.
        screen.leave_card(device)
