# SPDX-License-Identifier: GPL-2.0-only
"""Which module to try next, from what the glass showed for the earlier ones.

People describe a wrong picture in different ways, so no answer rules a module out. An answer that
does not suit a module only sends it further back in the queue.
"""

from __future__ import annotations

import re

from . import modules
from .modules import Module

EXPECTED, POSSIBLE, DOUBTFUL, UNLIKELY = 0, 1, 3, 6
UNCOMMON = 4
# These change the brightness or the flicker, but not the picture.
TUNING = re.compile("precharge|vcomh|brightness|dclk|microvolt|grayscale|-mm$")
PLACEMENT = re.compile("width$|height$|offset|rotation|per-pixel")
ROW_ORDER = re.compile("com-seq|lrremap")
LIGHT = re.compile("iref|vcc|converter")


def _differences(one: Module, other: Module) -> set[str]:
    names = {*one.properties, *other.properties}
    differing = {name for name in names if one.properties.get(name) != other.properties.get(name)}
    return {name for name in differing if not TUNING.search(name)}


def is_twin(one: Module, other: Module) -> bool:
    return not _differences(one, other)


def _surprise(tried: Module, fitted: Module, answer: str) -> int:
    """How odd an answer is, if one module is driven as another."""
    differences = _differences(tried, fitted)

    def differs(pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.search, differences))

    odds = {"dark": DOUBTFUL, "noise": DOUBTFUL}
    if differs(ROW_ORDER):
        odds.update(striped=EXPECTED, shifted=POSSIBLE)
    elif differs(PLACEMENT):
        odds.update(shifted=EXPECTED, striped=POSSIBLE)
    else:
        odds.update(mirrored=EXPECTED, shifted=POSSIBLE, striped=POSSIBLE)
    if tried.chip != fitted.chip:
        # Another chip's commands put the pixels anywhere, or nowhere. Only a chip for the same
        # glass is likely to be kin, and to show something like the card.
        if tried.size != fitted.size:
            odds.update(shifted=DOUBTFUL, striped=DOUBTFUL)
        odds.update(dark=EXPECTED, noise=EXPECTED)
    if differs(LIGHT):
        odds.update(dark=EXPECTED)
    return odds.get(answer, UNLIKELY)


class Guesses:
    def __init__(self) -> None:
        commonest = modules.commonest()

        def rank(module: Module) -> tuple[int, bool]:
            place = commonest.index(module.name) if module.name in commonest else len(commonest)
            # Of twins, the one that asks least of the board stands for all.
            return place, module.names_vdd

        self.on_i2c = sorted((m for m in modules.catalogue().values() if m.has_i2c), key=rank)
        self.doubt = {m.name: 0 if m.name in commonest else UNCOMMON for m in self.on_i2c}
        self.untried = list(self.on_i2c)

    def best(self) -> Module | None:
        return min(self.untried, key=lambda module: self.doubt[module.name], default=None)

    def learn(self, tried: Module, answer: str) -> None:
        self.untried = [module for module in self.untried if not is_twin(module, tried)]
        for module in self.untried:
            self.doubt[module.name] += _surprise(tried, module, answer)
            # The same glass stays dark for as long as its converter is off.
            if answer == "dark" and _differences(tried, module) == {"solomon,converter-pin"}:
                self.doubt[module.name] = min(self.doubt.values()) - 1

    def lookalikes(self, found: Module) -> list[Module]:
        """The modules of the same glass, which the card may not have told from this one."""
        return [
            module
            for module in self.untried
            if module is not found
            and not any(PLACEMENT.search(name) for name in _differences(module, found))
        ]
