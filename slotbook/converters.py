"""A script to a notebook, and a notebook to a report, as text."""

from __future__ import annotations

from typing import Any

from .engine import call
from .errors import ExecutionError, UsageError
from .literals import kind_of
from .result import notebook_text

ConversionException = ExecutionError


def convert_py_to_nb(
    python_str: str, title: str | None = None, execute: bool = False, reformat: bool = True
) -> str:
    """The JSON text of a notebook, made from Python in jupytext's light or percent format.

    With ``execute`` it runs in a fresh kernel, in the working folder, and a failed cell raises
    ``ExecutionError``. A ``# Coda`` and all below it run, and are then left out, as is the output
    of ``pip install``. ``reformat`` puts the code in Black's style, in lines that fit on paper.
    """
    if not isinstance(python_str, str):
        raise UsageError(f"The script must be a string, not of type {kind_of(python_str)}.")
    params = {
        "text": python_str,
        "title": title,
        "execute": bool(execute),
        "reformat": bool(reformat),
    }
    return str(call("convert", params, brief=not execute))


def convert_nb_to_html(python_nb: str, numbered: bool = True, **options: Any) -> str:
    """One HTML page that works offline, made from the JSON text of a notebook.

    ``options`` are those of ``export``. A report never numbers its cells, whatever ``numbered`` is.
    """
    params = {
        "text": notebook_text(python_nb),
        "output": None,
        "mayBeUnrun": True,
        "options": options,
    }
    return str(call("export", params)["html"])
