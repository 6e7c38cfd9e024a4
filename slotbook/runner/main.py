"""The runner's process. Requests and replies are lines of JSON on stdin and stdout.

The end of stdin means that Node has gone or has been interrupted: it stops the kernel, which
therefore cannot outlive even a killed command.
"""

from __future__ import annotations

import asyncio
import contextlib
import json
import logging
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .kernels import Kernels, Send

FOLDER_PREFIX = "slotbook-run-"
#: A folder that is younger than this many seconds may not have been locked yet.
YOUNG = 10


def lock(folder: Path) -> int:
    """Holds a folder until the descriptor is closed or this process ends, however it ends."""
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor


@contextlib.contextmanager
def run_folder() -> Iterator[Path]:
    """A folder for the kernels' files.

    Node removes it if this process is killed. If both are killed at once, the next run does.
    """
    with tempfile.TemporaryDirectory(prefix=FOLDER_PREFIX) as name:
        folder = Path(name)
        with contextlib.suppress(ImportError, OSError):
            lock(folder)
            for other in folder.parent.glob(f"{FOLDER_PREFIX}*"):
                with contextlib.suppress(OSError):
                    info = other.lstat()
                    if info.st_uid == os.getuid() and time.time() - info.st_mtime > YOUNG:
                        os.close(lock(other))
                        shutil.rmtree(other)
        yield folder


async def serve(send: Send, kernels: Kernels) -> None:
    loop = asyncio.get_running_loop()
    requests: asyncio.Queue[bytes] = asyncio.Queue()
    stopping = asyncio.Event()

    def listen() -> None:
        # Not sys.stdin, whose lock a thread must not hold when the interpreter exits.
        for line in os.fdopen(os.dup(0), "rb"):
            loop.call_soon_threadsafe(requests.put_nowait, line)
        loop.call_soon_threadsafe(stopping.set)

    async def work() -> None:
        try:
            # nbclient takes a cancellation for a dead kernel, so one does not always end the loop.
            while not stopping.is_set():
                send(await kernels.run(json.loads(await requests.get()), send))
        finally:
            await kernels.close()

    threading.Thread(target=listen, daemon=True).start()
    with contextlib.suppress(NotImplementedError):
        loop.add_signal_handler(signal.SIGTERM, stopping.set)
    worker = asyncio.create_task(work())
    asked = asyncio.create_task(stopping.wait())
    await asyncio.wait([worker, asked], return_when=asyncio.FIRST_COMPLETED)
    worker.cancel()
    with contextlib.suppress(asyncio.CancelledError):
        await worker


def main() -> None:
    # Whatever a library prints must not pass for a reply.
    replies = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)

    def send(message: dict[str, Any]) -> None:
        print("\n" + json.dumps(message, default=str), file=replies, flush=True)

    # jsonschema would spend a second compiling this grammar, for a format that nbformat lacks.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    logging.disable(logging.ERROR)
    # Only now, so that a Python without nbclient fails before it greets.
    from .kernels import Kernels

    if sys.platform == "win32":
        # ZeroMQ cannot use the default loop there.
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    with run_folder() as folder:
        send({"python": sys.executable, "folder": str(folder)})
        asyncio.run(serve(send, Kernels(folder)))
