# SPDX-License-Identifier: GPL-2.0-only
"""`ssd13xx show`: a text, a picture or the host's status."""

from __future__ import annotations

import contextlib
import importlib
import itertools
import os
import sys
import time
from argparse import ArgumentParser, Namespace

from . import console, fonts, framebuffer, lettering, status
from .framebuffer import Framebuffer
from .system import Refusal, text_of

PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".pbm", ".pgm", ".ppm")
# Latin, Greek and Cyrillic.
LETTERS = "Uni2"
STATUS_SECONDS = 5
# The least room that the status has to move in, in pixels.
LEEWAY = 2


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", nargs="*", help="(default: each line of the input)")
    other = parser.add_mutually_exclusive_group()
    other.add_argument("--picture", metavar="FILE", help="implied by a name such as logo.png")
    other.add_argument("--status", action="store_true", help="name, address, load and temperature")
    parser.add_argument("--device", metavar="DEVICE", help="the panel, such as 1-003c")
    parser.set_defaults(run=main)


def main(options: Namespace) -> int:
    words, picture = options.text, options.picture
    if words and (options.status or picture is not None):
        raise Refusal("give a text, a picture or --status, but only one of them")
    if len(words) == 1 and words[0].lower().endswith(PICTURES):
        picture = words[0]
    device = framebuffer.chosen(options.device)
    panel = Framebuffer.of(device)
    if panel is None:
        raise Refusal(f"{device.name} has no /dev/fbN, as this kernel lacks DRM_FBDEV_EMULATION")
    if not os.access(panel.path, os.R_OK | os.W_OK):
        raise Refusal(f"{panel.path} is for the group video; join it, or use sudo")
    panel.require_visible()

    if picture is not None:
        rows = _picture(picture, panel)
        _make_way(panel)
        panel.draw(rows)
        return 0
    choice = fonts.installed(LETTERS)
    if not choice:
        raise Refusal(fonts.MISSING)
    _make_way(panel)
    if options.status:
        _keep_status(panel, choice)
    lines = (line.decode(errors="replace") for line in sys.stdin.buffer)
    for text in [" ".join(words)] if words else lines:
        size = width, height = panel.size
        block = lettering.fit(text, choice, size)
        panel.draw(block.rows(size, ((width - block.size[0]) // 2, (height - block.size[1]) // 2)))
        if block.is_cut:
            print("ssd13xx: only the start of that text fits", file=sys.stderr)
    return 0


def _make_way(panel: Framebuffer) -> None:
    if not console.is_on(panel):
        return
    if os.geteuid() == 0:
        console.switch(panel.device, False)
        note = "has left the panel until the next boot, or 'sudo ssd13xx console on'"
    else:
        note = "will draw over this; 'sudo ssd13xx console off' stops that"
    print(f"ssd13xx: the console {note}", file=sys.stderr)


def _keep_status(panel: Framebuffer, choice: list[fonts.Font]) -> None:
    """Against burn-in, it drifts from edge to edge. A stale status would mislead, so none stays."""
    size = width, height = panel.size
    try:
        for step in itertools.count():
            block = lettering.fit(status.text(), choice, (width - LEEWAY, height - LEEWAY))
            x, y = (_bounce(step, room - used) for room, used in zip(size, block.size))
            panel.draw(block.rows(size, (x, y)))
            time.sleep(STATUS_SECONDS)
    finally:
        with contextlib.suppress(OSError):
            panel.clear()


def _bounce(step: int, limit: int) -> int:
    """From the middle of 0..limit, to and fro."""
    return limit - abs((step + limit // 2) % (2 * limit) - limit)


def _picture(path: str, panel: Framebuffer) -> list[list[int]]:
    try:
        # By name, so that the other commands neither need Pillow nor wait for it.
        images, tools = map(importlib.import_module, ("PIL.Image", "PIL.ImageOps"))
    except ImportError:
        raise Refusal("a picture needs Pillow; on Debian, install python3-pil") from None
    size = width, height = panel.size
    try:
        with images.open(path) as file:
            file.draft(None, (2 * max(size),) * 2)
            source = tools.exif_transpose(file)
            if source.mode.startswith("I"):
                # Pillow would clip 16-bit greys.
                source = source.convert("I").point(lambda level: level * (1 / 256))
            source = source.convert("RGBA")
    except (OSError, ValueError, SyntaxError, images.DecompressionBombError) as error:
        reason = getattr(error, "strerror", None) or "it is no picture that Pillow can read"
        raise Refusal(f"{path}: {reason}") from None
    scale = min(width / source.width, height / source.height)
    fitted = source.resize([max(1, round(side * scale)) for side in source.size])
    image = images.new("RGB", size)
    image.paste(fitted, ((width - fitted.width) // 2, (height - fitted.height) // 2), fitted)

    # Colour panels have no threshold, and only on grey ones is 0 of any use.
    threshold = text_of(panel.device.folder / "threshold")
    if threshold == "0":
        greys = images.new("P", (1, 1))
        greys.putpalette([17 * level for level in range(16) for _ in "RGB"])
        image = image.convert("L").convert("RGB").quantize(palette=greys)
    elif threshold:
        image = image.convert("1")
    data = image.convert("RGB").tobytes()
    pixels = [int.from_bytes(data[start : start + 3], "big") for start in range(0, len(data), 3)]
    return [pixels[y * width : (y + 1) * width] for y in range(height)]
