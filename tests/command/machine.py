# SPDX-License-Identifier: GPL-2.0-only
"""A folder that stands for a running board. Its tree is the kernel's, and dtc's tools judge it."""

import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from functools import cache
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
COMMAND = PROJECT / "command/ssd13xx"
KERNEL = Path("/build/linux")
TREE = "sys/firmware/devicetree/base"
SCRATCH = tempfile.TemporaryDirectory()

sys.path.insert(0, str(COMMAND.parent))
from ssd13xx_command.tree import load  # noqa: E402

PI_3 = "#include <arm64/broadcom/bcm2837-rpi-3-b.dts>\n"
PI_4 = "#include <arm64/broadcom/bcm2711-rpi-4-b.dts>\n"
PI_5 = "#include <arm64/broadcom/bcm2712-rpi-5-b.dts>\n"
BEAGLEBONE = "#include <arm/ti/omap/am335x-boneblack.dts>\n"
ORANGE_PI = "#include <arm64/allwinner/sun50i-h5-orangepi-pc2.dts>\n"


def tool(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


def scratch():
    return Path(tempfile.mkdtemp(dir=SCRATCH.name))


def source_of(name):
    """A board of the kernel's source."""
    folders = "arm64/boot/dts/*", "arm/boot/dts/*", "arm/boot/dts/ti/omap"
    files = (file for folder in folders for file in KERNEL.glob(f"arch/{folder}/{name}.dts"))
    return f'#include "{next(files)}"\n'


@cache
def bytecode():
    """The command writes none, and compiling it anew would take most of each run."""
    setting = {"PYTHONPYCACHEPREFIX": str(scratch())}
    tool(sys.executable, "-c", "import ssd13xx_command.cli", cwd=COMMAND.parent, env=setting)
    return setting


@cache
def compiled(source, symbols=True):
    blob = scratch() / "board.dtb"
    includes = [f"-I{KERNEL}/scripts/dtc/include-prefixes"]
    plain = tool("cpp", "-nostdinc", "-undef", "-xassembler-with-cpp", *includes, input=source)
    beside = f"{KERNEL}/arch/arm/boot/dts/ti/omap"
    tool("dtc", "-q", *["-@"] * symbols, "-i", beside, "-o", blob, input=plain)
    return blob


def plugin(source):
    return compiled(f"/dts-v1/; /plugin/; {source}").read_bytes()


@cache
def unfolded(blob):
    folder = scratch()
    for node in load(blob).walk():
        (folder / node.path[1:]).mkdir(exist_ok=True)
        for name, value in node.properties.items():
            (folder / node.path[1:] / name).write_bytes(value)
    return folder


@cache
def ready_overlays():
    folder = scratch()
    tool(PROJECT / "scripts/build-overlays", folder)
    return folder


class Machine:
    def __init__(self, source, files, symbols=True):
        self.root = scratch()
        self.write("usr/bin/ssd13xx", "")
        self.write("etc/hostname", "board\n")
        self.write("proc/sys/kernel/osrelease", "6.12.0\n")
        for path, contents in files.items():
            self.write(path, contents)
        if source:
            self.base = compiled(source, symbols)
            self.boot(self.base)

    def write(self, path, contents):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        data = contents if isinstance(contents, bytes) else contents.encode("latin-1")
        (self.root / path).write_bytes(data)

    def read(self, path):
        return (self.root / path).read_bytes().decode("latin-1")

    def link(self, path, target):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).unlink(missing_ok=True)
        (self.root / path).symlink_to(target)

    def install(self, family, folder):
        for file in (ready_overlays() / family).iterdir():
            self.write(f"{folder}/{file.name}", file.read_bytes())
        return self

    def add_adapter(self, number, parent, name, label=None):
        folder = f"sys/devices/{parent}/i2c-{number}"
        self.write(f"{folder}/name", f"{name}\n")
        self.write(f"sys/devices/{parent}/uevent", "")
        self.link(f"sys/bus/i2c/devices/i2c-{number}", self.root / folder)
        if label:
            self.link(f"{folder}/of_node", self.root / TREE / self.path_of(label)[1:])

    def boot(self, blob):
        self.tree = blob
        self.link(TREE, unfolded(blob))

    def apply(self, *overlays):
        """The board's tree with these overlays becomes the one that `get` reads."""
        self.tree = scratch() / "merged.dtb"
        tool("fdtoverlay", "-i", self.base, "-o", self.tree, *(self.root / o for o in overlays))

    def reboot(self, *overlays):
        self.apply(*overlays)
        self.boot(self.tree)

    def path_of(self, place):
        label, slash, rest = place.partition("/")
        return tool("fdtget", self.tree, "/__symbols__", label).strip() + slash + rest

    def get(self, place, name):
        """What fdtget says of a node such as i2c1/ssd13xx@3c: "None" for no such property."""
        path = place if place.startswith("/") else self.path_of(place)
        return tool("fdtget", "-d", "None", self.tree, path, name).strip()

    def snapshot(self):
        found = {}
        for folder, folders, files in os.walk(self.root):
            if Path(folder) == self.root:
                folders[:] = set(folders) - {"sys"}
            for name in [*folders, *files]:
                path = Path(folder, name)
                contents = path.read_bytes() if path.is_file() else None
                found[str(path.relative_to(self.root))] = contents, path.lstat().st_mode
        return found

    def python(self, script):
        environment = {"SSD13XX_ROOT": self.root, "PATH": self.root / "tools", **bytecode()}
        options = {
            "stdin": subprocess.DEVNULL,
            "cwd": COMMAND.parent,
            "env": environment,
            "text": True,
        }
        return subprocess.run([sys.executable, "-Bc", script], capture_output=True, **options)

    def run(self, arguments, status=0, **options):
        words = shlex.split(arguments) if isinstance(arguments, str) else arguments
        options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(
            [COMMAND, *words],
            env={**os.environ, "SSD13XX_ROOT": str(self.root), **bytecode()},
            capture_output=True,
            text=True,
            **options,
        )
        output = done.stdout + done.stderr
        assert done.returncode == status and "Traceback" not in output, f"{words}: {output}"
        return output


class Case(unittest.TestCase):
    maxDiff = None

    def refuses(self, machine, arguments, reason, **options):
        before = machine.snapshot()
        self.assertIn(reason, machine.run(arguments, status=1, **options))
        self.assertEqual(machine.snapshot(), before)
