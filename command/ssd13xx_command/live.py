# SPDX-License-Identifier: GPL-2.0-only
"""What `add` and `remove` can do at once, with no reboot."""

from __future__ import annotations

import time

from . import buses, devices, screen
from .boards import board_of
from .panel import Panel
from .record import Entry
from .system import Refusal, output_of
from .tree import Tree

ADAPTER_SECONDS = 3
REBOOT = "Reboot, and then run 'sudo ssd13xx test'."


def started(tree: Tree, bus: buses.Bus) -> buses.Bus:
    """Raspberry Pi OS comes with I2C off, but can switch the header's on while it runs."""
    board = board_of(tree)
    is_pi_header = board.family == "raspberrypi" and bus.name == board.header_i2c
    if bus.number is None and is_pi_header and output_of("dtparam", "i2c_arm=on") is not None:
        deadline = time.monotonic() + ADAPTER_SECONDS
        while (bus := buses.find(tree, "i2c", bus.name)).number is None:
            if time.monotonic() > deadline:
                break
            time.sleep(0.1)
    if bus.number is None:
        raise Refusal(f"the bus {bus.name} is off; your board's manual says how to switch it on")
    return bus


def light(panel: Panel, is_new: bool) -> str:
    """Lights the panel if that can be done, and says what is left to do."""
    bus = panel.bus
    device = devices.Device(bus.kind, bus.device_name(panel.address))
    if device.is_panel and device.has_node:
        devices.take_over(device)
    if device.is_driven and not is_new:
        return f"The panel is {device.name}."
    # Without a node there are no lines, and a panel that needs them must not be driven.
    needs_lines = "vcc" in panel.pins or (bus.node and panel.module.needs_reset)
    is_mute = "solomon,no-acknowledge" in panel.changed
    if device.has_node or bus.kind == "spi" or needs_lines or is_mute or panel.references:
        return REBOOT

    try:
        device = devices.Device("i2c", started(panel.tree, bus).device_name(panel.address))
    except Refusal:
        return REBOOT
    devices.create(device, panel.module)
    if not screen.leave_card(device):
        return f"The panel is {device.name}; 'sudo ssd13xx test' shows a card on it."
    waiting = panel.has_settings or panel.speed or panel.pins
    return f"The panel is {device.name}, and shows the test card." + (
        " Your settings apply from the next boot." if waiting else ""
    )


def put_out(tree: Tree, entry: Entry) -> str:
    """Deletes the device if `add` made it, and says what is left to do."""
    device = devices.device_of(tree, entry)
    if device and device.is_panel:
        if device.has_node:
            return f"{device.name} stays until the next boot."
        devices.delete(device)
    return "The panel is gone."
