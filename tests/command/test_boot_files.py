# SPDX-License-Identifier: GPL-2.0-only
"""Boot files are precious: odd bytes, the user's later edits, and writes that fail."""

import os
import pty
import resource
import signal

import samples
from machine import BEAGLEBONE, ORANGE_PI, PI_4, Case, Machine

CONFIG = "boot/firmware/config.txt"
ADD = "add ssd1306-128x32"
FILES = [
    (PI_4, samples.RASPBERRY_PI_OS, CONFIG, 1),
    (BEAGLEBONE, samples.BEAGLEBOARD, "boot/uEnv.txt", 2),
    (ORANGE_PI, samples.ARMBIAN, "boot/armbianEnv.txt", 0),
    (ORANGE_PI, samples.EXTLINUX, "boot/firmware/extlinux/extlinux.conf", 0),
]


def raspberry_pi(config=samples.RASPBERRY_PI_OS[CONFIG]):
    return Machine(PI_4, {**samples.RASPBERRY_PI_OS, CONFIG: config})


class BootFiles(Case):
    def test_two_panels_come_and_go_in_a_file_that_was_saved_on_windows(self):
        for source, files, path, bus in FILES:
            with self.subTest(path):
                odd = f"\xef\xbb\xbf# Gr\xfc\xdfe \x85\n{files[path]}".rstrip().replace(
                    "\n", "\r\n"
                )
                machine = Machine(source, {**files, path: odd})
                before = machine.snapshot()
                for address in ("0x3c", "0x3d"):
                    machine.run(f"{ADD} --i2c {bus} --address {address}")
                edited = machine.read(path)
                self.assertEqual(edited.count("\n"), edited.count("\r\n"))
                lines = iter(edited.split("\r\n"))
                self.assertTrue(all(line in lines for line in odd.split("\r\n")))

                self.refuses(machine, "remove", f"name one of i2c{bus}-3c (ssd1306-128x32), i2c")
                machine.run(f"remove --i2c {bus}")
                self.assertNotIn("-3c", machine.read(path))
                self.assertIn("-3d", machine.read(path))
                machine.run(f"remove i2c{bus}-3d")
                self.assertEqual(machine.snapshot(), before)

    def test_later_settings_stay_and_keep_their_section(self):
        pi = raspberry_pi()
        pi.run(ADD)
        edited = f"# Mine\n{pi.read(CONFIG)}dtparam=spi=on\n"
        pi.write(CONFIG, edited)
        pi.run(ADD)
        self.assertEqual(pi.read(CONFIG), edited)
        pi.run("remove")
        original = samples.RASPBERRY_PI_OS[CONFIG]
        self.assertEqual(pi.read(CONFIG), f"# Mine\n{original}[all]\ndtparam=spi=on\n")

    def test_later_overlays_stay_in_a_list(self):
        board, path = Machine(ORANGE_PI, samples.ARMBIAN), "boot/armbianEnv.txt"
        board.run(f"{ADD} --i2c 0")
        board.write(path, board.read(path).replace("-3c", "-3c ssd13xx-at-i2c0-3c-mine"))
        board.run("remove")
        expected = samples.ARMBIAN[path] + "user_overlays=ssd13xx-at-i2c0-3c-mine\n"
        self.assertEqual(board.read(path), expected)

    def test_a_link_and_a_mode_stay(self):
        pi = raspberry_pi()
        (pi.root / CONFIG).rename(pi.root / "boot/firmware/real.txt")
        pi.link(CONFIG, "real.txt")
        (pi.root / CONFIG).chmod(0o600)
        before = pi.snapshot()
        pi.run(ADD)
        self.assertIn("dtoverlay=ssd13xx", pi.read("boot/firmware/real.txt"))
        pi.run("remove")
        self.assertEqual(pi.snapshot(), before)

    def test_a_full_disk_leaves_everything_as_it_was(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

        pi = raspberry_pi("# padding\n" * 500)
        reason = "cannot write /boot/firmware/config.txt: File too large; nothing was changed"
        self.refuses(pi, ADD, reason, preexec_fn=limit_files)

    def test_on_a_terminal_it_asks_first(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        pi = raspberry_pi()
        os.write(keyboard, b"\nn\n\n\n")
        self.refuses(pi, ADD, "nothing was changed", stdin=terminal)
        pi.run(ADD, stdin=terminal)
        self.assertIn("ssd13xx", pi.read(CONFIG))
        pi.run("remove --yes", stdin=terminal, timeout=60)
        self.assertNotIn("ssd13xx", pi.read(CONFIG))

    def test_a_file_that_changes_before_the_answer_is_left_alone(self):
        pi = raspberry_pi()
        script = f"""from ssd13xx_command.plan import Plan
plan = Plan()
plan.write("/{CONFIG}", b"ours")
open("{pi.root / CONFIG}", "w").write("theirs")
plan.carry_out()"""
        self.assertIn("has changed meanwhile", pi.python(script).stderr)
        self.assertEqual(pi.read(CONFIG), "theirs")

    def test_files_that_cannot_be_edited_safely_are_refused(self):
        self.refuses(raspberry_pi("arm_64bit=1\n".encode("utf-16")), ADD, "in UTF-16")
        self.refuses(raspberry_pi("arm_64bit=1\rarm_boost=1\r"), ADD, "CR alone")
        quoted = {**samples.ARMBIAN, "boot/armbianEnv.txt": 'user_overlays="rtc"\n'}
        self.refuses(Machine(ORANGE_PI, quoted), f"{ADD} --i2c 0", "line 1 of /boot/armbianEnv")

        pi = raspberry_pi()
        pi.run(ADD)
        pi.write(CONFIG, pi.read(CONFIG).replace("# End ssd13xx i2c1-3c", "gpu_mem=16"))
        for command in (ADD, "remove"):
            self.refuses(pi, command, "mend that by hand")
        pi.write("etc/ssd13xx_rs/panels.json", "[]")
        self.refuses(pi, "remove", "panels.json is damaged")

    def test_remove_waits_for_a_boot_partition_that_is_not_mounted(self):
        pi = raspberry_pi()
        pi.run(ADD)
        (pi.root / "boot/firmware").rename(pi.root / "unmounted")
        (pi.root / "boot/firmware").mkdir()
        self.refuses(pi, "remove", "mount")

    def test_remove_leaves_what_it_did_not_add(self):
        pi = raspberry_pi("dtoverlay=ssd13xx-i2c\n")
        before = pi.snapshot()
        self.assertIn("nothing to remove", pi.run("remove"))
        self.assertEqual(pi.snapshot(), before)
