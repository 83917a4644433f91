# SPDX-License-Identifier: GPL-2.0-only
"""Says which pins of a flat tree have two owners. It shares no code and no table with the command.

Pins go by number here, as in the kernel's drivers, whose source tells what Amlogic's groups hold.
"""

import re
import struct
from collections import defaultdict
from functools import cache
from pathlib import Path

KERNEL = Path("/build/linux")


def words(value):
    return list(struct.unpack(f">{len(value) // 4}I", value[: len(value) & ~3]))


def texts(value):
    return value.decode("latin-1").split("\0")[:-1]


def above(path):
    return path.rpartition("/")[0]


def read(file):
    """Each node's properties, by its path. The root's is empty."""
    blob = Path(file).read_bytes()
    at, names = struct.unpack_from(">2I", blob, 8)
    nodes, path = {}, None
    while True:
        token, size, name = struct.unpack_from(
            ">3I", blob + bytes(8) if at + 12 > len(blob) else blob, at
        )
        if token == 1:
            end = blob.index(0, at + 4)
            path = "" if path is None else f"{path}/{blob[at + 4 : end].decode()}"
            nodes[path], at = {}, end + 4 & ~3
        elif token == 3:
            key = blob[names + name : blob.index(0, names + name)].decode()
            nodes[path][key], at = blob[at + 12 : at + 12 + size], at + 15 + size & ~3
        elif token == 9:
            return nodes
        else:
            path, at = above(path) if token == 2 else path, at + 4


@cache
def amlogic_groups(compatible):
    for file in (KERNEL / "drivers/pinctrl/meson").glob("*.c"):
        if f'"{compatible}"' in (source := file.read_text()):
            header = (
                KERNEL / "include" / re.search(r"dt-bindings/gpio/[^>]+", source)[0]
            ).read_text()
            lines = {
                row[1]: int(row[2]) for row in map(str.split, re.findall(r"#define.*\s\d+", header))
            }
            groups = {name: [line] for name, line in lines.items()}
            for name, pins in re.findall(r"unsigned int (\w+)_pins\[\]\s*=\s*{([^}]*)}", source):
                groups[name] = [lines[pin] for pin in re.findall(r"[A-Z]\w+", pins) if pin in lines]
            return groups
    raise AssertionError(compatible)


class Judge:
    def __init__(self, file):
        self.nodes = read(file)
        self.paths = {words(n["phandle"])[0]: p for p, n in self.nodes.items() if "phandle" in n}
        self.labels = {name: texts(path)[0] for name, path in self.nodes["/__symbols__"].items()}

    def kind(self, path):
        return " ".join(texts(self.nodes[path].get("compatible", b"")))

    def cell(self, path, name):
        return words(self.nodes[path].get(name, bytes(4)))[0]

    def is_on(self, path):
        is_okay = self.nodes[path].get("status", b"ok").startswith(b"ok")
        return is_okay and (not path or self.is_on(above(path)))

    def controllers(self):
        return [p for p in self.nodes if re.search(r"/(i2c|spi)@[^/]*$", p) and self.kind(p)]

    def group_pins(self, group):
        chip = above(group)
        while not self.kind(chip):
            chip = above(chip)
        pins = []
        for path in (p for p in self.nodes if p == group or p.startswith(f"{group}/")):
            node = self.nodes[path]
            pins += words(node.get("brcm,pins", b""))
            rows = words(node.get("rockchip,pins", b""))
            pins += [32 * rows[i] + rows[i + 1] for i in range(0, len(rows), 4)]
            offsets = words(node.get("pinctrl-single,pins", b""))[
                :: 1 + self.cell(chip, "#pinctrl-cells")
            ]
            pins += [8 * n // self.cell(chip, "pinctrl-single,register-width") for n in offsets]
            for name in texts(node.get("pins", b"")) + texts(node.get("groups", b"")):
                if "amlogic" in self.kind(chip):
                    pins += amlogic_groups(self.kind(chip))[name]
                elif "allwinner" in self.kind(chip):
                    pins.append(32 * (ord(name[1]) - ord("A")) + int(name[2:]))
                else:
                    pins.append(int(name[4:]) if re.fullmatch(r"gpio\d+", name) else name)
        return {(chip, pin) for pin in pins}

    def line_pin(self, gpio, cells):
        kind = self.kind(gpio)
        if "allwinner" in kind:
            return gpio, 32 * (cells[0] + 11 * ("-r-" in kind)) + cells[1]
        if "rockchip,gpio-bank" in kind:
            (bank,) = (n for n in range(9) if self.labels.get(f"gpio{n}") == gpio)
            return self.labels["pinctrl"], 32 * bank + cells[0]
        rows = words(self.nodes[gpio].get("gpio-ranges", b""))
        for chip, line, pin, count in (rows[i : i + 4] for i in range(0, len(rows), 4)):
            if line <= cells[0] < line + count:
                return self.paths[chip], pin + cells[0] - line
        return gpio, cells[0]

    def pins_of(self, path):
        pins = set()
        for name, value in self.nodes[path].items():
            if re.fullmatch(r"pinctrl-\d+", name):
                for phandle in words(value):
                    pins |= self.group_pins(self.paths[phandle])
            elif name == "gpios" and "gpio-hog" in self.nodes[path]:
                size, cells = self.cell(above(path), "#gpio-cells"), words(value)
                pins |= {self.line_pin(above(path), cells[i:]) for i in range(0, len(cells), size)}
            elif re.search(r"(^|-)gpios?$", name) and "nr-" not in name and path[1:3] != "__":
                cells = [] if path == "/aliases" else words(value)
                while cells:
                    gpio = self.paths.get(cells.pop(0))
                    if gpio is not None:
                        pins.add(self.line_pin(gpio, cells))
                        del cells[: self.cell(gpio, "#gpio-cells")]
        return pins

    def owners(self):
        found = defaultdict(set)
        for path, node in self.nodes.items():
            if any("gpio" in name or "pinctrl-" in name for name in node) and self.is_on(path):
                for pin in self.pins_of(path):
                    found[pin].add(path)
        return found

    def clashes(self):
        return {(pin, *sorted(paths)) for pin, paths in self.owners().items() if len(paths) > 1}
