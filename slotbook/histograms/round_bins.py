"""Edges for presenting: see src/core/histogram/explore/round.ts, which they are tested against."""

import itertools
import math
from collections.abc import Iterator
from fractions import Fraction

from .column import Column, Stats

MOST_BINS = 60
STEPS_PER_DECADE = (1000, 500, 200, 100, 50, 20, 10, 5, 2, 1)


def limit_for(column: Column) -> int:
    """Few rows get fewer bins. The calendar's steps are too far apart to allow for that."""
    stats, times = column.stats, column.type.kind == "datetime"
    if times and stats and stats.step:
        # Monthly data gets no bins of a week.
        low, high = body_range(column, stats)
        return min(MOST_BINS, math.ceil((high - low) / stats.step) + 2)
    count = stats.count if stats and not times else math.inf
    return 26 if count < 1000 else 40 if count < 10_000 else MOST_BINS


def body_range(column: Column, stats: Stats) -> tuple[float, float]:
    """The least and the greatest value of the body, in the column's own type."""
    low, high = stats.body
    if column.wide:
        low, high = math.floor(low), math.floor(high)
    elif stats.whole:
        low, high = float(math.ceil(low)), float(math.floor(high))
    low, high = max(low, stats.min), min(high, stats.max)
    return (low, high) if low < high else (stats.min, stats.max)


def decimal_of(value: float) -> Fraction:
    """The number that a double prints as, so that three widths of 0.1 end at 0.3."""
    return Fraction(repr(value))


def round_widths(least: Fraction) -> Iterator[Fraction]:
    """1, 2 and 5 times a power of ten, upwards from `least`."""
    first = math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    widths = (n * Fraction(10) ** power for power in itertools.count(first) for n in (1, 2, 5))
    return (width for width in widths if width >= least)


def dividing_width(low: float, high: float, bins: int, whole: bool) -> Fraction | None:
    """The round width nearest to `bins` bins of which both ends are multiples, if one is near."""
    wanted = (float(high) - float(low)) / bins
    if not 1e-300 < wanted < 1e300:
        return None
    near = itertools.takewhile(
        lambda w: float(w) <= 2.5 * wanted, round_widths(Fraction(wanted) / 4)
    )
    fitting = [
        width
        for width in near
        if float(width) * 1.5 >= wanted / 2
        and (width >= 1 or not whole)
        and decimal_of(low) % width == decimal_of(high) % width == 0
    ]
    return next((w for w in fitting if float(w) * 1.5 >= wanted), fitting[-1] if fitting else None)


def stepped_edges(column: Column, first: Fraction, width: Fraction, count: int) -> list[float]:
    edges = [first + width * index for index in range(count + 1)]
    if column.wide:
        return sorted({math.ceil(edge) for edge in edges})
    return sorted({float(edge) for edge in edges})


def aligned_span(low: float, high: float, width: Fraction) -> tuple[Fraction, int]:
    """The multiple of `width` at or under `low`, and how many bins from it hold `high`."""
    first = decimal_of(low) // width * width
    return first, (decimal_of(high) - first) // width + 1


def round_numbers(column: Column, low: float, high: float, limit: int) -> list[float]:
    least = (decimal_of(high) - decimal_of(low)) / limit or Fraction(1)
    whole = column.stats is not None and column.stats.whole
    for width in round_widths(max(least, Fraction(1)) if whole else least):
        if aligned_span(low, high, width)[1] <= limit:
            break
    return on_data_steps(column, low, high, width)


def on_data_steps(column: Column, low: float, high: float, width: Fraction) -> list[float]:
    """Bins of this width, or of the next that is a whole number of the data's steps."""
    if column.stats and column.stats.step and width % (step := decimal_of(column.stats.step)):
        width = step * next(round_widths(max(width / step, Fraction(1))))
    first, count = aligned_span(low, high, width)
    return stepped_edges(column, first, width, count)


def round_ratios(column: Column, low: float, high: float, limit: int) -> list[float]:
    """Edges of equal ratio that meet the powers of ten. `low` is above zero."""
    start, end = math.log10(low), math.log10(high)
    steps = next((n for n in STEPS_PER_DECADE if (end - start) * n + 2 <= limit), 1)
    digits = 3 if steps <= 20 else 5
    places = range(math.floor(start * steps) - 1, math.floor(end * steps) + 3)
    edges = [float(f"{10 ** min(place / steps, 308.25):.{digits}g}") for place in places]
    # Bins narrower than 1 would leave gaps between whole numbers that are not in the data.
    if column.wide or (column.stats and column.stats.whole and low < steps / 2):
        edges = [math.ceil(edge) if column.wide else float(math.ceil(edge)) for edge in edges]
    edges = sorted(set(edges))
    first = max(sum(edge <= low for edge in edges) - 1, 0)
    return edges[first : sum(edge <= high for edge in edges) + 1]
