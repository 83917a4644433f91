# SPDX-License-Identifier: GPL-2.0-only
"""What each boot loader makes of the files, and the settings that must outlast `add`."""

import json
import shutil
from pathlib import Path

import samples
from judge import Judge
from machine import BEAGLEBONE, ORANGE_PI, PI_4, Case, Machine, compiled, plugin, tool

ADD = "add ssd1306-128x64"
CONFIG = "boot/firmware/config.txt"
MENU = "boot/extlinux/extlinux.conf"
UENV = "boot/uEnv.txt"
OURS = "/boot/overlays/ssd13xx-at-i2c0-3c.dtbo"
VENDOR_PI_4 = PI_4 + samples.VENDOR_PI
SOFT_BUS = """&{/} { soft: i2c-soft { compatible = "i2c-gpio"; #address-cells = <1>;
    #size-cells = <0>; sda-gpios = <&gpio1 12 6>; scl-gpios = <&gpio1 13 6>; }; };"""


def pi_with(config, source=VENDOR_PI_4):
    files = {CONFIG: config, "boot/firmware/overlays/spi0-2cs.dtbo": plugin(samples.SPI0_2CS)}
    return Machine(source, files).install("raspberrypi", "boot/firmware/overlays")


class UBoot(Case):
    def test_ours_is_the_last_line_of_the_entry_that_boots(self):
        entry = samples.ARMBIAN_MENU[MENU]
        other, line = entry.replace("Armbian", "other"), f"  fdtoverlays {OURS}\n"
        marked = other.replace("  kernel", "  menu default\n  kernel")
        for before, after in [
            ([entry], [entry, line]),
            ([entry, "\n# Old\n", other], [entry, line, "\n# Old\n", other]),
            ([entry, other, "ontimeout other\n"], [entry, other, line, "ontimeout other\n"]),
            (["default Armbian\n", entry, marked], ["default Armbian\n", entry, line, marked]),
        ]:
            board = Machine(ORANGE_PI, {MENU: "".join(before)})
            board.run(f"{ADD} --i2c 0")
            self.assertEqual(board.read(MENU), "".join(after))

    def test_a_menu_that_would_not_keep_or_read_our_line(self):
        entry = samples.ARMBIAN_MENU[MENU]
        old = '/ { chosen { u-boot,version = "2017.09"; }; };'
        for source, menu, reason in [
            ("", entry.replace("  append", "  say hello\n  append"), "before line 6"),
            ("", entry + "  fdtoverlays /a.dtbo\n  fdtoverlays /b.dtbo\n", "before line 7"),
            ("", f"# Generated file, all changes will be lost!\n{entry}", "a program writes it"),
            (old, entry, "This one is 2017.09"),
        ]:
            self.refuses(Machine(ORANGE_PI + source, {MENU: menu}), f"{ADD} --i2c 0 --yes", reason)

    def test_the_next_kernels_tree_must_have_what_the_overlay_names(self):
        board, path = Machine(ORANGE_PI, samples.ARMBIAN_MENU), "boot/dtb/allwinner/board.dtb"
        board.write(path, compiled(ORANGE_PI, symbols=False).read_bytes())
        self.refuses(board, f"{ADD} --i2c 0", "i2c0 is in this boot's tree, but not in the files")
        board.write(path, board.base.read_bytes())
        board.run(f"{ADD} --i2c 0")

    def test_a_bus_that_a_later_overlay_makes(self):
        soft, lines = "lib/firmware/soft.dtbo", samples.BEAGLEBOARD[UENV]
        bone = Machine(
            BEAGLEBONE, {soft: plugin(SOFT_BUS), UENV: f"{lines}dtb_overlay=soft.dtbo\n"}
        )
        bone.reboot(soft)
        self.refuses(bone, f"{ADD} --i2c soft", "comes from dtb_overlay=soft.dtbo, which the boot")
        bone.run(f"{ADD} --dry-run")

        # In an earlier slot it will do, even before its first boot.
        bone.boot(bone.base)
        bone.write(UENV, f"{lines}uboot_overlay_addr5=/{soft}\n")
        bone.run(f"{ADD} --i2c soft")
        bone.apply(soft, *(bone.root / "lib/firmware").glob("ssd13xx-at-*"))
        self.assertEqual(bone.get("soft/ssd13xx@3c", "reg"), "60")

    def test_what_comes_after_ours_must_not_undo_it(self):
        for source, line, reason in [
            ('&i2c2 { status = "disabled"; };', "", "dtb_overlay=late.dtbo has i2c2 (/ocp/"),
            ("&i2c2 { clock-frequency = <10000>; };", " --speed 200k", "would have no effect"),
            ('&nothing { status = "okay"; };', "", "fail to apply dtb_overlay=late.dtbo"),
        ]:
            files = {
                "lib/firmware/late.dtbo": plugin(source),
                UENV: "uname_r=6\ndtb_overlay=late.dtbo",
            }
            self.refuses(Machine(BEAGLEBONE, files), ADD + line, reason)
        bone = Machine(BEAGLEBONE, samples.BEAGLEBOARD)
        bone.run(ADD)
        bone.write(UENV, bone.read(UENV) + "enable_uboot_overlays=\n")
        self.refuses(bone, ADD, "a later line in its settings")

    def test_a_tree_with_one_cell_for_each_pad_gets_its_own_overlay(self):
        one_cell = "#include <dt-bindings/pinctrl/am33xx.h>\n#undef AM33XX_PADCONF\n"
        one_cell += "#define AM33XX_PADCONF(pad, how, mode) ((pad) - 0x800) ((how) | (mode))\n"
        source = one_cell + BEAGLEBONE + "&am33xx_pinmux { #pinctrl-cells = <1>; };"
        bone = Machine(source, samples.BEAGLEBOARD).install("beaglebone", "lib/firmware")
        bone.apply("lib/firmware/ssd13xx-spi-ssd1306-128x64.dtbo")
        self.assertTrue(Judge(bone.tree).clashes() - Judge(bone.base).clashes())
        bone.run(f"{ADD} --spi 0.0")
        bone.run(ADD)
        self.assertEqual(bone.read(UENV).count("=/lib/firmware/ssd13xx-at-"), 2)
        bone.apply(*(bone.root / "lib/firmware").glob("ssd13xx-at-*"))
        self.assertEqual(Judge(bone.tree).clashes(), Judge(bone.base).clashes())
        pads = bone.get("am33xx_pinmux/ssd13xx-spi0-0-lines-pins", "pinctrl-single,pins")
        self.assertEqual(pads, f"{0x40} 7 {0x78} 7")

    def test_armbians_own_overlays_and_scripts(self):
        env, lines = "boot/armbianEnv.txt", samples.ARMBIAN["boot/armbianEnv.txt"]
        uart = plugin('&uart2 { pinctrl-0 = <&uart2_pins>; status = "okay"; };')
        files = {**samples.ARMBIAN, "boot/dtb/allwinner/overlay/sun50i-h5-uart2.dtbo": uart}
        board = Machine(ORANGE_PI, {**files, env: lines + "overlays=uart2 spi-spidev\n"})
        on_spi = f"{ADD} --spi 1.0 --reset-pin none --dc-pin"
        self.refuses(board, f"{on_spi} PA1", "already uart2's")
        board.write(env, board.read(env) + "param_spidev_spi_bus=1\n")
        self.refuses(board, f"{on_spi} PA7", "gives that chip select to spidev")

        # `env import -t` keeps a CR, and the shell splits only at blanks.
        board.write(env, windows := "user_overlays=mine\r\nverbosity=1\r\n")
        board.run(f"{ADD} --i2c 0")
        self.assertIn("ssd13xx-at-i2c0-3c", board.read(env).split("\n")[0].split(" "))
        board.run("remove")
        self.assertEqual(board.read(env), windows)


