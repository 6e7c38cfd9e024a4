"""Sends a batch's rows to an executor. Only the process that called ``batch`` writes files."""

from __future__ import annotations

import json
import uuid
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol

from ..engine import call
from ..errors import UsageError
from ..literals import kind_of

#: How many rows an executor is given at once, unless ``jobs`` says. It queues them itself.
ROWS_IN_FLIGHT = 256


class Executor(Protocol):
    """A ``concurrent.futures.Executor`` or a Dask ``Client``."""

    def submit(self, function: Callable[[str], Any], task: str, /) -> Any: ...


def run_row(task: str) -> Any:
    """Runs on a worker. The task is text, so that Dask does not look for futures inside it."""
    return call("row", json.loads(task))


class Dispatcher:
    def __init__(self, executor: Executor) -> None:
        if not hasattr(executor, "submit"):
            raise UsageError(
                "The executor must be a concurrent.futures.Executor or a Dask client, "
                f"not of type {kind_of(executor)}."
            )
        self.executor: Any = executor
        self.pending: set[Any] = set()

    def submit(self, task: dict[str, Any], _: object) -> Future[Any]:
        """The outcome of a row. An executor that fails or loses it fails that row alone."""
        outcome: Future[Any] = Future()

        def fail(error: BaseException) -> None:
            message = f"The executor could not run this row. {type(error).__name__}: {error}"
            outcome.set_result({"error": {"name": "SlotbookError", "message": message}})

        def settle(done: Any) -> None:
            self.pending.discard(done)
            try:
                outcome.set_result(done.result())
            except BaseException as error:
                fail(error)

        # With no id, Dask would give an equal task the result of an earlier run.
        text = json.dumps({**task, "id": uuid.uuid4().hex})
        try:
            future = self.executor.submit(run_row, text)
        except RuntimeError as error:
            fail(error)
        else:
            self.pending.add(future)
            future.add_done_callback(settle)
        return outcome

    def cancel(self) -> None:
        for future in list(self.pending):
            future.cancel()
