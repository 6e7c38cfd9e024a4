"""A data file as a data frame, read by the engine just as the viewer and the form read it."""

from __future__ import annotations

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from importlib import import_module
from io import BufferedReader
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..engine import ENGINES, call
from ..errors import UsageError
from ..notes import show_note
from .columns import Columns
from .frames import BUILDERS, check_backend
from .parquet import is_parquet, read_parquet
from .sharing import parsed_once

if TYPE_CHECKING:
    from .column import Column

__all__ = ["read_table"]

#: The columns of a larger file come through a temporary file, and not through the pipe.
LARGE_BYTES = 16_000_000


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

        def parse() -> tuple[Any, list[str]]:
            columns, notes = _read_columns(file, kept, answers, backend)
            return BUILDERS[backend](import_module(backend), columns), notes

        frame, notes = parsed_once(file, (kept, answers, backend), parse)
    if notes:
        show_note(f"{Path(file).name}: {' '.join(notes)}")
    return frame


def _read_columns(
    file: str, text: list[str], answers: dict[str, Any], backend: str
) -> tuple[list[Column], list[str]]:
    """The columns and the notes on them. They are the same for every backend."""
    columns = Columns()
    # To the engine, a dash is its own input.
    params = {"path": "./-" if file == "-" else file, "text": text, "answers": answers}
    handlers: dict[str, Any] = {
        # The library loads while the engine reads.
        "opening": lambda *_: import_module(backend),
        "columns": columns.start,
        "chunk": columns.add,
    }
    with _spool_for(file) as spool:
        notes = call("table", {**params, "spool": spool and spool.name}, on=handlers)
        if spool:
            # An idle engine would keep the memory that the frame is about to need.
            ENGINES.end_idle()
            columns.add_spooled(spool)
    return columns.all, notes


@contextlib.contextmanager
def _spool_for(file: str) -> Iterator[BufferedReader[Any] | None]:
    if not os.path.isfile(file) or os.path.getsize(file) < LARGE_BYTES:
        yield None
        return
    descriptor, path = tempfile.mkstemp(prefix="slotbook-")
    os.close(descriptor)
    try:
        with open(path, "rb") as spool:
            yield spool
    finally:
        Path(path).unlink(missing_ok=True)
