"""Reads the series of pandas, Polars and Arrow, through Narwhals."""

from dataclasses import replace
from typing import Any

import narwhals as nw
import numpy as np

from .arrays import as_categories, mask_of, read_array, read_objects, zone_name
from .column_values import Values, ValueType


def read_series(series: "nw.Series[Any]", name: str, as_category: bool) -> Values:
    dtype = series.dtype
    if as_category or dtype in (nw.Categorical, nw.Enum, nw.Boolean):
        return _read_labels(series, name)
    if dtype == nw.String:
        # Narwhals calls a column of objects text after a look at its first rows.
        if getattr(series.to_native(), "dtype", None) is np.dtype(object):
            return read_array(series.to_numpy(), name, False)
        return _read_labels(series, name)
    if dtype in (nw.Int128, nw.UInt128):
        return read_objects(series.to_list(), name, False)
    if dtype.is_integer():
        wanted = nw.UInt64 if dtype == nw.UInt64 else nw.Int64
        missing = mask_of(series.is_null().to_numpy())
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
        values = read_array(series.to_numpy(), name, False)
        return replace(values, type=replace(values.type, zone=zone_name(dtype.time_zone)))
    if isinstance(dtype, nw.Duration) and series.implementation.is_pandas_like():
        # A column that Arrow holds would come as objects.
        plain = series.to_native().astype(f"timedelta64[{dtype.time_unit}]")
        return read_array(plain.to_numpy(), name, False)
    if dtype.is_nested():
        raise TypeError(f"Column {name!r} holds {dtype}, not numbers, dates or categories.")
    return read_array(series.to_numpy(), name, False)


def _read_labels(series: "nw.Series[Any]", name: str) -> Values:
    native = series.to_native()
    if getattr(getattr(getattr(native, "dtype", None), "pyarrow_dtype", None), "ordered", False):
        return _read_labels(nw.from_native(native.array.__arrow_array__(), series_only=True), name)
    if series.implementation.is_pandas_like():
        ordered = bool(getattr(native.dtype, "ordered", False))
        codes, found = (native.cat.codes, native.cat.categories) if ordered else native.factorize()
        return as_categories(np.asarray(codes), found.tolist(), ordered)
    if series.dtype == nw.Categorical and series.implementation.is_pyarrow():
        series = nw.from_native(native.cast(native.type.value_type), series_only=True)
        if native.type.ordered:
            listed = (label for chunk in native.chunks for label in chunk.dictionary.to_pylist())
            return _read_distinct(series, tuple(x for x in dict.fromkeys(listed) if x is not None))
    if series.dtype not in (nw.String, nw.Categorical, nw.Enum, nw.Boolean):
        if not series.dtype.is_integer():
            return read_array(np.fromiter(series.to_list(), dtype=object), name, True)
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
    return as_categories(codes, labels, order is not None)
