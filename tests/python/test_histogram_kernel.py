"""A real kernel with no front end. ui-tests/histogram-kernel.spec.ts has one with a browser."""

import struct
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

import slotbook
from slotbook.histograms import comm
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


@pytest.mark.parametrize(
    ("environment", "text", "expected"),
    [
        ({"JPY_SESSION_NAME": "a.ipynb"}, True, "binary"),
        ({"JPY_SESSION_NAME": "a.ipynb", "KERNEL_GATEWAY": "1"}, True, "text"),
        ({}, True, "text"),
        ({}, False, "binary"),
        ({"KERNEL_GATEWAY": "1"}, False, "error"),
    ],
)
def test_no_binary_frame_goes_to_a_gateway_whatever_the_browsers_release(
    monkeypatch, environment, text, expected
):
    live, sent = slotbook.histogram([1.5])._live, []
    monkeypatch.setattr(comm, "_offers", {"t": comm._Offer(live, None)})
    monkeypatch.setattr(comm.os, "environ", environment)
    browser = SimpleNamespace(send=lambda data, buffers: sent.extend([data, buffers]))
    request = {"method": "rows", "ticket": "t", "column": 0, "start": 0, "end": 1}
    comm._Connection(browser).answer({"content": {"data": {**request, "text": text}}})
    data, buffers = sent
    found = {
        "binary": list(map(bytes, buffers)),
        "text": data.get("buffers"),
        "error": "error" in data,
    }
    wanted = {"binary": [struct.pack("<d", 1.5)], "text": ["AAAAAAAA+D8="], "error": True}
    assert {key: value for key, value in found.items() if value} == {expected: wanted[expected]}
