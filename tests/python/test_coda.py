import json
import re
from base64 import b64decode
from pathlib import Path

import nbformat
import pytest
from nbconvert import get_exporter
from nbconvert.nbconvertapp import NbConvertApp
from traitlets.config import Config

from slotbook.coda import StripAnyCoda, StripCoda
from slotbook.coda_server import strip_coda_in_exports

pytest_plugins = ["pytest_jupyter.jupyter_server"]

TESTS = Path(__file__).parents[1]
CASES = json.loads((TESTS / "cases" / "coda.json").read_text("utf-8"))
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


@pytest.mark.parametrize("preprocessor", ["StripCoda", "StripAnyCoda"])
@pytest.mark.parametrize("name", ["html", "notebook", "python"])
def test_what_a_report_hides_is_hidden_too(preprocessor, name):
    v4 = nbformat.v4
    spec = {"$schema": "vega-lite", "mark": "bar", "data": {"values": [{"pay": "HIDDEN"}]}}
    outputs = [
        v4.new_output("stream", text="412 trees"),
        v4.new_output("display_data", {"application/vnd.vegalite.v6+json": spec, "text/plain": ""}),
    ]
    cells = [
        v4.new_raw_cell("---\nparams: HIDDEN\n---"),
        v4.new_code_cell("#| echo: false\nHIDDEN = 1", outputs=outputs),
        v4.new_code_cell("#| include: false", outputs=[v4.new_output("stream", text="HIDDEN")]),
        v4.new_markdown_cell("Shown[HIDDEN]{.content-hidden}"),
    ]
    config = Config({"Exporter": {"preprocessors": [f"slotbook.coda.{preprocessor}"]}})
    text, _ = get_exporter(name)(config=config).from_notebook_node(v4.new_notebook(cells=cells))
    assert "Shown" in text
    assert "HIDDEN = 1" in text if name == "python" else "HIDDEN" not in text and "412" in text


@pytest.mark.filterwarnings("ignore:Your element with mimetype")
@pytest.mark.parametrize(
    ("name", "preprocessors"), [("html", []), ("notebook", ["slotbook.coda.StripAnyCoda"])]
)
def test_a_note_is_in_no_export(name, preprocessors):
    data, metadata = {"application/vnd.jupyter.stderr": "Acme"}, {"slotbook": {"note": 1}}
    note = nbformat.v4.new_output("display_data", data, metadata=metadata)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("read", outputs=[note])])
    exporter = get_exporter(name)(config=Config({"Exporter": {"preprocessors": preprocessors}}))
    assert "Acme" not in exporter.from_notebook_node(notebook)[0]


def nbconvert(*arguments):
    app = NbConvertApp()
    app.initialize(list(arguments))
    app.start()


@pytest.fixture
def marked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "marked.ipynb"
    path.write_bytes(MARKED.read_bytes())
    return path


EVERY_EXPORTER = "--Exporter.preprocessors=slotbook.coda.StripCoda"


@pytest.mark.parametrize(
    "flags",
    [
        "--clear-output",
        "--inplace",
        "--to=notebook --output=marked.ipynb",
        "--to=notebook --output-dir=.",
    ],
)
def test_a_notebook_that_is_rewritten_in_place_loses_nothing(marked, flags):
    before = nbformat.read(marked, 4)
    nbconvert(EVERY_EXPORTER, *flags.split(), "marked.ipynb")
    after = nbformat.read(marked, 4)
    assert marked.read_bytes() != MARKED.read_bytes()
    assert [cell.source for cell in after.cells] == [cell.source for cell in before.cells]
    assert after.metadata.slotbook == before.metadata.slotbook


@pytest.mark.parametrize(
    ("flags", "name"),
    [
        (f"{EVERY_EXPORTER} --to=notebook", "marked.nbconvert.ipynb"),
        (f"{EVERY_EXPORTER} --clear-output --output=copy", "copy.ipynb"),
        (f"{EVERY_EXPORTER} --to=notebook --output-dir=out", "out/marked.ipynb"),
        ("--TemplateExporter.preprocessors=slotbook.coda.StripCoda --to=python", "marked.py"),
    ],
)
def test_a_copy_is_stripped(marked, flags, name):
    nbconvert(*flags.split(), "marked.ipynb")
    copy = (marked.parent / name).read_text("utf-8")
    assert "Kept appendix" in copy
    assert MARKER not in copy


def test_the_server_leaves_a_notebook_with_no_coda_as_it_is_but_for_its_record():
    metadata = {"widgets": {"any": {}}, "slotbook": {"record": {}}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("a")], metadata=metadata)
    assert StripAnyCoda().preprocess(notebook, {})[0].metadata == {"widgets": {"any": {}}}


@pytest.mark.parametrize(("format", "has_value"), [("html", True), ("notebook", False)])
def test_the_server_shows_computed_values(format, has_value):
    result = {"status": "ok", "data": {"text/plain": "1204"}}
    metadata = {"user_expressions": [{"expression": "late", "result": result}]}
    cell = nbformat.v4.new_markdown_cell("Late: `{python} late`.", metadata=metadata)
    config = Config({"Exporter": {"preprocessors": [StripAnyCoda]}})
    exporter = get_exporter(format)(config=config)
    text, _ = exporter.from_notebook_node(nbformat.v4.new_notebook(cells=[cell]))
    assert ("Late: 1204." in text, "{python} late" in text) == (has_value, not has_value)


OWN = "nbconvert.preprocessors.ClearOutputPreprocessor"


@pytest.mark.parametrize(
    ("settings", "strips", "has_outputs"),
    [
        ({}, True, True),
        ({"NotebookExporter": {"preprocessors": [OWN]}}, True, False),
        ({"SlotbookExport": {"strip_coda": False}}, False, True),
    ],
)
async def test_the_menu_of_jupyterlab(
    jp_serverapp, jp_fetch, jp_root_dir, settings, strips, has_outputs
):
    jp_serverapp.config.merge(Config(settings))
    jp_serverapp.web_app.settings["config"] = jp_serverapp.config
    strip_coda_in_exports(jp_serverapp)
    (jp_root_dir / "marked.ipynb").write_bytes(MARKED.read_bytes())
    response = await jp_fetch("nbconvert", "notebook", "marked.ipynb")
    page = readable(response.body.decode())
    assert "Kept appendix" in page
    assert (MARKER not in page) == strips
    assert (
        "kept warning" in json.dumps([c.get("outputs") for c in json.loads(response.body)["cells"]])
    ) == has_outputs
    assert "StripAnyCoda" not in str(jp_serverapp.config)
