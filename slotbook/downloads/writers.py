"""Columns as a CSV or a workbook, in which text stays text."""

import csv
import io
import math
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from ..errors import UsageError
from .columns import Column

# These two repeat src/core/text/csv.ts, and are tested against it.
_FORMULA = re.compile(r"[=+\-@\t\r]")
_SIGNED_NUMBER = re.compile(r"[-+](?:[$£€¥]?[0-9.,]+(?:e[-+]?[0-9]+)?%?)?")

# Excel's limits.
_MOST_ROWS = 1_048_575
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_MOST_DIGITS = 15
#: Before this day, spreadsheets disagree about dates.
_FIRST_DAY = date(1900, 3, 1)

_FORMATS = {
    datetime: "yyyy-mm-dd hh:mm:ss",
    date: "yyyy-mm-dd",
    time: "hh:mm:ss",
    timedelta: "[h]:mm:ss",
    # The general format turns to an exponent at twelve digits.
    int: "0",
}
_WIDEST = 50


def _csv_field(value: Any) -> Any:
    is_formula = isinstance(value, str) and _FORMULA.match(value)
    return f"'{value}" if is_formula and not _SIGNED_NUMBER.fullmatch(value) else value


def write_csv(columns: list[Column]) -> bytes:
    text = io.StringIO()
    rows = zip(*([name, *values] for name, values in columns), strict=True)
    csv.writer(text).writerows(map(_csv_field, row) for row in rows)
    # Without the mark, Excel reads the file in a local code page.
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell_value(value: Any) -> Any:
    """The value if a spreadsheet holds it exactly, and otherwise its text."""
    if isinstance(value, float):
        fits = math.isfinite(value)
    elif isinstance(value, int):
        fits = abs(value) < 10**_MOST_DIGITS
    elif isinstance(value, Decimal):
        fits = value.is_finite() and Decimal(f"{value:.{_MOST_DIGITS}g}") == value
    elif isinstance(value, date):
        fits = value.toordinal() >= _FIRST_DAY.toordinal()
    elif isinstance(value, timedelta):
        fits = value >= timedelta()
    else:
        fits = isinstance(value, time)
    return value if fits else str(value)


def _write_column(sheet: Any, at: int, column: Column, formats: dict[type, Any]) -> None:
    longest = len(column.name) + 2
    for row, given in enumerate(column.values, 1):
        if given is None:
            continue
        value = _cell_value(given)
        length = len(str(value))
        longest = max(longest, length)
        if not isinstance(value, str):
            kind = next((each for each in formats if isinstance(value, each)), None)
            sheet.write(row, at, value, kind and formats[kind])
        elif length <= _LONGEST_TEXT:
            sheet.write_string(row, at, value)
        else:
            raise UsageError(
                f'Row {row} of "{column.name}" has {length:,} characters, and a cell of a '
                f"workbook holds {_LONGEST_TEXT:,}. Name the download .csv."
            )
    sheet.set_column(at, at, min(longest + 2, _WIDEST))


def write_workbook(columns: list[Column]) -> bytes:
    from xlsxwriter import Workbook

    rows = len(columns[0].values) if columns else 0
    if rows > _MOST_ROWS or len(columns) > _MOST_COLUMNS:
        raise UsageError(
            f"A sheet holds {_MOST_ROWS:,} rows of {_MOST_COLUMNS:,} columns, and the frame has "
            f"{rows:,} of {len(columns):,}. Name the download .csv."
        )
    content = io.BytesIO()
    # A spreadsheet has no time zones, so a time is written as its own clock shows it.
    with Workbook(content, {"in_memory": True, "remove_timezone": True}) as book:
        # With a fixed date, equal frames give equal files.
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet()
        formats = {
            bool: None,
            **{kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()},
        }
        bold = book.add_format({"bold": True})
        for at, column in enumerate(columns):
            sheet.write_string(0, at, column.name, bold)
            _write_column(sheet, at, column, formats)
        sheet.freeze_panes(1, 0)
    return content.getvalue()


WRITERS: dict[str, Callable[[list[Column]], bytes]] = {".csv": write_csv, ".xlsx": write_workbook}
