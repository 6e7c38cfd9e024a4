"""Files that travel inside a notebook and its report."""

from .api import Download, download

__all__ = ["Download", "download"]
