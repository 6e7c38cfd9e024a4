"""Jupyter's own contents manager, in which a file named vanishing goes just as it is listed."""

from pathlib import Path

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager


class Manager(AsyncLargeFileManager):
    def should_list(self, name):
        if name.startswith("vanishing"):
            next(Path(self.root_dir).rglob(name)).unlink()
        return super().should_list(name)