class Settings(Case):
    def test_the_users_clock_stays(self):
        for hertz in (10_000, 100_000, 1_000_000):
            pi = pi_with(f"dtparam=i2c_arm=on,i2c_arm_baudrate={hertz}\n")
            shown = pi.run(ADD)
            self.assertNotIn("goes from", shown)
            self.assertEqual("1000 kHz, above the 400 kHz" in shown, hertz > 400_000)
            self.assertIn("dtoverlay=ssd13xx-at-i2c1-3c\n", pi.read(CONFIG))
            blob = (pi.root / "boot/firmware/overlays/ssd13xx-at-i2c1-3c.dtbo").read_bytes()
            self.assertNotIn(b"clock-frequency", blob)

    def test_a_change_of_the_clock_is_shown_with_the_other_devices(self):
        bone = Machine(BEAGLEBONE, samples.BEAGLEBOARD)
        self.assertRegex(
            bone.run(ADD), r"100 kHz to 400 kHz, .*@54 \(atmel,24c256\).* --speed 100k"
        )
        bone.run(f"{ADD} --speed 100k")
        self.assertNotIn("goes from", bone.run(f"{ADD} --address 0x3d"))

    def test_chip_selects_that_were_moved_stay(self):
        pi = pi_with("dtparam=spi=on\n")
        self.assertIn("CS    GPIO 8 (pin 24)", pi.run(f"{ADD} --spi 0.0"))
        self.assertIn("dtoverlay=ssd13xx-spi,", pi.read(CONFIG))
        pi.reboot("boot/firmware/overlays/ssd13xx-spi.dtbo")
        self.assertIn("nothing was changed", pi.run(f"{ADD} --spi 0.0"))

        pi.write(CONFIG, "dtoverlay=spi0-2cs,cs0_pin=5\n" + pi.read(CONFIG))
        self.refuses(pi, f"{ADD} --spi 0.0 --dc-pin 5", "already spi0's")
        self.assertIn("CS    GPIO 5 (pin 29)", pi.run(f"{ADD} --spi 0.0"))
        self.assertNotIn("dtoverlay=ssd13xx-spi,", pi.read(CONFIG))
        blob = (pi.root / "boot/firmware/overlays/ssd13xx-at-spi0-0.dtbo").read_bytes()
        self.assertEqual([name in blob for name in (b"cs-gpios", b"pinctrl-0")], [False] * 2)

    def test_a_generated_config_is_left_alone(self):
        pi = Machine(PI_4, samples.VOLUMIO)
        before = pi.snapshot()
        pi.run(ADD)
        self.assertIn("dtoverlay=ssd13xx-at-i2c1-3c", pi.read("boot/userconfig.txt"))
        self.assertEqual({path: pi.read(path) for path in samples.VOLUMIO}, samples.VOLUMIO)
        pi.run("remove")
        self.assertEqual(pi.snapshot(), before)
        pi.write("boot/config.txt", "# Do not edit: this file is generated\n")
        self.refuses(pi, f"{ADD} --yes", "says that a program writes it")

    def test_the_overlay_outlasts_a_kernel_on_armbian_and_ubuntu(self):
        folder, name = "boot/firmware/overlays", "ssd13xx-at-i2c1-3c.dtbo"
        for files in (samples.UBUNTU, samples.ARMBIAN_ON_PI):
            pi = Machine(PI_4, files).install("raspberrypi", folder)
            pi.run(ADD)
            self.assertIn("dtoverlay=ssd13xx-at-i2c1-3c\n", pi.read(CONFIG))
            overlay = pi.read(f"{folder}/{name}")
            shutil.rmtree(pi.root / folder)
            if files is samples.UBUNTU:
                self.assertEqual(pi.read(f"etc/flash-kernel/dtbs/overlays/{name}"), overlay)
                continue
            last = tool("run-parts", "--test", pi.root / "etc/kernel/postinst.d").split()[-1]
            tool("sh", "-c", Path(last).read_text().replace(" /", f" {pi.root}/"))
            self.assertEqual(pi.read(f"{folder}/{name}"), overlay)

    def test_it_names_the_programs_that_will_lose_the_panel(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS)
        pi.add_adapter(1, "platform/fe804000.i2c", "bcm2835", "i2c1")
        for pid, device in [(41, "/dev/i2c-1"), (42, "/dev/i2c-10")]:
            pi.link(f"proc/{pid}/fd/3", device)
            pi.write(f"proc/{pid}/comm", "python3\n")
            pi.write(f"proc/{pid}/cmdline", "python3\0-u\0/etc/argon/oled.py\0")
            pi.write(f"proc/{pid}/cgroup", "0::/system.slice/argon.service\n")
        shown = pi.run(ADD)
        self.assertRegex(shown, r"(?s)will stop working.*ssd13xx run -- COMMAND.*--service UNIT")
        self.assertIn("open now: python3 /etc/argon/oled.py (process 41, argon.service).\n", shown)
        self.assertRegex(pi.run(f"{ADD} --spi 0.0"), "spidevN.0 will stop working")


