from pathlib import Path

import nbformat
import pytest

import slotbook


def test_a_notebook_is_updated_around_its_edits(tmp_path: Path) -> None:
    template, file = tmp_path / "sales.py", tmp_path / "east.ipynb"
    template.write_text("region = REGION\nlimit = 5\n")
    notebook = slotbook.new(template, {"REGION": "East"}, output=file).notebook
    notebook.cells[0].source = "region = 'East'\nlimit = 50\nsave('East.csv')"
    nbformat.write(notebook, file)
    template.write_text("region = REGION\nlimit = 6\n")
    before = file.read_text()

    with pytest.raises(slotbook.SlotbookError, match=r"east\.ipynb: It is behind"):
        slotbook.update(file, check=True)
    with pytest.raises(slotbook.SlotbookError, match="limit = 50"):
        slotbook.update(file, in_place=True)
    with pytest.warns(UserWarning, match="cell 1"):
        result = slotbook.update(file, {"REGION": "West"}, conflicts="replace")
    assert result.notebook.cells[0].source == "region = 'West'\nlimit = 6\nsave('East.csv')"
    assert 'still has "East"' in result.warnings[-1]
    assert (result.path, file.read_text()) == (None, before)
    nbformat.validate(result.notebook)


def test_a_built_in_template_is_found_again(tmp_path: Path) -> None:
    (tmp_path / "rows.csv").write_text("a,b\n1,2\n")
    file = tmp_path / "a.ipynb"
    values = {"DATA_PATH": tmp_path / "rows.csv", "COLUMN": "a"}
    slotbook.new("column_profile", values, output=file)
    assert slotbook.update(file, check=True).warnings == []
    updated = slotbook.update(file, {"COLUMN": "b"}, output=tmp_path / "b.ipynb")
    fresh = slotbook.new("column_profile", {**values, "COLUMN": "b"}, output=tmp_path / "c.ipynb")
    assert [cell.source for cell in nbformat.read(updated.path, 4).cells] == [
        cell.source for cell in fresh.notebook.cells
    ]
