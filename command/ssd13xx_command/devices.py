# SPDX-License-Identifier: GPL-2.0-only
"""The panels of the running kernel."""

from __future__ import annotations

import contextlib
import errno
import fnmatch
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import binding, buses
from .modules import Module
from .plan import locked
from .record import Entry
from .system import DRIVER, Refusal, at, output_of, text_of
from .tree import Tree
from .udev import OLDER_DRIVERS


@dataclass(frozen=True)
class Device:
    kind: str
    name: str

    @classmethod
    def named(cls, name: str) -> Device:
        if re.fullmatch(r"[0-9]+-00[0-7][0-9a-f]", name):
            return cls("i2c", name)
        if re.fullmatch(r"spi[0-9]+\.[0-9]+", name):
            return cls("spi", name)
        raise Refusal(f"{name!r} is no device's name, such as 1-003c or spi0.0")

    @property
    def bus(self) -> Path:
        return at(f"/sys/bus/{self.kind}")

    @property
    def folder(self) -> Path:
        return self.bus / "devices" / self.name

    @property
    def driver(self) -> str | None:
        link = self.folder / "driver"
        return link.resolve().name if link.exists() else None

    @property
    def is_driven(self) -> bool:
        """The link alone is also there while the driver looks for a panel that does not answer."""
        return self.driver == DRIVER and (self.folder / "drm").exists()

    @property
    def has_node(self) -> bool:
        return any((self.folder / name).exists() for name in ("of_node", "firmware_node"))

    @property
    def identity(self) -> list[str]:
        names = text_of(self.folder / "of_node/compatible") or text_of(self.folder / "name")
        return names.split("\0")

    @property
    def is_panel(self) -> bool:
        chips = {name.split(",")[-1] for name in binding.compatibles()}
        return any(name.split(",")[-1] in chips for name in self.identity)

    def child(self, pattern: str) -> Path | None:
        return min(self.folder.glob(pattern), default=None)


def panels() -> list[Device]:
    found = [
        Device(kind, folder.name)
        for kind in ("i2c", "spi", "platform")
        for folder in sorted(at(f"/sys/bus/{kind}/devices").glob("*"))
    ]
    return [device for device in found if device.is_panel]


def device_of(tree: Tree, entry: Entry) -> Device | None:
    """Where a panel that was added is now, or None while its bus is off."""
    for kind in buses.CLASSES:
        for number in buses.controllers(kind):
            bus = buses.running(tree, kind, number)
            if bus and bus.name == entry.bus:
                return Device(kind, bus.device_name(entry.address))
    return None


def load_driver() -> None:
    folder = at(f"/sys/bus/i2c/drivers/{DRIVER}")
    if not folder.exists():
        output_of("modprobe", DRIVER)
    if not folder.exists():
        raise Refusal(f"the driver {DRIVER} cannot be loaded; 'sudo ssd13xx doctor' says why")


def _bind(device: Device) -> None:
    try:
        (device.bus / "drivers" / DRIVER / "bind").write_text(device.name)
    except OSError as error:
        if device.is_driven:
            return
        if error.errno == errno.ENXIO:
            raise Refusal(
                f"nothing answers at {device.name}; check the wires, and try the other of"
                " 0x3c and 0x3d. A module that cannot answer needs add's --set no-acknowledge"
            ) from None
        raise Refusal(
            f"the driver did not take {device.name} ({error.strerror});"
            f" 'sudo dmesg | grep {DRIVER}' says why"
        ) from None


def take_over(device: Device) -> None:
    """Binds the driver to a panel that firmware describes, whoever has it now."""
    if not device.is_panel:
        raise Refusal(f"there is no panel {device.name}; 'ssd13xx list panels' has them")
    load_driver()
    with locked(device.bus):
        if device.driver not in (None, DRIVER):
            (device.folder / "driver/unbind").write_text(device.name)
        if not device.is_driven:
            _bind(device)


def _adapter_file(device: Device, name: str) -> tuple[Path, str]:
    number, address = device.name.split("-")
    return device.bus / "devices" / f"i2c-{number}" / name, f"0x{address[2:]}"


def require_free(device: Device) -> None:
    """Only a panel that was made through new_device can be replaced."""
    if device.folder.exists() and not device.is_panel:
        raise Refusal(f"{device.name} is another device: {', '.join(device.identity)}")
    if device.has_node:
        raise Refusal(
            f"the device tree declares {device.name}, so no other module can be tried there;"
            " take it out with 'ssd13xx remove' or by hand, and reboot"
        )


def delete(device: Device) -> None:
    require_free(device)
    if device.folder.exists():
        file, address = _adapter_file(device, "delete_device")
        file.write_text(address)


def create(device: Device, module: Module) -> None:
    """Makes an I2C device for a module, in place of any earlier one, and binds the driver."""
    if device.kind != "i2c" or not module.has_i2c:
        raise Refusal("only a panel on I2C can be made without a device tree")
    file, address = _adapter_file(device, "new_device")
    if not file.exists():
        raise Refusal(f"there is no bus {file.parent.name}")
    load_driver()
    parameter = at(f"/sys/module/{DRIVER}/parameters/panel")
    with locked(device.bus):
        delete(device)
        with _set(parameter, module.name):
            with _hidden_from_older_drivers(device):
                file.write_text(f"{module.chip} {address}")
            try:
                if not device.is_driven:
                    _bind(device)
            except Refusal:
                delete(device)
                raise


@contextlib.contextmanager
def _set(file: Path, value: str) -> Iterator[None]:
    before = text_of(file)
    file.write_text(f"{value}\n")
    try:
        yield
    finally:
        file.write_text(f"{before}\n")


@contextlib.contextmanager
def _hidden_from_older_drivers(device: Device) -> Iterator[None]:
    """ssd130x would match the name, and it crashes on a device that has no node."""

    def names(folder: str) -> set[str]:
        return {path.name for path in (device.bus / folder).iterdir()}

    switch = device.bus / "drivers_autoprobe"
    is_loaded = any(fnmatch.filter(names("drivers"), pattern) for pattern in OLDER_DRIVERS)
    if not is_loaded or text_of(switch) == "0":
        yield
        return
    devices, drivers = names("devices"), names("drivers")
    try:
        with _set(switch, "0"):
            yield
    finally:
        # Whatever else came in that moment has missed its probe.
        missed = names("devices") - (devices if names("drivers") == drivers else set())
        for name in missed - {device.name}:
            if not (other := Device("i2c", name)).is_panel or other.has_node:
                with contextlib.suppress(OSError):
                    (device.bus / "drivers_probe").write_text(name)
