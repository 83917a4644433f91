# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx identify`: finds the module by asking what the glass shows."""

from __future__ import annotations

import shlex
from argparse import Namespace

from . import buses, card, devices, live, modules, screen
from .boards import board_of
from .guesses import Guesses
from .modules import Module
from .panel import DEFAULT_ADDRESS
from .plan import Plan
from .record import Record
from .report import print_buses
from .system import Refusal, ask, require_devices
from .tree import Tree

ANSWERS = {
    "right": "just that",
    "shifted": "in proportion, but moved, cut off or too small for the glass",
    "striped": "squashed, or with rows missing or out of order",
    "mirrored": "whole, but mirrored or upside down",
    "noise": "specks, bars, or scraps of an earlier card",
    "dark": "nothing",
}
CLONED = ("ssd1306", "ssd1309", "ssd1315")
MIRRORS = ["upside-down", "left-right", "top-bottom"]


def identify(options: Namespace) -> int:
    require_devices()
    tree = Tree.running()
    bus, address = _confirmed_place(tree, options)
    device = devices.Device("i2c", bus.device_name(address))
    devices.require_free(device)
    earlier = Record(Plan()).panels.get(bus.place(address)) if device.driver else None

    print(f"{card.DESCRIPTION}\n\nSay what the glass shows, or 'quit':")
    for answer, meaning in ANSWERS.items():
        print(f"  {answer:9} {meaning}")
    place = ["--i2c", buses.spelling(tree, bus)]
    if address != DEFAULT_ADDRESS:
        place += ["--address", f"{address:#x}"]
    answers: dict[str, str] = {}
    try:
        module, settings = _search(device, answers)
    except Refusal:
        if bus.node and (name := _likeliest_clone(answers)):
            line = shlex.join(["sudo", "ssd13xx", "add", name, *place, "--set", "plain-writes"])
            print(
                f"\nThe chip may be a clone that takes only plain writes. Try, and reboot:\n\n    {line}\n"
            )
        raise
    finally:
        devices.delete(device)
        if earlier:
            devices.create(device, modules.named(earlier.module))

    words = ["sudo", "ssd13xx", "add", module.name, *place]
    if bus.node and module.chip in CLONED:
        print("If small changes garble the picture later, add --set plain-writes.")
    if settings and bus.node is None:
        print("This bus is in no device tree, so your programs must turn the picture themselves.")
    elif settings:
        words += settings
    if module.needs_reset and bus.node and not board_of(tree).pins:
        print("Add --reset-pin, to say where RES is wired.")
    print(f"To keep it, run:\n\n    {shlex.join(words)}")
    return 0


def _likeliest_clone(answers: dict[str, str]) -> str | None:
    """Noise at least shows that the chip took the start-up commands."""
    names = [name for name in answers if modules.named(name).chip in CLONED]
    return next(
        (name for word in ("noise", "dark") for name in names if answers[name] == word), None
    )


def _confirmed_place(tree: Tree, options: Namespace) -> tuple[buses.Bus, int]:
    name, typed = options.i2c, options.address
    if name is None:
        print_buses(tree)
        header = board_of(tree).header_i2c
        name = ask(f"Which bus is the panel on{f' [{header}]' if header else ''}? ") or header
    bus = buses.find(tree, "i2c", name or "")
    if typed is None:
        typed = ask(f"At which address [{DEFAULT_ADDRESS:#x}]? ") or hex(DEFAULT_ADDRESS)
    address = buses.i2c_address(typed)
    if options.i2c is None or options.address is None:
        question = f"This writes to {address:#x} on {name}, whatever is there. Go on [y/N]? "
        if ask(question) not in ("y", "yes"):
            raise Refusal("nothing was sent")
    return live.started(tree, bus), address


def _choose(question: str, answers: list[str]) -> str:
    while True:
        typed = ask(f"{question} [{', '.join(answers)}]? ")
        matches = [answer for answer in [*answers, "quit"] if typed and answer.startswith(typed)]
        if matches == ["quit"]:
            raise Refusal("stopped before a module was found")
        if len(matches) == 1:
            return matches[0]
        print("Type one of those words, or enough of its first letters.")


def _search(device: devices.Device, answers: dict[str, str]) -> tuple[Module, list[str]]:
    """Notes in `answers` what each module showed."""
    guesses = Guesses()
    mirrored: tuple[Module, str] | None = None
    while module := guesses.best():
        devices.create(device, module)
        with screen.holding_card(device):
            answer = _choose(f"\nAs {module.name}, it is", list(ANSWERS))
            way = _choose("Which way", MIRRORS) if answer == "mirrored" else None
        answers[module.name] = answer
        if answer == "right":
            print(f"\nThe module is {module.name}.")
            if others := guesses.lookalikes(module):
                names = ", ".join(other.name for other in others)
                print(f"If its label says one of these, name that instead: {names}.")
            return module, []
        if way == "upside-down":
            print(f"\nThe module is {module.name}, mounted upside down.")
            return module, _half_turn(module)
        guesses.learn(module, answer)
        if way:
            mirrored = mirrored or (module, way)
            guesses.untried = [other for other in guesses.untried if other.size == module.size]
    if mirrored is None:
        raise Refusal(
            "no module gave a right card. If all were dark, check the panel's supply and RES;"
            " otherwise see symptoms.md, and send what 'sudo ssd13xx report' prints"
        )
    print(f"\nThe module is like {mirrored[0].name}, with its glass mirrored.")
    return mirrored[0], _unmirror(*mirrored)


def _half_turn(module: Module) -> list[str]:
    return ["--rotation", str((module.cell("rotation") + 180) % 360)]


def _unmirror(module: Module, way: str) -> list[str]:
    """Reverses the COM scan. A half turn makes the other mirror of that."""
    is_reversed = "solomon,com-invdir" in module.properties
    if not is_reversed and "solomon,com-no-invdir" not in module.properties:
        print("If it stays mirrored, set com-no-invdir instead; if upside down, change --rotation.")
    flag = ["--set", "com-no-invdir" if is_reversed else "com-invdir"]
    return flag + (_half_turn(module) if way == "left-right" else [])
