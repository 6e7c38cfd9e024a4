"""Parquet states its types, so Arrow reads it, and each library takes the table from there."""

from __future__ import annotations

import difflib
import json
import os
import re
from importlib import import_module
from typing import Any

from ..errors import SlotbookError

#: Past this, a double no longer holds every whole number.
SAFE = 2**53 - 1


def is_parquet(file: str) -> bool:
    """A folder is taken for the parts of one table. A pipe cannot be looked into."""
    if not os.path.isfile(file):
        return os.path.isdir(file)
    try:
        with open(file, "rb") as opened:
            return re.match(rb"PAR1[^\t\n\r -~]", opened.read(5)) is not None
    except OSError:
        return False


def read_parquet(
    file: str, text: list[str], footer: str | int | None, backend: str
) -> tuple[Any, list[str]]:
    """The frame, and the notes on it."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        table = pq.read_table(os.path.abspath(file))
    except (pa.ArrowException, OSError) as error:
        cause = f"This Parquet file is damaged, or of a kind that cannot be read: {error}"
        raise SlotbookError(f"{file}: {cause}") from None
    if not table.num_columns and os.path.isdir(file):
        raise SlotbookError(f"{file}: This folder has no Parquet files.")

    described = table.schema.pandas_metadata or {}
    table = _with_index(pa, table, described.get("index_columns", []))
    rows = table.num_rows
    last = 0 if footer in (None, "totals") else int(footer or 0)
    table = table.slice(0, max(0, rows + last) if last < 0 else last - 1 if last else rows)
    notes = [f"Last rows were left out: {rows - table.num_rows}."] * (table.num_rows < rows)

    kept = {_spelled(file, table.column_names, name) for name in text}
    types = {each["field_name"]: each["numpy_type"] for each in described.get("columns", [])}
    changed = set()
    for i, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        restated = column
        if str(types.get(name)).startswith("period[") and (name in kept or backend != "pandas"):
            restated = _period_text(pa, column, types[name])
        elif name in kept:
            restated = _as_text(pa, file, name, column)
        elif pa.types.is_decimal(column.type):
            restated = _from_decimals(pa, column)
        elif pa.types.is_date(column.type) and backend == "pandas":
            restated = column.cast(pa.timestamp("us"))
        if restated is not column:
            table = table.set_column(i, name, restated)
            changed.add(name)

    if described:
        columns = [each for each in described["columns"] if each["field_name"] not in changed]
        # Names are text, as the form has them, also where pandas had numbers or levels for them.
        described |= {"index_columns": [], "column_indexes": [], "columns": columns}
        table = table.replace_schema_metadata({"pandas": json.dumps(described)})
    if backend == "pandas":
        return _to_pandas(pa, table), notes
    return (import_module(backend).from_arrow(table) if backend == "polars" else table), notes


def _with_index(pa: Any, table: Any, levels: list[Any]) -> Any:
    """The named levels of a frame's index become the first columns, and the others are dropped."""
    names = []
    for level in levels:
        if isinstance(level, str):
            names.append(level)
        elif level["name"] is not None and str(level["name"]) not in table.column_names:
            values = range(level["start"], level["stop"], level["step"])
            # Each part of a folder has a range of its own, and only the first is known here.
            if len(values) == table.num_rows:
                names.append(str(level["name"]))
                table = table.append_column(names[-1], pa.array(values, pa.int64()))
    first = [table.column_names.index(name) for name in names if name in table.column_names]
    order = first + [i for i in range(table.num_columns) if i not in first]
    unnamed = re.compile(r"__index_level_\d+__")
    return table.select([i for i in order if not unnamed.fullmatch(table.field(i).name)])


def _spelled(file: str, names: list[str], name: str) -> str:
    alike = [other for other in names if other.strip().lower() == name.strip().lower()]
    if name in names or len(alike) == 1:
        return name if name in names else alike[0]
    near = difflib.get_close_matches(name, names, 1)
    hint = f" Did you mean {near[0]}?" if near else ""
    raise SlotbookError(f"{file}: There is no column {json.dumps(name)}.{hint}")


def _from_decimals(pa: Any, column: Any) -> Any:
    """Doubles, unless those would change a whole number."""
    import pyarrow.compute as pc

    # Arrow's direct cast divides doubles, which rounds twice.
    doubles = column.cast(pa.string()).cast(pa.float64())
    large = column.filter(pc.greater(pc.abs(doubles), float(SAFE))).to_pylist()
    if not any(value == int(value) for value in large):
        return doubles
    try:
        return column.cast(pa.int64())
    except pa.ArrowInvalid:
        return column


def _period_text(pa: Any, column: Any, dtype: str) -> Any:
    """Only pandas has periods, and knows how each kind is written."""
    try:
        import pandas as pd
    except ImportError:
        raise SlotbookError("This file has periods, which need pandas: install it.") from None
    periods = pd.api.types.pandas_dtype(dtype).__from_arrow__(column)
    return pa.array([None if each is pd.NaT else str(each) for each in periods], pa.large_string())


def _as_text(pa: Any, file: str, name: str, column: Any) -> Any:
    """Spelled as the form lists the values."""
    import pyarrow.compute as pc

    kind = column.type
    if pa.types.is_floating(kind):
        column = pc.if_else(pc.is_nan(column), None, column)
    try:
        if not pa.types.is_timestamp(kind):
            text = column.cast(pa.large_string())
            return pc.if_else(pc.equal(text, ""), None, text)
    except pa.ArrowException:
        raise SlotbookError(f"{file}: Column {name} cannot be read as text.") from None
    text = column.cast(pa.timestamp(kind.unit)).cast(pa.large_string())
    text = pc.replace_substring_regex(text, r"(\.\d*[1-9])0*$|\.0+$", r"\1")
    return pc.replace_substring_regex(text, "^(.*) (.*)$", r"\1T\2Z" if kind.tz else r"\1T\2")


def _to_pandas(pa: Any, table: Any) -> Any:
    import pandas as pd
    import pyarrow.compute as pc

    frame = table.to_pandas()
    for i, column in enumerate(table.columns):
        if not column.null_count:
            continue
        # pandas would make floats of integers with gaps, also where that rounds them.
        if pa.types.is_integer(column.type):
            ends = pc.min_max(column).as_py().values()
            if any(abs(end or 0) > SAFE for end in ends):
                dtype = pd.UInt64Dtype() if column.type == pa.uint64() else pd.Int64Dtype()
                frame.isetitem(i, dtype.__from_arrow__(column))
        elif pa.types.is_boolean(column.type):
            frame.isetitem(i, pd.BooleanDtype().__from_arrow__(column))
    return frame
