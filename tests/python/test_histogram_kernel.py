"""A real kernel with no front end. ui-tests/histogram-kernel.spec.ts has one with a browser."""

import nbformat
from nbclient import NotebookClient

from slotbook.histograms.display import MIME_TYPE

CELLS = [
    """
import gc, slotbook
from slotbook.histograms import comm, rows
comm.MAX_UNCLAIMED_VALUES = 250
def held():
    return sorted(o.length for o in gc.get_objects() if isinstance(o, rows.LocalRows))
""",
    "named = slotbook.histogram(range(100)); named",
    "slotbook.histogram(range(101))",
    "slotbook.histogram(range(102))",
    "slotbook.histogram(range(103))",
    "slotbook.histogram(range(104), level='stored')",
    "held()",
]


def test_nbclient_gets_pictures_and_the_rows_of_old_outputs_are_freed():
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    NotebookClient(notebook, kernel_name="python3", timeout=120).execute()
    *shown, held = (cell.outputs[0].data for cell in notebook.cells[1:])
    assert all(data["image/svg+xml"].startswith("<svg") for data in shown)
    assert ["ticket" in data[MIME_TYPE] for data in shown] == [True] * 4 + [False]
    assert held["text/plain"] == "[100, 102, 103]"
    assert "widgets" not in notebook.metadata
