"""The stored output: which tables it holds, and how it is written. See docs/histograms.md."""

import base64
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from .binning import Binning, first_edges
from .bins import MAX_BINS, category_edges
from .column import Column
from .column_values import Array
from .counting import BinnedColumn, Edges, Query
from .fine_grid import fine_edges

VERSION = 3
MAX_OUTPUT_BYTES = 200_000
#: What is left beside the picture, the plain text and the saved view.
MAX_SUMMARY_BYTES = 165_000
LABEL_BYTES = 40_000
#: The longest that a double is written, with its space.
SUM_BYTES = 25
FINE_EDGES = 4000
JOINT_FINE_EDGES = 160
#: A strategy is meant for one dimension, and would give a heatmap more cells than pixels.
HEATMAP_BINS = 64


@dataclass(frozen=True)
class Storage:
    columns: Sequence[Column]
    shown: Sequence[BinnedColumn]
    split: int | None
    tables: Sequence[Query]
    #: Whether only the bins shown are stored, with no statistics.
    private: bool
    #: The column of weights, whose sums the tables then hold.
    weights: int | None = None
    #: False makes two columns two charts.
    joint: bool = True
    #: How many of `shown`, at its end, are filters.
    filters: int = 0

    @property
    def is_heatmap(self) -> bool:
        return self.joint and len(self.shown) - self.filters == 2


def choose_storage(blank: Storage, binnings: Sequence[Binning], *, rows: int) -> Storage:
    """The finest tables that are sure to fit, chosen before counting so that one pass does."""
    columns = blank.columns
    max_bins = HEATMAP_BINS if len(binnings) - blank.filters == 2 else MAX_BINS
    while max_bins:
        shown = [
            BinnedColumn(index, first_edges(columns[index], binning, max_bins))
            for index, binning in enumerate(binnings)
        ]
        fineness = 0.0 if blank.private else 1.0
        bare = _with_tables(replace(blank, shown=shown), 0)
        if _size_bound(bare, rows) <= MAX_SUMMARY_BYTES:
            while fineness * FINE_EDGES >= 8:
                storage = _with_tables(bare, fineness)
                if _size_bound(storage, rows) <= MAX_SUMMARY_BYTES:
                    return storage
                fineness *= 0.7
            return bare
        max_bins //= 2
    raise too_large()


def too_large() -> ValueError:
    return ValueError(
        f"These bins do not fit the limit of {MAX_OUTPUT_BYTES // 1000} KB for a stored "
        "histogram. Ask for fewer bins or columns."
    )


def _with_tables(storage: Storage, fineness: float) -> Storage:
    columns, split = storage.columns, storage.split
    shown = storage.shown[: len(storage.shown) - storage.filters]

    def refined(axis: BinnedColumn, limit: float) -> BinnedColumn:
        fine = fine_edges(columns[axis.column], int(limit * fineness))
        return BinnedColumn(axis.column, sorted({*axis.edges, *fine}))

    by = [] if split is None else [BinnedColumn(split, category_edges(columns[split]))]
    tables = [Query([refined(axis, FINE_EDGES / len(shown)), *by]) for axis in shown]
    if len(shown) == 2:
        tables.append(Query([refined(axis, JOINT_FINE_EDGES) for axis in shown]))
    return replace(storage, tables=tables)


def _size_bound(storage: Storage, rows: int) -> float:
    size = float(saved_size(_without_counts(storage)))
    for table in storage.tables:
        cells = math.prod(table.shape)
        # Counts take the most digits when the rows are spread evenly.
        spread = cells * (2 + math.log10(1 + rows / cells))
        digits = len(str(cells)) + 5
        if storage.weights is not None:
            spread, digits = cells * SUM_BYTES, digits + SUM_BYTES
        size += 40 + min(spread, (rows + 1) * digits)
    return size


def saved_size(value: Any) -> int:
    """Bytes in a notebook file, which indents each line of an output."""
    text = json.dumps(value, indent=1)
    return len(text) + 6 * text.count("\n")


def write_edges(edges: Edges, column: Column) -> str:
    if column.wide:
        return " ".join(map(str, edges))
    return base64.b64encode(np.asarray(edges, dtype="<f8").tobytes()).decode()


def read_edges(text: str, column: Column) -> list[float]:
    if column.wide:
        return list(map(int, text.split()))
    edges: list[float] = np.frombuffer(base64.b64decode(text), dtype="<f8").tolist()
    return edges


def write_counts(table: Array) -> str:
    words = []
    for value, run in groupby(table.ravel().tolist()):
        word, length = repr(value).removesuffix(".0"), sum(1 for _ in run)
        words.append(f"{word}*{length}" if length > 1 else word)
    return " ".join(words)


def _without_counts(storage: Storage) -> dict[str, Any]:
    def write(axis: BinnedColumn, known: Edges = ()) -> dict[str, Any]:
        column = storage.columns[axis.column]
        edges = sorted(set(axis.edges).difference(known))
        if column.type.kind == "category" or not edges:
            return {"column": axis.column}
        return {"column": axis.column, "edges": write_edges(edges, column)}

    shown = {axis.column: axis.edges for axis in storage.shown}
    found: dict[str, Any] = {
        "version": VERSION,
        "columns": [column.to_json(stats=not storage.private) for column in storage.columns],
        "shown": [write(axis) for axis in storage.shown],
        "tables": [
            {"axes": [write(axis, shown.get(axis.column, ())) for axis in table.axes]}
            for table in storage.tables
        ],
    }
    return found if storage.split is None else {**found, "split": storage.split}


def write_summary(storage: Storage, tables: Sequence[Array], **details: Any) -> dict[str, Any]:
    details = {**details, "weights": storage.weights}
    summary = _without_counts(storage)
    for written, table in zip(summary["tables"], tables, strict=True):
        written["counts"] = write_counts(table)
    return {**summary, **{key: value for key, value in details.items() if value is not None}}


@dataclass(frozen=True)
class Shown:
    """The counts of the bins first shown, for one column or for a pair."""

    axes: Sequence[BinnedColumn]
    counts: Array
    missing: float
    outside: float


def merge_shown(storage: Storage, tables: Sequence[Array]) -> list[Shown]:
    """One for each chart. A split is summed over."""
    charts = list(zip(storage.tables, tables, strict=True))
    drawn = len(storage.shown) - storage.filters
    dimensions = 2 if storage.is_heatmap else 1
    merged = []
    for query, table in charts[-1:] if storage.is_heatmap else charts[:drawn]:
        table = table.sum(axis=tuple(range(dimensions, table.ndim)))
        axes = [storage.shown[axis.column] for axis in query.axes[:dimensions]]
        for dimension, (axis, stored) in enumerate(zip(axes, query.axes, strict=False)):
            position = {edge: index + 1 for index, edge in enumerate(stored.edges)}
            starts = [0, *(position[edge] for edge in axis.edges), len(stored.edges) + 1]
            table = np.add.reduceat(table, starts, axis=dimension)
        present, counts = table[(slice(-1),) * dimensions], table[(slice(1, -2),) * dimensions]
        missing = table[-1].sum() + (table[:-1, -1].sum() if dimensions == 2 else 0)
        rim = present.copy()
        rim[(slice(1, -1),) * dimensions] = 0
        merged.append(Shown(axes, counts, missing.item(), rim.sum().item()))
    return merged
