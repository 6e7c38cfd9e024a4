"""Strategies and given edges. The rules are tested against src/core/histogram/grid."""

import datetime as dt
import itertools
import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np

from .calendar import SECOND, calendar_edges, steps_from, zone_of
from .column import MAX_SAFE, Column, Stats
from .column_values import TICKS_PER_MS, microseconds
from .durations import PERIODS, nanoseconds_in

STRATEGIES = ("auto", "fd", "rice", "scott", "sqrt", "sturges")
MAX_BINS = 10_000


def just_above(column: Column, value: float) -> float:
    """The edge that closes a bin at `value`."""
    if column.wide or column.type.kind == "datetime":
        return value + 1
    return math.nextafter(value, math.inf)


def category_edges(column: Column) -> list[float]:
    return [float(code) for code in range(max(len(column.categories), 1) + 1)]


def _round(value: float) -> int:
    return math.floor(value + 0.5)


def _bins_by(stats: Stats, strategy: str) -> float:
    """How many bins span the data, perhaps with a fraction. Zero where that is not defined."""
    n = stats.count
    half = (
        (stats.max - stats.min) / 2 if isinstance(stats.min, int) else stats.max / 2 - stats.min / 2
    )
    if strategy == "fd":
        spread = stats.interquartile_range
        return half / spread * float(np.cbrt(n)) if spread else 0
    if strategy == "scott":
        factor = float(np.cbrt(24 * math.sqrt(math.pi) / n))
        return half / stats.deviation * 2 / factor if stats.deviation else 0
    if strategy == "auto":
        return max(_bins_by(stats, "sturges"), _bins_by(stats, "fd"))
    counts = {"sqrt": math.sqrt(n), "rice": 2 * np.cbrt(n), "sturges": math.log2(n) + 1}
    return _round(counts[strategy])


def strategy_edges(column: Column, strategy: str, max_bins: int = MAX_BINS) -> list[float]:
    stats = column.stats
    if stats is None:
        return even_edges(column, 1)
    bins = _bins_by(stats, strategy) or _bins_by(stats, "sturges")
    if bins > max_bins:
        bins = min(max_bins, stats.count)
    span = stats.max - stats.min
    if column.type.kind == "datetime":
        return time_edges(column, stats.min, stats.max, span / bins or 1, max_bins)
    if stats.whole and (column.wide or max(-stats.min, stats.max) <= MAX_SAFE // 4):
        width = int(span) // int(bins) if bins % 1 == 0 else int(span / bins)
        width = max(width, int(span) // max_bins + 1)
        return [stats.min + width * index for index in range(int(span) // width + 2)]
    return even_edges(column, math.ceil(bins) if span else 1)


def time_edges(column: Column, low: float, high: float, width: float, max_bins: int) -> list[float]:
    """The round times nearest to `width` apart that stay within the limit."""
    low, high = int(low), int(high)
    if width >= SECOND * TICKS_PER_MS[column.type.unit] or low == high:
        for step in steps_from(column, width):
            if 0 < len(edges := calendar_edges(column, low, high, step)) <= max_bins + 1:
                return edges
    sizes = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    size = next(n for n in sizes if n * 1.5 >= width and high // n - low // n < max_bins)
    ticks = range(low // size * size, high + size + 1, size)
    return [tick if column.wide else float(tick) for tick in ticks]


def even_ticks(low: float, high: float, count: int) -> list[float]:
    """Exactly `count` bins with whole edges, which hold all from `low` to `high`."""
    ticks = max(int(high - low) + 1, count)
    return [low + -(-ticks * index // count) for index in range(count + 1)]


def even_edges(column: Column, count: int) -> list[float]:
    """Exactly `count` bins that hold every finite value."""
    low, high = (column.stats.min, column.stats.max) if column.stats else (0.0, 0.0)
    if column.wide or column.type.kind == "datetime":
        return even_ticks(low, high, count)
    last = just_above(column, high) if low < high else low + 1
    span = (high if low < high else last) - low
    edges = [low]
    for index in range(1, count + 1):
        # Multiplying first gives 0.3 rather than 3 * 0.1, but can overflow.
        edge = low + index * span / count
        if not math.isfinite(span * count):
            edge = low * (1 - index / count) + high * (index / count)
        edges.append(max(edge if index < count else last, math.nextafter(edges[-1], math.inf)))
    for index in reversed(range(count)):
        edges[index] = min(edges[index], math.nextafter(edges[index + 1], -math.inf))
    return edges


def given_edges(column: Column, given: Iterable[Any], closed: bool) -> list[float]:
    edges = sorted({read_edge(column, edge) for edge in given})
    if len(edges) < 2:
        raise ValueError(f"Column {column.name!r} needs at least two different edges.")
    if closed:
        edges[-1] = just_above(column, edges[-1])
    return edges


def read_edge(column: Column, edge: Any, what: str = "edges") -> float:
    """A place on a column's axis, as the user gave it. `what` names it in an error."""
    if column.period:
        if (nanoseconds := nanoseconds_in(edge)) is None:
            raise ValueError(
                f"The {what} of column {column.name!r} must be durations, such as "
                f"timedelta(minutes=15): {edge!r}."
            )
        return nanoseconds / PERIODS[column.period]
    if column.type.kind == "datetime":
        ticks = -(-_nanoseconds(column, edge, what) * TICKS_PER_MS[column.type.unit] // 1_000_000)
        return ticks if column.wide else float(ticks)
    if isinstance(edge, str) or not hasattr(edge, "__float__") or not math.isfinite(edge):
        raise ValueError(f"The {what} of column {column.name!r} must be finite numbers: {edge!r}.")
    # No integer lies between an edge and the next integer, so the counts are the same.
    if column.wide:
        return int(edge) if isinstance(edge, numbers.Integral) else math.ceil(edge)
    return float(edge)


def _nanoseconds(column: Column, edge: Any, what: str) -> int:
    """A time with no zone is read in the column's."""
    extra = getattr(edge, "nanosecond", 0)
    try:
        if isinstance(edge, np.datetime64):
            rounded = edge.astype("datetime64[us]")
            extra, edge = int((edge - rounded) // np.timedelta64(1, "ns")), rounded.item()
        elif isinstance(edge, str):
            edge = dt.datetime.fromisoformat(edge.replace("Z", "+00:00"))
        return microseconds(edge, zone_of(column)) * 1000 + extra
    except (TypeError, ValueError):
        raise ValueError(
            f"The {what} of column {column.name!r} must be dates, such as '2024-01-31': {edge!r}."
        ) from None
