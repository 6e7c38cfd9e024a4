"""The arguments that say how counts are drawn: see src/core/histogram/counts/look.ts."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from .column import Column

Stat = Literal["count", "percent", "density", "cumulative"]
Log = Literal["x", "y", "xy"]
Layout = Literal["stack", "overlay", "facet"]


def check_choice(name: str, value: object, choices: Sequence[str | None]) -> None:
    if not isinstance(value, str | None) or value not in choices:
        listed = " or ".join(repr(choice) for choice in choices if choice)
        raise ValueError(f"{name}= takes {listed}, not {value!r}.")


def check_look(stat: Stat | None, log: Log | None, layout: Layout) -> None:
    check_choice("stat", stat, (None, "count", "percent", "density", "cumulative"))
    check_choice("log", log, (None, "x", "y", "xy"))
    check_choice("layout", layout, ("stack", "overlay", "facet"))


def by_column(
    name: str, given: Any, columns: Sequence[Column], charted: int, default: Any = None
) -> list[Any]:
    """An argument that is one value for the first `charted` columns, or a dict by column."""

    def reusable(choice: Any) -> Any:
        return list(choice) if hasattr(choice, "__next__") else choice

    if not isinstance(given, Mapping):
        return [reusable(given)] * charted + [default] * (len(columns) - charted)
    keys = [column.key for column in columns]
    for key in given:
        if key not in keys:
            raise ValueError(f"{name}= names {key!r}, which is not among the columns {keys}.")
    return [reusable(given.get(key, default)) for key in keys]


def log_axes(log: Log | None, columns: Sequence[Column], *, heatmap: bool) -> list[int]:
    """The drawn columns that get a log axis. In a heatmap, y is the second column."""
    letters = "xy" if heatmap else "x" * len(columns)
    asked = [index for index, letter in enumerate(letters) if letter in (log or "")]
    numbers = [index for index in asked if columns[index].type.kind == "number"]
    if asked != numbers and (heatmap or not numbers):
        name = columns[next(index for index in asked if index not in numbers)].name
        raise ValueError(f"Column {name!r} does not hold numbers, so it has no log axis.")
    return numbers


def write_look(
    stat: Stat | None, log: Log | None, layout: Layout, *, heatmap: bool, split: bool, **more: Any
) -> dict[str, Any] | None:
    """Only what differs from the plain histogram, which has no look."""
    if heatmap and (stat == "cumulative" or (split and layout != "stack")):
        asked = 'stat="cumulative"' if stat == "cumulative" else f"layout={layout!r}"
        raise ValueError(f"Two columns make a heatmap, which cannot have {asked}.")
    look = {
        "measure": stat,
        "logCounts": not heatmap and "y" in (log or ""),
        "layout": split and layout != "stack" and layout,
        **more,
    }
    return {key: value for key, value in look.items() if value} or None
