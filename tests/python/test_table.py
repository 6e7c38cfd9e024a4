import datetime
import gzip
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import slotbook


@pytest.fixture
def file(tmp_path: Path) -> Path:
    return tmp_path / "sales.csv"


def test_a_clean_file_is_the_frame_of_read_csv() -> None:
    penguins = Path(__file__).parents[2] / "examples" / "penguins.csv"
    pd.testing.assert_frame_equal(slotbook.read_table(penguins), pd.read_csv(penguins))


def test_a_question_names_the_keyword_and_each_file_is_judged_afresh(file: Path) -> None:
    file.write_text("shop;amount\nA;950\nB;1.200\nC;12.500\nRazem;14.650\n")
    with pytest.raises(slotbook.SlotbookError, match='footer="totals"'):
        slotbook.read_table(file)
    assert list(slotbook.read_table(file, footer="totals").amount) == [950, 1200, 12500]
    file.write_text("shop,amount\nA,1.5\nB,2\nC,9\nD,4\nE,3\n")
    assert list(slotbook.read_table(file, footer="totals").amount) == [1.5, 2, 9, 4, 3]


def test_notes_are_shown_once(file: Path, capsys: pytest.CaptureFixture[str]) -> None:
    file.write_text("Sales\n\nland,code,n\nNA,007,1\n,120,5\n")
    slotbook.read_table(file, text="land")
    frame = slotbook.read_table(file, text=["Land"], backend="polars")
    assert frame.rows() == [("NA", "007", 1), (None, "120", 5)]
    assert "".join(capsys.readouterr()) == (
        "sales.csv: What is above line 3 was skipped as a title. "
        'Column code has codes such as "007", so it is text.\n'
    )


def test_parquet_keeps_its_types_and_can_lose_its_last_row(file: Path) -> None:
    frame = pd.DataFrame(
        {
            "at": pd.date_range("2024-03-10", periods=3, tz="America/New_York", unit="us"),
            "day": [datetime.date(2024, 1, 31)] * 3,
            "n": pd.array([2**64 - 1, None, 1], "UInt64"),
            "ok": [True, False, True],
        }
    )
    frame.to_parquet(file)
    expected = frame.astype({"day": "datetime64[us]"})
    pd.testing.assert_frame_equal(slotbook.read_table(file, footer=-1), expected.head(2))
    assert list(slotbook.read_table(file, text=["day"]).day) == ["2024-01-31"] * 3


def test_a_file_of_names_alone_has_no_rows(file: Path) -> None:
    file.write_text("a,b\n")
    for backend in ("pandas", "polars", "pyarrow"):
        assert slotbook.read_table(file, text=["a"], backend=backend).shape == (0, 2)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"backend": "excel"}, "backend must be"),
        ({"decimals": ","}, "Did you mean"),
        ({"text": ["amont"]}, 'no column "amont"'),
        ({"footer": "last"}, "The footer must be"),
    ],
)
def test_a_wrong_keyword_is_named(file: Path, keywords: dict[str, object], message: str) -> None:
    file.write_text("shop,amount\nA,1\n")
    with pytest.raises(slotbook.SlotbookError, match=message):
        slotbook.read_table(file, **keywords)


def test_deno_reads_workbooks_and_joined_gzip(tmp_path: Path) -> None:
    pd.DataFrame({"x": [1.5, 7]}).to_excel(tmp_path / "book.xlsx", index=False)
    members = [b"x\n", b"1\n" * 200_000, b"", b"2\n3\n" * 50_000]
    (tmp_path / "joined.gz").write_bytes(b"".join(map(gzip.compress, members)))
    code = """import slotbook
for name in "book.xlsx", "joined.gz":
    print(slotbook.read_table(name, backend="pyarrow")["x"].to_numpy().sum())"""
    environment = {**os.environ, "SLOTBOOK_RUNTIME": "deno"}
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert printed.split() == [b"8.5", b"450000"]
