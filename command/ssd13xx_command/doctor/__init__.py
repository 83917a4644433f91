# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx doctor`, which says what stands between this board and a picture. It changes nothing."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from .. import devices
from . import kernel, nodes, panels
from .findings import Finding, Log, note


def declare(parser: ArgumentParser) -> None:
    parser.set_defaults(run=main)


def main(_: Namespace) -> int:
    return examine()


def examine() -> int:
    """Prints the findings, and gives the exit status."""
    is_healthy = True
    for finding in _findings():
        print(finding)
        is_healthy &= not finding.is_problem
    if is_healthy:
        print("Nothing stands in the way of a picture.")
    return 0 if is_healthy else 1


def _findings() -> Iterator[Finding]:
    log = Log()
    if not log.is_readable:
        yield note("the kernel's log cannot be read; run this with sudo to learn more")
    installation = list(kernel.examine())
    yield from installation

    found = devices.panels()
    for device in found:
        yield from panels.examine(device, log)
    yield from nodes.examine(found)

    is_installed = not any(finding.is_problem for finding in installation)
    if is_installed and not kernel.is_loaded() and any(not device.driver for device in found):
        yield kernel.explain_unloaded(log)
