"""Fill Python templates, run them as notebooks, and export offline reports."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .errors import ExecutionError, KernelError, SlotbookError, SlotbookWarning, TemplateError
    from .histograms import Histogram, histogram, histogram_from_counts
    from .result import Result

__all__ = [
    "ExecutionError",
    "Histogram",
    "KernelError",
    "Result",
    "SlotbookError",
    "SlotbookWarning",
    "TemplateError",
    "histogram",
    "histogram_from_counts",
]

# Each module loads on first use: the server and the command need neither numpy nor Narwhals.
_MODULES = {
    "errors": [
        "ExecutionError",
        "KernelError",
        "SlotbookError",
        "SlotbookWarning",
        "TemplateError",
    ],
    "histograms": ["Histogram", "histogram", "histogram_from_counts"],
    "result": ["Result"],
    "table": ["read_table"],
    "updating": ["update"],
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _jupyter_labextension_paths() -> list[dict[str, str]]:
    return [{"src": "labextension", "dest": "slotbook"}]
