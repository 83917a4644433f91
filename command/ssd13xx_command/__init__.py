# SPDX-License-Identifier: GPL-2.0-only
"""The ssd13xx command: from a wired module to a picture."""
