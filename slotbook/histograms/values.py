"""A column of any library, read into plain numpy arrays."""

import datetime as dt
import numbers
import re
import sys
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal
from zoneinfo import ZoneInfo

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from .durations import nanoseconds_in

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


def read_values(data: Any, name: str, *, as_category: bool = False) -> Values:
    """Read a series, array or list. With `as_category`, each distinct value is a category."""
    library = type(data).__module__.partition(".")[0]
    if library == "pyarrow" and not hasattr(data, "chunks"):
        data = sys.modules["pyarrow"].chunked_array([data])
    elif library == "pandas" and not hasattr(data, "iloc"):
        data = (
            data.to_series() if hasattr(data, "to_series") else sys.modules["pandas"].Series(data)
        )
    series = nw.from_native(data, series_only=True, pass_through=True)
    if isinstance(series, nw.Series):
        return _read_series(series, name, as_category)
    if hasattr(data, "__array__"):
        data = np.asanyarray(data)
    elif isinstance(data, str | bytes) or not hasattr(data, "__iter__"):
        raise TypeError(f"Column {name!r} must be a list of values, not {type(data).__name__}.")
    else:
        # numpy would round large integers beside floats, and turn numbers beside text into text.
        data = np.fromiter(data, dtype=object)
    return _read_array(data, name, as_category)


def _mask(missing: Array) -> Array | None:
    return missing if missing.any() else None


def _read_series(series: "nw.Series[Any]", name: str, as_category: bool) -> Values:
    dtype = series.dtype
    if as_category or dtype in (nw.Categorical, nw.Enum, nw.Boolean):
        return _read_labels(series, name)
    if dtype == nw.String:
        # Narwhals calls a column of objects text after a look at its first rows.
        if getattr(series.to_native(), "dtype", None) is np.dtype(object):
            return _read_array(series.to_numpy(), name, False)
        return _read_labels(series, name)
    if dtype in (nw.Int128, nw.UInt128):
        return _read_objects(series.to_list(), name, False)
    if dtype.is_integer():
        wanted = nw.UInt64 if dtype == nw.UInt64 else nw.Int64
        missing = _mask(series.is_null().to_numpy())
        filled = series if missing is None else series.fill_null(0)
        return Values(ValueType("number", "integer"), filled.cast(wanted).to_numpy(), missing)
    if dtype.is_float() or dtype.is_decimal():
        source = (
            "decimal" if dtype.is_decimal() else "float64" if dtype == nw.Float64 else "float32"
        )
        if series.implementation.is_pandas_like() and dtype.is_float():
            native = series.to_native()
            plain = isinstance(native.dtype, np.dtype)
            doubles = native.to_numpy(np.float64, **({} if plain else {"na_value": np.nan}))
        else:
            doubles = np.asarray(series.cast(nw.Float64).to_numpy(), dtype=np.float64)
        return Values(ValueType("number", source), doubles)
    if isinstance(dtype, nw.Datetime):
        if dtype.time_zone:
            series = series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        values = _read_array(series.to_numpy(), name, False)
        return replace(values, type=replace(values.type, zone=_zone_name(dtype.time_zone)))
    if isinstance(dtype, nw.Duration) and series.implementation.is_pandas_like():
        # A column that Arrow holds would come as objects.
        plain = series.to_native().astype(f"timedelta64[{dtype.time_unit}]")
        return _read_array(plain.to_numpy(), name, False)
    if dtype.is_nested():
        raise TypeError(f"Column {name!r} holds {dtype}, not numbers, dates or categories.")
    return _read_array(series.to_numpy(), name, False)


def _zone_name(zone: str | None) -> str | None:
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


def _read_labels(series: "nw.Series[Any]", name: str) -> Values:
    native = series.to_native()
    if getattr(getattr(getattr(native, "dtype", None), "pyarrow_dtype", None), "ordered", False):
        return read_values(native.array.__arrow_array__(), name, as_category=True)
    if series.implementation.is_pandas_like():
        ordered = bool(getattr(native.dtype, "ordered", False))
        codes, found = (native.cat.codes, native.cat.categories) if ordered else native.factorize()
        return _categories(np.asarray(codes), found.tolist(), ordered)
    if series.dtype == nw.Categorical and series.implementation.is_pyarrow():
        series = nw.from_native(native.cast(native.type.value_type), series_only=True)
        if native.type.ordered:
            listed = (label for chunk in native.chunks for label in chunk.dictionary.to_pylist())
            return _read_distinct(series, tuple(x for x in dict.fromkeys(listed) if x is not None))
    if series.dtype not in (nw.String, nw.Categorical, nw.Enum, nw.Boolean):
        if not series.dtype.is_integer():
            return _read_array(np.fromiter(series.to_list(), dtype=object), name, True)
    elif series.dtype != nw.Boolean:
        order = series.dtype.categories if isinstance(series.dtype, nw.Enum) else None
        return _read_distinct(series.cast(nw.String), order)
    return _read_distinct(series, None)


