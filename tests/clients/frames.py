# SPDX-License-Identifier: GPL-2.0-only
"""Usage: frames.py FILE LIBRARY:BUS...

Shows the 128x64 pictures of a file, a byte to a pixel, through unmodified libraries: `luma`,
`luma-sh1106` or `adafruit`. It prints "ready" after the first picture and waits for a line. For
each later one it prints the seconds that the library took.
"""

import os
import sys
import time
from pathlib import Path

from PIL import Image

SIZE = (128, 64)
PAUSE = 0.1


def luma(bus, chip):
    from luma.core.interface.serial import i2c
    from luma.oled import device

    panel = getattr(device, chip)(i2c(port=bus))
    panel.persist = True
    return lambda image: lambda: panel.display(image)


def adafruit(bus):
    # Blinka knows no emulated board, and so no pins by which to name the bus.
    os.environ.update(BLINKA_FORCEBOARD="GENERIC_LINUX_PC", BLINKA_FORCECHIP="GENERIC_X86")
    import threading

    import adafruit_ssd1306
    import busio
    from adafruit_blinka.microcontroller.generic_linux.i2c import I2C

    class NumberedBus(busio.I2C):
        def init(self, *_):
            self._i2c, self._lock = I2C(bus), threading.RLock()

    panel = adafruit_ssd1306.SSD1306_I2C(*SIZE, NumberedBus(None, None))

    def prepare(image):
        panel.image(image)
        return panel.show

    return prepare


def main():
    libraries = {
        "luma": lambda bus: luma(bus, "ssd1306"),
        "luma-sh1106": lambda bus: luma(bus, "sh1106"),
        "adafruit": adafruit,
    }
    places = (word.split(":") for word in sys.argv[2:])
    panels = [libraries[library](int(bus)) for library, bus in places]
    pixels, length = Path(sys.argv[1]).read_bytes(), SIZE[0] * SIZE[1]
    for start in range(0, len(pixels), length):
        image = Image.frombytes("L", SIZE, pixels[start : start + length]).convert("1")
        for prepare in panels:
            show = prepare(image)
            began = time.monotonic()
            show()
            if start:
                print(time.monotonic() - began)
        time.sleep(PAUSE)
        if not start:
            print("ready", flush=True)
            input()


main()
