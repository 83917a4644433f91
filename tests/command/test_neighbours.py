# SPDX-License-Identifier: GPL-2.0-only
"""What `add` writes for the console and for services, and the text of `show`."""

import os
import pty
import struct

import samples
from machine import PI_4, Case, Machine
from ssd13xx_command import fonts, lettering

ADD = "add ssd1306-128x64"
UNITS = "etc/systemd/system"


def board(**files):
    units = {f"usr/lib/systemd/system/{name}.service": "" for name in ("case", "hat@")}
    return Machine(PI_4, {**samples.RASPBERRY_PI_OS, **units, **files})


def choices(pi):
    return [str(file.relative_to(file.parents[1])) for file in pi.root.glob("etc/*/*console/*")]


class Add(Case):
    def test_a_service_gets_a_drop_in_that_remove_takes_away(self):
        pi = board()
        before = pi.snapshot()
        pi.run(f"{ADD} --service case --service hat@a.service --as-chip sh1106")
        for unit in ("case", "hat@a"):
            drop_in = pi.read(f"{UNITS}/{unit}.service.d/ssd13xx-i2c1-3c.conf")
            self.assertIn("BindPaths=-/run/ssd13xx_rs/i2c/i2c1-3c:/dev/i2c-1\n", drop_in)
        helper = pi.read(f"{UNITS}/ssd13xx-proxy-i2c1-3c.service")
        self.assertIn("proxy i2c1-3c --as-chip sh1106 --as-bus 1\n", helper)
        self.assertEqual(choices(pi), ["no-console/i2c1-3c"])
        self.refuses(pi, f"{ADD} --address 0x3d --service case", "already draws on the panel")
        pi.run("remove")
        self.assertEqual(pi.snapshot(), before)

    def test_bad_options_change_nothing(self):
        pi = board()
        for options, reason in (
            ("--service absent", "there is no service absent.service"),
            ("--service ../case", "is no name of a service"),
            ("--service 'case\nUser=root'", "is no name of a service"),
            ("--service hat@", "is no name of a service"),
            ("--service case --console", "leave out --console"),
            ("--service case --as-bus one", "--as-bus must be a whole number"),
            ("--as-chip sh1106", "is for the program of --service"),
        ):
            self.refuses(pi, f"{ADD} {options}", reason)

    def test_the_console_is_asked_about_on_a_terminal_only(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        pi = board()
        for typed, expected in (
            (b"what\nY\n\n", ["console/i2c1-3c"]),
            (b"no\n\n", ["no-console/i2c1-3c"]),
            (b"\n\n", []),
        ):
            os.write(keyboard, typed)
            pi.run(ADD, stdin=terminal, timeout=60)
            self.assertEqual(choices(pi), expected)
        self.assertNotIn("Show the console", pi.run(f"{ADD} --yes", stdin=terminal, timeout=60))

    def test_a_new_panel_does_not_inherit_a_saved_contrast(self):
        saved = "var/lib/systemd/backlight"
        names = ["platform-soc:backlight:1-003c", "platform-soc:backlight:11-003c"]
        pi = board(**{f"{saved}/{name}": "200\n" for name in names})
        pi.add_adapter(1, "platform/soc/i2c", "bcm2835", label="i2c1")
        pi.run(ADD)
        self.assertEqual(os.listdir(pi.root / saved), names[1:])


class Show(Case):
    def test_the_status_has_a_reachable_address_and_does_without_a_sensor(self):
        pi = Machine(None, {"proc/sys/kernel/hostname": "pi.lan\n", "proc/loadavg": "1.50 0 0\n"})
        script = "from ssd13xx_command import status; print(status.text())"
        down, six = "docker0 DOWN 172.17.0.1/16 ", "eth0 UP 2001:db8::5/64 "
        for listing, address in (
            ([down], "no address"),
            ([down, six], "2001:db8::5"),
            ([six, "wlan0 UP 192.0.2.7/24 metric 600 2001:db8::7/64 "], "192.0.2.7"),
        ):
            pi.write("tools/ip", "#!/bin/sh\n" + "".join(f"echo '{line}'\n" for line in listing))
            (pi.root / "tools/ip").chmod(0o755)
            self.assertEqual(pi.python(script).stdout, f"pi\n{address}\nload 1.50\n")

    def test_text_is_wrapped_then_broken_then_cut(self):
        small, large = (fonts.Font(None, w, h, 256, 32, False) for w, h in ((4, 4), (8, 8)))
        for text, font, lines, is_cut in (
            ("ab \x1b[1;32mcd\x1b[0m", large, ["ab", "cd"], False),
            ("abc", small, ["abc"], False),
            ("abcdef", small, ["abcd", "ef"], False),
            ("a\n\nb\nc\nd", small, ["a", "", "b", "c"], True),
            ("x" * 100_000, small, ["xxxx"] * 4, True),
            ("\n", large, [], False),
        ):
            block = lettering.fit(text, [small, large], (16, 16))
            self.assertEqual(block, lettering.Block(font, lines, is_cut))

    def test_a_damaged_font_is_passed_over(self):
        header = b"\x72\xb5\x4a\x86" + struct.pack("<7I", 0, 32, 0, 256, 8, 8, 5)
        files = {"a.psf.gz": "no", "b.psf": header[:20], "c.psf": header + bytes(2048)}
        pi = Machine(None, {f"usr/share/consolefonts/{name}": files[name] for name in files})
        script = "from ssd13xx_command.fonts import *; print(*(f.width for f in installed('A')))"
        self.assertEqual(pi.python(script).stdout, "5\n")
