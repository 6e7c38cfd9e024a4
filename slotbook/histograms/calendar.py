"""Edges on round times: seconds, hours, days and months in a column's own zone."""

import datetime as dt
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from .column import Column
from .column_values import EPOCH, TICKS_PER_MS, microseconds

SECOND = 1000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
MONTH = DAY * 365.2425 / 12
#: Steps are counted from 1970, and weeks from the Monday before.
NAIVE_EPOCH = EPOCH.replace(tzinfo=None)
MONDAY = NAIVE_EPOCH - dt.timedelta(days=3)


class Step(NamedTuple):
    #: In milliseconds, on average.
    length: float
    months: int = 0


#: From a second on, these are the periods of src/core/histogram/grid/calendar.ts.
STEPS = [
    *(Step(n) for n in (1, 2, 5, 10, 20, 50, 100, 200, 500)),
    *(Step(n * unit) for unit in (SECOND, MINUTE) for n in (1, 5, 15, 30)),
    *(Step(n * HOUR) for n in (1, 3, 6, 12)),
    *(Step(n * DAY) for n in (1, 7)),
    *(Step(n * MONTH, n) for n in (1, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12_000, 120_000)),
]


def zone_of(column: Column) -> dt.tzinfo:
    name = column.type.zone
    if name is None or name == "UTC":
        return dt.timezone.utc
    if name[0] in "+-":
        return dt.datetime.strptime(name, "%z").tzinfo or dt.timezone.utc
    return ZoneInfo(name)


def moment_of(column: Column, ticks: float) -> dt.datetime:
    """Raises OverflowError outside the years 1 to 9999."""
    since = dt.timedelta(microseconds=int(ticks) * 1000 // TICKS_PER_MS[column.type.unit])
    return (EPOCH + since).astimezone(zone_of(column))


def steps_of(column: Column, low: float, high: float, max_bins: int) -> list[Step]:
    """The steps that cover [low, high] in at most `max_bins`, finest first."""
    span = (high - low) / TICKS_PER_MS[column.type.unit]
    finest = DAY if column.type.dtype == "date" else 0
    return [s for s in STEPS if s.length >= finest and span / s.length + 3 <= max_bins]


def steps_from(column: Column, width: float) -> list[Step]:
    """The steps of a second or more, upwards from the one nearest to `width` ticks."""
    wanted = width / TICKS_PER_MS[column.type.unit]
    steps = [s for s in STEPS if s.length >= (DAY if column.type.dtype == "date" else SECOND)]
    return [s for s, above in pairwise(steps) if s.length * above.length >= wanted**2] + steps[-1:]


def calendar_edges(column: Column, low: float, high: float, step: Step) -> list[float]:
    """From the round time at or before `low` to the first after `high`.

    Empty where Python's calendar ends.
    """
    try:
        ticks = _round_times(column, low, high, step)
    except (OverflowError, ValueError):
        return []
    return [tick if column.wide else float(tick) for tick in ticks]


def _round_times(column: Column, low: float, high: float, step: Step) -> list[int]:
    per_ms = TICKS_PER_MS[column.type.unit]
    zone, first = zone_of(column), moment_of(column, low)
    if step.length <= HOUR:
        # Steps of real time, so that an hour which the clock repeats is two bins.
        size = int(step.length) * per_ms
        offset = int((first.utcoffset() or dt.timedelta()).total_seconds()) * SECOND * per_ms
        return list(range(int(low) - (int(low) + offset) % size, int(high) + size + 1, size))
    wall = first.replace(tzinfo=None)
    stride = dt.timedelta(milliseconds=step.length)
    start = wall - (wall - (MONDAY if step.length % (7 * DAY) == 0 else NAIVE_EPOCH)) % stride
    month = (wall.year * 12 + wall.month - 1) // (step.months or 1) * step.months
    ticks: list[int] = []
    index = 0
    while not ticks or ticks[-1] <= high:
        if step.months:
            year, within = divmod(month + index * step.months, 12)
            wall = dt.datetime(year, within + 1, 1)
        else:
            wall = start + index * stride
        tick = microseconds(wall, zone) * per_ms // 1000
        if not ticks or tick > ticks[-1]:
            ticks.append(tick)
        index += 1
    # A clock change can put the first round time after the first value.
    return [min(ticks[0], int(low)), *ticks[1:]]
