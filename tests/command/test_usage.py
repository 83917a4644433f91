# SPDX-License-Identifier: GPL-2.0-only
"""What users type, and what is installed for them."""

import ast
import re
import shlex

import samples
from machine import BEAGLEBONE, COMMAND, KERNEL, PI_4, PROJECT, Case, Machine, scratch, tool

COMMANDS = ["add", "remove", "identify", "test", "show", "run", "console", "proxy"]
COMMANDS += ["list", "doctor", "report", "attach"]
ADD = "add ssd1306-128x64"


class Typing(Case):
    def test_each_mistake_is_named_and_changes_nothing(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS)
        for arguments, reason in [
            ("add KSEOM9101", "the nearest names are kseom09101-4"),
            ("add SH1106", "sh1106-128x64, sh1106-72x40"),
            ("add ssd1351-128x128 --i2c 1", "has no I2C"),
            ("add kseom09101-4 --spi 0.0", "has no SPI"),
            (f"{ADD} --address 0x78", "is at address 0x3c"),
            (f"{ADD} --address 60", "hexadecimal"),
            (f"{ADD} --i2c 9", "there is no I2C bus '9'; there are i2c0"),
            (f"{ADD} --i2c gpio", "which is no I2C bus"),
            (f"{ADD} --spi 0", "as in 0.0"),
            (f"{ADD} --rotation 45", "it can be 0, 90, 180, 270"),
            (f"{ADD} --speed 400", "10k to 100M"),
            (f"{ADD} --speed 8M", "on I2C it can be at most 1M"),
            (f"{ADD} --i2c i2c0mux", "which is no I2C bus"),
            (f"{ADD} --i2c 3 --bus-pins i2c3_gpio4,uart0", "no pin group 'uart0'"),
            (f"{ADD} --dc-pin 24", "is for SPI"),
            (f"{ADD} --reset-pin 3", "already i2c1's"),
            (f"{ADD} --reset-pin 99", "has no line 99"),
            (f"{ADD} --spi 0.0 --dc-pin 25", "already DC's"),
            (f"{ADD} --set height=65", "it can be 1 to 64"),
            (f"{ADD} --set col-ofset=2", "the nearest are solomon,col-offset"),
            (f"{ADD} --set com-seq=0", "is a flag"),
            (f"{ADD} --set vcomh", "needs a value"),
            (f"{ADD} --set com-invdir --set com-no-invdir", "exclude each other"),
            ("add ssd1331-96x64 --dc-pin none", "cannot do without its DC line"),
            ("attach ../../x", "is no device's name"),
            ("test", "the driver has no panel"),
        ]:
            with self.subTest(arguments):
                self.refuses(pi, arguments, reason)

    def test_a_panel_that_the_driver_is_still_looking_for_is_not_the_drivers(self):
        pi, device = Machine(PI_4, samples.RASPBERRY_PI_OS), "sys/bus/i2c/devices/1-003c"
        pi.write(f"{device}/name", "ssd1306\n")
        pi.write("sys/bus/i2c/drivers/ssd13xx_rs/bind", "")
        pi.link(f"{device}/driver", pi.root / "sys/bus/i2c/drivers/ssd13xx_rs")
        self.refuses(pi, "test 1-003d", "the driver has no panel")
        self.assertIn("has no driver", pi.run("list panels"))
        pi.write(f"{device}/drm/card0/dev", "226:0\n")
        self.assertIn("driven by ssd13xx_rs", pi.run("list panels"))
        self.refuses(pi, "test 1-003d", "no such panel; it has 1-003c")

    def test_typed_text_stays_text(self):
        pi = Machine(PI_4, samples.RASPBERRY_PI_OS)
        text = f'1\nkernel=x";$(touch {pi.root}/ran)'
        options = ["i2c", "spi", "address", "reset-pin", "bus-pins", "speed", "rotation", "unset"]
        self.refuses(pi, ["add", text], "there is no module")
        for option in [*(f"--{name}=" for name in options), "--set=vcomh=", "--set=vdd-supply="]:
            self.refuses(pi, [*ADD.split(), option + text], "ssd13xx: ")


