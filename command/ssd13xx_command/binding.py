# SPDX-License-Identifier: GPL-2.0-only
"""What the binding allows in the node of one chip."""

from __future__ import annotations

import difflib
from typing import Any

from .system import Refusal, facts, number
from .tree import cells, strings


def compatibles() -> list[str]:
    return list(facts("binding")["chips"])


def settings() -> list[str]:
    """The properties that a user may set."""
    return list(facts("binding")["settings"])


def setting_named(typed: str) -> str:
    """The vendor's prefix may be left out."""
    names = {name.split(",")[-1]: name for name in settings()}
    plain = typed.lower().replace("_", "-")
    if plain in names or plain in names.values():
        return names.get(plain, plain)
    if plain.endswith("-gpios"):
        raise Refusal("give lines with --reset-pin, --dc-pin and --vcc-pin")
    near = [names[name] for name in difflib.get_close_matches(plain.split(",")[-1], names)]
    hint = f"the nearest are {', '.join(near)}" if near else "see 'ssd13xx list properties'"
    raise Refusal(f"there is no property {typed!r} to set; {hint}")


def is_reference(name: str) -> bool:
    return name.endswith("-supply") or name == "pwms"


def opposites(name: str) -> list[str]:
    """The properties that cannot stand beside this one."""
    pairs = facts("binding")["exclusive"]
    return [other for pair in pairs if name in pair for other in pair if other != name]


def _rules(compatible: str, name: str) -> dict[str, Any]:
    binding = facts("binding")
    return {**binding["settings"].get(name, {}), **binding["chips"][compatible].get(name, {})}


def requires(compatible: str, name: str) -> bool:
    return "required" in _rules(compatible, name)


def encode(compatible: str, name: str, text: str | None) -> bytes:
    """The bytes of a value that the user typed. A flag has none."""
    rules = _rules(compatible, name)
    kind = rules.get("type", "")
    if kind == "boolean":
        if text is not None:
            raise Refusal(f"{name} is a flag, and takes no value; --unset takes it away")
        return b""
    if not text:
        raise Refusal(f"{name} needs a value, as in {name}=VALUE")
    if kind == "string":
        if text not in rules["enum"]:
            raise Refusal(f"{name} is {text!r}, but it can be {', '.join(rules['enum'])}")
        return strings(text)
    if not kind.endswith("-array"):
        return cells(_checked(name, text, rules))
    items = text.replace(",", " ").split()
    least, most = rules.get("minItems", 1), rules.get("maxItems", len(items))
    if not least <= len(items) <= most:
        count = least if least == most else f"{least} to {most}"
        raise Refusal(f"{name} takes {count} numbers with commas between them")
    limits = rules.get("items", {})
    if kind == "uint8-array":
        return bytes(_checked(name, item, {"maximum": 255, **limits}) for item in items)
    return cells(*(_checked(name, item, limits) for item in items))


def _checked(name: str, text: str, rules: Any) -> int:
    value = number(text, name)
    if value not in rules.get("enum", [value]):
        raise Refusal(f"{name} is {text}, but it can be {', '.join(map(str, rules['enum']))}")
    least, most = rules.get("minimum", 0), rules.get("maximum", (1 << 32) - 1)
    if not least <= value <= most:
        raise Refusal(f"{name} is {text}, but it can be {least} to {most}")
    return value
