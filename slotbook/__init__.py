"""Fill Python templates, run them as notebooks, and export offline reports."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .batches import batch
    from .code_template import Template, TemplateException
    from .converters import ConversionException, convert_nb_to_html, convert_py_to_nb
    from .downloads import Download, download
    from .errors import (
        Doubt,
        EngineError,
        ExecutionError,
        HeldError,
        KernelError,
        SlotbookError,
        SlotbookWarning,
        TemplateError,
        UsageError,
    )
    from .figures import Figure, format_figure
    from .histograms import Histogram, histogram, histogram_from_counts
    from .holding import hold
    from .jobs import export, new, slots
    from .result import Result
    from .slot import Slot
    from .table import read_table
    from .updating import update

__all__ = [
    "ConversionException",
    "Doubt",
    "Download",
    "EngineError",
    "ExecutionError",
    "Figure",
    "HeldError",
    "Histogram",
    "KernelError",
    "Result",
    "Slot",
    "SlotbookError",
    "SlotbookWarning",
    "Template",
    "TemplateError",
    "TemplateException",
    "UsageError",
    "batch",
    "convert_nb_to_html",
    "convert_py_to_nb",
    "download",
    "export",
    "format_figure",
    "histogram",
    "histogram_from_counts",
    "hold",
    "new",
    "read_table",
    "slots",
    "update",
]

# Each module loads on first use: the server and the command need neither numpy nor Narwhals.
_MODULES = {
    "batches": "batch",
    "code_template": "Template TemplateException",
    "converters": "ConversionException convert_nb_to_html convert_py_to_nb",
    "downloads": "Download download",
    "errors": "Doubt EngineError ExecutionError HeldError KernelError SlotbookError "
    "SlotbookWarning TemplateError UsageError",
    "figures": "Figure format_figure",
    "histograms": "Histogram histogram histogram_from_counts",
    "holding": "hold",
    "jobs": "export new slots",
    "result": "Result",
    "slot": "Slot",
    "table": "read_table",
    "updating": "update",
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _jupyter_labextension_paths() -> list[dict[str, str]]:
    return [{"src": "labextension", "dest": "slotbook"}]
