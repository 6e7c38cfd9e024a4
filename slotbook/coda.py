"""The Coda rule, for nbconvert. It repeats src/core/notebook/coda.ts and is tested against it.

To leave the Coda out of every export, put this in ``jupyter_server_config.py`` for JupyterLab's
menu, or in ``jupyter_nbconvert_config.py`` for the command line::

    c.Exporter.preprocessors = ["slotbook.coda.StripCoda"]
"""

import json
import re
from base64 import b64decode
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode
from traitlets import Bool

__all__ = ["StripCoda"]

_PARSER = MarkdownIt("js-default", {"html": True}).disable("inline")
_TITLE = re.compile(r"[\s*_`]*coda[\s*_`]*(:|\Z)", re.I)
_FIRST_COMMENT = re.compile(r"\s*#([^\r\n]*)")
_HTML_HEADING = re.compile(r"\s*<h([1-6])\b[^<>]*>(.*?)</h\1", re.I | re.S)
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_WIDGET_STATE = "application/vnd.jupyter.widget-state+json"


def _headings(source: str) -> Iterator[tuple[int, tuple[int, str]]]:
    """The line of each heading outside quotations and lists, with its level and its source."""
    tokens = _PARSER.parse(source)
    for index, token in enumerate(tokens):
        if token.level or not token.map:
            continue
        if token.type == "heading_open":
            text = tokens[index + 1].content
            # A formula with "=" alone on a line only looks like an underlined heading.
            if token.markup.startswith("#") or not re.search(r"\$\$|\\begin\{", text):
                yield token.map[0], (int(token.tag[1]), text)
        elif token.type == "html_block" and (html := _HTML_HEADING.match(token.content)):
            yield token.map[0], (int(html[1]), html[2])


def _outside_coda(cells: list[NotebookNode], to_end: bool) -> Iterator[NotebookNode]:
    open_level = 0

    def meet(level: int, text: str) -> None:
        nonlocal open_level
        if not open_level or (level <= open_level and not to_end):
            open_level = level if _TITLE.match(re.sub(r"<[^<>]*>|[*_`]", "", text).strip()) else 0

    for cell in cells:
        if cell.cell_type != "markdown":
            comment = _FIRST_COMMENT.match(cell.source) if cell.cell_type == "code" else None
            if comment and _TITLE.match(comment[1]):
                meet(1, "Coda")
            if not open_level:
                yield cell
            continue
        if cell.source.strip().lower() == "coda":
            meet(1, "Coda")
        headings = dict(_headings(cell.source))
        lines = re.split(r"\r\n?|\n", cell.source)
        kept = []
        for number, line in enumerate(lines):
            if number in headings:
                meet(*headings[number])
            if not open_level:
                kept.append(line)
        if len(kept) == len(lines):
            yield cell
        elif rest := "\n".join(kept).rstrip():
            cell.source = rest
            yield cell


def _code_lines(cells: list[NotebookNode]) -> set[str]:
    sources = (cell.source for cell in cells if cell.cell_type == "code")
    lines = (line.strip() for source in sources for line in source.split("\n"))
    return {line for line in lines if len(line) >= 6}


def _drop_quotes(output: dict[str, Any], removed: set[str], has_code: bool = True) -> None:
    """Tracebacks and Python's warnings quote source lines, also those of other cells."""

    def quotes(line: str) -> bool:
        text = re.sub(r"\x1b\[[\d;]*m", "", line).strip()
        return text in removed or re.sub(r"^(-*> *)?\d+ ", "", text).strip() in removed

    if output.get("output_type") == "error":
        if not has_code or any(map(quotes, "\n".join(output["traceback"]).split("\n"))):
            output["traceback"] = [f"{output['ename']}: {output['evalue']}"]
    elif output.get("name") == "stderr":
        lines = output["text"].split("\n")
        output["text"] = "\n".join(x for x in lines if not (x.startswith("  ") and quotes(x)))


def _clean_cell(cell: NotebookNode, removed: set[str]) -> None:
    cell.metadata.pop("slotbook", None)
    cell.metadata.pop("papermill", None)
    for name in list(cell.get("attachments", {})):
        link = re.compile(f"attachment:{re.escape(name)}(?![\\w.-])", re.A)
        if not link.search(f"{cell.source}\n{unquote(cell.source)}"):
            del cell.attachments[name]
    if not cell.get("attachments"):
        cell.pop("attachments", None)
    for output in cell.get("outputs", []):
        _drop_quotes(output, removed, has_code=bool(cell.source))


def _keep_shown_widgets(notebook: NotebookNode, removed: set[str]) -> None:
    saved = notebook.metadata.pop("widgets", {}).get(_WIDGET_STATE, {})
    models = saved.get("state", saved)
    shown: dict[str, Any] = {}
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    unread = [output.get("data", {}).get(_WIDGET_VIEW) for output in outputs]
    while unread:
        for name in re.findall(r'(?:"IPY_MODEL_|"model_id": ")([^"]+)"', json.dumps(unread.pop())):
            if name in models and name not in shown:
                shown[name] = models[name]
                unread.append(models[name])
    for model in shown.values():
        for output in model.get("state", {}).get("outputs", []):
            if "traceback" in output:
                _drop_quotes(output, removed)
    if shown:
        state = {"version_major": 2, "version_minor": 0, "state": shown}
        notebook.metadata.widgets = {_WIDGET_STATE: state}


def _drop_unused_files(cells: list[NotebookNode], resources: dict[str, Any]) -> None:
    """For Markdown and LaTeX, nbconvert has already put every image into a file of its own."""
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    used = {name for o in outputs for name in o.get("metadata", {}).get("filenames", {}).values()}
    attached = {
        PurePath(name).name: next(iter(bundle.values()))
        for cell in cells
        for name, bundle in cell.get("attachments", {}).items()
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
    """Leaves out the Coda, all traces of it, and the record of a template's values."""

    to_end = Bool(False, help="Let the Coda run to the end of the notebook.").tag(config=True)

    def preprocess(
        self, nb: NotebookNode, resources: dict[str, Any]
    ) -> tuple[NotebookNode, dict[str, Any]]:
        report = nb.metadata.pop("slotbook", {}).get("report", {})
        nb.metadata.pop("papermill", None)
        code = _code_lines(nb.cells)
        nb.cells = list(_outside_coda(nb.cells, self.to_end or report.get("codaToEnd") is True))
        _drop_unused_files(nb.cells, resources)
        removed = code - _code_lines(nb.cells)
        for cell in nb.cells:
            _clean_cell(cell, removed)
        _keep_shown_widgets(nb, removed)
        return nb, resources
