"""Answers the browser's requests for rows and counts: see src/lab/histogram/link.ts.

The browser opens the comm and asks; the kernel only ever answers. So nothing waits where there
is no front end. A long count advances one slice for each `poll`, which needs no thread, leaves
room for cells to run in between, and stops when the browser stops asking.
"""

import base64
import os
import sys
import time
import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .column import Column
from .column_values import Array
from .counting import BinnedColumn, Filter, Query
from .rows import Job, LocalRows, Rows
from .summary import read_edges

TARGET = "slotbook.histogram"
SLICE_SECONDS = 0.2
#: Only a browser with Slotbook says when an output is cleared. So of the outputs that none has
#: open, the oldest lose their rows beyond this many values.
MAX_UNCLAIMED_VALUES = 100_000_000


@dataclass
class Live:
    """The rows of a histogram, until they are freed."""

    rows: Rows | None
    columns: Sequence[Column]
    #: Why the rows are not sent to the browser, if they are not: `large`, `dask` or `source`.
    remote: str | None

    @property
    def size(self) -> int:
        return self.rows.length * len(self.columns) if isinstance(self.rows, LocalRows) else 0


@dataclass
class _Offer:
    live: Live
    owner: object
    claims: int = 0


_offers: dict[str, _Offer] = {}


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None


def offer(live: Live, owner: object) -> str | None:
    """Keep the rows for one output, and return the ticket with which a browser asks for them."""
    if live.rows is None or getattr(_shell(), "kernel", None) is None:
        return None
    import comm

    comm.get_comm_manager().register_target(TARGET, _connect)
    ticket = uuid.uuid4().hex
    _offers[ticket] = _Offer(live, owner)
    sizes: dict[int, int] = {}
    for other, entry in reversed(list(_offers.items())):
        if not entry.claims and entry.live.size:
            sizes[id(entry.live)] = entry.live.size
            if entry.live is not live and sum(sizes.values()) > MAX_UNCLAIMED_VALUES:
                _release(other)
    return ticket


def _release(ticket: str) -> None:
    entry = _offers.pop(ticket, None)
    if entry is None or any(other.live is entry.live for other in _offers.values()):
        return
    # IPython keeps every cell's result in Out, which would keep the rows for good.
    names = _shell().user_ns
    cached = any(value is entry.owner for value in names.get("Out", {}).values())
    named = any(value is entry.owner and name[:1] != "_" for name, value in list(names.items()))
    if cached and not named:
        entry.live.rows = None


def _is_direct() -> bool:
    """Whether binary frames are sure to reach the browser.

    A gateway's connection dies on one, and all later output of the kernel with it. A server names
    the session only to the kernels that it starts itself.
    """
    started_here = "JPY_SESSION_NAME" in os.environ and "KERNEL_GATEWAY" not in os.environ
    return started_here or sys.platform == "emscripten"


class _Gone(Exception):
    """The rows were freed, or belonged to an earlier kernel."""


def _connect(comm: Any, _message: Any) -> None:
    connection = _Connection(comm)
    # on_msg would fire IPython's post_execute event, and so every hook, for each chunk.
    comm.handle_msg = connection.answer
    comm.on_close(connection.close)


class _Connection:
    def __init__(self, comm: Any) -> None:
        self._comm = comm
        self._jobs: dict[int, Job[list[Array]]] = {}
        self._claimed: set[str] = set()

    def close(self, _message: Any) -> None:
        for job in list(self._jobs):
            self._cancel(job)
        for ticket in self._claimed & _offers.keys():
            _offers[ticket].claims -= 1

    def answer(self, message: Any) -> None:
        request = message["content"]["data"]
        buffers: list[Array] = []
        try:
            reply, buffers = self._handle(request)
        except _Gone:
            reply = {"gone": True}
        except (Exception, KeyboardInterrupt) as error:
            reply = {"error": f"{type(error).__name__}: {error}"[:1000]}
        views = [np.ascontiguousarray(buffer).data for buffer in buffers]
        if views and request.get("text") and not _is_direct():
            reply["buffers"], views = [base64.b64encode(view).decode() for view in views], []
        elif views and "KERNEL_GATEWAY" in os.environ:
            # This browser's release reads only binary frames.
            reply, views = {"error": "Behind a kernel gateway, update Slotbook in JupyterLab."}, []
        self._comm.send(reply, buffers=views)

    def _handle(self, request: dict[str, Any]) -> tuple[dict[str, Any], list[Array]]:
        method = request["method"]
        if method == "release":
            for ticket in request["tickets"]:
                self._claimed.discard(ticket)
                _release(ticket)
            return {}, []
        if method == "cancel":
            self._cancel(request["job"])
            return {}, []
        entry = _offers.get(request["ticket"])
        if entry is None or entry.live.rows is None:
            raise _Gone
        live, rows = entry.live, entry.live.rows
        if method == "attach":
            entry.claims += request["ticket"] not in self._claimed
            self._claimed.add(request["ticket"])
            columns = [column.to_json() for column in live.columns]
            return {"remote": live.remote, "columns": columns}, []
        if method == "rows" and isinstance(rows, LocalRows):
            part = rows.columns[request["column"]].rows(slice(request["start"], request["end"]))
            valid = [] if part.missing is None else [(~part.missing).view(np.uint8)]
            return {"unsigned": part.array.dtype.kind == "u"}, [part.array, *valid]
        if method in ("count", "sum"):
            queries = [_read_query(query, live.columns) for query in request["queries"]]
            self._jobs[request["job"]] = rows.count(queries)
        elif method != "poll":
            raise ValueError(f"Unknown request {method!r}. Update the slotbook package.")
        return self._advance(request["job"])

    def _advance(self, job: int) -> tuple[dict[str, Any], list[Array]]:
        steps = self._jobs.pop(job)
        deadline = time.monotonic() + SLICE_SECONDS
        try:
            progress = next(steps)
            while time.monotonic() < deadline:
                progress = next(steps)
        except StopIteration as end:
            return {}, [table.astype("<f8").ravel() for table in end.value]
        self._jobs[job] = steps
        return {"progress": progress}, []

    def _cancel(self, job: int) -> None:
        if steps := self._jobs.pop(job, None):
            steps.close()


def _read_query(query: dict[str, Any], columns: Sequence[Column]) -> Query:
    def axis(given: dict[str, Any]) -> BinnedColumn:
        return BinnedColumn(given["column"], read_edges(given["edges"], columns[given["column"]]))

    # The key stays as it is, since a browser and a kernel can have different releases.
    filters = [Filter(axis(test), test["slots"]) for test in query["filters"]]
    return Query([axis(given) for given in query["axes"]], filters, sums=query.get("sums", False))
