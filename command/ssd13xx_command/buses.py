# SPDX-License-Identifier: GPL-2.0-only
"""Finds the bus that the user means, whether it is running or only in the device tree."""

from __future__ import annotations

import re
import zlib
from dataclasses import dataclass
from pathlib import Path

from .system import DRIVER, Refusal, at, text_of
from .tree import RUNNING_TREE, Node, Tree

CLASSES = {"i2c": ("/sys/bus/i2c/devices", "i2c-"), "spi": ("/sys/class/spi_master", "spi")}


@dataclass(frozen=True)
class Bus:
    kind: str
    # It stays the same from one boot to the next, as Linux's number may not.
    name: str
    node: Node | None
    number: int | None

    def device_name(self, address: int) -> str:
        if self.kind == "i2c":
            return f"{self.number}-{address:04x}"
        return f"spi{self.number}.{address}"

    def place(self, address: int) -> str:
        return f"{self.name}-{address:x}"


def controllers(kind: str) -> dict[int, Path]:
    """The sysfs folder of each running bus, by its number. A panel's own proxy is none."""
    folder, prefix = CLASSES[kind]
    found = {int(path.name[len(prefix) :]): path for path in at(folder).glob(prefix + "[0-9]*")}
    proxies = [n for n in found if text_of(found[n] / "name").startswith(f"{DRIVER} proxy")]
    return {number: found[number] for number in sorted(found) if number not in proxies}


def _node_of(tree: Tree, folder: Path) -> Node | None:
    top, target = at(RUNNING_TREE).resolve(), (folder / "of_node").resolve()
    node = tree.root.find(str(target.relative_to(top))) if top in target.parents else None
    # A USB bridge can inherit the node of its port, which takes no I2C children.
    return None if node is None or _usb_device(folder) else node


def _usb_device(adapter: Path) -> Path | None:
    return next((up for up in adapter.resolve().parents if (up / "idVendor").exists()), None)


def udev_match(adapter: Path) -> str:
    """The keys that pick an I2C adapter out, whatever number it gets."""

    def pattern(text: str) -> str:
        return re.sub(r"[^A-Za-z0-9 _.:,/()-]", lambda match: "?" * len(match[0].encode()), text)

    name = re.sub(r"(hidraw|bus |device )[0-9]+", r"\1*", pattern(text_of(adapter / "name")))
    usb = _usb_device(adapter)
    if usb and text_of(usb / "serial"):
        return f'ATTR{{name}}=="{name}", ATTRS{{serial}}=="{pattern(text_of(usb / "serial"))}"'
    parent = usb or adapter.resolve().parent
    if not (parent / "uevent").exists():
        return f'ATTR{{name}}=="{name}"'
    return f'ATTR{{name}}=="{name}", KERNELS=="{pattern(parent.name)}"'


def kind_of(node: Node) -> str | None:
    """Which kind of bus a node is. Pin groups, multiplexers and devices have such names too."""
    compatible = " ".join(node.strings("compatible"))
    if match := re.fullmatch("(i2c|spi)-gpio", compatible):
        return match[1]
    match = re.fullmatch(r"(i2c|spi)(-?[0-9a-f]+|-bus)?(@.*)?", node.name)
    is_channel = match and match[1] == "i2c" and "reg" in node.properties
    if match and (compatible or is_channel) and "i2c-parent" not in node.properties:
        return match[1]
    return None


def upstream(tree: Tree, node: Node) -> list[Node]:
    """A bus, and then each multiplexer and bus that its signals come through."""
    chain = [node]
    while "compatible" not in chain[-1].properties and (mux := chain[-1].parent):
        source = tree.phandles.get(sum(mux.cells("i2c-parent"))) or mux.parent
        if source is None or source in chain or kind_of(source) != "i2c":
            break
        chain += [mux, source]
    return chain


def declared(tree: Tree) -> list[Bus]:
    """Every bus of the device tree, whether it is on or off."""
    return [_of_node(tree, kind, node) for node in tree.root.walk() if (kind := kind_of(node))]


def title(tree: Tree, bus: Bus) -> str:
    """What to call it, and what to type for it."""
    if bus.node is None:
        return f"{bus.kind}-{bus.number}"
    return bus.name if "-" not in bus.name else tree.label_of(bus.node) or bus.node.path


