"""``slots``, ``new`` and ``export``."""

import pickle
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

import slotbook
from slotbook import SlotbookError, SlotbookWarning, TemplateError, UsageError

HEADER = """# ---
# jupyter:
#   slotbook:
#     slots:
#       DATA_PATH: {type: path, default: sales.csv}
#       SHOP: {type: value, of: DATA_PATH, column: shop}
#       START: {type: date, default: 2024-03-01}
#       SIZES: {type: list, items: integer, default: [1, 2]}
# ---

"""
SALES = f"""{HEADER}# # Shop SHOP

import slotbook

sales = slotbook.read_table(DATA_PATH)

chosen = SHOP, START, SIZES
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sales.py").write_text(SALES)
    Path("sales.csv").write_text("shop,total\nLeeds,1\nYork,2\n")


def code(result):
    return "\n".join(cell.source for cell in result.notebook.cells if cell.cell_type == "code")


def test_slots_have_python_defaults():
    described = [(s.name, s.type, s.required, s.default) for s in slotbook.slots(Path("sales.py"))]
    assert described == [
        ("DATA_PATH", "path", False, "sales.csv"),
        ("SHOP", "value", True, None),
        ("START", "date", False, date(2024, 3, 1)),
        ("SIZES", "list", False, [1, 2]),
    ]


def test_a_slot_with_no_type_keeps_the_values_own():
    Path("t.py").write_text("# # Is VALUE\n\nx = [VALUE]\n")
    for value in [
        *["7", "", "True", 7, 1.0, 10**30, None, True, (1, "a"), [(1.0,)], {"k": (1,)}],
        *[date(2024, 3, 1), datetime(2024, 3, 1, 9), Decimal("1.10"), [date(2024, 3, 1)]],
    ]:
        names = {}
        exec(code(slotbook.new("t.py", {"VALUE": value})), names)
        assert repr(names["x"]) == repr([value])
    assert "Is 1.10<" in slotbook.new("t.py", {"VALUE": Decimal("1.10")}).html


def test_a_slot_with_a_type_reads_the_value_by_it():
    values = {"DATA_PATH": Path("sales.csv"), "SHOP": np.str_("York"), "SIZES": (np.int64(3), "4")}
    filled = code(slotbook.new("sales.py", {**values, "START": pd.Timestamp("2025-01-31")}))
    assert "read_table('sales.csv')" in filled
    assert filled.endswith(".date(2025, 1, 31), [3, 4]")
    with pytest.raises(TemplateError, match="START must be a date"):
        slotbook.new("sales.py", {**values, "START": datetime(2025, 1, 31, 9)})


def test_values_are_held_to_the_data_file():
    with pytest.raises(TemplateError, match=r'not in the column "shop".*Did you mean "York"'):
        slotbook.new("sales.py", {"SHOP": "Yrok"}, output="r.html")
    assert not Path("r.html").exists()

    with pytest.warns(SlotbookWarning) as caught:
        result = slotbook.new("sales.py", {"SHOP": "Yrok", "DATA_PATH": "april.csv"}, output="n.py")
    assert "DATA_PATH names april.csv, which is not there." in result.warnings
    assert [str(each.message) for each in caught] == result.warnings
    assert caught[0].filename == __file__


def test_the_readers_question_is_asked_first_and_its_answer_is_written():
    Path("sales.csv").write_text("shop,day\nLeeds,03/04/2025\nYork,05/06/2025\n")
    with pytest.raises(SlotbookError, match='date_order="dmy"'):
        slotbook.new("sales.py", {"SHOP": "York"})
    for values, options in [({}, {"date_order": "dmy"}), ({"DATA_PATH.date_order": "dmy"}, {})]:
        filled = code(slotbook.new("sales.py", {"SHOP": "York", **values}, **options))
        assert "read_table('sales.csv', date_order=\"dmy\")" in filled


def test_one_run_gives_several_files_and_export_gives_the_same_page(monkeypatch):
    Path("t.py").write_text(
        "# # Stamp\n\nimport os\nprint(os.urandom(8).hex(), os.environ['PLACE'])\n\n"
        "# # Coda\n\nprint('private')\n"
    )
    slotbook.slots("t.py")
    monkeypatch.setenv("PLACE", "set after the engine started")
    result = slotbook.new("t.py", output=["r.ipynb", Path("r.html")], execute=True, code="omit")
    assert (result.path, result.paths[1], result.warnings) == (Path("r.ipynb"), Path("r.html"), [])
    assert result.notebook == nbformat.read("r.ipynb", 4)
    assert result.html == Path("r.html").read_text()
    stamp = result.notebook.cells[1].outputs[0].text.strip()
    assert stamp.endswith("set after the engine started")
    assert [text in result.html for text in (stamp, "urandom", "private")] == [True, False, False]

    assert slotbook.export("r.ipynb", code=False).html == result.html
    assert slotbook.export(result.notebook, "e.html", code="omit").html == result.html
    assert len(slotbook.export("r.ipynb", "copy.ipynb").notebook.cells) == 2
    with pytest.raises(SlotbookError, match=r"e\.html already exists\. Add force=True"):
        slotbook.export("r.ipynb", "e.html")
    with pytest.raises(SlotbookError, match="is also an input"):
        slotbook.export("r.ipynb", "r.ipynb", force=True)


def test_a_failed_cell_has_its_traceback_and_the_partly_run_notebook():
    Path("t.py").write_text("print('ran')\n\n{}['add --force']\n")
    with pytest.raises(slotbook.ExecutionError) as raised:
        slotbook.new("t.py", output="r.html", execute=True)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.cell == 2
    assert error.traceback.endswith("KeyError: 'add --force'")
    assert str(error).startswith("Cell 2 failed with KeyError: 'add --force'")
    assert error.notebook.cells[0].outputs[0].text == "ran\n"
    assert not list(Path().glob("r.*"))
    assert Path("slotbook-review/r.failed.ipynb").exists()


def test_an_exports_warning_is_a_python_warning():
    Path("n.py").write_text("# ![A logo](gone.png)\n\nprint(1)\n")
    with pytest.warns(SlotbookWarning) as caught:
        result = slotbook.export("n.py", date=date(2031, 3, 1))
    assert [str(each.message) for each in caught] == result.warnings
    image, unrun = result.warnings
    assert ("run" in unrun, "gone.png" in image, "2031" in result.html) == (True, True, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forse": True}, 'no option "forse". Did you mean force?'),
        ({"code": "hide"}, "show, fold, omit"),
        ({"force": "no"}, "force must be True or False"),
        ({"timeout": 5}, "timeout=… needs execute=True"),
        ({"timeout": float("nan")}, "Out of range"),
        ({"title": object()}, "cannot be"),
        ({"output": "a.ipynb", "code": "omit"}, "code=… is for .html"),
        ({"output": ["a.html", "./A.html"]}, "given twice"),
        ({"output": "-"}, "must end in"),
        ({"output": 1}, "must be a file's name"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(UsageError) as raised:
        slotbook.new("sales.py", {"SHOP": "York"}, **options)
    assert message in str(raised.value)
