"""Strips the Coda inside nbconvert. It repeats src/core/notebook, and is tested against it.

To leave the Coda out of the pages, documents and scripts that ``jupyter nbconvert`` writes, put
this in ``jupyter_nbconvert_config.py``::

    c.TemplateExporter.preprocessors = ["slotbook.coda.StripCoda"]
"""

import json
import re
from base64 import b64decode
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import unquote

from nbconvert.exporters import NotebookExporter, PythonExporter, ScriptExporter
from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode
from traitlets import Bool

from .coda_quotes import without_quotes
from .coda_rule import outside_coda
from .engine import call
from .notebook_node import notebook_node

__all__ = ["StripCoda"]

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
#: What a notebook has if it hides more than a Coda, or has a chart with data that is not drawn.
_HIDES_MORE = re.compile(
    r"^# ?\| *[\w.-]+ *[:=]|\A\s*---\s*\n(?:#.*\n)*[a-z][\w-]*:|content-(?:hidden|visible)", re.M
)
_ATTACHED = "slotbook_attachments"
_FORMATS = {"text/latex": "pdf", "application/pdf": "pdf", "application/json": "ipynb"}


def _output_lists(notebook: NotebookNode) -> list[list[Any]]:
    saved = notebook.metadata.get("widgets", {}).get(_WIDGET_STATE, {})
    models = (model for model in saved.get("state", saved).values() if isinstance(model, dict))
    owners = (*notebook.cells, *(model.get("state", {}) for model in models))
    return [owner["outputs"] for owner in owners if "outputs" in owner]


def _drop_notes(notebook: NotebookNode) -> None:
    for outputs in _output_lists(notebook):
        outputs[:] = [o for o in outputs if "note" not in o.get("metadata", {}).get("slotbook", {})]


def _hides_more(notebook: NotebookNode) -> bool:
    tags = (str(tag) for cell in notebook.cells for tag in cell.metadata.get("tags", []))
    return (
        any(re.match(r"remove[-_](?:cell|input|output|std)", tag, re.I) for tag in tags)
        or any(_HIDES_MORE.search(cell.source) for cell in notebook.cells)
        or bool(re.search(r"vega-lite|content-hidden", json.dumps(notebook)))
    )


def _has_expressions(notebook: NotebookNode) -> bool:
    prose = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return any("{python}" in text or "{eval}" in text for text in prose)


def _needs_engine(notebook: NotebookNode) -> bool:
    return _hides_more(notebook) or _has_expressions(notebook)


def _keep_shown(notebook: NotebookNode, target: str) -> None:
    """The engine has the rules of tags, Quarto's options, charts and computed values."""
    text = call("shown", {"text": json.dumps(notebook), "target": target})
    shown = notebook_node(json.loads(text))
    notebook.cells, notebook.metadata = shown.cells, shown.metadata
    notebook.nbformat_minor = shown.nbformat_minor
    for cell in notebook.cells:
        if not cell.source and target != "ipynb":
            cell.metadata.transient = {"remove_source": True}


def _code_lines(cells: list[NotebookNode]) -> set[str]:
    sources = (cell.source for cell in cells if cell.cell_type == "code")
    return {line.strip() for source in sources for line in source.split("\n")} - {""}


def _evaluates(source: str, result: Any) -> bool:
    expression = result.get("expression") if isinstance(result, dict) else None
    if not isinstance(expression, str):
        return False
    code, text = (re.sub(r"[ \t\r\n]", "", each) for each in (expression, source))
    return any(f"{mark}{code}`" in text for mark in ("{python}", "`"))


def _clean_cell(cell: NotebookNode, removed: set[str]) -> None:
    cell.metadata.pop("slotbook", None)
    cell.metadata.pop("papermill", None)
    results = cell.metadata.pop("user_expressions", None) or []
    if shown := [result for result in results if _evaluates(cell.source, result)]:
        cell.metadata.user_expressions = shown
    for name in list(cell.get("attachments", {})):
        link = re.compile(f"attachment:{re.escape(name)}(?![\\w.-])", re.A)
        if not link.search(f"{cell.source}\n{unquote(cell.source)}"):
            del cell.attachments[name]
    if not cell.get("attachments"):
        cell.pop("attachments", None)
    if cell.cell_type == "code":
        cell.outputs = without_quotes(cell.outputs, removed, has_code=bool(cell.source))


