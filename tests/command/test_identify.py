# SPDX-License-Identifier: GPL-2.0-only
"""Where `identify` and `add` lead when a chip is not what its label says. No device is needed."""

import re

import samples
from machine import PI_4, Case, Machine

WITHOUT_DEVICES = """
import contextlib, errno, io, sys
from ssd13xx_command import cli, devices, identify, permanent, screen
identify.require_devices = permanent.require_root = devices.load_driver = lambda: None
permanent.IS_RUNNING, permanent.output_of, permanent.extras.OF_ADD = True, lambda *_: None, ()
screen.holding_card = lambda _: contextlib.nullcontext()
devices.create = devices.delete = lambda *_: None
"""
SILENT = """
def silent(*_):
    raise OSError(errno.ENXIO, "")
def create(device, _):
    type(device.bus).write_text = silent
    devices._bind(device)
devices.create = create
"""


class Leads(Case):
    def setUp(self):
        self.pi = Machine(PI_4, samples.RASPBERRY_PI_OS)
        self.pi.add_adapter(1, "platform/fe804000.i2c", "bcm2835", "i2c1")

    def said(self, arguments, answers="", more=""):
        script = (
            f"sys.argv, sys.stdin = {['ssd13xx', *arguments.split()]}, io.StringIO({answers!r})"
        )
        done = self.pi.python(f"{WITHOUT_DEVICES}{more}{script}\ncli.main()")
        self.assertNotIn("Traceback", done.stderr)
        return done.stdout + done.stderr

    def test_a_clone_is_led_to_plain_writes(self):
        identify = "identify --i2c 1 --address 0x3d"
        for answers in ("noise\nquit\n", "dark\n" * 100):
            (line,) = re.findall(r"sudo ssd13xx (add .*)", self.said(identify, answers))
            self.assertEqual(line, "add ssd1306-128x64 --i2c 1 --address 0x3d --set plain-writes")
        self.pi.run(line)
        self.assertNotIn("plain-writes", self.said(identify, "shifted\nquit\n"))
        self.assertIn("later, add --set plain-writes", self.said(identify, "right\n"))

    def test_a_dark_ssd1327_is_followed_by_the_one_with_a_converter(self):
        said = self.said("identify --i2c 1 --address 0x3c", "dark\n" * 100)
        names = re.findall(r"As (\S+), it is", said)
        self.assertEqual(names[names.index("ssd1327-128x128") + 1], "zjy-m150")

    def test_a_silent_address_is_led_to_no_acknowledge(self):
        for arguments in ("identify --i2c 1 --address 0x3c", "add ssd1306-128x64"):
            self.assertIn("--set no-acknowledge", self.said(arguments, more=SILENT))
        said = self.said("add ssd1306-128x64 --set no-acknowledge", more=SILENT)
        self.assertIn("Reboot, and then run", said)
        self.assertNotIn("cannot be lit", said)
