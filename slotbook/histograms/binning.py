"""From what a call asks of one column to the edges first shown.

This is the twin of ``askedEdges`` in src/core/histogram/explore/edges.ts.
"""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from . import round_bins
from .bins import (
    MAX_BINS,
    STRATEGIES,
    category_edges,
    even_edges,
    even_ticks,
    given_edges,
    just_above,
    read_edge,
    strategy_edges,
    time_edges,
)
from .calendar import DAY, MONTH, Step, calendar_edges
from .column import Column
from .column_values import TICKS_PER_MS
from .durations import PERIODS, nanoseconds_in
from .round_bins import aligned_span, body_range, decimal_of, round_widths, stepped_edges

ROUND = "round"
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}


@dataclass(frozen=True)
class Binning:
    bins: Any = "auto"
    width: Any = None
    range: Any = None
    log: bool = False
    closed: bool = False

    @property
    def is_round(self) -> bool:
        return isinstance(self.bins, str) and self.bins == ROUND

    @property
    def strategy(self) -> str | None:
        """The strategy that alone decides the edges, if one does."""
        alone = self.width is None and self.range is None and not self.log
        return self.bins if alone and isinstance(self.bins, str) and not self.is_round else None


def first_edges(column: Column, binning: Binning, max_bins: int) -> list[float]:
    """`max_bins` bounds a strategy only: a count, a width or edges are what the user asked for."""
    if column.type.kind == "category":
        return category_edges(column)
    _check(column, binning)
    bins = binning.bins
    if not isinstance(bins, str) and isinstance(bins, Iterable):
        edges = given_edges(column, bins, binning.closed)
        if binning.log and edges[0] <= 0:
            raise ValueError(f"A log axis needs edges above zero, and {column.name!r} has others.")
        return edges
    if binning.range is not None:
        edges = _over_range(column, binning, max_bins)
        return [*edges[:-1], just_above(column, edges[-1])] if binning.closed else edges
    stats = column.stats
    if stats is None:
        return even_edges(column, 1 if isinstance(bins, str) else int(bins))
    if binning.log:
        if stats.min_positive is None:
            raise ValueError(f"A log axis needs values above zero, and {column.name!r} has none.")
        if not isinstance(bins, str):
            return _equal_ratios(column, stats.min_positive, stats.max, int(bins))
        limit = min(max_bins, round_bins.limit_for(column))
        return round_bins.round_ratios(column, stats.min_positive, stats.max, limit)
    low, high = body_range(column, stats) if binning.is_round else (stats.min, stats.max)
    if binning.width is not None:
        return _of_width(column, binning.width, low, high, aligned=True)
    if binning.is_round:
        return _round(column, low, high, min(max_bins, round_bins.limit_for(column)))
    if isinstance(bins, str):
        return strategy_edges(column, bins, max_bins)
    return _on_ticks(column, even_edges(column, int(bins)))


def _check(column: Column, binning: Binning) -> None:
    bins = binning.bins
    if isinstance(bins, str):
        if bins not in (*STRATEGIES, ROUND):
            known = ", ".join((*STRATEGIES, ROUND))
            raise ValueError(f"Unknown strategy {bins!r}. Choose from {known}.")
    elif isinstance(bins, Iterable):
        if binning.range is not None:
            raise ValueError("Give either edges or range=: edges have a range of their own.")
    elif isinstance(bins, bool) or not isinstance(bins, numbers.Integral):
        raise TypeError(f"bins= takes a strategy, a whole number or a list of edges, not {bins!r}.")
    elif not 1 <= int(bins) <= MAX_BINS:
        raise ValueError(f"The number of bins must be from 1 to {MAX_BINS:,}, not {bins}.")
    if binning.width is not None and not (isinstance(bins, str) and bins in ("auto", ROUND)):
        raise ValueError('width= goes with bins="round" or with no bins=, as it decides the bins.')
    if binning.width is not None and binning.log:
        raise ValueError("Bins on a log axis have equal ratios, so they cannot have a width=.")
    if binning.log and column.type.kind == "datetime":
        raise ValueError(f"Column {column.name!r} holds dates, which have no log axis.")


def _round(column: Column, low: float, high: float, limit: int) -> list[float]:
    if column.type.kind == "datetime":
        return time_edges(column, low, high, (high - low) / limit or 1, limit)
    try:
        edges = round_bins.round_numbers(column, low, high, max(limit, 2))
    except OverflowError:
        edges = []
    # At the ends of what doubles can tell apart there are no round numbers.
    return edges if edges and edges[0] <= low and high < edges[-1] else even_edges(column, 10)


def _equal_ratios(column: Column, low: float, high: float, count: int) -> list[float]:
    """Bins that hold all from `low` to `high`."""
    start = math.log10(low)
    span = math.log10(high) - start if low < high else 1
    *inner, top = (10 ** min(start + i * span / count, 308.25) for i in range(1, count + 1))
    edges = [low, *inner, just_above(column, high if low < high else top)]
    if column.wide or (column.stats and column.stats.whole):
        # Bins narrower than 1 would leave gaps that are not in the data.
        edges = [math.ceil(edge) if column.wide else float(math.ceil(edge)) for edge in edges]
    return sorted(set(edges))


