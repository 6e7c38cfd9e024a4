from __future__ import annotations

import ast
import datetime
from dataclasses import dataclass, field, fields
from typing import Any


@dataclass(frozen=True)
class Slot:
    """One question of a template's form."""

    name: str
    #: Such as ``"text"``, ``"integer"`` or ``"path"``, or ``"auto"`` if none is declared.
    type: str
    required: bool
    #: The value that the slot has if it is given none.
    default: Any = None
    label: str = ""
    description: str | None = None
    choices: list[Any] | None = None
    min: Any = None
    max: Any = None
    #: The type of a list's items.
    items: str | None = None
    #: For a column or a value: the slot that names the data file.
    of: str | None = None
    #: For a value: its column, or the slot that names it.
    column: str | None = None
    #: False for capitals that are probably not meant as a slot.
    likely: bool = True
    #: For a nested template: its path, whether it can be used many times, and its own slots.
    template: str | None = None
    repeat: bool = False
    slots: list[Slot] = field(default_factory=list)


def value_from(reading: dict[str, str]) -> Any:
    """The value that the engine read an input as. Code stays text."""
    if reading["type"] == "date":
        return datetime.date.fromisoformat(reading["text"])
    if reading["type"] in ("text", "code", "expression", "identifier"):
        return reading["text"]
    try:
        return ast.literal_eval(reading["python"])
    except (ValueError, SyntaxError):
        return reading["text"]


def slot_from(described: dict[str, Any]) -> Slot:
    known = {each.name: described[each.name] for each in fields(Slot) if each.name in described}
    known["default"] = value_from(known["default"]) if "default" in known else None
    known["slots"] = [slot_from(inner) for inner in known.get("slots", [])]
    return Slot(**known)
