"""Finds the wanted columns in whatever the user passed."""

import difflib
import inspect
import keyword
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .cluster import DaskRows
from .column_values import Values
from .engines import DuckDB, Polars
from .joint import MAX_FILTERS
from .overview import MAX_COLUMNS, choose_columns
from .queried import Engine, QueriedRows
from .reading import as_narwhals, library_of
from .rows import Field, LocalRows, Rows

#: The rows by which an overview judges the columns of data that is not in memory.
SAMPLE_ROWS = 10_000
LIBRARIES = ("pandas", "polars", "pyarrow", "dask", "numpy", "duckdb")


@dataclass(frozen=True)
class Selection:
    rows: Rows
    fields: list[Field]
    #: The first fields are charted. The filters follow, then one to split by, and the weights.
    drawn: int
    split: int | None
    origin: dict[str, Any]
    weights: int | None = None
    #: Whether no column was named, so that all are shown.
    overview: bool = False
    note: str | None = None
    filters: int = 0


def select(data: Any, wanted: Any, by: Any, weights: Any, filters: Any) -> Selection:
    library = next((name for name in LIBRARIES if _is_from(data, name)), "python")
    if library == "pyarrow":
        data = _as_table(data)
    engine = _engine_of(data, library)
    keys = engine.names() if engine else _keys(data)
    origin: dict[str, Any] = {"library": library, "shape": "series" if keys is None else "frame"}
    if keys is None:
        if any(own is not None for own in (by, weights, filters)) or not isinstance(
            wanted, str | None
        ):
            raise _single_column_error(data)
        return _select_series(data, wanted, origin)

    frame = data if library in ("pandas", "dask") else as_narwhals(data)
    if engine or _is_lazy(frame):
        origin["lazy"] = True
    extras = [
        Field(_find_one(argument, name, keys), as_category=argument == "by")
        for argument, name in (("by", by), ("weights", weights))
        if name is not None
    ]
    small = [] if filters is None else [_find(name, keys) for name in _as_list(filters, keys)]
    small = list(dict.fromkeys(small))
    if len(small) > MAX_FILTERS:
        raise ValueError(f"filters= takes at most {MAX_FILTERS} columns, not {len(small)}.")
    overview, note = wanted is None and len(keys) > 1, None
    read: dict[Any, Values] = {}
    if overview:
        taken = [*small, *(field.key for field in extras)]
        read, note = choose_columns(
            [key for key in keys if key not in taken],
            lambda key: Field(key).read(_sample(frame, library, engine, key)),
            sampled=bool(engine) or library == "dask" or _is_lazy(frame),
        )
    names = list(read) if overview else keys if wanted is None else _as_list(wanted, keys)
    if not 0 < len(names) <= MAX_COLUMNS:
        raise ValueError(f"Name from 1 to {MAX_COLUMNS} columns, not {len(names)}.")
    names = [_find(name, keys) for name in names]
    if both := [name for name in names if name in small]:
        raise ValueError(
            f"{both[0]!r} is charted, so leave it out of filters=: a chart filters too."
        )
    fields = [*map(Field, names + small), *extras]
    unique = list(dict.fromkeys(field.key for field in fields))

    rows: Rows
    if library == "dask":
        rows = DaskRows(data[unique], fields)
    elif engine:
        rows = QueriedRows(engine, fields)
    else:
        if _is_lazy(frame):
            frame, read = frame.select(unique).collect(), {}
        rows = _gather(frame, fields, read)
    split = None if by is None else len(names + small)
    weighted = None if weights is None else len(fields) - 1
    return Selection(rows, fields, len(names), split, origin, weighted, overview, note, len(small))


def _gather(frame: Any, fields: Sequence[Field], read: Mapping[Any, Values]) -> LocalRows:
    values = [read.get(field.key) or field.read(frame[field.key]) for field in fields]
    lengths = {str(f.key): len(v.array) for f, v in zip(fields, values, strict=True)}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"The columns differ in length: {lengths}.")
    return LocalRows(values)


def _engine_of(data: Any, library: str) -> Engine | None:
    if library == "duckdb" and hasattr(data, "aggregate"):
        return DuckDB(data)
    # An older Polars has no batches to give, so its LazyFrame is collected.
    return Polars(data) if library == "polars" and hasattr(data, "collect_batches") else None


def _sample(frame: Any, library: str, engine: Engine | None, key: Any) -> Any:
    """A column, or its first rows where it is not in memory."""
    if engine:
        return next(engine.batches([key], SAMPLE_ROWS))[key]
    if library == "dask":
        return frame[key].partitions[0].compute()
    if _is_lazy(frame):
        return frame.select(key).head(SAMPLE_ROWS).collect()[key]
    return frame[key]


