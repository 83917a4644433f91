# SPDX-License-Identifier: GPL-2.0-only
"""A panel's /dev/fbN."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
from dataclasses import dataclass

from . import devices, screen
from .devices import Device
from .system import IS_RUNNING, Refusal, at, text_of

FBIOGET_VSCREENINFO = 0x4600
SCREEN_INFO_BYTES = 160
DRM_IOCTL_AUTH_MAGIC = 0x40046411


def driven() -> list[Device]:
    return [device for device in devices.panels() if device.is_driven]


def chosen(name: str | None) -> Device:
    """The panel of that name, or else the one that /dev/oled/fb leads to, or else the first."""
    if not IS_RUNNING:
        raise Refusal("this needs the running system; unset SSD13XX_ROOT")
    found = driven()
    if not found:
        raise Refusal("the driver has no panel; 'sudo ssd13xx doctor' says why")
    linked = at("/dev/oled/fb").resolve().name
    found.sort(key=lambda device: device.child(f"graphics/{linked}") is None)
    for device in found:
        if name in (None, device.name):
            return device
    raise Refusal(f"the driver has no panel {name}; it has {', '.join(d.name for d in found)}")


@dataclass(frozen=True)
class Framebuffer:
    device: Device
    number: int

    @classmethod
    def of(cls, device: Device) -> Framebuffer | None:
        folder = device.child("graphics/fb*")
        return cls(device, int(folder.name[2:])) if folder else None

    @property
    def path(self) -> str:
        return f"/dev/fb{self.number}"

    @property
    def size(self) -> tuple[int, int]:
        width, height, *_ = self._geometry()
        return width, height

    def draw(self, rows: list[list[int]]) -> None:
        """Takes XRGB8888 pixels, and returns once they have been sent."""
        *_, first_row, bits = self._geometry()
        pitch = int(text_of(self.device.folder / f"graphics/fb{self.number}/stride"))
        with open(self.path, "r+b", buffering=0) as file:
            file.seek(first_row * pitch)
            file.write(screen.encode(rows, bits, pitch))
            os.fsync(file.fileno())

    def clear(self) -> None:
        width, height = self.size
        self.draw([[0] * width] * height)

    def require_visible(self) -> None:
        """While the card has a master, what is drawn here does not show."""
        folder = self.device.child("drm/card*")
        assert folder is not None
        card = f"/dev/dri/{folder.name}"
        with open(card, "rb", buffering=0) as file:
            try:
                # Only the master gets as far as hearing that there is no such magic number.
                fcntl.ioctl(file, DRM_IOCTL_AUTH_MAGIC, bytes(4))
            except OSError as error:
                if error.errno == errno.EACCES:
                    raise Refusal(f"another program has {card}; stop it first") from None

    def _geometry(self) -> tuple[int, ...]:
        with open(self.path, "rb", buffering=0) as file:
            info = fcntl.ioctl(file, FBIOGET_VSCREENINFO, bytes(SCREEN_INFO_BYTES))
        return struct.unpack_from("=7I", info)
