from __future__ import annotations

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import SlotbookError, UsageError, error_from
from .notebook_node import notebook_node

if TYPE_CHECKING:
    from nbformat import NotebookNode


def notebook_text(notebook: object) -> str:
    """The JSON text of a notebook that is given as text or as a node."""
    if isinstance(notebook, str):
        return notebook
    if not isinstance(notebook, dict):
        raise UsageError(f"A notebook cannot be of type {type(notebook).__name__}.")
    return json.dumps(notebook)


@dataclass
class Result:
    """What a job made."""

    #: The files that were written, in the order of ``output``.
    paths: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: What is worth knowing and is no fault, such as that a period is the first.
    notes: list[str] = field(default_factory=list, kw_only=True)
    #: The text of each headline figure, by name.
    figures: dict[str, str] = field(default_factory=dict, kw_only=True)
    #: The plain values of those that are numbers, in which 16% is 0.16.
    numbers: dict[str, float] = field(default_factory=dict, kw_only=True)
    #: The ``numbers`` of the same report in the last period that had it.
    previous: dict[str, float] = field(default_factory=dict, kw_only=True)
    #: In a batch, the row's values.
    values: dict[str, Any] | None = None
    #: In a batch, why the row failed or is held.
    error: SlotbookError | None = None
    #: In a batch, whether ``resume`` found the row's files up to date and left them.
    kept: bool = False
    _ipynb: str | None = field(default=None, repr=False)
    #: A batch's reports stay in their files until they are asked for, as they can be many.
    _html: str | Path | None = field(default=None, repr=False)

    @property
    def path(self) -> Path | None:
        """The first file that was written."""
        return self.paths[0] if self.paths else None

    @cached_property
    def html(self) -> str | None:
        """The report, if an ``.html`` output was asked for, or no output at all."""
        return self._html.read_bytes().decode() if isinstance(self._html, Path) else self._html

    @cached_property
    def notebook(self) -> NotebookNode | None:
        """The notebook, as an nbformat node."""
        return None if self._ipynb is None else notebook_node(json.loads(self._ipynb))


def result_from(made: dict[str, Any]) -> Result:
    """The result for a ``Made`` of the engine."""
    return Result(
        paths=[Path(path) for path in made.get("paths", [])],
        warnings=made.get("warnings", []),
        notes=made.get("notes", []),
        figures=made.get("figures", {}),
        numbers=made.get("numbers", {}),
        previous=made.get("previous", {}),
        values=made.get("values"),
        error=error_from(made["error"]) if "error" in made else None,
        kept=made.get("kept", False),
        _html=Path(made["htmlFile"]) if "htmlFile" in made else made.get("html"),
        _ipynb=made.get("ipynb"),
    )
