from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import UsageError
from ..literals import kind_of


def frame_rows(data: Any) -> list[Mapping[str, object]] | None:
    """The rows of a data frame, in which a missing cell is blank as it is in a file."""
    import narwhals as nw

    if nw.dependencies.is_pandas_like_dataframe(data):
        # What `groupby` leaves in the index are columns too.
        named = [name for name in data.index.names if name is not None and name not in data.columns]
        data = data.reset_index(named) if named else data
    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, nw.DataFrame):
        return None
    rows: list[dict[str, object]] = [{} for _ in range(len(frame))]
    for column in frame.iter_columns():
        for row, value, is_null in zip(
            rows, column.to_list(), column.is_null().to_list(), strict=True
        ):
            if not is_null and not (isinstance(value, float) and value != value):
                row[str(column.name)] = value.tolist() if getattr(value, "ndim", 0) else value
    return [*rows]


def rows_of(rows: object) -> list[Mapping[str, object]] | None:
    """The rows that Python holds, or None for a file's name or no rows."""
    if rows is None or isinstance(rows, str | os.PathLike):
        return None
    framed = None if isinstance(rows, list | tuple) else frame_rows(rows)
    if framed is not None:
        return framed
    if isinstance(rows, Mapping) or not isinstance(rows, Iterable):
        raise UsageError(
            "The rows must be a data frame, a list of dicts or a file, "
            f"not of type {kind_of(rows)}."
        )
    return list(rows)
