# SPDX-License-Identifier: GPL-2.0-only
"""Reads the part of YAML that device-tree bindings use, as the standard library has no YAML."""

from __future__ import annotations

import re
from typing import Any

KEY = re.compile(r'("[^"]*"|[^\s"\[]\S*):(?: +(.*))?$')


def parse(text: str) -> Any:
    lines = [line.rstrip() for line in text.splitlines()]
    return _block([line for line in lines if not re.match(r"\s*(#|$)|%|---|\.\.\.", line)])


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _block(lines: list[str]) -> Any:
    first, depth = lines[0].strip(), _indent(lines[0])
    if not first.startswith("- ") and not KEY.match(first):
        return _scalar(" ".join(line.strip() for line in lines))
    starts = [index for index, line in enumerate(lines) if _indent(line) <= depth]
    entries = [lines[start:end] for start, end in zip(starts, [*starts[1:], len(lines)])]
    if first.startswith("- "):
        return [_block([head.replace("-", " ", 1), *rest]) for head, *rest in entries]
    return dict(_entry(head.strip(), rest) for head, *rest in entries)


def _entry(head: str, rest: list[str]) -> tuple[str, Any]:
    match = KEY.match(head)
    if match is None:
        raise ValueError(f"the binding has a line that is no key: {head}")
    key, inline = match[1].strip('"'), match[2] or ""
    if inline or not rest or key == "description":
        return key, _scalar(" ".join([inline, *(line.strip() for line in rest)]).strip())
    return key, _block(rest)


def _scalar(text: str) -> Any:
    if text.startswith("[") and text.endswith("]"):
        return [_scalar(item) for item in re.findall(r'"[^"]*"|[^,\s]+', text[1:-1])]
    if re.fullmatch(r"0x[0-9a-f]+|0|[1-9][0-9]*", text):
        return int(text, 0)
    return {"true": True, "false": False}.get(text, text.strip('"'))
