"""The optional server extension.

It leaves the Coda out of JupyterLab's own exports, ends the kernels of an abandoned batch, and
gives read-only access to template folders outside the server's root:

``GET slotbook/templates`` lists the folders and their files.
``GET slotbook/templates/FOLDER/PATH`` gives the text of one file.
"""

from __future__ import annotations

import asyncio
from typing import TYPE_CHECKING

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from tornado import web

from .coda_server import SlotbookExport, strip_coda_in_exports
from .server_folders import SlotbookTemplates, UnreadableTemplateError
from .server_runs import watch_runs

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp

__all__ = ["SlotbookExport", "SlotbookTemplates"]


class _TemplatesHandler(APIHandler):
    # Whoever may read the server's files may read its templates.
    auth_resource = "contents"

    def initialize(self, library: SlotbookTemplates) -> None:
        self.library = library


class ListingHandler(_TemplatesHandler):
    @web.authenticated
    @authorized
    async def get(self) -> None:
        # Team folders are often on network drives, which must not hold up kernels' messages.
        folders = await asyncio.to_thread(self.library.listing)
        await self.finish({"version": 1, "folders": folders})


class TextHandler(_TemplatesHandler):
    @web.authenticated
    @authorized
    async def get(self, folder: str, path: str) -> None:
        try:
            text = await asyncio.to_thread(self.library.read, folder, path)
        except UnreadableTemplateError as error:
            self.set_status(error.status)
            await self.finish({"message": str(error)})
        else:
            await self.finish({"text": text})


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(app: ServerApp) -> None:
    route = url_path_join(app.base_url, "slotbook", "templates")
    arguments = {"library": SlotbookTemplates(parent=app)}
    app.web_app.add_handlers(  # type: ignore[no-untyped-call]
        ".*$",
        [(route, ListingHandler, arguments), (f"{route}/([^/]+)/(.+)", TextHandler, arguments)],
    )
    # The page asks for team templates only when it is told that this route exists.
    app.web_app.settings.setdefault("page_config_data", {})["slotbookTeamTemplates"] = True
    strip_coda_in_exports(app)
    watch_runs(app)
