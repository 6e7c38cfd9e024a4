"""The labelled lines of `marks=`: at a value, at a percentile or at the mean."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .bins import read_edge
from .column import Column
from .column_values import Array
from .counting import Query
from .rows import LocalRows
from .summary import Storage

MAX_LINES = 12


@dataclass(frozen=True)
class Line:
    column: int
    label: str
    #: `mean` or a percentile such as `p50`, for a line whose value is found in the data.
    at: str | None = None
    value: float = math.nan


def read_lines(
    marks: Any, columns: Sequence[Column], *, heatmap: bool, filters: int = 0
) -> list[Line]:
    """`columns` are those drawn, with the filters last. Marks that name none are for each chart."""
    if marks is None:
        return []
    if not isinstance(marks, Mapping):
        raise TypeError(
            f'marks= takes a dict such as {{"Late": 15, "Median": "p50"}}, not {marks!r}.'
        )
    keys = [column.key for column in columns]
    measured = [i for i, column in enumerate(columns) if column.type.kind != "category"]
    charted = [index for index in measured if index < len(columns) - filters]
    lines = []
    for key, given in marks.items():
        if not isinstance(given, Mapping):
            targets = [(index, key, given) for index in charted[: 1 if heatmap else None]]
            if not targets:
                raise ValueError("marks= needs a column of numbers, dates or durations.")
        elif key in keys and keys.index(key) in measured:
            targets = [(keys.index(key), label, place) for label, place in given.items()]
        else:
            known = [keys[index] for index in measured]
            raise ValueError(f"marks= names {key!r}, which is not among the columns {known}.")
        lines += [
            _line(i, columns[i], str(label), place)
            for i, label, places in targets
            for place in (places if isinstance(places, list | tuple) else [places])
        ]
    if any(sum(line.column == index for line in lines) > MAX_LINES for index in measured):
        raise ValueError(f"A column takes at most {MAX_LINES} marks.")
    return lines


def _line(index: int, column: Column, label: str, place: Any) -> Line:
    if isinstance(place, str):
        at = "p50" if place.lower() == "median" else place.lower()
        if at == "mean" or (re.fullmatch(r"p\d{1,3}(\.\d+)?", at) and float(at[1:]) <= 100):
            return Line(index, label, at)
        if column.type.kind != "datetime":
            raise ValueError(
                f'The mark {label!r} must be a value, "mean" or a percentile from "p0" to "p100", '
                f"not {place!r}."
            )
    return Line(index, label, value=float(read_edge(column, place, "marks")))


def place_lines(
    lines: Sequence[Line], storage: Storage, tables: Sequence[Array], rows: LocalRows | None
) -> list[dict[str, Any]]:
    """Exact where `rows` are at hand, and otherwise estimated from the stored bins."""
    placed = []
    for line in lines:
        found: dict[str, Any] = {"column": line.column, "label": line.label, "value": line.value}
        if line.at:
            if rows:
                whole, *groups = _exact(line.at, line.column, storage, rows)
            else:
                if line.column >= len(storage.shown) - storage.filters:
                    raise ValueError(
                        "The marks of a filter must be values, for data that is not in memory."
                    )
                query, table = storage.tables[line.column], tables[line.column]
                whole, *groups = _estimated(line.at, storage.columns[line.column], query, table)
                found["estimate"] = True
            if whole is None:
                continue
            found.update(at=line.at, value=whole)
            if storage.split is not None:
                found.update(split=storage.split, groups=groups)
        placed.append(found)
    return placed


def _finite(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def _exact(at: str, index: int, storage: Storage, rows: LocalRows) -> list[float | None]:
    """For all rows, and then for each category of the split."""
    column = rows.columns[index]
    present = np.isfinite(column.array) if column.missing is None else ~column.missing
    subsets = [present]
    if storage.split is not None:
        codes = rows.columns[storage.split].array
        listed = range(len(storage.columns[storage.split].categories))
        subsets += [present & (codes == code) for code in listed]
    weights = None if storage.weights is None else rows.columns[storage.weights].array
    if weights is not None and at != "mean" and (weights < 0).any():
        raise ValueError("A percentile has no meaning where some weights are negative.")
    return [
        _measure(at, column.array[kept].astype(float), None if weights is None else weights[kept])
        for kept in subsets
    ]


def _measure(at: str, values: Array, weights: Array | None) -> float | None:
    if not len(values) or (weights is not None and not weights.sum()):
        return None
    if at == "mean":
        return _finite(np.average(values, weights=weights))
    if weights is None:
        return _finite(np.percentile(values, float(at[1:])))
    # The first value at which the weights so far reach the share: numpy's `inverted_cdf`.
    values, weights = values[weights > 0], weights[weights > 0]
    order = np.argsort(values)
    running = weights[order].cumsum()
    return _finite(values[order][(running / running[-1]).searchsorted(float(at[1:]) / 100)])


def _estimated(at: str, column: Column, query: Query, table: Array) -> list[float | None]:
    """Takes the rows of a bin to be spread evenly over it."""
    edges = np.array(query.axes[0].edges, dtype=float)
    stats = column.stats
    if stats:
        edges = np.clip([stats.min, *edges, stats.max], stats.min, stats.max + stats.whole)
    else:
        edges = np.array([edges[0], *edges, edges[-1]])
    edges = edges.astype(float)
    lows, widths = edges[:-1], np.maximum(np.diff(edges) - bool(stats and stats.whole), 0)
    present = np.maximum(table[:-1], 0)
    parts = [present] if table.ndim == 1 else [present.sum(axis=1), *present.T[1:-2]]

    def estimate(counts: Array) -> float | None:
        if not counts.sum():
            return None
        if at == "mean":
            return _finite(np.average(lows + widths / 2, weights=counts))
        running = counts.cumsum()
        wanted = min(max(running[-1] * float(at[1:]) / 100, 1e-300), running[-1])
        place = running.searchsorted(wanted)
        share = 1 - (running[place] - wanted) / counts[place]
        return _finite(lows[place] + widths[place] * share)

    return list(map(estimate, parts))
