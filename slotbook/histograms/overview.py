"""Which of a frame's columns an overview shows, and what it says of the others."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .column import MAX_CATEGORIES
from .column_values import Values

MAX_COLUMNS = 24
MOST_NAMED = 12
#: Fewer rows can all differ by chance.
FEWEST_UNIQUE = 10


def choose_columns(
    keys: Sequence[Any], read: Callable[[Any], Values], *, sampled: bool
) -> tuple[dict[Any, Values], str | None]:
    """The columns to show, as `read` gives them, and a note that names those passed over.

    `sampled` says that `read` gives only the first rows.
    """
    chosen: dict[Any, Values] = {}
    flat: dict[Any, Values] = {}
    passed: dict[str, list[str]] = {}
    for key in dict.fromkeys(keys):
        if len(chosen) == MAX_COLUMNS:
            reason = f"past the first {MAX_COLUMNS} columns"
        elif keys.count(key) > 1:
            reason = "a repeated name"
        else:
            try:
                values = read(key)
            except (TypeError, ValueError):
                reason = "not all numbers, dates, durations or categories"
            else:
                # Names and identifiers have no shape to show, and would be stored with the output.
                if len(values.labels) > MAX_CATEGORIES:
                    reason = f"more than {MAX_CATEGORIES} different texts"
                elif reason := "" if sampled else _why_flat(values):
                    flat[key] = values
                else:
                    chosen[key] = values
                    continue
        passed.setdefault(reason, []).append(str(key))
    if flat and not chosen:
        # A flat chart is better than none.
        return choose_columns(keys, read, sampled=True)
    parts = [f"{_listing(names)} ({reason})" for reason, names in passed.items()]
    note = f"Not shown: {'; '.join(parts)}." if parts else None
    if not chosen:
        raise ValueError(f"The frame has no column that can be counted. {note or ''}".strip())
    return chosen, note


def _why_flat(values: Values) -> str:
    """Why a column's chart would be one bar, or bars that are all alike. Empty if it would not."""
    present = values.present()
    if len(present) > 1 and present.min() == present.max():
        return "only one value"
    if values.labels and len(present) >= FEWEST_UNIQUE and np.bincount(present).max() == 1:
        return "no value occurs twice"
    return ""


def _listing(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(name[:60] for name in names[:MOST_NAMED]) + more
