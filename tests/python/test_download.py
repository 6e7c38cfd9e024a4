"""What `slotbook.download` writes, read back by the csv module and by openpyxl."""

import csv
import datetime as dt
import io
import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import slotbook
from slotbook.downloads.api import MIME_TYPE

TEXTS = ["=1+1", "007", "1.10", "+44 20", "@here", "-5", "https://example.org", 'a,"b"\nc', "Zoë"]


def sheet_of(data):
    content = slotbook.download(data, "t.xlsx").content
    return openpyxl.load_workbook(io.BytesIO(content)).active


def rows_of(data):
    text = slotbook.download(data, "t.CSV").content.decode("utf-8")
    assert text[0] == "\ufeff"
    return list(csv.reader(io.StringIO(text[1:], newline="")))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_text_stays_text(make):
    frame = make({"=name": TEXTS})
    cells = sheet_of(frame)["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(t, "s") for t in ["=name", *TEXTS]]
    assert [text for (text,) in rows_of(frame)] == [
        *["'=name", "'=1+1", "007", "1.10", "'+44 20", "'@here"],
        *TEXTS[5:],
    ]


def test_a_workbook_holds_each_value_exactly_or_as_text():
    frame = pd.DataFrame(
        {
            "id": [2**60 + 1, 123456789012],
            "single": np.array([0.1, np.nan], "float32"),
            "rate": [-np.inf, -2.5],
            "count": pd.array([None, 3], "Int64"),
            "late": [True, False],
            "price": [Decimal("1.25"), Decimal("0.12345678901234567891")],
            "day": pd.to_datetime(["2024-03-05", None]),
            "born": [dt.date(1850, 1, 2), dt.date(1990, 1, 2)],
            "left": pd.to_datetime(["2024-03-01 00:30"] * 2).tz_localize("Australia/Sydney"),
            "took": pd.to_timedelta(["30h", "-1h"]),
            "month": pd.period_range("2024-01", periods=2, freq="M"),
        }
    )
    assert {name: rest for name, *rest in sheet_of(frame).iter_cols(values_only=True)} == {
        "id": [str(2**60 + 1), 123456789012],
        "single": [0.1, None],
        "rate": ["-inf", -2.5],
        "count": [None, 3],
        "late": [True, False],
        "price": [1.25, "0.12345678901234567891"],
        "day": [dt.datetime(2024, 3, 5), None],
        "born": ["1850-01-02", dt.datetime(1990, 1, 2)],
        "left": [dt.datetime(2024, 3, 1, 0, 30)] * 2,
        "took": [dt.timedelta(hours=30), "-1 days +23:00:00"],
        "month": ["2024-01", "2024-02"],
    }
    assert rows_of(frame)[1][:7] == [
        str(2**60 + 1),
        "0.1",
        "-inf",
        "",
        "True",
        "1.25",
        "2024-03-05",
    ]


def test_the_labels_of_rows_are_kept_and_their_numbers_are_not():
    frame = pd.DataFrame({"team": ["a", "b", "a"], "year": [1, 1, 2], "pay": [5, 6, 7]})
    assert rows_of(frame[frame.pay > 6]) == [["team", "year", "pay"], ["a", "2", "7"]]
    assert rows_of(frame.groupby("year").pay.sum()) == [["year", "pay"], ["1", "11"], ["2", "7"]]
    both = frame.groupby(["team", "year"]).agg({"pay": ["min", "max"]})
    assert rows_of(both)[:2] == [["team", "year", "pay min", "pay max"], ["a", "1", "5", "5"]]
    assert rows_of(frame.describe())[1][0] == "count"
    assert rows_of(frame[:0]) == [["team", "year", "pay"]]
    assert rows_of(pl.Series("pay", [1.5, None])) == [["pay"], ["1.5"], [""]]
    assert len({slotbook.download(frame, "t.xlsx").content for _ in range(2)}) == 1


def test_a_file_or_bytes_give_the_stored_format(tmp_path):
    stored = json.loads(Path("tests/fixtures/formats/download-1.json").read_text())
    (tmp_path / "routes.csv").write_bytes(b"a,b\n1,2\n")
    for arguments in [(tmp_path / "routes.csv", None), (b"a,b\n1,2\n", "routes.csv")]:
        shown = slotbook.download(*arguments, label="Every route")
        assert shown._repr_mimebundle_()[MIME_TYPE] == stored
    assert slotbook.download(io.BytesIO(b"a"), "a.txt").content == b"a"
    assert slotbook.download(b"", "North/East.csv").name == "North-East.csv"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((b"x",), "needs the name"),
        (("a,b\n1,2", "t.csv"), "taken as a path"),
        ((pd.DataFrame(), "t.pdf"), "ends in neither"),
        (([1], "t.csv"), "not of type list"),
        # Its frame may hold columns that it hides.
        ((pd.DataFrame().style, "t.csv"), "not of type .*Styler"),
        ((pd.DataFrame({"note": ["x" * 40_000]}), "t.xlsx"), 'Row 1 of "note"'),
    ],
)
def test_what_cannot_be_written_is_refused(arguments, message):
    with pytest.raises(slotbook.UsageError, match=message):
        slotbook.download(*arguments)
