# SPDX-License-Identifier: GPL-2.0-only
"""`add` and `remove` on a sample of each boot layout."""

from pathlib import Path

import samples
from machine import BEAGLEBONE, ORANGE_PI, PI_4, Case, Machine, tool

CONFIG = "boot/firmware/config.txt"
CUSTOM = "etc/default/raspi-firmware-custom"
MENU = "boot/firmware/extlinux/extlinux.conf"
ON_ORANGE_PI = "add ssd1306-128x32 --i2c 0"


def block(place, *lines):
    begin = f"# Begin ssd13xx {place} ('ssd13xx remove' takes these lines out)"
    return "\n".join([begin, *lines, f"# End ssd13xx {place}", ""])


MADE_BLOCK = block("i2c1-3c", "[all]", "dtoverlay=ssd13xx-at-i2c1-3c")


class Layouts(Case):
    def added(self, machine, arguments, status=0):
        """Adds a panel, after checking the dry run, a second run and `remove`."""
        before = machine.snapshot()
        shown = machine.run(f"{arguments} --dry-run")
        self.assertEqual(machine.snapshot(), before)
        machine.run(arguments, status)
        after = machine.snapshot()
        for path, (contents, _) in after.items():
            if contents is not None and before.get(path) != after[path]:
                self.assertIn(f" /{path}\n", shown)
        self.assertIn("nothing was changed", machine.run(arguments, status))
        self.assertEqual(machine.snapshot(), after)
        machine.run("remove --dry-run")
        self.assertEqual(machine.snapshot(), after)
        machine.run("remove")
        self.assertEqual(machine.snapshot(), before)
        return machine.run(arguments, status)

    def expect_panel(self, machine, overlay, bus):
        machine.apply(overlay)
        self.assertEqual(machine.get(bus, "status"), "okay")
        self.assertEqual(machine.get(f"{bus}/ssd13xx@3c", "solomon,height"), "32")

    def test_raspberry_pi_os_gets_the_ready_overlay_outside_any_section(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS).install("raspberrypi", "boot/firmware/overlays")
        shown = self.added(pi, "add KSEOM09101-4 --rotation 180")
        line = "dtoverlay=ssd13xx-i2c,kseom09101-4,rotation=180"
        self.assertIn(f"+{line}\n", shown)
        expected = samples.RASPBERRY_PI_OS[CONFIG] + block("i2c1-3c", "[all]", line)
        self.assertEqual(pi.read(CONFIG), expected)
        self.assertFalse((pi.root / CUSTOM).exists())

        pi.reboot("boot/firmware/overlays/ssd13xx-i2c.dtbo")
        self.assertIn("nothing was changed", pi.run("add kseom09101-4 --rotation 180"))

    def test_a_property_with_no_parameter_gets_a_made_overlay_until_it_is_dropped(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS).install("raspberrypi", "boot/firmware/overlays")
        made = "boot/firmware/overlays/ssd13xx-at-i2c1-3c.dtbo"
        pi.run("add ssd1306-128x32 --set off-after-sec=600")
        self.assertEqual(pi.read(CONFIG), samples.RASPBERRY_PI_OS[CONFIG] + MADE_BLOCK)
        self.expect_panel(pi, made, "i2c1")
        pi.run("add ssd1306-128x32")
        self.assertEqual(pi.read(CONFIG).count("dtoverlay=ssd13xx"), 1)
        self.assertFalse((pi.root / made).exists())

    def test_debian_keeps_the_lines_for_its_next_kernel(self):
        pi = Machine(PI_4, samples.DEBIAN)
        self.added(pi, "add ssd1306-128x32")
        self.assertEqual(pi.read(CUSTOM), MADE_BLOCK)
        self.assertEqual(pi.read(CONFIG), samples.DEBIAN[CONFIG] + MADE_BLOCK)
        self.expect_panel(pi, "boot/firmware/overlays/ssd13xx-at-i2c1-3c.dtbo", "i2c1")

        newer = samples.DEBIAN[CONFIG].replace("6.12.43", "6.12.48")
        pi.write(CONFIG, newer + pi.read(CUSTOM))
        pi.run("remove")
        self.assertEqual(pi.read(CONFIG), newer)

    def test_ubuntu_gets_the_overlay_in_each_slot_and_for_later_kernels(self):
        for files, folders in [
            (samples.UBUNTU, ["boot/firmware"]),
            (samples.UBUNTU_AB, ["boot/firmware/current", "boot/firmware/new"]),
        ]:
            pi = Machine(PI_4, files)
            if files is samples.UBUNTU_AB:
                pi.install("raspberrypi", "boot/firmware/overlays")
            self.added(pi, "add ssd1306-128x32")
            self.assertEqual(pi.read(CONFIG), files[CONFIG] + MADE_BLOCK)
            for folder in [*folders, "etc/flash-kernel/dtbs"]:
                self.expect_panel(pi, f"{folder}/overlays/ssd13xx-at-i2c1-3c.dtbo", "i2c1")

    def test_an_older_ubuntu_gets_its_lines_in_usercfg(self):
        pi = Machine(PI_4, samples.UBUNTU_INCLUDES)
        self.added(pi, "add ssd1306-128x32")
        self.assertEqual(pi.read(CONFIG), samples.UBUNTU_INCLUDES[CONFIG])
        self.assertTrue(pi.read("boot/firmware/usercfg.txt").endswith(MADE_BLOCK))

    def test_included_files_are_read_for_the_prefix_and_for_other_panels(self):
        extra = "overlay_prefix=mine/\ndtoverlay=ssd13xx-i2c,sh1106-128x64\ninclude config.txt\n"
        pi = Machine(PI_4, {CONFIG: "include extra.txt\n", "boot/firmware/extra.txt": extra})
        shown = self.added(pi.install("raspberrypi", "boot/firmware/mine"), "add ssd1306-128x32")
        self.assertIn("Line 2 of /boot/firmware/extra.txt declares a panel too", shown)
        pi.apply(*(f"boot/firmware/mine/ssd13xx-{name}.dtbo" for name in ("i2c", "at-i2c1-3c")))
        self.assertEqual(pi.get("i2c1/oled@3c", "status"), "disabled")

    def test_beagleboard_gets_free_slots(self):
        bone = Machine(BEAGLEBONE, samples.BEAGLEBOARD).install("beaglebone", "lib/firmware")
        self.added(bone, "add sh1106-128x64")
        bone.run("add ssd1306-128x32 --i2c 1")
        ready, made = "ssd13xx-i2c-sh1106-128x64.dtbo", "ssd13xx-at-i2c1-3c.dtbo"
        blocks = [
            block(
                place, "enable_uboot_overlays=1", f"uboot_overlay_addr{slot}=/lib/firmware/{name}"
            )
            for place, slot, name in [("i2c2-3c", 7, ready), ("i2c1-3c", 6, made)]
        ]
        expected = samples.BEAGLEBOARD["boot/uEnv.txt"] + "".join(blocks)
        self.assertEqual(bone.read("boot/uEnv.txt"), expected)
        self.expect_panel(bone, f"lib/firmware/{made}", "i2c1")

        bone.run("add ssd1306-128x32 --address 0x3d")
        self.refuses(bone, "add ssd1331-96x64", "uses all of uboot_overlay_addr4 to 7")
        bone.run("remove sh1106-128x64")
        self.assertIn("nothing was changed", bone.run("add ssd1306-128x32 --i2c 1"))

    def test_armbian_gets_a_user_overlay(self):
        path, name = "boot/armbianEnv.txt", "ssd13xx-at-i2c0-3c"
        for own, expected in [
            ("", f"user_overlays={name}\n"),
            ("user_overlays=\n", f"user_overlays={name}\n"),
            ("user_overlays=a\nuser_overlays=b \n", f"user_overlays=a\nuser_overlays=b {name} \n"),
        ]:
            board = Machine(ORANGE_PI, {**samples.ARMBIAN, path: samples.ARMBIAN[path] + own})
            self.added(board, ON_ORANGE_PI)
            self.assertEqual(board.read(path), samples.ARMBIAN[path] + expected)
            self.expect_panel(board, f"boot/overlay-user/{name}.dtbo", "i2c0")

    def test_extlinux_changes_only_its_default_entry(self):
        board = Machine(ORANGE_PI, samples.EXTLINUX)
        self.added(board, ON_ORANGE_PI)
        line = "    fdtoverlays /overlays/ssd13xx-at-i2c0-3c.dtbo\n"
        expected = samples.EXTLINUX[MENU] + line
        self.assertEqual(board.read(MENU), expected)
        self.expect_panel(board, "boot/firmware/overlays/ssd13xx-at-i2c0-3c.dtbo", "i2c0")

    def test_extlinux_in_capitals_keeps_its_own_overlays(self):
        path = "boot/extlinux/extlinux.conf"
        menu = "LABEL a\n FDT /a.dtb\nLABEL b\n MENU DEFAULT\n FDT /b.dtb\n FDTOVERLAYS /rtc.dtbo"
        board = Machine(ORANGE_PI, {path: menu})
        self.added(board, ON_ORANGE_PI)
        self.assertEqual(board.read(path), f"{menu} /boot/overlays/ssd13xx-at-i2c0-3c.dtbo")

    def test_debians_own_u_boot_update_keeps_the_overlay(self):
        for settings, others in [("", ""), ('U_BOOT_FDT_OVERLAYS="rtc.dtbo"\n', "rtc.dtbo")]:
            files = {**samples.U_BOOT_MENU, "etc/default/u-boot": settings}
            board = Machine(ORANGE_PI, {**files, **({"boot/dtbo/rtc.dtbo": ""} if others else {})})
            self.added(board, ON_ORANGE_PI)
            self.assertEqual(overlays_in(board), ["/boot/dtbo/ssd13xx-at-i2c0-3c.dtbo"])
            u_boot_update(board)
            kept = [f"/boot/dtbo/{name}" for name in others.split()]
            self.assertEqual(overlays_in(board), [*kept, "/boot/dtbo/ssd13xx-at-i2c0-3c.dtbo"])
            board.run("remove")
            self.assertEqual(overlays_in(board), kept)

    def test_a_pc_gets_a_rule_that_does_not_depend_on_numbers(self):
        pc = Machine(None, {"etc/udev/rules.d/70-own.rules": ""})
        usb = "pci0000:00/usb1/1-2"
        pc.add_adapter(7, f"{usb}/1-2:1.0", "CP2112 SMBus Bridge on hidraw3")
        pc.write(f"sys/devices/{usb}/idVendor", "10c4\n")
        pc.write(f"sys/devices/{usb}/serial", '00A1", RUN+="$(x)\n')
        self.added(pc, "add ssd1306-128x32 --i2c 7")
        (rule,) = (pc.root / "etc/udev/rules.d").glob("61-*")
        self.assertEqual(
            rule.read_text().splitlines()[1],
            'ACTION=="add", SUBSYSTEM=="i2c", KERNEL=="i2c-*", '
            'ATTR{name}=="CP2112 SMBus Bridge on hidraw*", ATTRS{serial}=="00A1?, RUN????(x)", '
            'RUN+="/usr/bin/ssd13xx attach %n-003c ssd1306-128x32"',
        )
        self.refuses(pc, "add ssd1306-128x32 --i2c 7 --rotation 180", "needs a device tree")
        self.refuses(pc, "add ssd1306-128x32", "name the bus")

    def test_an_unknown_system_gets_the_overlay_and_instructions(self):
        no_tree_line = {"boot/extlinux/extlinux.conf": "label a\n kernel /Image\n"}
        for files in ({}, {**samples.BEAGLEBOARD, **no_tree_line}):
            board = Machine(ORANGE_PI, files)
            shown = self.added(board, ON_ORANGE_PI, status=3)
            overlay = "etc/ssd13xx_rs/ssd13xx-at-i2c0-3c.dtbo"
            self.assertIn(f"fdtoverlay -i BOARD.dtb -o NEW.dtb /{overlay}", shown)
            self.expect_panel(board, overlay, "i2c0")

    def test_only_the_older_modules_that_would_take_the_panel_are_barred(self):
        aliases = """\
alias of:N*T*Csolomon,ssd1306C* ssd130x_i2c
alias of:N*T*Csolomon,ssd1306 ssd130x_i2c
alias of:N*T*Csolomon,ssd1306fb-i2c ssd1307fb
alias of:N*T*Csolomon,ssd1306 ssd13xx_rs
alias spi:ssd1306 fb_ssd1306
"""
        pi = Machine(PI_4, {**samples.DEBIAN, "lib/modules/6.12.0/modules.alias": aliases})
        self.added(pi, "add ssd1306-128x32")
        pi.run("add ssd1306-128x32 --spi 0.0")
        for place, module in [("i2c1-3c", "ssd130x_i2c"), ("spi0-0", "fb_ssd1306")]:
            lines = pi.read(f"etc/modprobe.d/ssd13xx-{place}.conf").splitlines()
            self.assertEqual(lines[1:], [f"blacklist {module}"])


def overlays_in(board):
    lines = map(str.split, board.read("boot/extlinux/extlinux.conf").splitlines())
    return [word for line in lines if line[:1] == ["fdtoverlays"] for word in line[1:]]


def u_boot_update(board):
    """Runs a copy of Debian's script whose paths lead into the board's folder."""
    package, root = Path("/cache/guest/all/u-boot-menu"), board.root
    settings = (package / "usr/share/u-boot-menu/read-config").read_text()
    script = (package / "usr/sbin/u-boot-update").read_text()
    script = script.replace(". /usr/share/u-boot-menu/read-config", settings)
    for old in (" /etc/", '_U_BOOT_DIRECTORY="/boot/'):
        script = script.replace(old, old.replace("/", f"{root}/", 1))
    script = script.replace('_BOOT_PATH=""', f"_BOOT_PATH={root}")
    stand_ins = """id() { echo 0; }; stat() { echo 1; }; U_BOOT_ROOT=root=/dev/mmcblk0p2
        linux_version() { echo /boot/vmlinuz-6.12.48-arm64; }
        """
    tool("sh", "-c", stand_ins + script.replace("linux-version", "linux_version"))
