"""Durations are counted as numbers of a unit that suits them."""

import datetime as dt
import math
from fractions import Fraction
from typing import Any

import numpy as np

#: In nanoseconds. The names are those of src/core/histogram/chart/time.ts.
PERIODS = {
    "nanosecond": 1,
    "microsecond": 10**3,
    "millisecond": 10**6,
    "second": 10**9,
    "minute": 60 * 10**9,
    "hour": 3600 * 10**9,
    "day": 86_400 * 10**9,
}
TICK_NANOSECONDS = {"ms": 10**6, "us": 10**3, "ns": 1}


def period_for(nanoseconds: float) -> str:
    """The longest period of which a usual value holds a few."""
    fitting = [name for name, length in PERIODS.items() if 3 * length <= nanoseconds]
    return fitting[-1] if fitting else "nanosecond" if nanoseconds else "second"


def ticks_in(period: str, unit: str) -> float:
    return PERIODS[period] / TICK_NANOSECONDS[unit]


def nanoseconds_in(duration: Any) -> int | None:
    """None for what is not a duration."""
    if isinstance(duration, np.timedelta64):
        if np.isnat(duration) or np.datetime_data(duration.dtype)[0] in ("Y", "M", "generic"):
            return None
        whole = duration.astype("timedelta64[us]")
        return int(whole.astype(np.int64)) * 1000 + int(
            (duration - whole) // np.timedelta64(1, "ns")
        )
    if isinstance(duration, dt.timedelta):
        # pandas' Timedelta has three more digits.
        whole_seconds = duration.days * 86_400 + duration.seconds
        extra: int = getattr(duration, "nanoseconds", 0)
        return whole_seconds * 10**9 + duration.microseconds * 1000 + extra
    return None


def as_durations(edges: list[float], period: str) -> Any:
    """Each edge as the first duration that is not under it."""
    exact = [Fraction(repr(edge)) * PERIODS[period] for edge in edges]
    unit = next(u for u in ("ns", "us", "ms") if max(map(abs, exact)) < 2**63 * TICK_NANOSECONDS[u])
    ticks = [math.ceil(edge / TICK_NANOSECONDS[unit]) for edge in exact]
    return np.array(ticks, f"timedelta64[{unit}]")
