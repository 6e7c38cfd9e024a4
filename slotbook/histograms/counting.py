"""Exact counts on given edges.

A table has `len(edges) + 2` positions along each axis: below the first edge, each bin, from the
last edge up, and missing. So every row is in one cell, and tables of partitions add up.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .column import Encoded
from .column_values import Array

MAX_CELLS = 16_000_000
#: The filled cells of a sparse table. Each takes at least two bytes to store.
MAX_FILLED = 500_000

#: Ints for a wide column, and floats for any other.
Edges = Sequence[float]


@dataclass(frozen=True)
class BinnedColumn:
    column: int
    edges: Edges


@dataclass(frozen=True)
class Filter:
    """Keeps the rows in some positions of an axis."""

    axis: BinnedColumn
    positions: Sequence[int]


@dataclass(frozen=True)
class Query:
    axes: Sequence[BinnedColumn]
    filters: Sequence[Filter] = ()
    #: Whether the answer is a `Sparse` table.
    sparse: bool = False
    #: Whether each row adds its value on the first axis, times its weight.
    sums: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.edges) + 2 for axis in self.axes)

    @property
    def columns(self) -> set[int]:
        return {axis.column for axis in (*self.axes, *(test.axis for test in self.filters))}


class TooManyCellsError(ValueError):
    """A sparse table has grown past `MAX_FILLED`."""


@dataclass(frozen=True)
class Sparse:
    """A table as the rising flat places of its filled cells, and their counts."""

    cells: Array
    counts: Array

    @staticmethod
    def of(places: Array, weights: Array | None) -> "Sparse":
        cells, inverse = np.unique(places, return_inverse=True)
        if len(cells) > MAX_FILLED:
            raise TooManyCellsError
        return Sparse(cells, np.bincount(inverse, weights))

    def __add__(self, other: "Sparse") -> "Sparse":
        return Sparse.of(np.r_[self.cells, other.cells], np.r_[self.counts, other.counts])


def _comparable(edges: Edges, array: Array) -> tuple[int, Array]:
    """How many edges lie below all that the array's type can hold, and those within it."""
    if array.dtype.kind == "f":
        return 0, np.asarray(edges, dtype=np.float64)
    limits = np.iinfo(array.dtype)
    below = bisect_left(edges, limits.min)
    return below, np.array(edges[below : bisect_right(edges, limits.max)], dtype=array.dtype)


def _positions(column: Encoded, edges: Edges) -> Array:
    below, within = _comparable(edges, column.array)
    positions: Array = within.searchsorted(column.array, "right") + below
    missing = np.isnan(column.array) if column.array.dtype.kind == "f" else column.missing
    if missing is not None:
        positions[missing] = len(edges) + 1
    return positions


def count(columns: Mapping[int, Encoded], query: Query, weights: Array | None = None) -> Any:
    """An array of the query's shape, or a `Sparse` table."""
    cells = math.prod(query.shape)
    if cells > MAX_CELLS and not query.sparse:
        raise ValueError(f"A grid of {cells:,} cells is past the limit of {MAX_CELLS:,}.")
    chosen = [columns[axis.column] for axis in query.axes]
    if query.sums:
        values = np.nan_to_num(chosen[0].array.astype(float), posinf=0, neginf=0)
        weights = values if weights is None else values * weights
    if query.filters:
        passed = [
            np.isin(_positions(columns[test.axis.column], test.axis.edges), test.positions)
            for test in query.filters
        ]
        rows = np.logical_and.reduce(passed)
        chosen = [column.rows(rows) for column in chosen]
        weights = None if weights is None else weights[rows]
    if weights is None and len(chosen) == 1 and chosen[0].array.dtype.kind == "f":
        # Sorting is several times faster than a search for each value.
        return count_rising(np.sort(chosen[0].array), query.axes[0].edges)
    positions = [
        _positions(column, axis.edges) for column, axis in zip(chosen, query.axes, strict=True)
    ]
    flat = np.ravel_multi_index(tuple(positions), query.shape)
    if query.sparse:
        return Sparse.of(flat, weights)
    return np.bincount(flat, weights, minlength=cells).reshape(query.shape)


def count_rising(doubles: Array, edges: Edges) -> Array:
    """The table of doubles that are in order, with NaN last."""
    return np.diff(doubles.searchsorted([*edges, np.nan]), prepend=0, append=len(doubles))
