"""Reads a column of any library. Narwhals is slow to import, so plain numbers do without it."""

import sys
from typing import Any

import numpy as np

from .arrays import read_array
from .column_values import Values


def library_of(data: Any) -> str:
    return type(data).__module__.partition(".")[0]


def as_narwhals(data: Any) -> Any:
    """A frame or series that Narwhals knows, wrapped. Anything else stays as it is."""
    if library_of(data) in ("builtins", "numpy"):
        return data
    import narwhals

    return narwhals.from_native(data, allow_series=True, pass_through=True)


def read_values(data: Any, name: str, *, as_category: bool = False) -> Values:
    """Read a series, array or list. With `as_category`, each distinct value is a category."""
    if library_of(data) == "pyarrow" and not hasattr(data, "chunks"):
        data = sys.modules["pyarrow"].chunked_array([data])
    elif library_of(data) == "pandas":
        dtype = getattr(data, "dtype", None)
        if isinstance(dtype, np.dtype) and dtype.kind in "fiu" and not as_category:
            return read_array(data.to_numpy(), name, False)
        if not hasattr(data, "iloc"):
            index = hasattr(data, "to_series")
            data = data.to_series() if index else sys.modules["pandas"].Series(data)
    series = as_narwhals(data)
    if library_of(series) == "narwhals" and hasattr(series, "dtype"):
        from .series import read_series

        return read_series(series, name, as_category)
    if hasattr(data, "__array__"):
        return read_array(np.asanyarray(data), name, as_category)
    if isinstance(data, str | bytes) or not hasattr(data, "__iter__"):
        raise TypeError(f"Column {name!r} must be a list of values, not {type(data).__name__}.")
    # numpy would round large integers beside floats, and turn numbers beside text into text.
    return read_array(np.fromiter(data, dtype=object), name, as_category)
