"""How values cross to the engine: text as it is, and anything else as a plain Python literal."""

from __future__ import annotations

import datetime
import decimal
import enum
import os
import sys
from collections.abc import Mapping
from typing import Any

from .errors import TemplateError, UsageError

Encoded = str | dict[str, str]

#: Deeper than this, Python could not parse the literal.
MOST_NESTED = 150


class NoLiteralError(Exception):
    """Its text continues "NAME holds …"."""


def kind_of(value: object) -> str:
    kind = type(value)
    package = kind.__module__.partition(".")[0]
    return kind.__name__ if package in ("builtins", "__main__") else f"{package}.{kind.__name__}"


def from_numpy(value: Any) -> object:
    if value.dtype.kind == "M" and not isinstance(value.item(), datetime.date):
        # numpy gives nanoseconds as a bare integer.
        coarse = value.astype("datetime64[us]")
        return coarse.item() if coarse == value else value
    return value if value.dtype.kind == "m" else value.item()


def literal(value: Any, depth: int = 0) -> str:
    """Not ``repr``, which a subclass can change, and numpy and pathlib spell their own way."""
    if depth > MOST_NESTED:
        raise NoLiteralError(f"itself, or is nested more than {MOST_NESTED} deep")
    if isinstance(value, getattr(sys.modules.get("numpy"), "generic", ())):
        value = from_numpy(value)
    match value:
        case enum.Enum():
            pass
        case None | bool():
            return repr(value)
        case str():
            return str.__repr__(value)
        case int():
            # An integer's own text is limited to 4,300 digits.
            return f"{decimal.Decimal(value):f}"
        case float():
            return float.__repr__(value)
        case decimal.Decimal():
            return f"decimal.Decimal({str(value)!r})"
        case os.PathLike():
            return f"pathlib.Path({os.fsdecode(value)!r})"
        case datetime.datetime():
            # pandas' NaT and nanoseconds have no datetime.
            if not getattr(value, "nanosecond", 0):
                return f"datetime.datetime.fromisoformat({value.isoformat(' ')!r})"
        case datetime.date():
            return f"datetime.date({value.year}, {value.month}, {value.day})"
        case datetime.time():
            return f"datetime.time.fromisoformat({value.isoformat()!r})"
        case list():
            return f"[{', '.join(literal(item, depth + 1) for item in value)}]"
        case tuple():
            return f"({''.join(literal(item, depth + 1) + ',' for item in value)})"
        case Mapping():
            pairs = (f"{literal(k, depth + 1)}: {literal(v, depth + 1)}" for k, v in value.items())
            return f"{{{', '.join(pairs)}}}"
    raise NoLiteralError(
        f"a value of type {kind_of(value)}, which cannot be written. Give text, a number, a date, "
        "a path, or a list, tuple or dict of those"
    )


def encode(value: object) -> Encoded:
    return value if type(value) is str else {"literal": literal(value)}


def encode_values(values: Mapping[str, object] | None, place: str = "") -> dict[str, Encoded]:
    """For ``inputsFromPython`` in the engine. It refuses by name a value that cannot cross."""
    if values is None:
        return {}
    if not isinstance(values, Mapping):
        raise UsageError(
            f"{place}The values must be a mapping from slot names, not of type {kind_of(values)}."
        )
    encoded, problems = {}, []
    for name, value in values.items():
        try:
            encoded[str(name)] = encode(value)
        except NoLiteralError as error:
            problems.append({"slot": name, "message": f"{place}{name} holds {error}."})
    if problems:
        raise TemplateError("\n".join(each["message"] for each in problems), {"problems": problems})
    return encoded
