# SPDX-License-Identifier: GPL-2.0-only
"""`add` on every I2C and SPI controller of boards of the kernel's source, held to the judge."""

import json
import re
from collections import Counter

import samples
from judge import Judge, above
from machine import Case, Machine, compiled, scratch, source_of, tool

BOARDS = {
    "Broadcom": "bcm2837-rpi-3-b bcm2837-rpi-3-b-plus bcm2837-rpi-zero-2-w bcm2711-rpi-4-b"
    " bcm2711-rpi-cm4-io bcm2712-rpi-5-b",
    "TI": "am335x-boneblack am335x-bonegreen-wireless am335x-pocketbeagle am335x-evm"
    " k3-am625-beagleplay k3-am625-sk",
    "Allwinner": "sun8i-h3-nanopi-neo sun7i-a20-cubietruck sun8i-r40-bananapi-m2-ultra"
    " sun50i-a64-pine64-plus sun50i-h6-orangepi-3 sun50i-h618-orangepi-zero3",
    "Rockchip": "rk3288-tinker rk3308-rock-pi-s rk3328-rock64 rk3399-rockpro64 rk3566-quartz64-a"
    " rk3588-rock-5b",
    "Amlogic": "meson8b-odroidc1 meson-gxbb-odroidc2 meson-gxl-s905x-libretech-cc"
    " meson-g12b-odroid-n2 meson-g12a-radxa-zero meson-sm1-odroid-c4",
}
CAUSES = {
    "clash": "cannot have|cannot be (DC|RESET), as it is already",
    "no pins": "does not say which pins it has|only one pin",
    "doubt": "give --unchecked",
    "occupied": "another device is there",
    "no use": "flash memory only|switched off|from a multiplexer|is marked|no chip select",
}

# One process for all of a board's runs. A refused bus gets each set of groups that the hint names.
RUNS = r"""
import contextlib, io, json, re, sys
from pathlib import Path
from ssd13xx_command import cli, system, tree
board = tree.Tree(tree.load(Path(blob)))
tree.Tree.running = lambda: board
def run(*words):
    sys.argv, said = ["ssd13xx", *words, "--yes"], io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        return cli.main(), said.getvalue()
for number, words in enumerate(runs):
    status, said = first = run(*words)
    hint, routes = re.search(r"the tree has ([\w, ]+)", said), {}
    for label in hint[1].split(", ") if status and hint else []:
        route = re.sub(r"_(sck|sda|csn?0?|ss0|clk|rx|tx|m[io]s[io]|pins?|xfer)|(?<=_[a-z])\d+", "", label)
        routes.setdefault(route, []).append(label)
    for route, labels in routes.items():
        if status and not re.search("s1|idle|slave|sleep", route):
            status, said = run(*words, "--bus-pins", ",".join(labels))
    for file in system.at("/boot/overlay-user").glob("*"):
        Path(f"{folder}/{number}").write_bytes(file.read_bytes())
    print(json.dumps([status, first[1], said]))
    run("remove", "--all")
"""


def lines_of(judge):
    """Each line of the chip's first banks as LABEL:LINE, with the nodes that have it."""
    owners = judge.owners()
    for label, path in judge.labels.items():
        if (
            re.fullmatch(r"pio|(main_)?gpio1?|rp1_gpio", label)
            and "gpio-controller" in judge.nodes[path]
        ):
            for line in range(27, 3, -1):
                cells = [line // 8 + 2, line % 8] if label == "pio" else [line]
                yield ":".join([label, *map(str, cells)]), owners.get(judge.line_pin(path, cells))


class Sweep(Case):
    def sweep(self, family):
        counts = Counter()
        for name in BOARDS[family].split():
            with self.subTest(name):
                counts += self.board(name)
        print(f"\n{family}: {dict(counts)}")
        self.assertGreater(3 * counts["taken"], sum(counts.values()))

    def board(self, name):
        blob, folder, counts = compiled(source_of(name)), scratch(), Counter()
        base = Judge(blob)
        known = base.clashes()
        lines = list(lines_of(base))
        free = [line for line, owners in lines if not owners]
        buses = base.controllers()
        runs = [
            ["add", "ssd1306-128x64", "--i2c", bus]
            if "/i2c@" in bus[len(above(bus)) :]
            else [
                "add",
                "ssd1306-128x64",
                "--spi",
                f"{bus}.0",
                "--dc-pin",
                free[0],
                "--reset-pin",
                free[1],
            ]
            for bus in buses
        ]
        # Lines that the judge finds taken must be refused, on any bus that has pins.
        usable = [bus for bus in buses if "/i2c@" in bus and base.pins_of(bus)]
        running = max(usable, key=base.is_on, default=None)
        taken = [line for line, owners in lines if owners and running][::4]
        runs += [["add", "ssd1306-128x64", "--i2c", running, "--reset-pin", line] for line in taken]
        machine = Machine(None, samples.ARMBIAN)
        done = machine.python(f"blob, folder, runs = {[str(blob), str(folder), runs]}\n{RUNS}")
        self.assertEqual(done.stderr, "")
        results = list(map(json.loads, done.stdout.splitlines()))
        self.assertEqual(len(results), len(runs))
        for _, said, _ in results[len(buses) :]:
            self.assertIn("cannot be RESET, as it is already", said)
        for number, (bus, (status, first, said)) in enumerate(zip(buses, results, strict=False)):
            if status:
                causes = [cause for cause, text in CAUSES.items() if re.search(text, said)]
                self.assertTrue(causes, said)
                counts[causes[0]] += 1
                for owner in re.findall(r"cannot have .* already \S+ \((\S+)\)", first):
                    self.expect_clash(base, bus, owner)
                continue
            tool("fdtoverlay", "-i", blob, "-o", folder / "merged", folder / str(number))
            merged = Judge(folder / "merged")
            (panel,) = (
                path
                for path in merged.nodes
                if merged.kind(path) == "solomon,ssd1306" and merged.is_on(path)
            )
            self.assertEqual(above(panel), bus)
            self.assertEqual(merged.clashes() - known, set(), said)
            counts["taken"] += 1
        return counts

    def expect_clash(self, base, bus, owner):
        """A refusal is no answer unless it is true. Buses with no pins of their own get ours."""
        if pins := base.pins_of(bus):
            self.assertTrue(base.is_on(owner), owner)
            self.assertTrue(pins & base.pins_of(owner), (bus, owner))

    def test_the_judge_sees_a_clash_in_each_family(self):
        for name, change in [
            ("bcm2837-rpi-zero-2-w", '&spi { pinctrl-0 = <&spi0_gpio7>; status = "okay"; };'),
            ("am335x-bonegreen-wireless", "&i2c2 { x-gpios = <&gpio0 10 0>, <&gpio1 29 0>; };"),
            ("sun8i-h3-nanopi-neo", "&uart0 { x-gpios = <&pio 5 0 0>; };"),
            ("rk3588-rock-5b", '&i2c8 { status = "okay"; };'),
            ("meson-g12b-odroid-n2", "&uart_AO { x-gpios = <&gpio BOOT_0 0>; };"),
        ]:
            before, after = (Judge(compiled(source_of(name) + own)) for own in ("", change))
            self.assertTrue(after.clashes() - before.clashes(), name)

    def test_broadcom(self):
        self.sweep("Broadcom")

    def test_ti(self):
        self.sweep("TI")

    def test_allwinner(self):
        self.sweep("Allwinner")

    def test_rockchip(self):
        self.sweep("Rockchip")

    def test_amlogic(self):
        self.sweep("Amlogic")
