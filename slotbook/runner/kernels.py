"""A fresh kernel for each notebook, driven by nbclient."""

from __future__ import annotations

import asyncio
import contextlib
import os
import signal
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import nbformat
from jupyter_client.kernelspec import KernelSpecManager, NoSuchKernel
from jupyter_client.manager import AsyncKernelManager
from nbclient.client import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from .folders import share_tables
from .forking import WarmParent, can_fork, start_by_forking

Message = dict[str, Any]
Send = Callable[[Message], None]

# nbclient's default of four seconds silently drops outputs on a busy machine.
OUTPUT_TIMEOUT = 300
STARTUP_TIMEOUT = 180
LONGEST_SOCKET_FOLDER = 80


def kernel_manager(name: str, folder: Path, warm: WarmParent | None) -> AsyncKernelManager:
    manager = AsyncKernelManager(kernel_name=name, connection_file=str(folder / "kernel.json"))
    argv = manager.kernel_spec.argv if manager.kernel_spec else []
    is_local = "ipykernel_launcher" in argv and Path(argv[0]).name.startswith("python")
    # Kernels that start side by side can be given the same TCP port. Socket files cannot clash.
    if is_local and os.name == "posix" and len(os.fsencode(folder)) < LONGEST_SOCKET_FOLDER:
        manager.transport = "ipc"
        manager.ip = str(folder / "kernel")
    if is_local and warm:
        start_by_forking(manager, warm)
    return manager


class Client(NotebookClient):
    #: Gets what a cell prints, as it comes.
    on_printed: Callable[[str], None] | None = None

    def process_message(self, msg: Message, cell: Any, cell_index: int) -> Any:
        if self.on_printed and msg["msg_type"] == "stream":
            self.on_printed(msg["content"]["text"])
        return super().process_message(msg, cell, cell_index)


class Kernel:
    """A kernel for one notebook. It starts in the background as soon as it is made."""

    def __init__(self, name: str, cwd: str, parent: Path, warm: WarmParent | None) -> None:
        self.name, self.cwd, self.warm = name, cwd, warm
        self.folder = tempfile.TemporaryDirectory(prefix="", dir=parent)
        self.log = Path(self.folder.name, "kernel.log")
        self.manager = kernel_manager(name, Path(self.folder.name), warm)
        self.client = Client(
            nbformat.NotebookNode(),  # type: ignore[no-untyped-call]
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

    async def evaluate(self, expression: str | None) -> str | None:
        """The text of an expression's value. It has no execution count, history or output."""
        if expression is None:
            return None
        client: Any = self.client.kc
        question = {"user_expressions": {"it": expression}, "timeout": OUTPUT_TIMEOUT}
        asked = asyncio.ensure_future(client.execute("", silent=True, reply=True, **question))
        try:
            while not (await asyncio.wait([asked], timeout=0.2))[0]:
                if not await self.manager.is_alive():
                    raise DeadKernelError("The kernel died.")
        finally:
            asked.cancel()
        result = asked.result()["content"].get("user_expressions", {}).get("it", {})
        return cast("str | None", result.get("data", {}).get("text/plain"))

    async def run(self, request: Message, send: Send) -> Message:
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
        if request.get("streamed"):
            self.client.on_printed = lambda text: send({"printed": text})
        try:
            await self.starting
            send({"group": self.group})
            around = request.get("around", {})
            await self.evaluate(request.get("prepare"))
            await self.evaluate(around.get("before"))
            try:
                await self.client.async_execute()
            except CellExecutionError as error:
                reply.update(outcome="error", raised={"ename": error.ename, "evalue": error.evalue})
                self.client.set_widgets_metadata()
            reply.update(observed=await self.evaluate(around.get("after")))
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

    async def shut_down(self) -> None:
        """A polite stop, which lets the kernel flush the files that cells left open."""
        await self.manager.request_shutdown()
        await self.manager.finish_shutdown(pollinterval=0.01)
        await self.manager.cleanup_resources()

    async def close(self) -> None:
        self.starting.cancel()
        try:
            await asyncio.gather(self.starting, return_exceptions=True)
            if self.manager.has_kernel:
                await (self.shut_down() if self.is_idle else self.manager.shutdown_kernel(now=True))
        finally:
            # What a kernel started is left behind when the kernel dies.
            if self.group:
                with contextlib.suppress(OSError):
                    os.killpg(self.group, signal.SIGKILL)
                    # A runner that forks adopts them too, and they stay listed until it waits.
                    while self.warm:
                        os.waitpid(-self.group, 0)
            if self.client.kc:
                self.client.kc.stop_channels()
            self.folder.cleanup()


class Kernels:
    """Starts the next notebook's kernel while one runs. Only a run of several has a warm parent."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.next: Kernel | None = None
        self.warm: WarmParent | None = None

    async def run(self, request: Message, send: Send) -> Message:
        name, cwd, warm = request["kernel"], request["cwd"], self.warm
        if request["more"] and (batch := request.get("batch")):
            share_tables(batch)
        if warm or (request["more"] and can_fork()):
            warm = WarmParent.suiting(request, warm)
        if warm is not self.warm or (self.next and self.next.name != name):
            await self.close()
        self.warm = warm
        try:
            kernel = self.next or Kernel(name, cwd, self.folder, warm)
        except NoSuchKernel:
            known = KernelSpecManager().find_kernel_specs()
            return {"outcome": "no-kernel", "kernels": sorted(known)}
        self.next = Kernel(name, cwd, self.folder, warm) if request["more"] else None
        try:
            return await kernel.run(request, send)
        finally:
            await kernel.close()

    async def close(self) -> None:
        unused, self.next = self.next, None
        if unused:
            await unused.close()
        if self.warm:
            await self.warm.close()
