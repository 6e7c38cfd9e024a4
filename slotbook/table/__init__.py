"""A data file as a data frame, read by the engine just as the viewer and the form read it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from ..engine import call
from ..errors import UsageError
from ..notes import show_note
from .columns import Columns
from .frames import BUILDERS, check_backend

__all__ = ["read_table"]


def read_table(
    path: str | os.PathLike[str],
    *,
    text: str | Iterable[str] = (),
    sheet: str | None = None,
    backend: Literal["pandas", "polars", "pyarrow"] = "pandas",
    **answers: str | int | None,
) -> Any:
    """Reads a CSV, TSV, Excel, JSON Lines or Parquet file, also from gzip or zip.

    The layout and the types come from the whole file, each time. What was skipped or assumed is a
    note under the cell, which no report holds. A file that can be read in two ways raises an error
    that names the keyword to add.

    Args:
        path: The file.
        text: Columns to keep as they were typed, in which only an empty cell is missing.
        sheet: The name of a workbook's sheet, or of a file in an archive.
        backend: The library whose frame to give.
        answers: ``encoding``, ``delimiter``, ``header``, ``footer``, ``comments``, ``decimal``,
            ``date_order`` or ``strays``.
    """
    if not isinstance(path, (str, os.PathLike)):
        raise UsageError(f"read_table takes the path of a file, not a {type(path).__name__}.")
    check_backend(backend)
    file = os.path.expanduser(path)
    columns = Columns()
    notes = call(
        "table",
        {
            # To the engine, a dash is its own input.
            "path": "./-" if file == "-" else file,
            "text": [text] if isinstance(text, str) else [str(name) for name in text],
            "answers": {"sheet": sheet, **answers},
        },
        on={
            # The library loads while the engine settles the types.
            "opening": lambda *_: import_module(backend),
            "columns": columns.start,
            "chunk": columns.add,
        },
    )
    if notes:
        show_note(f"{Path(file).name}: {' '.join(notes)}")
    return BUILDERS[backend](import_module(backend), columns.all)
