"""Calls the TypeScript engine, which holds every rule, in a child process."""

from __future__ import annotations

import atexit
import contextlib
import os
import sys
import threading
from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import SlotbookError, error_from, warn
from .process import Engine, Handler

#: More engines than this end when their calls do.
MOST_IDLE = 2


class Engines:
    """An engine has one working folder, so a call that finds all of them busy starts another."""

    def __init__(self) -> None:
        self.all: set[Engine] = set()
        self.idle: list[Engine] = []
        self.lock = threading.Lock()
        #: Brief calls wait for each other, which is quicker than starting an engine each.
        self.turn = threading.RLock()
        self.inherited: list[Engine] = []

    def take(self) -> Engine:
        with self.lock:
            while self.idle:
                engine = self.idle.pop()
                if engine.child.poll() is None:
                    return engine
                self.end(engine)
            engine = Engine()
            self.all.add(engine)
            return engine

    @contextlib.contextmanager
    def borrow(self) -> Iterator[Engine]:
        engine = self.take()
        try:
            yield engine
        except BaseException:
            self.end(engine)
            raise
        if len(self.idle) < MOST_IDLE:
            self.idle.append(engine)
        else:
            self.end(engine)

    def end(self, engine: Engine) -> None:
        engine.stop()
        self.all.discard(engine)

    def end_idle(self) -> None:
        with self.lock:
            while self.idle:
                engine = self.idle.pop()
                # It has nothing to stop, and Node would first finish compiling Ruff's WebAssembly.
                engine.child.kill()
                self.end(engine)

    def leave_to_parent(self) -> None:
        """After a fork. A pipe that stayed open here would keep the parent's engine alive."""
        for engine in self.all:
            engine.disown()
        # Kept, since Python warns when it collects a child that is still running.
        self.inherited += self.all
        self.all, self.idle = set(), []
        self.lock, self.turn = threading.Lock(), threading.RLock()


ENGINES = Engines()
atexit.register(ENGINES.end_idle)
if hasattr(os, "register_at_fork"):
    # The lock keeps a fork from inheriting the pipes of an engine that is not listed yet.
    os.register_at_fork(
        before=lambda: ENGINES.lock.acquire(),
        after_in_parent=lambda: ENGINES.lock.release(),
        after_in_child=ENGINES.leave_to_parent,
    )


def call(
    method: str,
    params: Mapping[str, Any],
    *,
    on: Mapping[str, Handler] | None = None,
    brief: bool = False,
) -> Any:
    """Calls a method of src/node/engine/methods.ts, and gives its result or raises its error.

    ``on`` has a handler for each of the method's events, which takes the event's data and payloads.
    ``brief`` says that the call takes milliseconds. Warnings come when the call is over, so that
    a filter that makes errors of them cannot leave a job half done.
    """
    sys.audit("slotbook.call", method)
    try:
        request = {"method": method, "params": params, "cwd": os.getcwd()}
    except FileNotFoundError:
        raise SlotbookError("The working folder no longer exists. Change to another.") from None
    warnings: list[str] = []
    handlers = {"warning": lambda message, _: warnings.append(message), **(on or {})}
    with ENGINES.turn if brief else contextlib.nullcontext(), ENGINES.borrow() as engine:
        reply = engine.exchange(request, handlers)
    for message in warnings:
        warn(message)
    if "error" in reply:
        raise error_from(reply["error"])
    return reply["result"]
