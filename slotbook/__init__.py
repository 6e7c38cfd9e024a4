"""Slotbook's kernel and server side."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .histograms import Histogram, histogram, histogram_from_counts

__all__ = ["Histogram", "histogram", "histogram_from_counts"]


def __getattr__(name: str) -> object:
    # The server and the command import this package too, and need neither numpy nor Narwhals.
    if name in __all__:
        from . import histograms

        return getattr(histograms, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _jupyter_labextension_paths() -> list[dict[str, str]]:
    return [{"src": "labextension", "dest": "slotbook"}]