def _of_node(tree: Tree, kind: str, node: Node) -> Bus:
    names = [name for name, other in [*tree.aliases.items(), *tree.labels.items()] if other is node]
    names = ["spi0" if name == "spi" else name.removeprefix("rp1_") for name in names]
    names = [name for name in names if re.fullmatch(kind + "[0-9]+", name)]
    names = [name for name in names if tree.named(name) is node]
    name = names[0] if names else f"{kind}-{zlib.crc32(node.path.encode()):08x}"
    running = (n for n, folder in controllers(kind).items() if _node_of(tree, folder) is node)
    return Bus(kind, name, node, next(running, None))


def running(tree: Tree, kind: str, number: int) -> Bus | None:
    folder = controllers(kind).get(number)
    if folder is None:
        return None
    if node := _node_of(tree, folder):
        return Bus(kind, _of_node(tree, kind, node).name, node, number)
    return Bus(kind, f"{kind}-{zlib.crc32(udev_match(folder).encode()):08x}", None, number)


def _serves_monitor(tree: Tree, node: Node) -> bool:
    users = (other.cells("ddc") + other.cells("ddc-i2c-bus") for other in tree.root.walk())
    return any(tree.phandles.get(phandle) is node for phandles in users for phandle in phandles)


def _node_named(tree: Tree, kind: str, typed: str) -> Node | None:
    """Pinouts write in capitals, and have the chip makers' own words for the buses."""
    name = re.sub("^twi", "i2c", typed.lower())
    labels = {label.lower(): node for label, node in tree.labels.items() if kind_of(node) == kind}
    others = [name, f"main_{name}", name.replace("spi", "spicc")]
    return (
        tree.named(typed) or tree.named(name) or next(filter(None, map(labels.get, others)), None)
    )


def find(tree: Tree, kind: str, typed: str) -> Bus:
    """Takes a number, Linux's name such as i2c-1, or an alias, label or path in the tree."""
    bus = None
    typed = re.sub(r"^(/dev/)?spidev(?=[0-9]+$)|^/dev/(?=i2c-)", "", typed)
    if match := re.fullmatch(rf"({kind}-)?([0-9]{{1,5}})", typed.lower()):
        bus = running(tree, kind, int(match[2]))
        name = f"{kind}{int(match[2])}"
        # Linux's number for a bus that is off is its alias.
        node = tree.aliases.get(name) if match[1] else _node_named(tree, kind, name)
        if node and (
            bus is None or (not match[1] and bus.node and _serves_monitor(tree, bus.node))
        ):
            bus = _of_node(tree, kind, node)
        elif bus and not match[1] and tree.named(name) not in (None, bus.node):
            raise Refusal(
                f"bus {typed} could be Linux's {kind}-{typed} or the board's {kind}{typed};"
                " give one of those names in place of the number"
            )
    elif node := tree.root.find(typed) if typed[:1] == "/" else _node_named(tree, kind, typed):
        bus = _of_node(tree, kind, node)
        if bus.number is None and kind_of(node) != kind:
            raise Refusal(f"{typed} is {node.path}, which is no {kind.upper()} bus")
    if bus is None:
        raise Refusal(f"there is no {kind.upper()} bus {typed!r}; {_choices(tree, kind)}")
    return bus


def _choices(tree: Tree, kind: str) -> str:
    names = [f"{kind}-{number}" for number in controllers(kind)]
    titles = [title(tree, bus) for bus in declared(tree) if bus.kind == kind]
    names += sorted(titles, key=lambda name: (not name.startswith(kind), name))
    return f"there are {', '.join(names)}" if names else "this kernel and its tree know of none"


def spelling(tree: Tree, bus: Bus) -> str:
    """The shortest argument that leads to a running bus."""
    try:
        if find(tree, bus.kind, str(bus.number)) == bus:
            return str(bus.number)
    except Refusal:
        pass
    return f"{bus.kind}-{bus.number}"


def i2c_address(typed: str) -> int:
    """It is hexadecimal, as i2cdetect prints it."""
    match = re.fullmatch(r"0x([0-9a-f]{1,2})|([0-7][a-f])", typed.lower())
    if match is None:
        raise Refusal(f"write the address in hexadecimal, as in 0x3c, not {typed!r}")
    address = int(match[1] or match[2], 16)
    if address in (0x78, 0x7A):
        raise Refusal(f"a module that is marked {address:#x} is at address {address >> 1:#x}")
    if not 0x08 <= address <= 0x77:
        raise Refusal(f"the address is {typed}, but I2C has 0x08 to 0x77")
    return address
