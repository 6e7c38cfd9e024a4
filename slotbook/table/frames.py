"""Whole columns as the frame of each library, which needs none of the others."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ..errors import SlotbookError, UsageError

if TYPE_CHECKING:
    from .column import Column


def _pandas_array(pd: Any, column: Column) -> Any:
    if column.type == "text":
        labels = pd.Series(column.labels, dtype=str).array
        if labels.dtype == "str" and labels.dtype.storage == "pyarrow":
            # Arrow spreads the labels several times as fast without pandas' checks around it.
            return pd.array(_arrow_array(import_module("pyarrow"), column), dtype=labels.dtype)
        return labels.take(column.stored, allow_fill=True)
    if column.zone:
        return pd.DatetimeIndex(column.values()).tz_localize("UTC").tz_convert(column.zone)
    if column.type in ("integer", "boolean") and (missing := column.missing()).any():
        if column.type == "boolean":
            return pd.arrays.BooleanArray(column.values(), missing)
        # As in read_csv, integers with gaps are floats, but not where that would round them.
        return pd.arrays.IntegerArray(column.values(), missing) if column.is_long else column.stored
    return column.values()


def _pandas(pd: Any, columns: list[Column]) -> Any:
    return pd.DataFrame({column.name: _pandas_array(pd, column) for column in columns}, copy=False)


def _polars_series(pl: Any, column: Column) -> Any:
    if column.type == "text":
        # The index of a missing value, -1, counts from the end.
        return pl.Series([*column.labels, None], dtype=pl.String).gather(column.stored)
    series = pl.Series(column.values())
    if column.type == "date":
        return series.cast(pl.Date)
    if column.zone:
        return series.dt.replace_time_zone("UTC").dt.convert_time_zone(column.zone)
    [gaps] = column.missing().nonzero()
    has_nulls = column.type in ("datetime", "duration")
    return series.scatter(gaps, None) if len(gaps) and not has_nulls else series


def _polars(pl: Any, columns: list[Column]) -> Any:
    return pl.DataFrame({column.name: _polars_series(pl, column) for column in columns})


def _arrow_array(pa: Any, column: Column) -> Any:
    if column.type == "text":
        missing = column.missing()
        indices = pa.array(column.stored, mask=missing if missing.any() else None)
        return pa.array(column.labels, pa.large_string()).take(indices)
    array = pa.array(column.values(), mask=column.missing())
    if column.type == "date":
        return array.cast(pa.date32())
    return array.cast(pa.timestamp(array.type.unit, column.zone)) if column.zone else array


def _arrow(pa: Any, columns: list[Column]) -> Any:
    return pa.table({column.name: _arrow_array(pa, column) for column in columns})


BUILDERS = {"pandas": _pandas, "polars": _polars, "pyarrow": _arrow}


def check_backend(backend: str) -> None:
    """Refuses before the file is read."""
    if backend not in BUILDERS:
        raise UsageError(f'backend must be "pandas", "polars" or "pyarrow", not {backend!r}.')
    if not find_spec(backend):
        raise SlotbookError(f"read_table needs {backend}: install it, or choose another backend.")
