"""The edges that are stored besides those first shown: the ones a reader is likely to ask for."""

import math
from collections.abc import Iterable
from fractions import Fraction

from .bins import even_edges, just_above
from .calendar import DAY, calendar_edges, steps_of
from .column import Column
from .column_values import TICKS_PER_MS
from .round_bins import round_widths

#: Equal cuts of the range. Each is a multiple of many of the usual bin counts.
EVEN_CUTS = (1200, 600, 300, 120, 60, 20)


def fine_edges(column: Column, limit: int) -> set[float]:
    """At most `limit` edges."""
    stats = column.stats
    if stats is None or limit < 8:
        return set()
    edges = {stats.min, just_above(column, stats.max)}
    if stats.whole and stats.max - stats.min + 4 <= limit:
        return edges | _round_numbers(column, stats.min, stats.max + 1, limit - 2)

    def spare(share: float) -> int:
        return int((limit - len(edges)) * share)

    # Where outliers stretch the range, most rows would fall in a few bins.
    reach = 3 * (stats.quartiles[1] - stats.quartiles[0])
    core = max(stats.min, stats.quartiles[0] - reach), min(stats.max, stats.quartiles[1] + reach)
    round_edges = _round_times if column.type.kind == "datetime" else _round_numbers
    if 0 < 4 * (core[1] - core[0]) < stats.max - stats.min:
        edges |= round_edges(column, *core, spare(0.35))
    if column.type.kind == "number" and stats.min_positive:
        edges |= _log_steps(column, stats.min_positive, stats.max, spare(0.2))
    edges |= round_edges(column, stats.min, stats.max, spare(0.75))
    cut = next((cut for cut in EVEN_CUTS if cut < spare(1)), None)
    if cut and stats.min < stats.max:
        edges.update(even_edges(column, cut))
    return edges


def _as_edges(column: Column, step: Fraction, multiples: Iterable[int]) -> set[float]:
    # Dividing integers rounds as a Fraction does, in a tenth of the time.
    over, under = step.numerator, step.denominator
    if column.stats and column.stats.whole:
        whole = {-(-multiple * over // under) for multiple in multiples}
        return {value if column.wide else float(value) for value in whole}
    return {multiple * over / under for multiple in multiples}


def _round_numbers(column: Column, low: float, high: float, limit: int) -> set[float]:
    """Multiples of 1, 2 or 5 times a power of ten, each the double that typing it gives."""
    start, end = Fraction(low), Fraction(high)
    if start == end or limit < 3:
        return set()
    step = next(round_widths((end - start) / (limit - 1)))
    multiples = range(math.ceil(start / step), math.floor(end / step) + 1)
    return _as_edges(column, step, multiples)


def _log_steps(column: Column, low: float, high: float, limit: int) -> set[float]:
    if high < low * 100:
        return set()
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    tenths = [*range(10, 30), *range(30, 60, 2), *range(60, 100, 5)]
    for digits in (tenths, [10, 15, *range(20, 100, 10)], [10, 20, 50], [10]):
        if len(digits) * len(decades) <= limit:
            edges: set[float] = set()
            for step in (Fraction(10) ** (decade - 1) for decade in decades):
                least, most = math.ceil(Fraction(low) / step), Fraction(high) // step
                edges |= _as_edges(column, step, (n for n in digits if least <= n <= most))
            return edges
    return set()


def _round_times(column: Column, low: float, high: float, limit: int) -> set[float]:
    steps = steps_of(column, low, high, limit)
    if not steps or (high - low) / limit < TICKS_PER_MS[column.type.unit] / 2:
        return _round_numbers(column, low, high, limit)
    # Every coarser step is a multiple of the finest, unless that is a week, or 2 or 20 years.
    odd = steps[0].length == 7 * DAY or steps[0].months in (24, 240)
    chosen = steps[:2] if odd else steps[:1]
    edges = {edge for step in chosen for edge in calendar_edges(column, low, high, step)}
    return edges if len(edges) <= limit else set(calendar_edges(column, low, high, chosen[-1]))
