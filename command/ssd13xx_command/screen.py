# SPDX-License-Identifier: GPL-2.0-only
"""Puts the test card on a bound panel."""

from __future__ import annotations

import contextlib
import fcntl
import mmap
import os
import struct
from array import array
from collections.abc import Iterator
from typing import Any

from .card import Card
from .devices import Device
from .system import Refusal, text_of

# The number of each DRM request, and the layout of its structure.
GET_RESOURCES = 0xA0, "=4Q8I"
SET_CRTC = 0xA2, "=Q7I68s"
GET_CONNECTOR = 0xA7, "=4Q12I"
ADD_FRAMEBUFFER = 0xAE, "=7I"
CREATE_DUMB = 0xB2, "=6IQ"
MAP_DUMB = 0xB3, "=2IQ"
MODE_BYTES = 68


def _card_for(device: Device, width: int, height: int) -> Card:
    # Only colour panels lack this attribute.
    return Card(width, height, has_colour=not (device.folder / "threshold").exists())


def encode(rows: list[list[int]], bits: int, pitch: int) -> bytes:
    def line(row: list[int]) -> bytes:
        if bits == 32:
            return struct.pack(f"<{len(row)}I", *row)
        if bits == 16:
            words = ((p >> 8 & 0xF800) | (p >> 5 & 0x07E0) | (p >> 3 & 0x001F) for p in row)
            return struct.pack(f"<{len(row)}H", *words)
        lit = sum(1 << x for x, pixel in enumerate(row) if pixel & 0x8000)
        return lit.to_bytes(pitch, "little")

    return b"".join(line(row).ljust(pitch, b"\0") for row in rows)


def leave_card(device: Device) -> bool:
    """Draws on the framebuffer device, if there is one. The picture outlasts this program."""
    folder = device.child("graphics/fb*")
    if folder is None:
        return False
    width, height = map(int, text_of(folder / "virtual_size").split(","))
    bits, pitch = (int(text_of(folder / name)) for name in ("bits_per_pixel", "stride"))
    # Unblanking makes the console draw, so it comes first.
    (folder / "blank").write_text("0")
    with open(f"/dev/{folder.name}", "r+b", buffering=0) as file:
        file.write(encode(_card_for(device, width, height).rows, bits, pitch))
    return True


def _call(drm: int, request: tuple[int, str], *fields: int | bytes) -> tuple[Any, ...]:
    """Fields that are left out at the end are zero."""
    number, layout = request
    blank = struct.unpack(layout, bytes(struct.calcsize(layout)))
    buffer = bytearray(struct.pack(layout, *fields, *blank[len(fields) :]))
    read_and_write = 3
    fcntl.ioctl(drm, read_and_write << 30 | len(buffer) << 16 | ord("d") << 8 | number, buffer)
    return struct.unpack(layout, buffer)


def _address(buffer: array[int]) -> int:
    return buffer.buffer_info()[0]


@contextlib.contextmanager
def holding_card(device: Device) -> Iterator[None]:
    """Shows the card through DRM, where the console and its cursor cannot draw over it."""
    folder = device.child("drm/card*")
    if folder is None:
        raise Refusal(f"{device.name} has no DRM card")
    drm = os.open(f"/dev/dri/{folder.name}", os.O_RDWR)
    try:
        try:
            _show(drm, device)
        except PermissionError:
            raise Refusal(
                f"another program, such as a desktop, has /dev/dri/{folder.name}; stop it first"
            ) from None
        yield
    finally:
        os.close(drm)


def _show(drm: int, device: Device) -> None:
    crtc, connector, mode = array("I", [0]), array("I", [0]), array("B", bytes(MODE_BYTES))
    _call(drm, GET_RESOURCES, 0, _address(crtc), _address(connector), 0, 0, 1, 1)
    # Asking for no modes makes the kernel look for them.
    _call(drm, GET_CONNECTOR, 0, 0, 0, 0, 0, 0, 0, 0, connector[0])
    _call(drm, GET_CONNECTOR, 0, _address(mode), 0, 0, 1, 0, 0, 0, connector[0])
    width, height = struct.unpack_from("=4xH8xH", mode)

    handle, pitch, size = _call(drm, CREATE_DUMB, height, width, 32)[4:]
    offset = _call(drm, MAP_DUMB, handle)[2]
    with mmap.mmap(drm, size, offset=offset) as pixels:
        pixels.write(encode(_card_for(device, width, height).rows, 32, pitch))
    framebuffer = _call(drm, ADD_FRAMEBUFFER, 0, width, height, pitch, 32, 24, handle)[0]
    _call(drm, SET_CRTC, _address(connector), 1, crtc[0], framebuffer, 0, 0, 0, 1, bytes(mode))
