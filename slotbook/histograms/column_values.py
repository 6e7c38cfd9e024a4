"""A column of any library, as plain numpy arrays."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Kind = Literal["number", "datetime", "category"]

EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.timezone.utc)
TICKS_PER_MS = {"ms": 1, "us": 1_000, "ns": 1_000_000}


@dataclass(frozen=True)
class ValueType:
    kind: Kind
    dtype: str = "object"
    unit: str = "ms"
    zone: str | None = None
    #: Whether the categories have an order of their own.
    ordered: bool = False


@dataclass(frozen=True)
class Values:
    """Doubles with NaN for missing rows, or integers with a mask.

    Datetimes are ticks since 1970 in UTC, and categories are positions in `labels`.
    """

    type: ValueType
    array: Array
    missing: Array | None = None
    labels: tuple[object, ...] = ()

    def present(self) -> Array:
        if self.array.dtype.kind == "f":
            finite = np.isfinite(self.array)
            return self.array if finite.all() else self.array[finite]
        return self.array if self.missing is None else self.array[~self.missing]


def microseconds(moment: dt.date, zone: dt.tzinfo) -> int:
    """Since 1970 in UTC. A date, or a time with no zone of its own, is read in `zone`."""
    if not isinstance(moment, dt.datetime):
        moment = dt.datetime.combine(moment, dt.time())
    elif type(moment) is not dt.datetime:
        # Sums of pandas' Timestamps overflow near the ends of their range.
        moment = dt.datetime(
            *moment.timetuple()[:6], moment.microsecond, moment.tzinfo, fold=moment.fold
        )
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=zone)
    return (moment - EPOCH) // dt.timedelta(microseconds=1)
