# SPDX-License-Identifier: GPL-2.0-only
"""A clock that draws on the mapped framebuffer."""

import mmap
import pathlib
import time

from PIL import Image, ImageDraw, ImageFont

device = pathlib.Path("/dev/oled/fb").resolve()
info = pathlib.Path("/sys/class/graphics", device.name)
width, height = map(int, (info / "virtual_size").read_text().split(","))
stride = int((info / "stride").read_text())
font = ImageFont.truetype("DejaVuSansMono.ttf", width // 5)

with device.open("r+b") as file, mmap.mmap(file.fileno(), stride * height) as pixels:
    while True:
        image = Image.new("RGB", (width, height))
        now = time.strftime("%H:%M:%S")
        draw = ImageDraw.Draw(image)
        draw.text((width / 2, height / 2), now, font=font, anchor="mm")
        pixels[:] = image.tobytes("raw", "BGRX", stride)
        time.sleep(1 - time.time() % 1)
