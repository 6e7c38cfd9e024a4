"""Notes for a notebook's author, which no export holds. See src/core/notebook/notes.ts."""

from __future__ import annotations

import sys

#: JupyterLab shows this type by itself. nbconvert and Quarto do not, as they would ``text/plain``.
_MIME_TYPE = "application/vnd.jupyter.stderr"

#: The notes that the running cell has shown, or outside IPython the process.
_shown: dict[int | None, set[str]] = {}


def show_note(note: str, **marks: str) -> None:
    """Shows a note once, under the running cell or else on stderr. ``marks`` are kept with it."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    cell = shell.execution_count if shell else None
    if cell not in _shown:
        _shown.clear()
    if note in _shown.setdefault(cell, set()):
        return
    _shown[cell].add(note)
    if shell and hasattr(shell, "kernel"):
        shell.display_pub.publish({_MIME_TYPE: note}, metadata={"slotbook": {"note": 1, **marks}})
    else:
        print(note, file=sys.stderr)