def _is_lazy(frame: Any) -> bool:
    return library_of(frame) == "narwhals" and hasattr(frame, "collect")


def _as_table(data: Any) -> Any:
    import pyarrow

    if isinstance(data, pyarrow.RecordBatchReader):
        return data.read_all()
    return pyarrow.Table.from_batches([data]) if isinstance(data, pyarrow.RecordBatch) else data


def _is_from(data: Any, library: str) -> bool:
    # DuckDB's classes are in the module _duckdb.
    return any(kind.__module__.lstrip("_").startswith(library) for kind in type(data).__mro__)


def _find_one(argument: str, name: Any, keys: list[Any]) -> Any:
    if isinstance(name, Iterable) and not isinstance(name, str | tuple):
        raise TypeError(f"{argument}= takes the name of one column.")
    return _find(name, keys)


def _as_list(wanted: Any, keys: list[Any]) -> list[Any]:
    # A column of a MultiIndex is named by a tuple.
    if isinstance(wanted, tuple) and wanted in keys:
        return [wanted]
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    return list(wanted) if several else [wanted]


def _keys(data: Any) -> list[Any] | None:
    """The names of a frame's columns, or None for a single column."""
    if isinstance(data, Mapping):
        return list(data)
    if isinstance(data, np.ndarray):
        return list(data.dtype.names) if data.dtype.names else None
    if _is_from(data, "dask"):
        return (
            list(data.columns)
            if getattr(data, "ndim", 1) == 2 and hasattr(data, "columns")
            else None
        )
    if _is_from(data, "pandas"):
        # Narwhals refuses a frame that repeats a name, even one that is not asked for.
        return data.columns.tolist() if hasattr(type(data), "columns") else None
    if _is_from(data, "pyarrow") and hasattr(data, "column_names"):
        return list(data.column_names)
    frame = as_narwhals(data)
    if library_of(frame) == "narwhals" and hasattr(frame, "collect_schema"):
        return list(frame.collect_schema().names())
    return None


def _is_column(data: Any) -> bool:
    listed = hasattr(data, "__iter__") or hasattr(data, "__array__")
    return listed and not isinstance(data, str | bytes | np.generic)


def _single_column_error(data: Any) -> TypeError:
    if not _is_column(data):
        kind = type(data).__name__
        return TypeError(f"Pass a data frame, a series, an array or a list, not {kind}.")
    return TypeError(
        "The data is a single column. To name columns, filters, weights or a split, pass a "
        "data frame or a dict of columns. To choose the bins, pass bins=."
    )


def _select_series(data: Any, name: Any, origin: dict[str, Any]) -> Selection:
    if not _is_column(data):
        raise _single_column_error(data)
    if origin["library"] == "dask" and hasattr(data, "chunks"):
        if data.ndim != 1:
            raise ValueError(f"The array has the shape {data.shape}. Pass one dimension.")
        own = None
    else:
        own = getattr(data, "name", None)
    field = Field(name or ("value" if own is None or own == "" else own))
    if origin["library"] == "dask":
        return Selection(DaskRows(data, [field]), [field], 1, None, origin)
    return Selection(LocalRows([field.read(data)]), [field], 1, None, origin)


def _listing(keys: Sequence[Any]) -> str:
    more = f" and {len(keys) - 20} more" if len(keys) > 20 else ""
    return f"The columns are {', '.join(map(repr, keys[:20]))}{more}."


def _find(name: Any, keys: list[Any]) -> Any:
    if keys.count(name) > 1:
        raise ValueError(f"{keys.count(name)} columns are named {name!r}. Rename all but one.")
    if name in keys:
        return keys[keys.index(name)]
    if under := [key for key in keys if isinstance(key, tuple) and key[:1] == (name,)]:
        if len(under) == 1:
            return under[0]
        raise ValueError(f"{name!r} heads several columns, so name one in full. {_listing(under)}")
    folded = {str(key).casefold(): key for key in keys}
    near = [repr(folded[key]) for key in difflib.get_close_matches(str(name).casefold(), folded)]
    hint = f"Did you mean {' or '.join(near)}?" if near else _listing(keys)
    raise ValueError(f"There is no column {name!r}. {hint}")


def variable_of(data: Any) -> str | None:
    """The name under which a new cell would find `data`."""
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    for name, value in list(frame.f_globals.items()) if frame else []:
        usable = name.isidentifier() and not keyword.iskeyword(name) and not name.startswith("_")
        if value is data and usable:
            return name
    return None
