from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from nbformat import NotebookNode


def notebook_node(notebook: dict[str, Any]) -> NotebookNode:
    # nbformat takes longer to import than most calls take.
    from nbformat.v4 import to_notebook_json

    return cast("NotebookNode", to_notebook_json(notebook))  # type: ignore[no-untyped-call]
