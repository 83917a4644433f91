# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which systems tell their boot loaders about an overlay."""

from __future__ import annotations

from ..boards import board_of
from ..tree import Node, Tree
from . import extlinux, raspberry_pi, u_boot
from .layout import Layout, Unknown


def detect(tree: Tree) -> Layout:
    menu = extlinux.detect()
    if board_of(tree).family == "raspberrypi":
        # U-Boot passes the firmware's tree on, unless its menu names another.
        has_u_boot = "u-boot,version" in (tree.root.find("/chosen") or Node()).properties
        if not (has_u_boot and isinstance(menu, extlinux.Menu)):
            return raspberry_pi.detect(tree) or menu or u_boot.detect() or Unknown()
    # U-Boot looks for a menu before it looks for a script.
    return menu or u_boot.detect() or Unknown()