def _over_range(column: Column, binning: Binning, max_bins: int) -> list[float]:
    given = binning.range
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        raise TypeError(f"range= takes a lower and an upper end, such as (0, 100), not {given!r}.")
    low, high = (read_edge(column, end, "ends of the range") for end in given)
    if low >= high:
        raise ValueError(f"The range of {column.name!r} must rise, and {given!r} does not.")
    if binning.log and low <= 0:
        raise ValueError(f"A log axis needs a range above zero, not {given!r}.")
    edges = _across(column, binning, low, high, max_bins)
    return [low, *(edge for edge in edges if low < edge < high), high]


def _across(column: Column, binning: Binning, low: float, high: float, limit: int) -> list[float]:
    """Edges from `low` or below it, to `high` or above it."""
    if binning.width is not None:
        return _of_width(column, binning.width, low, high, aligned=False)
    times = column.type.kind == "datetime"
    whole = times or column.wide or bool(column.stats and column.stats.whole)
    top = math.ceil(high) - 1 if whole else math.nextafter(high, -math.inf)
    top = max(low, top if column.wide else float(top))
    if isinstance(binning.bins, str):
        # The rows in the range are not known, so it gets as many bins as the whole column would.
        count = len(first_edges(column, replace(binning, range=None), limit)) - 1
        count = min(max(count, 10), 100)
    else:
        count = int(binning.bins)
    if binning.log:
        return _equal_ratios(column, low, top, count)
    if not isinstance(binning.bins, str):
        if times or column.wide:
            return _on_ticks(column, even_ticks(low, top, count))
        return [low + index * (high - low) / count for index in range(count)]
    if times:
        return time_edges(column, low, top, (top - low) / count or 1, MAX_BINS)
    nearest = (top - low) / count or 1
    width = round_bins.dividing_width(low, high, count, whole) or next(
        round_widths(decimal_of(max(nearest, 1) if whole else nearest) / Fraction(3, 2))
    )
    if binning.is_round:
        return round_bins.on_data_steps(column, low, top, width)
    first, count = aligned_span(low, top, width)
    return stepped_edges(column, first, width, count)


def _on_ticks(column: Column, edges: list[float]) -> list[float]:
    """Moves edges up to times that the column can hold, which changes no count."""
    if column.type.kind != "datetime":
        return edges
    step = DAY * TICKS_PER_MS[column.type.unit] if column.type.dtype == "date" else 1
    ticks = sorted({-(-math.ceil(edge) // step) * step for edge in edges})
    return [tick if column.wide else float(tick) for tick in ticks]


def _of_width(column: Column, given: Any, low: float, high: float, *, aligned: bool) -> list[float]:
    width, step = _read_width(column, given)
    first, count = aligned_span(low, high, width)
    if count > MAX_BINS + 1:
        raise ValueError(
            f"A width of {given} gives column {column.name!r} {count:,} bins, and the limit is "
            f'{MAX_BINS:,}. Give a larger one, a range=, or bins="round".'
        )
    if step and (edges := calendar_edges(column, low, high, step)):
        return edges
    return _on_ticks(
        column, stepped_edges(column, first if aligned else decimal_of(low), width, count)
    )


def _read_width(column: Column, given: Any) -> tuple[Fraction, Step | None]:
    """A width in the column's values, and for dates the step of the calendar that it is."""
    if column.type.kind == "number" and not column.period:
        if isinstance(given, bool | np.timedelta64) or not isinstance(given, numbers.Real):
            raise TypeError(f"The width for column {column.name!r} must be a number: {given!r}.")
        if not 0 < float(given) < math.inf:
            raise ValueError(f"The width must be above zero, not {given!r}.")
        return Fraction(str(given)), None
    nanoseconds, months = nanoseconds_in(given), 0
    if isinstance(given, str) and (words := re.fullmatch(r"(\d*) *([a-z]+?)s?", given.strip())):
        size, name = int(words[1] or 1), words[2]
        months = 0 if column.period else size * MONTHS_IN.get(name, 0)
        length = {**PERIODS, "week": 7 * PERIODS["day"]}.get(name, 0)
        nanoseconds = round(months * MONTH * 10**6) or size * length
    if not nanoseconds or nanoseconds < 0:
        raise ValueError(
            f"The width for column {column.name!r} must be a length of time, such as "
            f"'15 minutes', 'week' or a timedelta: {given!r}."
        )
    if column.period:
        return Fraction(nanoseconds, PERIODS[column.period]), None
    if column.type.dtype == "date" and not months and nanoseconds % (DAY * 10**6):
        raise ValueError(f"Column {column.name!r} holds dates, so its width must be whole days.")
    ticks = Fraction(nanoseconds * TICKS_PER_MS[column.type.unit], 10**6)
    on_calendar = months or nanoseconds % 10**6 == 0
    return max(ticks, Fraction(1)), Step(nanoseconds / 10**6, months) if on_calendar else None
