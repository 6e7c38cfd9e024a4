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
import shutil
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from jupyter_client.manager import AsyncKernelManager

    Message = dict[str, Any]
    Send = Callable[[Message], None]

# nbclient's default of four seconds silently drops outputs on a busy machine.
OUTPUT_TIMEOUT = 300
STARTUP_TIMEOUT = 180
LONGEST_SOCKET_FOLDER = 80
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


class Kernel:
    """A kernel for one notebook. It starts in the background as soon as it is made."""

    def __init__(self, name: str, cwd: str, parent: Path) -> None:
        from nbclient.client import NotebookClient
        from nbformat import NotebookNode

        self.name, self.cwd = name, cwd
        self.folder = tempfile.TemporaryDirectory(prefix="", dir=parent)
        self.log = Path(self.folder.name, "kernel.log")
        self.manager = kernel_manager(name, Path(self.folder.name))
        self.client = NotebookClient(
            NotebookNode(),  # type: ignore[no-untyped-call]
            self.manager,
            startup_timeout=STARTUP_TIMEOUT,
            iopub_timeout=OUTPUT_TIMEOUT,
            raise_on_iopub_timeout=True,
            record_timing=False,
        )
        self.is_idle = False
        self.starting = asyncio.create_task(self.start())

    @property
    def group(self) -> int | None:
        return getattr(self.manager.provisioner, "pgid", None)

    async def start(self) -> None:
        with self.log.open("wb") as log:
            await self.client.async_start_new_kernel(cwd=self.cwd, stdout=log, stderr=log)
        await self.client.async_start_new_kernel_client()

    async def run(self, request: Message, send: Send) -> Message:
        import nbformat
        from nbclient.exceptions import CellExecutionError, CellTimeoutError

        reply: Message = {"outcome": "done"}
        notebook = nbformat.from_dict(request["notebook"])  # type: ignore[no-untyped-call]
        if spec := self.manager.kernel_spec:
            names = {"name": self.name, "display_name": spec.display_name}
            notebook.metadata.kernelspec = {**names, "language": spec.language}
        self.client.nb = notebook
        # A report that is dated by its run finds the day in the cells' timings.
        self.client.record_timing = request["timed"]
        self.client.timeout = request.get("timeout")

        def on_cell(cell: object, cell_index: int) -> None:
            reply.update(cell=cell_index)
            send({"cell": cell_index})

        self.client.on_cell_execute = on_cell
        try:
            await self.starting
            send({"group": self.group})
            await self.client.async_execute()
            self.is_idle = True
        except CellExecutionError as error:
            reply.update(outcome="error", raised={"ename": error.ename, "evalue": error.evalue})
            self.client.set_widgets_metadata()
            self.is_idle = True
        except nbformat.ValidationError as error:
            raised = {"ename": "an output that is not valid", "evalue": error.message}
            reply.update(outcome="error", raised=raised)
        except CellTimeoutError:
            reply.update(outcome="timeout")
        except (OSError, RuntimeError) as error:
            process = getattr(self.manager.provisioner, "process", None)
            printed = self.log.read_bytes()[-2000:].decode(errors="replace").strip()
            detail = printed or ("" if "cell" in reply else str(error))
            reply.update(outcome="died", detail=detail, status=process and process.poll())
        return {**reply, "notebook": notebook}

    async def close(self) -> None:
        self.starting.cancel()
        try:
            await asyncio.gather(self.starting, return_exceptions=True)
            if self.manager.has_kernel:
                # A polite stop lets the kernel flush the files that cells left open.
                await self.manager.shutdown_kernel(now=not self.is_idle)
        finally:
            # What a kernel started is left behind when the kernel dies.
            if self.group:
                with contextlib.suppress(OSError):
                    os.killpg(self.group, signal.SIGKILL)
            if self.client.kc:
                self.client.kc.stop_channels()
            self.folder.cleanup()


async def answer(request: Message, kernels: list[Kernel], send: Send, folder: Path) -> Message:
    """Runs a notebook in the first of ``kernels``, and leaves one started if more will follow."""
    from jupyter_client.kernelspec import KernelSpecManager, NoSuchKernel

    try:
        while len(kernels) < (2 if request.get("more") else 1):
            kernels.append(Kernel(request["kernel"], request["cwd"], folder))
    except NoSuchKernel:
        return {"outcome": "no-kernel", "kernels": sorted(KernelSpecManager().find_kernel_specs())}
    kernel = kernels.pop(0)
    try:
        return await kernel.run(request, send)
    finally:
        await kernel.close()


async def serve(send: Send, folder: Path) -> None:
    loop = asyncio.get_running_loop()
    requests: asyncio.Queue[bytes] = asyncio.Queue()
    stopping = asyncio.Event()

    def listen() -> None:
        # Not sys.stdin, whose lock a thread must not hold when the interpreter exits.
        for line in os.fdopen(os.dup(0), "rb"):
            loop.call_soon_threadsafe(requests.put_nowait, line)
        loop.call_soon_threadsafe(stopping.set)

    async def work() -> None:
        kernels: list[Kernel] = []
        try:
            # nbclient takes a cancellation for a dead kernel, so one does not always end the loop.
            while not stopping.is_set():
                request = json.loads(await requests.get())
                if kernels and kernels[0].name != request["kernel"]:
                    await kernels.pop().close()
                send(await answer(request, kernels, send, folder))
        finally:
            for kernel in kernels:
                await kernel.close()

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

    if sys.platform == "win32":
        # ZeroMQ cannot use the default loop there.
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    with run_folder() as folder:
        send({"python": sys.executable, "folder": str(folder)})
        asyncio.run(serve(send, folder))


if __name__ == "__main__":
    main()