class Manual(Case):
    def test_the_boards_pages_have_three_commands(self):
        for name in ("raspberry-pi", "beaglebone"):
            (code,) = manual(name).split("```")[1::2]
            commands = [line.split()[2] for line in code.splitlines()[1:]]
            self.assertEqual(commands, ["identify", "add", "test"])

    def test_it_says_where_debian_differs(self):
        self.assertEqual(Machine(PI_4, {}).get("/__symbols__", "spi0"), "None")
        self.assertIn("the label `spi0`", manual("migrating"))
        self.assertIn("/etc/default/raspi-extra-cmdline", manual("recipes"))

    def test_its_add_lines_work(self):
        pages = {name: manual(name) for name in ("raspberry-pi", "beaglebone", "command")}
        pages["man"] = (COMMAND.parent / "ssd13xx.1").read_text().replace("\\-", "-")
        for name, page in pages.items():
            lines = re.findall(r"^sudo ssd13xx (add [^#\n]*)", page, re.M)
            self.assertTrue(lines, name)
            board = (BEAGLEBONE, samples.BEAGLEBOARD) if name == "beaglebone" else None
            for line in lines:
                Machine(*board or (PI_4, samples.RASPBERRY_PI_OS)).run(line)


def manual(name):
    return (PROJECT / f"docs/{name}.md").read_text()


class Facts(Case):
    def test_the_checkouts_copies_are_what_derive_facts_writes(self):
        tool(PROJECT / "scripts/dev/setup-dt-schema")
        with_yaml = {"PYTHONPATH": "/cache/dt-schema/usr/lib/python3/dist-packages"}
        for arguments in (["binding"], ["groups", KERNEL]):
            fresh = tool(COMMAND.parent / "derive-facts", *arguments, env=with_yaml)
            kept = COMMAND.parent / f"ssd13xx_command/facts/{arguments[0]}.json"
            if (
                arguments[0] == "groups"
                and "\nPATCHLEVEL = 3\n" not in (KERNEL / "Makefile").read_text()
            ):
                print("\nNOT TESTED: the table of pin groups, which is that of Linux 7.3")
            else:
                self.assertEqual(kept.read_text(), fresh, f"write {kept} again")


class Installed(Case):
    @classmethod
    def setUpClass(cls):
        cls.root = scratch() / "a $(root)"
        tool(COMMAND.parent / "stage", cls.root)
        cls.command = cls.root / "usr/bin/ssd13xx"

    def complete(self, line):
        words = line.split(" ")
        script = f""". "$0"; COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
            _ssd13xx "$1" {shlex.join([words[-1], words[-2]])}; echo "${{COMPREPLY[@]}}" """
        completion = self.root / "usr/share/bash-completion/completions/ssd13xx"
        return tool("bash", "-c", script, completion, self.command).split()

    def test_it_knows_every_module_of_the_bindings_and_leaves_no_files(self):
        lines = tool(self.command, "list", "modules").splitlines()
        names = {file.stem for file in (PROJECT / "dt-bindings/modules").iterdir()}
        self.assertEqual({line.split()[0] for line in lines}, names)
        commonest = (PROJECT / "dt-bindings/overlays/commonest.txt").read_text().splitlines()
        self.assertLessEqual({line for line in commonest if line[0] != "#"}, names)
        self.assertEqual(list(self.root.rglob("__pycache__")), [])

    def test_the_man_page_has_every_command_and_option(self):
        page = (self.root / "usr/share/man/man1/ssd13xx.1").read_text().replace("\\-", "-")
        for command in COMMANDS:
            self.assertIn(f".B {command}\n", page)
            for option in re.findall(r"--[a-z0-9-]+", tool(self.command, command, "--help")):
                self.assertIn(option, page)

    def test_bash_completes_commands_modules_options_and_properties(self):
        self.assertEqual(self.complete("ssd13xx "), ["--help", *COMMANDS])
        self.assertEqual(self.complete("ssd13xx add KS"), ["kseom09101-4"])
        self.assertEqual(self.complete("ssd13xx add x --dr"), ["--dry-run"])
        self.assertEqual(self.complete("ssd13xx add x --set col"), ["col-offset"])

    def test_the_source_has_the_grammar_of_python_3_9(self):
        files = list(self.root.rglob("*.py"))
        self.assertTrue(files)
        for file in files:
            ast.parse(file.read_text(), feature_version=(3, 9))

    def test_doctor_and_report_work_with_no_panel(self):
        pi = Machine(PI_4, samples.DEBIAN)
        self.assertIn("PROBLEM", pi.run("doctor", status=1))
        report = pi.run("report")
        for fact in ("Raspberry Pi 4 Model B", "raspi-firmware-custom", "PROBLEM", "photograph"):
            self.assertIn(fact, report)
