"""One notebook or report for each row, made here or by an executor's workers."""

from .api import batch

__all__ = ["batch"]
