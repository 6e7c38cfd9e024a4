"""Ends the kernels of unattended runs whose page has gone.

A page ends its own kernels as it closes. It cannot end one that the server is still starting, and
a browser that crashes ends none. ``DELETE slotbook/runs/PAGE`` is for the first case, and a
regular look at all such kernels is for the second.
"""

from __future__ import annotations

import time
from typing import TYPE_CHECKING, Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from tornado import web
from tornado.ioloop import PeriodicCallback

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp

#: As in src/lab/batch/sessions.ts, where a session's name is ``TYPE-PAGE-NUMBER``.
TYPE = "slotbook-run"
#: Seconds with no connection, which is longer than a page tries to connect again.
PATIENCE = 180
INTERVAL = 2


class Janitor:
    """Looks for sessions of unattended runs that nobody will come back to."""

    def __init__(self, sessions: Any) -> None:
        self.sessions = sessions
        self.closed_pages: dict[str, float] = {}
        self.alone_since: dict[str, float] = {}
        self.last_look = 0.0

    def close_page(self, page: str) -> None:
        self.closed_pages[page] = time.monotonic()

    async def look(self, now: float | None = None) -> None:
        now = time.monotonic() if now is None else now
        self.closed_pages = {
            page: when for page, when in self.closed_pages.items() if now - when < PATIENCE
        }
        # Behind a gateway, each look costs a request for every kernel.
        if not self.closed_pages and now - self.last_look < PATIENCE / 3:
            return
        self.last_look = now
        runs = [each for each in await self.sessions.list_sessions() if each["type"] == TYPE]
        self.alone_since = {
            run["id"]: self.alone_since.get(run["id"], now)
            for run in runs
            if run["kernel"].get("connections") == 0
        }
        for run in runs:
            is_closed = any(f"{TYPE}-{page}-" in run["path"] for page in self.closed_pages)
            if is_closed or now - self.alone_since.get(run["id"], now) >= PATIENCE:
                try:
                    await self.sessions.delete_session(run["id"])
                except (KeyError, web.HTTPError):
                    # The page's own request came first.
                    continue


class PageHandler(APIHandler):
    auth_resource = "sessions"

    def initialize(self, janitor: Janitor) -> None:
        self.janitor = janitor

    @web.authenticated
    @authorized
    async def delete(self, page: str) -> None:
        self.janitor.close_page(page)
        self.set_status(204)
        await self.finish()


def watch_runs(app: ServerApp) -> None:
    janitor = Janitor(app.session_manager)
    route = url_path_join(app.base_url, "slotbook", "runs", r"([\w-]+)")
    app.web_app.add_handlers(".*$", [(route, PageHandler, {"janitor": janitor})])  # type: ignore[no-untyped-call]
    app.web_app.settings.setdefault("page_config_data", {})["slotbookRuns"] = True
    app.io_loop.add_callback(PeriodicCallback(janitor.look, INTERVAL * 1000).start)
