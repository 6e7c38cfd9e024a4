from __future__ import annotations

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from .errors import SlotbookError, error_from

if TYPE_CHECKING:
    from nbformat import NotebookNode


def notebook_node(notebook: dict[str, Any]) -> NotebookNode:
    # nbformat takes longer to import than most calls take.
    from nbformat.v4 import to_notebook_json

    return cast("NotebookNode", to_notebook_json(notebook))  # type: ignore[no-untyped-call]


@dataclass
class Result:
    """What a job made."""

    #: The files that were written, in the order of ``output``.
    paths: list[Path] = field(default_factory=list)
    #: The report, if an ``.html`` output was asked for, or no output at all.
    html: str | None = field(default=None, repr=False)
    warnings: list[str] = field(default_factory=list)
    #: In a batch, the row's values.
    values: dict[str, Any] | None = None
    #: In a batch, why the row failed.
    error: SlotbookError | None = None
    _ipynb: str | None = field(default=None, repr=False)

    @property
    def path(self) -> Path | None:
        """The first file that was written."""
        return self.paths[0] if self.paths else None

    @cached_property
    def notebook(self) -> NotebookNode | None:
        """The notebook, as an nbformat node."""
        return None if self._ipynb is None else notebook_node(json.loads(self._ipynb))


def result_from(made: dict[str, Any]) -> Result:
    """The result for a ``Made`` of the engine."""
    return Result(
        paths=[Path(path) for path in made.get("paths", [])],
        html=made.get("html"),
        warnings=made.get("warnings", []),
        values=made.get("values"),
        error=error_from(made["error"]) if "error" in made else None,
        _ipynb=made.get("ipynb"),
    )
