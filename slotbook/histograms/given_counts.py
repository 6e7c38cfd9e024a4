"""Histograms of counts that were made elsewhere."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .bins import category_edges, just_above
from .column import Column, describe, labelled
from .column_values import Array, ValueType
from .counting import BinnedColumn, Query
from .display import Histogram
from .lines import place_lines, read_lines
from .look import Layout, Log, Stat, check_look, log_axes, write_look
from .profile import profile_of
from .reading import read_values
from .summary import Storage


def histogram_from_counts(
    counts: Any,
    edges: Any,
    y_edges: Any = None,
    *,
    name: str | Sequence[str] | None = None,
    title: str | None = None,
    missing: float | Mapping[Any, float] = 0,
    outside: float | Mapping[Any, float] = 0,
    closed: bool = False,
    by: str | None = None,
    stat: Stat | None = None,
    log: Log | None = None,
    layout: Layout = "stack",
    marks: Mapping[Any, Any] | None = None,
    labels: Mapping[Any, str] | None = None,
) -> Histogram:
    """Show counts that were made elsewhere. They may be negative or fractional.

    >>> slotbook.histogram_from_counts(*numpy.histogram(ages), name="age", closed=True)

    Args:
        counts: One for each bin, or a 2-D array of them for a heatmap. A dict gives each group
            its counts, on the same edges.
        edges: Rising numbers or dates, one more than the counts; or one label for each count.
            For a heatmap, a pair of such lists, or the first of the two.
        y_edges: The second list of a heatmap, as numpy.histogram2d returns it.
        name: The label of the axis, or a pair of them.
        title: Shown above the chart.
        missing: The number of rows with no value, or a dict with that of each group.
        outside: The number of rows in no bin, or a dict with that of each group.
        closed: Whether the last edge is inside its bin, as in numpy.
        by: What the groups are of, as the title of their legend.
        stat, log, layout, marks, labels: As for `histogram`.
    """
    check_look(stat, log, layout)
    groups = list(counts) if isinstance(counts, Mapping) else None
    given = _read_counts(counts, groups)
    shape = given.shape if groups is None else given.shape[:1]
    if groups is None and by is not None:
        raise TypeError("by= names the groups of a dict of counts, such as {'North': [3, 5]}.")
    lists = [edges, y_edges] if y_edges is not None else [edges] if len(shape) == 1 else list(edges)
    defaults = ["value"] if len(shape) == 1 else ["x", "y"]
    names = defaults if name is None else [name] if isinstance(name, str) else list(name)
    if not len(lists) == len(names) == len(shape):
        raise ValueError(f"{len(shape)}-D counts take {len(shape)} list(s) of edges and name(s).")

    columns, shown = [], []
    for index, bins in enumerate(shape):
        column, axis_edges = _given_axis(lists[index], names[index], bins, closed)
        columns.append(column)
        shown.append(BinnedColumn(index, axis_edges))
    heatmap = len(shape) == 2
    logs = log_axes(log, columns, heatmap=heatmap)
    if any(shown[index].edges[0] <= 0 for index in logs):
        raise ValueError("A log axis needs edges above zero.")
    lines = read_lines(marks, columns, heatmap=heatmap)
    if heatmap and any(line.at for line in lines):
        raise ValueError("The marks of a heatmap of counts must be values.")
    axes, split = shown, None
    if groups is not None:
        columns.append(Column(by or "group", ValueType("category"), categories=tuple(groups)))
        axes, split = [*shown, BinnedColumn(1, category_edges(columns[1]))], 1
    table = _table_of(given, groups, missing=missing, outside=outside)
    storage = Storage(labelled(columns, labels), shown, split, [Query(axes)], private=True)
    placed = place_lines(lines, storage, [np.pad(given, (1, 2))], None)
    look = write_look(stat, log, layout, heatmap=heatmap, split=bool(split), logAxes=logs)
    return Histogram(
        storage,
        [table],
        title=None if title is None else str(title),
        look={**(look or {}), "lines": placed} if placed else look,
    )


def _read_counts(counts: Any, groups: list[Any] | None) -> Array:
    """With groups, they lie along the last dimension."""
    try:
        given = np.asarray(counts if groups is None else [*counts.values()], dtype=np.float64)
    except (TypeError, ValueError) as error:
        each = "" if groups is None else ", of the same length for each group"
        raise TypeError(f"The counts must be a list of numbers{each}: {error}") from None
    if groups is not None and (given.ndim != 2 or not given.size):
        raise ValueError("Each group takes one list of counts, with one count for each bin.")
    if given.ndim not in (1, 2) or not given.size:
        raise ValueError(
            f"The counts must have one or two dimensions, not the shape {given.shape}."
        )
    return given if groups is None else given.T


def _table_of(given: Array, groups: list[Any] | None, **apart: Any) -> Array:
    table = np.pad(given, (1, 2))
    for (name, count), place in zip(apart.items(), (-1, 0), strict=True):
        if not isinstance(count, Mapping):
            table.flat[place] = count
            continue
        for group, own in count.items():
            if groups is None or group not in groups:
                raise ValueError(f"{name}= names {group!r}, which is not among the groups.")
            table[place, groups.index(group) + 1] = own
    if not np.isfinite(np.abs(table).sum()):
        raise ValueError("The counts must be finite, with none missing.")
    whole = np.abs(table).max() < 2**53 and (table == np.round(table)).all()
    return table.astype(np.int64) if whole else table


def _given_axis(given: Any, name: str, bins: int, closed: bool) -> tuple[Column, list[float]]:
    if not hasattr(given, "__len__"):
        raise TypeError(f"The edges of {name!r} must be a list, not {given!r}.")
    values = read_values(given, name)
    if values.type.kind == "category":
        labels = tuple(values.labels[code] for code in values.present())
        if not len(values.array) == len(set(labels)) == bins:
            raise ValueError(f"{bins} counts take {bins} different labels, not {len(set(labels))}.")
        column = Column(name, values.type, categories=labels)
        return column, category_edges(column)
    if len(values.array) != bins + 1:
        raise ValueError(f"{bins} counts take {bins + 1} edges, not {len(values.array)}.")
    present = values.present()
    if len(present) <= bins or not (present[1:] > present[:-1]).all():
        raise ValueError(
            f"The edges of {name!r} must be finite and rise strictly. "
            "Pass the count of an open-ended bin as outside=."
        )
    column = describe(name, profile_of(values), splits=False, label_bytes=0)
    column = replace(column, stats=None)
    edges: list[float] = column.encode(values).array.tolist()
    return column, [*edges[:-1], just_above(column, edges[-1])] if closed else edges
