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
import secrets
import signal
import sys
import threading
from typing import TYPE_CHECKING, Any

from .folders import held_folder

if TYPE_CHECKING:
    from .kernels import Kernels, Send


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
    with held_folder(secrets.token_hex(4)) as folder:
        send({"python": sys.executable, "folder": str(folder)})
        asyncio.run(serve(send, Kernels(folder)))
