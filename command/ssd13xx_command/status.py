# SPDX-License-Identifier: GPL-2.0-only
"""The lines of `ssd13xx show --status`."""

from __future__ import annotations

import ipaddress
import re

from .system import at, output_of, text_of


def text() -> str:
    name = text_of(at("/proc/sys/kernel/hostname")).partition(".")[0]
    load = text_of(at("/proc/loadavg")).partition(" ")[0]
    return f"{name}\n{_address()}\nload {load}{_temperature()}"


def _address() -> str:
    """The first that another machine could reach, with IPv4 before IPv6."""
    listing = output_of("ip", "-brief", "address", "show", "up", "scope", "global") or ""
    # A bridge with nothing on it, such as Docker's, is up but in the state DOWN.
    lines = [line for line in listing.splitlines() if line.split()[1:2] != ["DOWN"]]
    found = re.findall(r" ([0-9a-f]*[.:][0-9a-f.:]+)(?=/| peer )", "\n".join(lines))
    return min(found, key=lambda text: ipaddress.ip_address(text).version, default="no address")


def _temperature() -> str:
    zones = sorted(at("/sys/class/thermal").glob("thermal_zone*/temp"))
    for file in [*zones, *sorted(at("/sys/class/hwmon").glob("hwmon*/temp1_input"))]:
        if re.fullmatch(r"-?[0-9]+", millidegrees := text_of(file)):
            return f" {round(int(millidegrees) / 1000)}°C"
    return ""