def _keep_shown_widgets(notebook: NotebookNode, removed: set[str]) -> None:
    saved = notebook.metadata.pop("widgets", {}).get(_WIDGET_STATE, {})
    models = saved.get("state", saved)

    def known(value: Any) -> list[str]:
        names = re.findall(r'(?:"IPY_MODEL_|"model_id": ")([^"]+)"', json.dumps(value))
        return [name for name in names if name in models]

    shown: dict[str, Any] = {}
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    unread = known([output.get("data", {}).get(_WIDGET_VIEW) for output in outputs])
    while unread:
        if (name := unread.pop()) not in shown:
            shown[name] = models[name]
            unread += known(models[name])
    if not shown:
        return
    for name, model in models.items():
        is_link = str(model.get("model_name")).endswith("LinkModel")
        if is_link and all(end in shown for end in known(model)):
            shown[name] = model
    for model in shown.values():
        state = model.get("state", {})
        if model.get("model_name") == "PasswordModel":
            state["value"] = ""
        if "outputs" in state:
            state["outputs"] = without_quotes(state["outputs"], removed)
    notebook.metadata.widgets = {
        _WIDGET_STATE: {"version_major": 2, "version_minor": 0, "state": shown}
    }


def _drop_unused_files(cells: list[NotebookNode], resources: dict[str, Any]) -> None:
    """For Markdown and LaTeX, nbconvert has already put every image into a file of its own."""
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    used = {name for o in outputs for name in o.get("metadata", {}).get("filenames", {}).values()}
    attached = {
        PurePath(name).name: next(iter(bundle.values()))
        for cell in cells
        for name, bundle in cell.metadata.pop(_ATTACHED).items()
        if bundle and name in cell.source
    }
    for files in (resources.get("outputs") or {}, resources.get("attachments") or {}):
        for name in set(files) - used:
            if PurePath(name).name in attached:
                # Pasted images share a name, so the file may hold the Coda's.
                files[name] = b64decode(attached[PurePath(name).name])
            else:
                del files[name]


class StripCoda(Preprocessor):
    """Leaves out the Coda, what tags and Quarto's options hide, notes, and a template's record.

    It does nothing when nbconvert writes a notebook over its own file, as ``--clear-output`` does.
    """

    to_end = Bool(False, help="Let the Coda run to the end of the notebook.").tag(config=True)

    def preprocess(
        self, nb: NotebookNode, resources: dict[str, Any]
    ) -> tuple[NotebookNode, dict[str, Any]]:
        if self._rewrites_its_source(resources):
            return nb, resources
        report = nb.metadata.pop("slotbook", {}).get("report", {})
        nb.metadata.pop("papermill", None)
        code = _code_lines(nb.cells)
        nb.cells = list(outside_coda(nb.cells, self.to_end or report.get("codaToEnd") is True))
        _drop_notes(nb)
        removed = code - _code_lines(nb.cells)
        for cell in nb.cells:
            # Once nbconvert has linked an attachment as a file, cleaning takes it for unused.
            cell.metadata[_ATTACHED] = dict(cell.get("attachments", {}))
            _clean_cell(cell, removed)
        _keep_shown_widgets(nb, removed)
        # A script has to run, so it keeps the code that a page leaves out.
        if not isinstance(self.parent, PythonExporter | ScriptExporter) and _needs_engine(nb):
            _keep_shown(nb, _FORMATS.get(getattr(self.parent, "output_mimetype", ""), "html"))
        _drop_unused_files(nb.cells, resources)
        return nb, resources

    def _rewrites_its_source(self, resources: dict[str, Any]) -> bool:
        """Works out which file nbconvert's command will write, as no preprocessor is told."""
        app = self.config.NbConvertApp
        source = resources.get("metadata", {})
        if not isinstance(self.parent, NotebookExporter) or "unique_key" not in resources:
            return False
        if "stdout" in str(app.get("writer_class", "")).lower() or "path" not in source:
            return False
        folder = self.config.FilesWriter.get("build_directory", "")
        is_named = app.get("output_base", "{notebook_name}") != "{notebook_name}"
        if not (folder or is_named or str(app.get("use_output_suffix")).lower() in ("false", "0")):
            return False
        target = Path(folder or source["path"], f"{resources['unique_key']}.ipynb")
        original = Path(source["path"], f"{source['name']}.ipynb")
        return target.exists() and original.exists() and target.samefile(original)


class StripAnyCoda(StripCoda):
    """For a server's every export: where nothing is hidden, only the record and notes go."""

    def preprocess(
        self, nb: NotebookNode, resources: dict[str, Any]
    ) -> tuple[NotebookNode, dict[str, Any]]:
        if list(outside_coda(nb.cells, to_end=False)) != nb.cells or _needs_engine(nb):
            return super().preprocess(nb, resources)
        _drop_notes(nb)
        for part in (nb, *nb.cells):
            part.metadata.pop("slotbook", None)
        return nb, resources
