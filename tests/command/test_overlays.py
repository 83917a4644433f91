# SPDX-License-Identifier: GPL-2.0-only
"""Finding buses, and overlays that are made for the running tree."""

import samples
from machine import BEAGLEBONE, KERNEL, ORANGE_PI, PI_3, PI_4, PI_5, Case, Machine

ADD = "add ssd1306-128x32"


def on_pi(place):
    return f"boot/firmware/overlays/ssd13xx-at-{place}.dtbo"


def on_armbian(place):
    return f"boot/overlay-user/ssd13xx-at-{place}.dtbo"


def debian_on(source):
    return Machine(source, samples.DEBIAN).install("raspberrypi", "boot/firmware/overlays")


class MadeOverlays(Case):
    def expect_the_same_after_reboot(self, machine, arguments, overlay):
        machine.run(arguments)
        machine.reboot(overlay)
        self.assertIn("nothing was changed", machine.run(arguments))

    def test_the_pi_5_on_mainlines_tree(self):
        if not list(KERNEL.glob("arch/arm64/boot/dts/broadcom/rp1*")):
            print("\nNOT TESTED: the Pi 5, whose header this kernel's tree does not describe")
            return
        pi = debian_on(PI_5)
        pi.add_adapter(1, "platform/ddc1", "Broadcom STB", "ddc1")
        self.expect_the_same_after_reboot(pi, "add x140-ch1120 --i2c 1", on_pi("i2c1-3c"))
        group = "rp1_gpio/ssd13xx-i2c1-3c-bus-pins"
        self.assertEqual(pi.get("rp1_i2c1", "status"), "okay")
        self.assertEqual(pi.get("rp1_i2c1", "pinctrl-0"), pi.get(group, "phandle"))
        self.assertEqual(
            [pi.get(group, "function"), pi.get(group, "pins")], ["i2c1", "gpio2 gpio3"]
        )
        gpio = pi.get("rp1_gpio", "phandle")
        self.assertEqual(pi.get("rp1_i2c1/ssd13xx@3c", "reset-gpios"), f"{gpio} 25 1")
        self.refuses(pi, f"{ADD} --address 0x3d --reset-pin 42", "already rp1_usb0's")
        self.refuses(pi, "add ssd1351-128x128", "there is no SPI bus 'spi0'")

    def test_spi_on_mainlines_pi_gets_its_pins_and_chip_selects(self):
        pi = debian_on(PI_3)
        arguments = "add ssd1351-128x128 --spi 0.1 --set swap-red-blue"
        self.expect_the_same_after_reboot(pi, arguments, on_pi("spi0-1"))
        gpio = pi.get("gpio", "phandle")
        self.assertEqual(pi.get("spi", "cs-gpios"), f"{gpio} 8 1 {gpio} 7 1")
        self.assertEqual(pi.get("gpio/ssd13xx-spi0-1-bus-pins", "brcm,pins"), "9 10 11")
        self.assertEqual(pi.get("spi/ssd13xx@1", "dc-gpios"), f"{gpio} 24 0")
        self.refuses(
            pi, "add ssd1351-128x128 --spi 0.0", "RESET, as it is wired to the panel spi0-1"
        )
        self.refuses(pi, f"{ADD} --spi 0.2 --dc-pin 5 --reset-pin 6", "no chip select 2")

    def test_another_bus_needs_its_pins_named_once(self):
        pi = debian_on(PI_4)
        self.refuses(pi, f"{ADD} --i2c 3", "(the tree has i2c3_gpio2, i2c3_gpio4)")
        pi.run(f"{ADD} --i2c 3 --bus-pins i2c3_gpio4")
        pi.reboot(on_pi("i2c3-3c"))
        pi.run(f"{ADD} --i2c 3 --address 0x3d")
        pi.run("remove i2c3-3c")
        pi.apply(on_pi("i2c3-3d"))
        self.assertEqual(pi.get("i2c3", "pinctrl-0"), pi.get("i2c3_gpio4", "phandle"))
        self.assertEqual(pi.get("i2c3", "clock-frequency"), "None")

    def test_a_board_with_banks_of_pins(self):
        board = Machine(ORANGE_PI, samples.ARMBIAN)
        on_spi = "add ssd1327-128x128 --spi 1.0"
        self.refuses(board, on_spi, "say where DC is wired")
        self.refuses(board, f"{on_spi} --dc-pin pio:7", "as pio:BANK:LINE")
        self.refuses(board, f"{on_spi} --dc-pin 7", "LABEL is one of pio, r_pio")
        arguments = f"{on_spi} --dc-pin pio:2:7 --reset-pin none --speed 1.5MHz"
        self.expect_the_same_after_reboot(board, arguments, on_armbian("spi1-0"))
        values = [board.get("spi1/ssd13xx@0", name) for name in ("dc-gpios", "spi-max-frequency")]
        self.assertEqual(values, [f"{board.get('pio', 'phandle')} 2 7 0", "1500000"])

    def test_a_tree_with_no_labels_takes_a_path_and_no_pins(self):
        board, bus = Machine(ORANGE_PI, samples.ARMBIAN, symbols=False), "/soc/i2c@1c2ac00"
        self.refuses(board, f"{ADD} --i2c {bus} --reset-pin pio:0:1", "has no labels")
        board.run(f"add kseom09101-4 --i2c {bus}")
        board.apply(*(board.root / "boot/overlay-user").iterdir())
        self.assertEqual(board.get(f"{bus}/ssd13xx@3c", "compatible"), "solomon,ssd1306")

    def test_a_number_that_could_be_two_buses_is_refused(self):
        board = Machine(ORANGE_PI, samples.ARMBIAN)
        board.add_adapter(0, "platform/1c2b000.i2c", "mv64xxx_i2c adapter", "i2c1")
        self.refuses(board, f"{ADD} --i2c 0", "Linux's i2c-0 or the board's i2c0")
        self.assertIn("on i2c1,", board.run(f"{ADD} --i2c i2c-0"))

    def test_an_older_drivers_node_gives_way_and_another_device_does_not(self):
        old = '&i2c2 { oled@3c { compatible = "solomon,ssd1306fb-i2c"; reg = <0x3c>; }; };'
        bone = Machine(BEAGLEBONE + old, samples.BEAGLEBOARD).install("beaglebone", "lib/firmware")
        self.expect_the_same_after_reboot(bone, ADD, "lib/firmware/ssd13xx-at-i2c2-3c.dtbo")
        self.assertEqual(bone.get("i2c2/oled@3c", "status"), "disabled")
        self.refuses(bone, f"{ADD} --address 0x54", "@54 (atmel,24c256)")

    def test_any_property_can_be_set_or_unset(self):
        board = Machine(ORANGE_PI, samples.ARMBIAN)
        board.run(
            "add ssd1305-128x32 --i2c 0 --set com-no-invdir --set lookup-table=63,62,0x30,31"
            " --set solomon,dim-after-sec=60 --unset col-offset --set vbat-supply=reg_vcc3v3"
        )
        board.apply(on_armbian("i2c0-3c"))
        expected = {
            "solomon,com-no-invdir": "",
            "solomon,com-invdir": "None",
            "solomon,lookup-table": str(0x3F3E301F),
            "solomon,dim-after-sec": "60",
            "solomon,col-offset": "None",
            "vbat-supply": board.get("reg_vcc3v3", "phandle"),
        }
        self.assertEqual({name: board.get("i2c0/ssd13xx@3c", name) for name in expected}, expected)

    def test_the_modes_are_flags_to_set(self):
        board = Machine(ORANGE_PI, samples.ARMBIAN)
        board.run(f"{ADD} --i2c 0 --set double_buffer --set monochrome --set i2c-proxy=sh1106")
        board.apply(on_armbian("i2c0-3c"))
        self.assertEqual(board.get("i2c0/ssd13xx@3c", "solomon,i2c-proxy"), "sh1106")
        self.refuses(board, f"{ADD} --i2c 0 --set i2c-proxy=on", "it can be off, ssd1306, sh1106")
        for name in ("solomon,double-buffer", "solomon,monochrome"):
            self.assertEqual(board.get("i2c0/ssd13xx@3c", name), "")

    def test_raspberry_pi_os_is_asked_to_switch_the_headers_i2c_on(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS)
        pi.add_adapter(1, "platform/fe804000.i2c", "bcm2835", "i2c1")
        devices = pi.root / "sys/bus/i2c/devices"
        (devices / "i2c-1").rename(devices / "off")
        script = """from ssd13xx_command import buses, live, tree
running = tree.Tree.running()
print(live.started(running, buses.find(running, "i2c", "1")).number)"""
        self.assertIn("the bus i2c1 is off", pi.python(script).stderr)
        switch = f'[ "$1" = i2c_arm=on ] && /bin/mv {devices}/off {devices}/i2c-1'
        pi.write("tools/dtparam", f"#!/bin/sh\n{switch}\n")
        (pi.root / "tools/dtparam").chmod(0o755)
        self.assertEqual(pi.python(script).stdout, "1\n")
