"""The jobs of the ``slotbook`` command, as functions."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .engine import call
from .errors import UsageError
from .literals import encode_values, kind_of
from .result import Result, notebook_text, result_from
from .slot import Slot, slot_from

if TYPE_CHECKING:
    from nbformat import NotebookNode

File = str | os.PathLike[str]


def file_name(file: object, role: str) -> str:
    if not isinstance(file, str | os.PathLike):
        raise UsageError(f"The {role} must be a file's name, not of type {kind_of(file)}.")
    name = os.fsdecode(file)
    # To the engine, "-" is standard input or output, which are its wire.
    return "./-" if name == "-" else name


def output_names(output: File | Sequence[File] | None) -> list[str]:
    several = output if isinstance(output, list | tuple) else [] if output is None else [output]
    return [file_name(each, "output") for each in several]


def slots(template: File) -> list[Slot]:
    """The slots of a template: a .py or .ipynb file, ``"file.py:function"`` or a built-in name."""
    described = call("slots", {"template": file_name(template, "template")}, brief=True)
    return [slot_from(each) for each in described]


def new(
    template: File,
    values: Mapping[str, object] | None = None,
    *,
    output: File | Sequence[File] | None = None,
    execute: bool = False,
    **options: Any,
) -> Result:
    """Fills a template, runs it in a fresh kernel if ``execute`` is true, and writes ``output``.

    ``output`` is an .ipynb, .py, .html or .pdf file, or a list of them made from one run. With
    none, nothing is written and the result has the notebook and its report. ``options`` are the
    flags of ``slotbook new`` in snake case, such as ``code="omit"``, ``timeout=60`` or
    ``force=True``.

    A bad value raises ``TemplateError``, a failed cell ``ExecutionError``, and a report with a
    doubt that is not in ``accept`` ``HeldError``.
    """
    params = {
        "template": file_name(template, "template"),
        "values": encode_values(values),
        "outputs": output_names(output),
        "options": {**options, "execute": execute},
    }
    return result_from(call("new", params, on={"printed": lambda text, _: sys.stderr.write(text)}))


def export(notebook: File | NotebookNode, output: File | None = None, **options: Any) -> Result:
    """Writes a notebook as a report (.html or .pdf), or as a copy without its Coda (.ipynb or .py).

    ``notebook`` is a file or an nbformat node, and is not run. With no ``output``, the report is
    the result's ``html``. ``options`` are the flags of ``slotbook export`` in snake case. A report
    with a doubt that is not in ``accept`` raises ``HeldError``.
    """
    source = (
        {"text": notebook_text(notebook)}
        if isinstance(notebook, dict)
        else {"file": file_name(notebook, "notebook")}
    )
    written = None if output is None else file_name(output, "output")
    return result_from(call("export", {**source, "output": written, "options": options}))
