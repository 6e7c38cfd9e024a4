"""What Slotbook raises and warns of."""

from __future__ import annotations

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from .notebook_node import notebook_node

if TYPE_CHECKING:
    from types import FrameType

    from nbformat import NotebookNode

PACKAGE = Path(__file__).parent


class SlotbookWarning(UserWarning):
    """Something that did not stop the job, and that its reader should know."""


class SlotbookError(Exception):
    """A job that could not be done. The message names the file, the place and the cause."""

    #: The fields of the engine's error, such as a template's ``problems``.
    details: dict[str, Any]

    def __init__(self, message: str, details: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.details = details or {}


class UsageError(SlotbookError, ValueError):
    """The arguments of the call are wrong, whatever the files hold."""


class TemplateError(SlotbookError):
    """Everything that is wrong with a template or its values, one problem a line."""

    @property
    def problems(self) -> list[dict[str, Any]]:
        """Each has a ``message``, and where they are known a ``slot``, ``line`` and ``column``."""
        return list(self.details.get("problems", []))


class KernelError(SlotbookError):
    """No cell could run, for want of a Python or a kernel."""


class EngineError(SlotbookError):
    """The engine could not start, or ended during the call. The next call starts a new one."""


class ExecutionError(SlotbookError):
    """A cell raised an error, ran out of time or took the kernel down."""

    @property
    def cell(self) -> int:
        """The failed cell's position in the notebook, from 1."""
        return int(self.details["cell"])

    @property
    def traceback(self) -> str:
        """The cell's traceback as plain text. It is empty if the cell raised nothing."""
        return str(self.details.get("traceback", ""))

    @property
    def notebook(self) -> NotebookNode:
        """The notebook as far as it ran."""
        return notebook_node(self.details["notebook"])


class Doubt(NamedTuple):
    """A reason not to send a report."""

    #: What ``accept`` takes to let it through, such as ``"blank"``.
    code: str
    message: str
    #: Such as ``"cell 3"``. It is empty for the report as a whole.
    place: str


class HeldError(SlotbookError):
    """The report may be wrong, old or private, so it is in the review folder and not the output."""

    @property
    def doubts(self) -> list[Doubt]:
        """Why it is held."""
        return [Doubt(**doubt) for doubt in self.details["doubts"]]

    @property
    def path(self) -> Path | None:
        """The held file. There is none if no output was asked for."""
        return Path(self.details["path"]) if "path" in self.details else None


KINDS = {
    kind.__name__: kind
    for kind in (UsageError, TemplateError, KernelError, ExecutionError, HeldError)
}


def error_from(failure: dict[str, Any]) -> SlotbookError:
    """The exception for a ``Failure`` of the engine."""
    if "name" not in failure:
        return EngineError(f"This is a fault in Slotbook.\n{failure['message']}")
    return KINDS.get(failure["name"], SlotbookError)(failure["message"], failure.get("details"))


def warn(message: str) -> None:
    """Warns at the line that called Slotbook."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).is_relative_to(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SlotbookWarning, stacklevel=level)
