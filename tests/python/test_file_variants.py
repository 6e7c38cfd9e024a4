"""A file as people and spreadsheets save it gives the column profile the same figures."""

import statistics

import pytest

import slotbook

AMOUNTS = [1200.5, 3999.25, 87.0, 12500.75, 640.1]
REGIONS = ["Nord", "Süd", "Ost", "Süd", "West"]


def table(delimiter=",", number="{:.2f}".format, names=("Region", "Amount"), end="\n"):
    rows = [names, *zip(REGIONS, map(number, AMOUNTS), strict=True)]
    return "".join(delimiter.join(row) + end for row in rows)


def german(amount):
    return f"{amount:,.2f}".translate(str.maketrans(",.", ".,"))


VARIANTS = {
    "clean": table().encode(),
    "tabs": table("\t").encode(),
    "decimal commas": table(";", german).encode(),
    "quoted thousands": table(number='"{:,.2f}"'.format).encode(),
    "a title": ("Sales by region\n\n" + table()).encode(),
    "a comma at each end": table(end=",\n").encode(),
    "Windows": table(end="\r\n").encode("cp1252"),
    "UTF-16": table("\t").encode("utf-16"),
    "capitals": table(names=("REGION", "AMOUNT")).encode(),
}


def profile(file):
    values, names = {"DATA_PATH": file, "COLUMN": "Amount"}, {}
    made = slotbook.new("column_profile", values, output=file.with_suffix(".ipynb"))
    for cell in made.notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return names["summary"]


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_figures_are_the_same(tmp_path, variant):
    (tmp_path / "sales.csv").write_bytes(VARIANTS[variant])
    summary = profile(tmp_path / "sales.csv")
    assert (summary["rows"], summary["missing"], summary["median"]) == (5, 0, 1200.5)
    assert summary["mean"] == pytest.approx(statistics.mean(AMOUNTS))


def test_a_total_is_asked_about(tmp_path):
    (tmp_path / "sales.csv").write_text(f"{table()}All,{sum(AMOUNTS):.2f}\n", encoding="utf-8")
    with pytest.raises(slotbook.SlotbookError, match=r"Line 7.*looks like a total"):
        profile(tmp_path / "sales.csv")
