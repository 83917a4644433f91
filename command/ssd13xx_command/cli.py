# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from . import card, devices, doctor, extras, identify, modules, permanent, report, screen
from .system import Refusal, require_devices

INTERRUPTED = 130


def test(options: Namespace) -> int:
    bound = [device for device in devices.panels() if device.is_driven]
    chosen = [device for device in bound if options.device in (None, device.name)]
    if not chosen:
        names = ", ".join(device.name for device in bound)
        hint = f"it has {names}" if bound else "'sudo ssd13xx doctor' says why"
        raise Refusal(f"the driver has no {'such ' if bound else ''}panel; {hint}")
    require_devices()
    with contextlib.ExitStack() as shown:
        for device in chosen:
            screen.leave_card(device)
            shown.enter_context(screen.holding_card(device))
        print(card.DESCRIPTION)
        print("Ramps run from dark to bright; on mono glass the bright half is lit.")
        print("For anything else, see symptoms.md. Press Enter to end.", flush=True)
        sys.stdin.readline()
    return 0


def attach(options: Namespace) -> int:
    device = devices.Device.named(options.device)
    module = None if options.module is None else modules.named(options.module)
    require_devices()
    if module:
        devices.create(device, module)
    else:
        devices.take_over(device)
    return 0


def _add_place(parser: ArgumentParser) -> None:
    bus = parser.add_mutually_exclusive_group()
    bus.add_argument("--i2c", metavar="N", help="the I2C bus (default: the header's)")
    bus.add_argument("--spi", metavar="N.CS", help="the SPI bus and chip select, such as 0.0")
    parser.add_argument("--address", metavar="0xNN", help="the I2C address (default: 0x3c)")
    parser.add_argument("-n", "--dry-run", action="store_true", help="only show the changes")
    parser.add_argument("-y", "--yes", action="store_true", help="do not ask before making them")


def _add_settings(parser: ArgumentParser) -> None:
    for role, name in (("dc", "D/C"), ("reset", "RES"), ("vcc", "the converter's enable input")):
        parser.add_argument(f"--{role}-pin", metavar="PIN", help=f"the line of {name}, or none")
    parser.add_argument("--bus-pins", metavar="LABEL,...", help="the bus's pin groups")
    parser.add_argument("--speed", metavar="HZ", help="the bus clock, such as 400k or 8M")
    parser.add_argument("--rotation", metavar="DEGREES", help="0, 90, 180 or 270")
    parser.add_argument("--brightness", metavar="N", help="the contrast at start-up, 0 to 255")
    parser.add_argument("--unchecked", action="store_true", help="go on where it cannot check")
    for option, form, purpose in (
        ("--set", "PROPERTY[=VALUE]", "give the node a property"),
        ("--unset", "PROPERTY", "take one of the module's away"),
    ):
        parser.add_argument(option, metavar=form, action="append", default=[], help=purpose)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="ssd13xx",
        description="Sets up a small OLED panel for the driver ssd13xx_rs.",
        epilog="'ssd13xx COMMAND --help' and 'man ssd13xx' say more.",
    )
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def subparser(name: str, purpose: str) -> ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    def command(name: str, run: Callable[[Namespace], int], purpose: str) -> ArgumentParser:
        own = subparser(name, purpose)
        own.set_defaults(run=run)
        return own

    own = command("add", permanent.add, "make a panel permanent, and light it if it can")
    own.add_argument("module", metavar="MODULE", help="a name from 'ssd13xx list modules'")
    _add_place(own)
    _add_settings(own)
    for extra in extras.OF_ADD:
        extra.declare(own)

    own = command("remove", permanent.remove, "undo add")
    own.add_argument("panel", metavar="PANEL", nargs="?", help="its module, or a name like i2c1-3c")
    own.add_argument("--all", action="store_true", help="every panel that was added")
    _add_place(own)

    own = command("identify", identify.identify, "find out which module an I2C panel is")
    own.add_argument("--i2c", metavar="N", help="the bus (default: ask)")
    own.add_argument("--address", metavar="0xNN", help="the address (default: ask)")

    own = command("test", test, "show the test card")
    own.add_argument("device", metavar="DEVICE", nargs="?", help="such as 1-003c (default: all)")

    for name, purpose, declare in extras.COMMANDS:
        declare(subparser(name, purpose))

    own = command("list", report.list_things, "list the known modules and this machine's panels")
    own.add_argument("what", nargs="?", choices=report.LISTS, help="only these")

    doctor.declare(subparser("doctor", "say what stands between this board and a picture"))
    command("report", report.report, "print what a bug report needs")

    own = command("attach", attach, "give a device to the driver until the next boot")
    own.add_argument("device", metavar="DEVICE", help="such as 1-003c or spi0.0")
    own.add_argument("module", metavar="MODULE", nargs="?", help="create it as this module")
    return parser


def _interrupt(*_: object) -> None:
    raise KeyboardInterrupt


def main() -> int:
    is_doctor = os.path.basename(sys.argv[0]) in ("doctor", "ssd13xx-doctor")
    options = _parser().parse_args(["doctor"] * is_doctor + sys.argv[1:])
    os.umask(0o022)
    # So that a lost terminal leaves no trial device behind.
    for stop in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, _interrupt)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it ends.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Refusal as refusal:
        message = str(refusal)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    print(f"ssd13xx: {message}", file=sys.stderr)
    return 1
