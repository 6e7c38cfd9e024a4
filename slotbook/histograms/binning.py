"""From what a call asks of one column to the edges first shown."""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from . import round_bins
from .bins import (
    MAX_BINS,
    STRATEGIES,
    category_edges,
    even_edges,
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
            high = just_above(column, max(stats.max, stats.min_positive * (1 + 1e-9)))
            return _equal_ratios(column, stats.min_positive, high, int(bins))
        limit = min(max_bins, round_bins.limit_for(column))
        return round_bins.round_ratios(column, stats.min_positive, stats.max, limit)
    low, high = body_range(column, stats) if binning.is_round else (stats.min, stats.max)
    if binning.width is not None:
        return _of_width(column, binning.width, low, high, aligned=True)
    if binning.is_round:
        return _round(column, low, high, min(max_bins, round_bins.limit_for(column)))
    if isinstance(bins, str):
        return strategy_edges(column, bins, max_bins)
    return even_edges(column, int(bins))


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
    inner = np.geomspace(float(low), float(high), count + 1)[1:-1].tolist()
    if column.stats and column.stats.whole:
        # Bins narrower than 1 would leave gaps that are not in the data.
        inner = [math.ceil(edge) if column.wide else float(math.ceil(edge)) for edge in inner]
    return sorted({low, *(edge for edge in inner if low < edge < high), high})


def _over_range(column: Column, binning: Binning, max_bins: int) -> list[float]:
    given = binning.range
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != 2:
        raise TypeError(f"range= takes a lower and an upper end, such as (0, 100), not {given!r}.")
    low, high = (read_edge(column, end, "ends of the range") for end in given)
    if low >= high:
        raise ValueError(f"The range of {column.name!r} must rise, and {given!r} does not.")
    if binning.log and low <= 0:
        raise ValueError(f"A log axis needs a range above zero, not {given!r}.")
    if binning.width is not None:
        edges = _of_width(column, binning.width, low, high, aligned=False)
        return [low, *(edge for edge in edges if low < edge < high), high]
    limit = min(max_bins, round_bins.limit_for(column))
    count = None if isinstance(binning.bins, str) else int(binning.bins)
    if binning.log:
        return _equal_ratios(column, low, high, count or limit // 2 + 1)
    if binning.bins in STRATEGIES and column.stats:
        first, second, *_ = strategy_edges(column, binning.bins)
        limit = int(min(max(2 * (high - low) / (second - first), 10), max_bins))
    if count is None and column.type.kind == "datetime":
        edges = time_edges(column, low, high - 1, (high - low) / limit, limit)
        return [low, *(edge for edge in edges if low < edge < high), high]
    span = decimal_of(high) - decimal_of(low)
    if count is None:
        whole = column.stats is not None and column.stats.whole
        widths = round_widths(max(span / limit, Fraction(whole)))
        counts = [span / next(widths) for _ in range(3)]
        count = int(next((n for n in counts if n % 1 == 0), math.ceil(counts[0])))
    edges = stepped_edges(column, decimal_of(low), span / count, count)
    return _on_ticks(column, edges)


def _on_ticks(column: Column, edges: list[float]) -> list[float]:
    if column.wide or column.type.kind != "datetime":
        return edges
    return sorted({float(math.ceil(edge)) for edge in edges})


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