class EarlierRelease(Case):
    """format-1.json has systems before and after the `add` of commit 91e92c4. It never changes."""

    def systems(self):
        stored = json.loads(Path(__file__).with_name("format-1.json").read_text())
        sources = {"pi": PI_4, "bone": BEAGLEBONE, "orange": ORANGE_PI}
        self.assertEqual(len(stored["systems"]), 8)
        for name, system in stored["systems"].items():
            machine = Machine(sources[system["board"]], system["before"])
            before = machine.snapshot()
            for path, contents in system["written"].items():
                machine.write(path, contents)
            yield name, machine, before, system["commands"]

    def test_what_it_wrote_is_listed_and_undone(self):
        for _, machine, before, commands in self.systems():
            listed = machine.run("list panels")
            for command in commands:
                self.assertIn(f"added with: ssd13xx {command}\n", listed)
            machine.run("remove --all")
            self.assertEqual(machine.snapshot(), before)

    def test_adding_again_mends_it_and_is_undone(self):
        for name, machine, before, commands in self.systems():
            for command in commands:
                machine.run(command)
            if name == "ARMBIAN_MENU":
                self.assertTrue(machine.read(MENU).endswith(f"rootwait\n  fdtoverlays {OURS}\n"))
            if name == "VOLUMIO":
                self.assertEqual(
                    machine.read("boot/config.txt"), samples.VOLUMIO["boot/config.txt"]
                )
            machine.run("remove --all")
            self.assertEqual(machine.snapshot(), before)
