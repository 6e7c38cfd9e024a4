import json
import re
from base64 import b64decode
from pathlib import Path

import nbformat
import pytest
from nbconvert import get_exporter
from traitlets.config import Config

from slotbook.coda import StripCoda

pytest_plugins = ["pytest_jupyter.jupyter_server"]

TESTS = Path(__file__).parents[1]
CASES = json.loads((TESTS / "cases" / "coda.json").read_text())
MARKED = TESTS / "fixtures" / "report" / "marked-coda.json"
MARKER = "CODA-SECRET"
CONFIG = {"Exporter": {"preprocessors": ["slotbook.coda.StripCoda"]}}


def kept(cells, metadata=None, **options):
    new = {kind: getattr(nbformat.v4, f"new_{kind}_cell") for kind in ("code", "markdown", "raw")}
    notebook = nbformat.v4.new_notebook(
        cells=[new[kind](source) for kind, source in cells], metadata=metadata or {}
    )
    stripped, _ = StripCoda(**options).preprocess(notebook, {})
    return [cell.source.strip() for cell in stripped.cells]


def readable(text):
    """The text with its images decoded, since a marker in an image is in base64."""
    return re.sub(r"iVBORw0KGgo[\w+/]*=*", lambda image: str(b64decode(image[0])), text)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_shared_case(case):
    assert kept(case["cells"]) == case["keep"]


def test_to_end_is_an_option_and_a_remembered_setting():
    cells = [("code", "a"), ("markdown", "# Coda"), ("markdown", "# Appendix")]
    assert kept(cells, to_end=True) == ["a"]
    assert kept(cells, {"slotbook": {"report": {"version": 1, "codaToEnd": True}}}) == ["a"]


@pytest.mark.filterwarnings("ignore:Your element with mimetype")
@pytest.mark.parametrize("name", ["notebook", "markdown", "python"])
def test_no_export_holds_a_marker(name):
    def export(config):
        text, resources = get_exporter(name)(config=Config(config)).from_filename(MARKED)
        return readable(text) + str(resources.get("outputs")) + str(resources.get("attachments"))

    assert MARKER in export({})
    exported = export(CONFIG)
    assert MARKER not in exported
    assert "Kept appendix" in exported
    assert name == "python" or "kept image" in exported
    assert name != "notebook" or "kept widget" in exported


@pytest.fixture
def jp_server_config():
    return CONFIG


async def test_the_menu_of_jupyterlab_follows_the_server_config(jp_fetch, jp_root_dir):
    (jp_root_dir / "marked.ipynb").write_bytes(MARKED.read_bytes())
    response = await jp_fetch("nbconvert", "html", "marked.ipynb")
    page = readable(response.body.decode())
    assert "Kept appendix" in page
    assert MARKER not in page
