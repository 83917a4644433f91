# SPDX-License-Identifier: GPL-2.0-only
"""Pins that something else has, and pins and buses as the boards' pinouts spell them."""

import os
import pty
import re

import samples
from judge import Judge
from machine import BEAGLEBONE, ORANGE_PI, PI_3, PI_4, Case, Machine, plugin, source_of

ADD = "add ssd1306-128x64"
VENDOR_PI_4 = PI_4 + samples.VENDOR_PI


def board(name, files=samples.ARMBIAN):
    return Machine(source_of(name), files)


class Wired(Case):
    def boots(self, machine, folder, *earlier):
        """Applies the overlays that were made, which must give no pin a second owner."""
        machine.apply(*earlier, *sorted((machine.root / folder).glob("ssd13xx-at-*")))
        self.assertEqual(Judge(machine.tree).clashes() - Judge(machine.base).clashes(), set())


class Taken(Wired):
    def test_a_bus_whose_pins_are_the_sd_cards(self):
        rock = board("rk3588-rock-5b")
        self.refuses(rock, f"{ADD} --i2c 8", "GPIO4_D2, GPIO4_D3, which are already sdmmc's")
        self.assertRegex(
            rock.run("list buses"), r"i2c8 +I2C, off; GPIO4_D2.*taken by sdmmc.*i2c8m4"
        )
        self.refuses(rock, f"{ADD} --i2c 7 --reset-pin GPIO4_D0", "already sdmmc's")
        self.refuses(rock, f"{ADD} --i2c 0 --bus-pins i2c0m1_xfer", "and so from vdd_cpu_big0")

        shown = rock.run(f"{ADD} --i2c I2C8_M4 --reset-pin GPIO1_B2")
        self.assertIn("  I2C   GPIO3_C2, GPIO3_C3\n  RESET GPIO1_B2\n", shown)
        self.boots(rock, "boot/overlay-user")
        self.assertEqual(rock.get("i2c8", "pinctrl-0"), rock.get("i2c8m4_xfer", "phandle"))
        reset = rock.get("i2c8/ssd13xx@3c", "reset-gpios")
        self.assertEqual(reset, f"{rock.get('gpio1', 'phandle')} 10 1")

    def test_the_zero_2_w_with_its_radio_and_its_hog(self):
        pi = board("bcm2837-rpi-zero-2-w", samples.DEBIAN)
        pi.install("raspberrypi", "boot/firmware/overlays")
        before = pi.snapshot()
        said = pi.run(f"{ADD} --spi 0.0 --dc-pin 36 --reset-pin 38", status=1)
        self.assertRegex(said, "GPIO 36 cannot be DC, as it is already sdhci's.* pin 36 is GPIO 16")
        self.assertIn("pin 38 is GPIO 20", said)
        self.assertEqual(pi.snapshot(), before)
        self.refuses(
            pi, f"{ADD} --reset-pin 40", "not on the header; the header's pin 40 is GPIO 21"
        )
        self.refuses(pi, f"{ADD} --spi 0.0 --dc-pin 5", "already gpio's")

        shown = pi.run(f"{ADD} --spi 0.0 --dc-pin pin36")
        self.assertIn(
            "GPIO 11 (pin 23)\n  CS    GPIO 8 (pin 24)\n  DC    GPIO 16 (pin 36)\n", shown
        )
        self.boots(pi, "boot/firmware/overlays")
        self.assertEqual(
            [pi.get("spi", name) for name in ("status", "pinctrl-0")], ["okay", "None"]
        )

    def test_a_default_line_that_enables_bluetooth(self):
        bone = board("am335x-bonegreen-wireless", samples.BEAGLEBOARD)
        self.refuses(bone, f"{ADD} --spi 0.0", "P9_12 (gpio1:28) cannot be RESET, as it is already")
        self.refuses(bone, f"{ADD} --reset-pin P9.30", "/bt-aud-in-hog)")
        self.assertIn("RESET P9_23 (gpio1:17)", bone.run(f"{ADD} --reset-pin P9_23"))
        self.boots(bone, "lib/firmware")

    def test_ethernet_the_console_emmc_and_the_regulators_bus(self):
        for name, bus, owners in [
            ("sun50i-h5-orangepi-pc2", "0", {"PD7": "emac", "PA4": "uart0", "PL0": "r_i2c"}),
            ("am335x-boneblack", "2", {"P8_3": "mmc2", "GPIO3_5": "i2c0", "GPIO_42": "uart0"}),
            ("meson-g12b-odroid-n2", "i2c3", {"BOOT_0": "sd_emmc_c", "GPIOAO_0": "uart_AO"}),
        ]:
            machine = board(name)
            for pin, owner in owners.items():
                self.refuses(machine, f"{ADD} --i2c {bus} --reset-pin {pin}", f"already {owner}'s")

    def test_an_overlay_that_has_not_been_booted_yet_counts_under_its_filter(self):
        files = {"boot/firmware/overlays/w1-gpio.dtbo": plugin(samples.W1_GPIO)}
        for config, is_taken in [
            ("dtoverlay=w1-gpio,gpiopin=25", True),
            ("[pi5]\n[pi4]\ndtoverlay=w1-gpio\ndtparam=gpiopin=0x19", True),
            ("dtoverlay=w1-gpio:at=high", True),
            ("dtoverlay=w1-gpio,at=other\ndtoverlay=\ndtparam=gpiopin=25", False),
            ("[pi5]\ndtoverlay=w1-gpio,gpiopin=25", False),
        ]:
            pi = Machine(PI_4, {**files, "boot/firmware/config.txt": config})
            said = pi.run(f"{ADD} --reset-pin 25", status=int(is_taken))
            self.assertEqual("cannot be RESET, as it is already onewire" in said, is_taken, config)

    def test_a_chip_whose_lines_are_tied_to_no_pads(self):
        add = f"{ADD} --i2c i2c2 --bus-pins spare"
        spare = (
            "&am43xx_pinmux { spare: spare-pins { pinctrl-single,pins = <0x1e8 3 0x1ec 3>; }; };"
        )
        machine = Machine(source_of("am437x-sk-evm") + spare, samples.ARMBIAN)
        self.refuses(machine, add, "no telling which pads these have: ")

    def test_what_it_cannot_tell_is_asked_and_yes_is_no_answer(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        machine = board("imx8mm-evk")
        self.assertNotIn("cannot be checked", machine.run(f"{ADD} --i2c i2c1 --dry-run"))
        add = f"{ADD} --i2c i2c1 --reset-pin gpio1:0 --yes"
        self.refuses(machine, add, "no telling which pads are those of gpio1:0")
        os.write(keyboard, b"\ny\n")
        self.refuses(machine, add, "nothing was changed", stdin=terminal)
        machine.run(add, stdin=terminal, timeout=60)
        machine.run(f"{add} --unchecked --rotation 180")
        self.refuses(
            Machine(ORANGE_PI, samples.ARMBIAN),
            f"{ADD} --spi 1.1 --dc-pin PA1 --reset-pin none",
            "seems to be chip select 1",
        )


class Spelled(Wired):
    def test_allwinners_pins(self):
        machine = Machine(ORANGE_PI, samples.ARMBIAN)
        machine.run(f"{ADD} --spi SPI1.0 --dc-pin PA1 --reset-pin pl4")
        self.boots(machine, "boot/overlay-user")
        lines = [machine.get("spi1/ssd13xx@0", f"{role}-gpios") for role in ("dc", "reset")]
        pio, r_pio = (machine.get(label, "phandle") for label in ("pio", "r_pio"))
        self.assertEqual(lines, [f"{pio} 0 1 0", f"{r_pio} 0 4 1"])

    def test_amlogics_pins_and_pairs_of_groups(self):
        odroid, groups = board("meson-g12b-odroid-n2"), ["i2c2_sda_x_pins", "i2c2_sck_x_pins"]
        self.refuses(odroid, f"{ADD} --i2c 2", groups[0])
        self.refuses(odroid, f"{ADD} --i2c 2 --bus-pins {groups[0]}", "is only one pin")
        on_ethernet = f"{ADD} --i2c 0 --bus-pins i2c0_sda_z0_pins,i2c0_sck_z1_pins"
        self.refuses(odroid, on_ethernet, "GPIOZ_0, GPIOZ_1, which are already ethmac's")
        shown = odroid.run(f"{ADD} --i2c 2 --bus-pins {','.join(groups)} --reset-pin GPIOX.3")
        self.assertIn("GPIOX_17, GPIOX_18\n  RESET GPIOX_3", shown)
        self.boots(odroid, "boot/overlay-user")
        phandles = [odroid.get(group, "phandle") for group in groups]
        self.assertEqual(odroid.get("i2c2", "pinctrl-0").split(), phandles)
        self.assertEqual(odroid.get("i2c2/ssd13xx@3c", "reset-gpios").split()[1], "68")

    def test_the_beaglebones_header_is_as_the_blacks_tree_names_it(self):
        script = """from ssd13xx_command import boards, pins, tree
running = tree.Tree.running()
board = boards.board_of(running)
for position, line in board.header.items():
    print(position, pins.find(running, board, line).name)"""
        rows = Machine(BEAGLEBONE, {}).python(script).stdout.splitlines()
        self.assertEqual(len(rows), 67)
        unlike = [row for row in rows if not re.match(r"(\S+) \1A?\b", row)]
        # The tree gives that line no position.
        self.assertEqual([row.split()[0] for row in unlike], ["P8_24"])

    def test_the_pocketbeagles_lines_are_on_its_header(self):
        pocket = board("am335x-pocketbeagle", samples.BEAGLEBOARD).install(
            "beaglebone", "lib/firmware"
        )
        self.refuses(pocket, f"{ADD} --spi 0.0 --dc-pin gpio1:16", "as not connected")
        shown = pocket.run("add x140-ch1120 --spi 0.0")
        self.assertEqual(
            re.findall(r"(?:DC|RESET|VCC) +(P\S+)", shown), ["P2.02", "P2.08", "P2.04"]
        )
        self.boots(pocket, "lib/firmware")
        self.assertEqual(pocket.get("spi0/ssd13xx@0", "dc-gpios").split()[1], "27")

    def test_spidevs_name_and_a_bus_behind_a_multiplexer(self):
        pi = Machine(VENDOR_PI_4, samples.RASPBERRY_PI_OS)
        listed = pi.run("list buses")
        self.assertIn("i2c1     I2C of the header, off; GPIO 2 (pin 3), GPIO 3 (pin 5)\n", listed)
        self.assertRegex(listed, r"spi0 +SPI of the header, off; GPIO 7 .*GPIO 11 \(pin 23\)\n")
        self.assertIn(
            "takes the place of",
            Machine(VENDOR_PI_4, {"boot/config.txt": "dtparam=spi"}).run(f"{ADD} --spi 0.0"),
        )
        pi.run(f"{ADD} --spi spidev0.0")
        self.assertIn("GPIO 0 (pin 27), GPIO 1 (pin 28)", pi.run(f"{ADD} --i2c 0 --speed 50k"))
        self.boots(pi, "boot/firmware/overlays")
        self.assertEqual(pi.get("spi0/ssd13xx@0", "reg"), "0")
        self.assertEqual(pi.get("i2c0_0/ssd13xx@3c", "reg"), "60")
        self.assertEqual([pi.get(node, "status") for node in ("i2c0mux", "i2c0")], ["okay"] * 2)
        self.assertEqual(pi.get("i2c0", "clock-frequency"), "50000")
        self.refuses(Machine(PI_4, samples.DEBIAN), f"{ADD} --i2c 0", "name one of i2c0_0, i2c0_1")

    def test_the_pis_other_spi_buses_need_a_gpio_as_chip_select(self):
        pi, add = Machine(PI_4, samples.DEBIAN), f"{ADD} --spi 4.0 --bus-pins spi4_gpio4"
        self.refuses(pi, add, "dtoverlay=spi4-1cs")
        pi.write("boot/firmware/overlays/cs.dtbo", plugin("&spi4 { cs-gpios = <&gpio 4 1>; };"))
        pi.write("boot/firmware/config.txt", "dtoverlay=cs\n")
        self.assertIn("CS    GPIO 4 (pin 7)", pi.run(add))

    def test_miso_can_be_dc_where_the_bus_does_without(self):
        files = {"boot/overlays/spi0-2cs.dtbo": plugin(samples.SPI0_2CS), "boot/config.txt": ""}
        pi = Machine(VENDOR_PI_4, files).install("raspberrypi", "boot/overlays")
        self.refuses(pi, f"{ADD} --spi 0.0 --dc-pin 9", "already spi0's")
        pi.write("boot/config.txt", "dtoverlay=spi0-2cs,no_miso\n")
        self.assertIn(
            "SPI   GPIO 10 (pin 19), GPIO 11 (pin 23)\n", pi.run(f"{ADD} --spi 0.0 --dc-pin 9")
        )
        self.assertIn("dtoverlay=ssd13xx-at-spi0-0", pi.read("boot/config.txt"))

        mainline = Machine(PI_3, samples.DEBIAN)
        mainline.run(f"{ADD} --spi 0.0 --dc-pin 9")
        mainline.run(f"{ADD} --spi 0.1 --reset-pin 6")
        self.boots(mainline, "boot/firmware/overlays")

    def test_two_panels_share_dc(self):
        pi = Machine(PI_3, samples.DEBIAN).install("raspberrypi", "boot/firmware/overlays")
        pi.run(f"{ADD} --spi 0.0")
        self.assertIn("DC on gpio:24", pi.run(f"{ADD} --spi 0.1 --reset-pin 6"))
        self.refuses(pi, f"{ADD} --reset-pin 24", "wired to the panel spi0-0")

        # Here a pad must also be made a GPIO, which only one device may do.
        pocket = board("am335x-pocketbeagle", samples.BEAGLEBOARD)
        pocket.run(f"{ADD} --spi 0.0")
        second = f"{ADD} --spi 1.0 --bus-pins spi1_pins --reset-pin none"
        pocket.run(second)
        pocket.apply(*(pocket.root / "lib/firmware").glob("ssd13xx-at-*"))
        self.assertEqual(pocket.get("spi1/ssd13xx@0", "pinctrl-0"), "None")
        self.assertIn(f"run: sudo ssd13xx {second}", pocket.run("remove spi0-0"))
        pocket.run(second)
        self.boots(pocket, "lib/firmware")
        self.assertEqual(
            pocket.get("am33xx_pinmux/ssd13xx-spi1-0-lines-pins", "pinctrl-single,pins"), "108 0 7"
        )

    def test_beagleboards_stand_ins_give_way(self):
        helper = """&am33xx_pinmux { free: free-pins { pinctrl-single,pins = <0x78 0x27 7>; }; };
            &ocp { P9_12_pinmux { compatible = "bone-pinmux-helper"; pinctrl-0 = <&free>; }; };"""
        bone = Machine(BEAGLEBONE + helper, samples.BEAGLEBOARD).install(
            "beaglebone", "lib/firmware"
        )
        bone.run(f"{ADD} --spi 0.0")
        self.boots(bone, "lib/firmware")
        self.assertEqual(bone.get("ocp/P9_12_pinmux", "status"), "disabled")
