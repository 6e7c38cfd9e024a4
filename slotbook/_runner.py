"""Runs notebooks for ``slotbook/node``, one at a time and each in a fresh kernel.

The build copies this file into the npm package, so it imports nothing of Slotbook. Requests and
replies are lines of JSON on stdin and stdout. The end of stdin means that Node has gone or has
been interrupted: it stops the kernel, which therefore cannot outlive even a killed command.
"""

from __future__ import annotations

import asyncio
import contextlib
import json
import logging
import os
import signal
import sys
import tempfile
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Callable

    from jupyter_client.manager import AsyncKernelManager

    Message = dict[str, Any]
    Send = Callable[[Message], None]

# nbclient's default of four seconds silently drops outputs on a busy machine.
OUTPUT_TIMEOUT = 300
STARTUP_TIMEOUT = 180
LONGEST_SOCKET_FOLDER = 80


def kernel_manager(name: str, folder: Path) -> AsyncKernelManager:
    from jupyter_client.manager import AsyncKernelManager

    manager = AsyncKernelManager(kernel_name=name, connection_file=str(folder / "kernel.json"))
    argv = manager.kernel_spec.argv if manager.kernel_spec else []
    is_local = "ipykernel_launcher" in argv and Path(argv[0]).name.startswith("python")
    # Kernels that start side by side can be given the same TCP port. Socket files cannot clash.
    if is_local and os.name == "posix" and len(os.fsencode(folder)) < LONGEST_SOCKET_FOLDER:
        manager.transport = "ipc"
        manager.ip = str(folder / "kernel")
    return manager


async def stop(manager: AsyncKernelManager, *, now: bool) -> None:
    group = getattr(manager.provisioner, "pgid", None)
    try:
        if manager.has_kernel:
            await manager.shutdown_kernel(now=now or not await manager.is_alive())
    finally:
        # What a kernel started is left behind when the kernel dies.
        if group:
            with contextlib.suppress(OSError):
                os.killpg(group, signal.SIGKILL)


async def run(request: Message, folder: Path, send: Send) -> Message:
    import nbformat
    from jupyter_client.kernelspec import KernelSpecManager, NoSuchKernel
    from nbclient.client import NotebookClient
    from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

    try:
        manager = kernel_manager(request["kernel"], folder)
    except NoSuchKernel:
        return {"outcome": "no-kernel", "kernels": sorted(KernelSpecManager().find_kernel_specs())}

    reply: Message = {"outcome": "done"}
    notebook = nbformat.from_dict(request["notebook"])  # type: ignore[no-untyped-call]
    client = NotebookClient(
        notebook,
        manager,
        timeout=request.get("timeout"),
        startup_timeout=STARTUP_TIMEOUT,
        iopub_timeout=OUTPUT_TIMEOUT,
        raise_on_iopub_timeout=True,
        record_timing=False,
        on_cell_execute=lambda cell, cell_index: reply.update(cell=cell_index),
    )
    log = folder / "kernel.log"
    may_be_busy = True
    try:
        with log.open("wb") as output:
            await client.async_start_new_kernel(cwd=request["cwd"], stdout=output, stderr=output)
        send({"group": getattr(manager.provisioner, "pgid", None)})
        await client.async_execute()
        may_be_busy = False
    except CellExecutionError as error:
        reply.update(outcome="error", detail=f"{error.ename}: {error.evalue}")
        may_be_busy = False
    except CellTimeoutError:
        reply.update(outcome="timeout")
    except (DeadKernelError, OSError, RuntimeError) as error:
        process = getattr(manager.provisioner, "process", None)
        printed = log.read_bytes()[-2000:].decode(errors="replace").strip()
        started = "cell" in reply
        reply.update(
            outcome="died" if started else "no-start",
            detail=printed or ("" if started else str(error)),
            status=process.poll() if process else None,
        )
    finally:
        # A polite stop lets the kernel flush the files that cells left open.
        await stop(manager, now=may_be_busy)
        if client.kc:
            client.kc.stop_channels()
    if spec := manager.kernel_spec:
        notebook.metadata.kernelspec = {
            "name": request["kernel"],
            "display_name": spec.display_name,
            "language": spec.language,
        }
    return {**reply, "notebook": notebook}


async def serve(send: Send) -> None:
    loop = asyncio.get_running_loop()
    requests: asyncio.Queue[bytes] = asyncio.Queue()
    stopping = asyncio.Event()

    def listen() -> None:
        # Not sys.stdin, whose lock a thread must not hold when the interpreter exits.
        for line in os.fdopen(os.dup(0), "rb"):
            loop.call_soon_threadsafe(requests.put_nowait, line)
        loop.call_soon_threadsafe(stopping.set)

    async def work() -> None:
        while not stopping.is_set():
            request = json.loads(await requests.get())
            with tempfile.TemporaryDirectory(prefix="slotbook-") as folder:
                send(await run(request, Path(folder), send))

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

    def send(message: Message) -> None:
        print("\n" + json.dumps(message, default=str), file=replies, flush=True)

    # jsonschema would spend a second compiling this grammar, for a format that nbformat lacks.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    logging.disable(logging.ERROR)
    import nbclient  # noqa: F401

    send({"python": sys.executable})
    if sys.platform == "win32":
        # ZeroMQ cannot use the default loop there.
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    asyncio.run(serve(send))


if __name__ == "__main__":
    main()
