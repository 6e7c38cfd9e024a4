"""Reads numpy arrays and lists of Python objects."""

import datetime as dt
import numbers
import re
import sys
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from .column_values import TICKS_PER_MS, Array, Values, ValueType, microseconds
from .durations import nanoseconds_in


def mask_of(missing: Array) -> Array | None:
    return missing if missing.any() else None


def zone_name(zone: str | None) -> str | None:
    """An IANA name or `+05:30`, from the ways in which libraries spell a zone."""
    if zone is None:
        return None
    if zone.startswith("tzfile("):
        zone = zone.split("'")[1].rpartition("zoneinfo/")[2]
    if offset := re.fullmatch(r"(?:UTC)?([+-]\d\d):?(\d\d)", zone):
        return ":".join(offset.groups())
    try:
        return ZoneInfo(zone).key
    except (KeyError, OSError, ValueError):
        # tzutc(), pytz.FixedOffset(60) and their kin have no name that a browser knows.
        return "UTC"


def as_categories(codes: Array, labels: list[object], ordered: bool = False) -> Values:
    return Values(ValueType("category", ordered=ordered), codes, mask_of(codes < 0), tuple(labels))


def read_array(data: Array, name: str, as_category: bool) -> Values:
    if data.ndim != 1:
        raise ValueError(
            f"Column {name!r} has the shape {data.shape}. Pass one dimension, "
            "or a dict of columns such as {'x': data[:, 0], 'y': data[:, 1]}."
        )
    masked = np.ma.getmaskarray(data) if np.ma.is_masked(data) else None
    array = np.asarray(data)
    kind = array.dtype.kind
    if as_category or kind in "bOSUT":
        items = (array.astype(str) if kind == "S" else array).tolist()
        if masked is not None:
            items = [None if hidden else item for item, hidden in zip(items, masked, strict=True)]
        return read_objects(items, name, as_category)
    if kind == "f":
        doubles = array.astype(np.float64, copy=False)
        if masked is not None:
            doubles = np.where(masked, np.nan, doubles)
        return Values(ValueType("number", "float64" if array.itemsize == 8 else "float32"), doubles)
    if kind in "iu":
        integers = array.astype(np.uint64 if kind == "u" else np.int64, copy=False)
        return Values(ValueType("number", "integer"), integers, masked)
    if kind in "mM":
        given = np.datetime_data(array.dtype)[0]
        if kind == "m" and given in ("Y", "M"):
            raise TypeError(f"Column {name!r} holds months or years, which have no fixed length.")
        unit = given if given in TICKS_PER_MS else "ns" if given in ("ps", "fs", "as") else "ms"
        missing = mask_of(np.isnat(array) if masked is None else np.isnat(array) | masked)
        ticks = array.astype(f"{kind}8[{unit}]", copy=False).view(np.int64)
        if kind == "m":
            return Values(ValueType("number", "duration", unit), ticks, missing)
        dtype = "date" if given in ("Y", "M", "W", "D") else "datetime"
        return Values(ValueType("datetime", dtype, unit), ticks, missing)
    raise TypeError(f"Column {name!r} holds {array.dtype}, not numbers, dates or categories.")


def read_objects(items: list[Any], name: str, as_category: bool) -> Values:
    na = getattr(sys.modules.get("pandas"), "NA", None)
    if any(issubclass(kind, list | dict | set | np.ndarray) for kind in set(map(type, items))):
        raise TypeError(
            f"Column {name!r} holds lists or dicts. Pass one list of values, "
            "a dict of such lists, or a data frame."
        )
    # Only NaN and NaT differ from themselves.
    missing = np.array([item is None or item is na or item != item for item in items], dtype=bool)
    present = [item for item, absent in zip(items, missing.tolist(), strict=True) if not absent]
    types = set(map(type, present))

    def all_are(*classes: type) -> bool:
        return all(issubclass(kind, classes) for kind in types)

    def spread(found: Any, dtype: Any, blank: float) -> Array:
        array = np.full(len(items), blank, dtype=dtype)
        array[~missing] = np.array(found, dtype=dtype)
        return array

    if as_category or (types and all_are(str, bool, np.bool_)):
        codes: dict[object, int] = {}
        positions = [codes.setdefault(item, len(codes)) for item in present]
        return as_categories(spread(positions, np.int64, -1), list(codes))
    if types and all_are(dt.timedelta, np.timedelta64):
        lengths = [nanoseconds_in(item) or 0 for item in present]
        unit, tick = ("ns", 1) if any(length % 1000 for length in lengths) else ("us", 1000)
        if max(map(abs, lengths)) // tick >= 2**63:
            raise ValueError(f"Column {name!r} holds durations too long to count. Pass numbers.")
        ticks = [length // tick for length in lengths]
        return Values(
            ValueType("number", "duration", unit), spread(ticks, np.int64, 0), mask_of(missing)
        )
    if len(types) == 1 and next(iter(types)).__name__ in ("Period", "Interval"):
        spans = sorted(set(present))
        places = {span: code for code, span in enumerate(spans)}
        return as_categories(spread([places[span] for span in present], np.int64, -1), spans, True)
    if types and all_are(numbers.Integral):
        low, high = min(present), max(present)
        for dtype in (np.int64, np.uint64):
            if np.iinfo(dtype).min <= low and high <= np.iinfo(dtype).max:
                integers = spread(present, dtype, 0)
                return Values(ValueType("number", "integer"), integers, mask_of(missing))
    if all_are(numbers.Real, Decimal):
        source = "float64" if types and all_are(float, int) else "object"
        return Values(ValueType("number", source), spread(present, np.float64, np.nan))
    if all_are(np.datetime64):
        moments = np.array(present)
        return read_array(spread(moments, moments.dtype, np.datetime64("NaT")), name, False)  # type: ignore[arg-type]
    if all_are(dt.date):
        value_type, ticks = _read_moments(present, name)
        return Values(value_type, spread(ticks, np.int64, 0), mask_of(missing))
    names = " and ".join(sorted(kind.__name__ for kind in types))
    raise TypeError(
        f"Column {name!r} holds {names}. Convert it to only numbers, only dates or only text."
    )


def _read_moments(moments: list[Any], name: str) -> tuple[ValueType, list[int]]:
    zones = {str(getattr(moment, "tzinfo", None) or "") for moment in moments}
    if "" in zones and len(zones) > 1:
        raise TypeError(f"Column {name!r} mixes times with and without a time zone.")
    zone = "UTC" if len(zones) > 1 else zone_name(zones.pop() or None)
    timed = any(isinstance(moment, dt.datetime) for moment in moments)
    ticks = [microseconds(moment, dt.timezone.utc) for moment in moments]
    # pandas' Timestamp is a datetime with three more digits.
    nanoseconds = [getattr(moment, "nanosecond", 0) for moment in moments]
    if any(nanoseconds):
        ticks = [tick * 1000 + extra for tick, extra in zip(ticks, nanoseconds, strict=True)]
    unit = "ns" if any(nanoseconds) else "us"
    return ValueType("datetime", "datetime" if timed else "date", unit, zone), ticks
