"""Finds the wanted columns in whatever the user passed."""

import difflib
import inspect
import keyword
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import narwhals as nw
import numpy as np

from .cluster import DaskRows
from .rows import Field, LocalRows, Rows

MAX_COLUMNS = 24
LIBRARIES = ("pandas", "polars", "pyarrow", "dask", "numpy")


@dataclass(frozen=True)
class Selection:
    rows: Rows
    fields: list[Field]
    #: The first fields are drawn. One more may follow, only to split by.
    drawn: int
    split: int | None
    origin: dict[str, Any]


def select(data: Any, wanted: Any, by: Any) -> Selection:
    library = next((name for name in LIBRARIES if _is_from(data, name)), "python")
    keys = _keys(data)
    origin: dict[str, Any] = {"library": library, "shape": "series" if keys is None else "frame"}
    if keys is None:
        return _select_series(data, wanted, by, origin)

    if wanted is None and len(keys) > 1:
        raise ValueError(f"Name the column to count. {_listing(keys)}")
    names = keys if wanted is None else _as_list(wanted)
    if not 0 < len(names) <= MAX_COLUMNS:
        raise ValueError(f"Name from 1 to {MAX_COLUMNS} columns, not {len(names)}.")
    if by is not None and _as_list(by) != [by]:
        raise TypeError("by= takes the name of one column.")
    fields = [Field(_find(name, keys)) for name in names]
    if by is not None:
        fields.append(Field(_find(by, keys), as_category=True))
    unique = list(dict.fromkeys(field.key for field in fields))
    split = None if by is None else len(names)

    if library == "dask":
        return Selection(DaskRows(data[unique], fields), fields, len(names), split, origin)
    frame = nw.from_native(data, pass_through=True) if library != "pandas" else data
    if isinstance(frame, nw.LazyFrame):
        origin["lazy"] = True
        frame = frame.select(unique).collect()
    values = [field.read(frame[field.key]) for field in fields]
    lengths = {str(f.key): len(v.array) for f, v in zip(fields, values, strict=True)}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"The columns differ in length: {lengths}.")
    return Selection(LocalRows(values), fields, len(names), split, origin)


def _is_from(data: Any, library: str) -> bool:
    return any(kind.__module__.startswith(library) for kind in type(data).__mro__)


def _as_list(wanted: Any) -> list[Any]:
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
    frame = nw.from_native(data, pass_through=True)
    if isinstance(frame, nw.DataFrame | nw.LazyFrame):
        return frame.collect_schema().names()
    return None


def _select_series(data: Any, name: Any, by: Any, origin: dict[str, Any]) -> Selection:
    if isinstance(data, str | bytes) or not hasattr(data, "__iter__"):
        raise TypeError(
            f"Pass a data frame, a series, an array or a list, not {type(data).__name__}."
        )
    if by is not None or (name is not None and not isinstance(name, str)):
        raise TypeError(
            "The data is a single column. To name columns or split by one, pass a data frame "
            "or a dict of columns. To choose the bins, pass bins=."
        )
    if origin["library"] == "dask" and hasattr(data, "chunks"):
        if data.ndim != 1:
            raise ValueError(f"The array has the shape {data.shape}. Pass one dimension.")
        own = None
    else:
        own = getattr(data, "name", None)
    field = Field(name or ("value" if own is None or own == "" else own))
    if origin["library"] == "dask":
        return Selection(DaskRows(data, [field]), [field], 1, None, origin)
    if origin["library"] == "pyarrow" and not hasattr(data, "chunks"):
        import pyarrow

        data = pyarrow.chunked_array([data])
    elif origin["library"] == "pandas" and hasattr(data, "to_series"):
        data = data.to_series()
    return Selection(LocalRows([field.read(data)]), [field], 1, None, origin)


def _listing(keys: Sequence[Any]) -> str:
    more = f" and {len(keys) - 20} more" if len(keys) > 20 else ""
    return f"The columns are {', '.join(map(repr, keys[:20]))}{more}."


def _find(name: Any, keys: list[Any]) -> Any:
    if keys.count(name) > 1:
        raise ValueError(f"{keys.count(name)} columns are named {name!r}. Rename all but one.")
    if name in keys:
        return keys[keys.index(name)]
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
