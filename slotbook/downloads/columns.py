"""A data frame of any library as columns of plain Python values."""

from datetime import datetime, time
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np
from narwhals.dependencies import is_pandas_dataframe, is_pandas_series


class Column(NamedTuple):
    name: str
    #: A missing value is None.
    values: list[Any]


def _column(name: Any, values: list[Any], is_single: bool) -> Column:
    parts = name if isinstance(name, tuple) else (name,)
    plain = [each.item() if isinstance(each, np.number | np.bool_) else each for each in values]
    # Only NaN differs from itself.
    plain = [None if isinstance(each, float) and each != each else each for each in plain]
    if is_single:
        # A 32-bit 0.1 would otherwise gain the digits of 0.10000000149.
        plain = [each and float(str(np.float32(each))) for each in plain]
    if all(each is None or (isinstance(each, datetime) and _is_day(each)) for each in plain):
        plain = [each and each.date() for each in plain]
    return Column(" ".join(str(part) for part in parts if part not in (None, "")), plain)


def _is_day(moment: datetime) -> bool:
    return moment.tzinfo is None and moment.time() == time()


def _pandas_columns(frame: Any) -> list[Column]:
    index = frame.index
    # Row numbers, also those that a filter left, say nothing.
    is_numbering = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    labels = [] if is_numbering else map(index.get_level_values, range(index.nlevels))
    return [
        _column(
            name,
            [None if gone else each for each, gone in zip(part, part.isna(), strict=True)],
            str(part.dtype).lower() == "float32",
        )
        for name, part in [*((level.name, level) for level in labels), *frame.items()]
    ]


def columns_of(data: Any) -> list[Column] | None:
    """None if `data` is no frame or series. The labels of pandas' rows are columns too."""
    if is_pandas_series(data):
        return _pandas_columns(data.to_frame("" if data.name is None else data.name))
    if is_pandas_dataframe(data):
        return _pandas_columns(data)
    frame = nw.from_native(data, pass_through=True, allow_series=True)
    if isinstance(frame, nw.Series):
        frame = frame.to_frame()
    elif isinstance(frame, nw.LazyFrame):
        native = frame.collect().to_native()
        return columns_of(native)
    if not isinstance(frame, nw.DataFrame):
        return None
    return [
        _column(part.name, part.to_list(), part.dtype == nw.Float32)
        for part in frame.iter_columns()
    ]
