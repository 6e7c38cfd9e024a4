"""``slotbook update`` as a function."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .engine import call
from .jobs import File, file_name
from .literals import encode_values
from .result import Result, result_from


def update(
    notebook: File,
    values: Mapping[str, object] | None = None,
    *,
    template: File | None = None,
    output: File | None = None,
    **options: Any,
) -> Result:
    """Brings a notebook up to date with its template and ``values``, keeping its edits.

    ``template`` is needed only if it is not where the notebook says. The updated notebook is
    written to ``output``, or over the file with ``in_place=True``. With neither, it is only the
    result's ``notebook``. ``options`` are the flags of ``slotbook update`` in snake case, such as
    ``conflicts="keep"`` or ``execute=True``.

    A conflict with no ``conflicts`` raises ``SlotbookError``, as ``check=True`` does for a notebook
    that is behind. Each cell that still has an old value is a warning.
    """
    files = {"template": template, "output": output}
    named = {role: file_name(file, role) for role, file in files.items() if file is not None}
    params = {
        "file": file_name(notebook, "notebook"),
        "values": encode_values(values),
        "options": {**options, **named},
    }
    return result_from(call("update", params))
