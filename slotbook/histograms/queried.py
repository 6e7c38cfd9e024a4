"""Rows that stay in a query engine. It groups them itself, or yields them a batch at a time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

from .column import Column, Encoded
from .column_values import Array
from .counting import Edges, Query, count
from .profile import QUANTILES, TRACKED_LABELS, Profile, merge_profiles, profile_of
from .rows import Field, Job

BATCH_ROWS = 1_000_000


@dataclass(frozen=True)
class Lattice:
    """Even bins, by which an engine can group rows with plain arithmetic.

    With `place = (value - low) * scale`, a value stands for itself where `place` is within `margin`
    of a whole number, since rounding may have put it on the wrong side of an edge. Any other is
    surely in bin `floor(place)`, and the middle of that bin stands for it. The few values that
    come back are then counted as all rows are, so the counts are exact on every edge.
    """

    low: float
    scale: float
    bins: int
    margin: float


def lattice_of(edges: Edges) -> Lattice | None:
    """None for uneven edges."""
    bins, low, span = len(edges) - 1, edges[0], edges[-1] - edges[0]
    if not 1e-290 < span < 1e290:
        return None
    scale = bins / span
    error = np.abs((np.array(edges) - low) * scale - np.arange(bins + 1)).max()
    margin = float(2 * error + 8 * (math.ulp(max(-low, edges[-1])) * scale + math.ulp(bins)))
    return Lattice(low, scale, bins, margin) if margin < 1e-6 else None


class Engine(Protocol):
    def names(self) -> list[Any]: ...

    def batches(self, keys: Sequence[Any], limit: int | None = None) -> Iterator[Any]:
        """Frames of some of the rows, which `frame[key]` reads. There is at least one."""

    def group(self, keys: Sequence[tuple[Any, Lattice | None]], weights: Any) -> list[Any]:
        """A series for each key with what stands for each group, then their weights and sizes."""


class QueriedRows:
    remote: str | None = "source"

    def __init__(self, engine: Engine, fields: Sequence[Field]) -> None:
        self._engine = engine
        self._fields = fields
        self._profiles: list[Profile] = []
        self._columns: Sequence[Column] = ()
        self._weights: int | None = None

    def profile(self) -> list[Profile]:
        parts: list[list[Profile]] = [[] for _ in self._fields]
        for batch in self._batches(range(len(self._fields))):
            for field, own in zip(self._fields, parts, strict=True):
                own.append(profile_of(field.read(batch[field.key])))
                # A batch can have thousands of labels, so they are not kept for long.
                if own[-1].labels and len(own) > 1:
                    own[:] = [merge_profiles(own, str(field.key))]
        self._profiles = [
            merge_profiles(own, str(field.key))
            for field, own in zip(self._fields, parts, strict=True)
        ]
        estimated = [i for i, own in enumerate(parts) if len(own) > 1 and self._profiles[i].count]
        self._settle_quartiles([i for i in estimated if not self._profiles[i].labels])
        return self._profiles

    def _settle_quartiles(self, indexes: Sequence[int]) -> None:
        """One more pass keeps the values near each estimate, so `auto` gives the same edges."""
        near = {(i, q): _Near(self._profiles[i], q) for i in indexes for q in (32, 96)}
        for batch in self._batches(indexes) if indexes else ():
            for index in indexes:
                field = self._fields[index]
                present = field.read(batch[field.key]).present()
                near[index, 32].add(present)
                near[index, 96].add(present)
        for (index, quantile), kept in near.items():
            self._profiles[index].quantiles[quantile] = kept.quantile()

    def describe(self, columns: Sequence[Column], weights: int | None = None) -> None:
        self._columns, self._weights = columns, weights

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]:
        tables: list[Any] = []
        for done, query in enumerate(queries):
            if done:
                yield done / len(queries) / 2
            tables.append(self._count_there(query))
        rest = [index for index, table in enumerate(tables) if table is None]
        used = {column for index in rest for column in queries[index].columns}
        used |= set() if self._weights is None else {self._weights}
        seen = 0
        for batch in self._batches(sorted(used)) if rest else ():
            encoded = {i: self._encode(i, batch[self._fields[i].key]) for i in used}
            weights = None if self._weights is None else encoded[self._weights].array
            for index in rest:
                table = count(encoded, queries[index], weights)
                tables[index] = table if tables[index] is None else tables[index] + table
            seen += len(batch)
            yield min(seen / max(self._profiles[0].rows, 1), 1)
        if rest:
            self._check_length(seen)
        return tables

    def _count_there(self, query: Query) -> Array | None:
        """None where the engine has no exact and small way to group the rows."""
        keys: list[tuple[Any, Lattice | None]] = []
        axes = [*query.axes, *(test.axis for test in query.filters)]
        if len(query.columns) < len(axes) or query.sparse or query.sums:
            return None
        for axis in axes:
            column = self._columns[axis.column]
            plain = not column.wide and column.type.dtype in ("float64", "float32", "integer")
            lattice = lattice_of(axis.edges) if plain else None
            few = 0 < len(self._profiles[axis.column].labels) < TRACKED_LABELS
            if not (lattice or few):
                return None
            keys.append((column.key, lattice))
        weights = None if self._weights is None else self._fields[self._weights].key
        *series, sums, sizes = self._engine.group(keys, weights)
        self._check_length(int(np.asarray(sizes).sum()))
        encoded = {a.column: self._encode(a.column, s) for a, s in zip(axes, series, strict=True)}
        table: Array = count(encoded, query, np.asarray(sums, dtype=np.float64))
        return table.astype(np.int64) if weights is None else table

    def _check_length(self, seen: int) -> None:
        if seen != self._profiles[0].rows:
            raise ValueError(
                f"The data had {self._profiles[0].rows:,} rows, and now gives {seen:,}. "
                "Run the cell again, on a query that gives the same rows each time."
            )

    def _encode(self, index: int, series: Any) -> Encoded:
        return self._columns[index].encode(self._fields[index].read(series))

    def _batches(self, indexes: Any) -> Iterator[Any]:
        return self._engine.batches(list(dict.fromkeys(self._fields[i].key for i in indexes)))


class _Near:
    """The values around the estimate of a quantile, and how many lie under them."""

    def __init__(self, profile: Profile, index: int) -> None:
        self._estimate = profile.quantiles[index]
        self._rank = Fraction(index * (profile.count - 1), QUANTILES - 1)
        # A batch's own quantiles place any rank to within one of them.
        self._bounds = profile.quantiles[index - 3], profile.quantiles[index + 3]
        self._below = 0
        self._kept: list[tuple[Array, Array]] = []

    def add(self, values: Array) -> None:
        low, high = (float(b) if values.dtype.kind == "f" else int(b) for b in self._bounds)
        self._below += int(np.count_nonzero(values < low))
        distinct, counts = np.unique(values[(values >= low) & (values <= high)], return_counts=True)
        self._kept.append((distinct, counts.astype(np.int32)))

    def quantile(self) -> Any:
        values, counts = (np.concatenate(part) for part in zip(*self._kept, strict=True))
        order = values.argsort()
        running = counts[order].cumsum(dtype=np.int64)
        ranks = [math.floor(self._rank) - self._below, math.ceil(self._rank) - self._below]
        if not len(running) or ranks[0] < 0 or ranks[1] >= running[-1]:
            return self._estimate
        low, high = map(Fraction, values[order[running.searchsorted(ranks, "right")]].tolist())
        return low + (high - low) * (self._rank % 1)