def _read_distinct(series: "nw.Series[Any]", order: tuple[str, ...] | None) -> Values:
    present = series.drop_nulls()
    labels = list(order or present.unique().to_list())
    codes = np.full(len(series), -1)
    if len(present):
        positions = present.replace_strict(labels, list(range(len(labels))), return_dtype=nw.Int64)
        codes[~series.is_null().to_numpy()] = positions.to_numpy()
    return _categories(codes, labels, order is not None)


def _categories(codes: Array, labels: list[object], ordered: bool = False) -> Values:
    return Values(ValueType("category", ordered=ordered), codes, _mask(codes < 0), tuple(labels))


def _read_array(data: Array, name: str, as_category: bool) -> Values:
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
        return _read_objects(items, name, as_category)
    if kind == "f":
        doubles = array.astype(np.float64, copy=False)
        if masked is not None:
            doubles = np.where(masked, np.nan, doubles)
        return Values(ValueType("number", "float64" if array.itemsize == 8 else "float32"), doubles)
    if kind in "iu":
        integers = array.astype(np.uint64 if kind == "u" else np.int64, copy=False)
        return Values(ValueType("number", "integer"), integers, masked)
    if kind == "m":
        given = np.datetime_data(array.dtype)[0]
        if given in ("Y", "M"):
            raise TypeError(f"Column {name!r} holds months or years, which have no fixed length.")
        unit = given if given in TICKS_PER_MS else "ns" if given in ("ps", "fs", "as") else "ms"
        missing = np.isnat(array) if masked is None else np.isnat(array) | masked
        ticks = array.astype(f"timedelta64[{unit}]", copy=False).view(np.int64)
        return Values(ValueType("number", "duration", unit), ticks, _mask(missing))
    if kind == "M":
        given = np.datetime_data(array.dtype)[0]
        unit = given if given in TICKS_PER_MS else "ns" if given in ("ps", "fs", "as") else "ms"
        dtype = "date" if given in ("Y", "M", "W", "D") else "datetime"
        missing = np.isnat(array) if masked is None else np.isnat(array) | masked
        ticks = array.astype(f"datetime64[{unit}]", copy=False).view(np.int64)
        return Values(ValueType("datetime", dtype, unit), ticks, _mask(missing))
    raise TypeError(f"Column {name!r} holds {array.dtype}, not numbers, dates or categories.")


def _read_objects(items: list[Any], name: str, as_category: bool) -> Values:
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
        return _categories(spread(positions, np.int64, -1), list(codes))
    if types and all_are(dt.timedelta, np.timedelta64):
        lengths = [nanoseconds_in(item) or 0 for item in present]
        unit, tick = ("ns", 1) if any(length % 1000 for length in lengths) else ("us", 1000)
        if max(map(abs, lengths)) // tick >= 2**63:
            raise ValueError(f"Column {name!r} holds durations too long to count. Pass numbers.")
        ticks = [length // tick for length in lengths]
        return Values(
            ValueType("number", "duration", unit), spread(ticks, np.int64, 0), _mask(missing)
        )
    if len(types) == 1 and next(iter(types)).__name__ in ("Period", "Interval"):
        spans = sorted(set(present))
        places = {span: code for code, span in enumerate(spans)}
        return _categories(spread([places[span] for span in present], np.int64, -1), spans, True)
    if types and all_are(numbers.Integral):
        low, high = min(present), max(present)
        for dtype in (np.int64, np.uint64):
            if np.iinfo(dtype).min <= low and high <= np.iinfo(dtype).max:
                integers = spread(present, dtype, 0)
                return Values(ValueType("number", "integer"), integers, _mask(missing))
    if all_are(numbers.Real, Decimal):
        source = "float64" if types and all_are(float, int) else "object"
        return Values(ValueType("number", source), spread(present, np.float64, np.nan))
    if all_are(np.datetime64):
        moments = np.array(present)
        return _read_array(spread(moments, moments.dtype, np.datetime64("NaT")), name, False)  # type: ignore[arg-type]
    if all_are(dt.date):
        value_type, ticks = _read_moments(present, name)
        return Values(value_type, spread(ticks, np.int64, 0), _mask(missing))
    names = " and ".join(sorted(kind.__name__ for kind in types))
    raise TypeError(
        f"Column {name!r} holds {names}. Convert it to only numbers, only dates or only text."
    )


def _read_moments(moments: list[Any], name: str) -> tuple[ValueType, list[int]]:
    zones = {str(getattr(moment, "tzinfo", None) or "") for moment in moments}
    if "" in zones and len(zones) > 1:
        raise TypeError(f"Column {name!r} mixes times with and without a time zone.")
    zone = "UTC" if len(zones) > 1 else _zone_name(zones.pop() or None)
    timed = any(isinstance(moment, dt.datetime) for moment in moments)
    ticks = [microseconds(moment, dt.timezone.utc) for moment in moments]
    # pandas' Timestamp is a datetime with three more digits.
    nanoseconds = [getattr(moment, "nanosecond", 0) for moment in moments]
    if any(nanoseconds):
        ticks = [tick * 1000 + extra for tick, extra in zip(ticks, nanoseconds, strict=True)]
    unit = "ns" if any(nanoseconds) else "us"
    return ValueType("datetime", "datetime" if timed else "date", unit, zone), ticks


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
