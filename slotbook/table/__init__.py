"""A data file as a data frame, read by the engine just as the viewer and the form read it."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..engine import call
from ..errors import UsageError
from ..notes import show_note
from .columns import Columns
from .frames import BUILDERS, check_backend
from .parquet import is_parquet, read_parquet

if TYPE_CHECKING:
    from .column import Column

__all__ = ["read_table"]


def read_table(
    path: str | os.PathLike[str],
    *,
    text: str | Iterable[str] = (),
    sheet: str | None = None,
    backend: Literal["pandas", "polars", "pyarrow"] = "pandas",
    **answers: str | int | None,
) -> Any:
    """Reads a CSV, TSV, Excel, JSON or Parquet file, also from gzip or zip.

    The layout and the types come from the whole file, each time. What was skipped or assumed is a
    note under the cell, which no report holds. A file that can be read in two ways raises an error
    that names the keyword to add.

    Args:
        path: The file, or a folder of Parquet files.
        text: Columns to keep as they were typed, in which only an empty cell is missing.
        sheet: The name of a workbook's sheet, or of a file in an archive.
        backend: The library whose frame to give.
        answers: ``table``, ``cells``, ``encoding``, ``delimiter``, ``header``, ``footer``,
            ``subtotals``, ``cut_off``, ``comments``, ``decimal``, ``date_order``, ``century``,
            ``percent``, ``codes``, ``na`` or ``strays``.
    """
    if not isinstance(path, (str, os.PathLike)):
        raise UsageError(f"read_table takes the path of a file, not a {type(path).__name__}.")
    check_backend(backend)
    file = os.path.expanduser(path)
    # What a run has read decides whether its report is up to date.
    sys.audit("slotbook.read", file)
    kept = [text] if isinstance(text, str) else [str(name) for name in text]
    answers = {"sheet": sheet, **answers}
    if is_parquet(file) and answers.get("cells") is None:
        if answers != {"sheet": None}:
            call("table", {"path": file, "answers": answers, "checkOnly": True}, brief=True)
        frame, notes = read_parquet(file, kept, answers.get("footer"), backend)
    else:
        columns, notes = _read_columns(file, kept, answers, backend)
        frame = BUILDERS[backend](import_module(backend), columns)
    if notes:
        show_note(f"{Path(file).name}: {' '.join(notes)}")
    return frame


def _read_columns(
    file: str, text: list[str], answers: dict[str, Any], backend: str
) -> tuple[list[Column], list[str]]:
    """The columns and the notes on them. They are the same for every backend."""
    columns = Columns()
    notes = call(
        "table",
        # To the engine, a dash is its own input.
        {"path": "./-" if file == "-" else file, "text": text, "answers": answers},
        on={
            # The library loads while the engine reads.
            "opening": lambda *_: import_module(backend),
            "columns": columns.start,
            "chunk": columns.add,
        },
    )
    return columns.all, notes
