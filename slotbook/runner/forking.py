"""Starts kernels by forking a warm parent, on Linux. Any other kernel starts as usual."""

from __future__ import annotations

import asyncio
import contextlib
import ctypes
import json
import os
import signal
import sys
from asyncio.subprocess import DEVNULL, PIPE, Process
from pathlib import Path
from typing import Any

from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from . import SOURCES
from .preloads import preloads_for

PR_SET_CHILD_SUBREAPER = 36
LAUNCHER = ["-m", "ipykernel_launcher"]
#: What nbclient adds to the launcher's `-f FILE`.
USUAL_ARGUMENTS = ["--HistoryManager.hist_file=:memory:"]
#: The working folder must not shadow what the parent imports.
START = (
    'import os, sys; sys.path[:] = filter(None, sys.path); exec(os.environ.pop("SLOTBOOK_PARENT"))'
)


def can_fork() -> bool:
    """It also makes this process adopt the kernels that a parent forks."""
    if sys.platform != "linux" or os.environ.get("SLOTBOOK_FORK") == "0":
        return False
    return bool(ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0)


def local_modules(folder: str) -> set[str]:
    """The names that a kernel in `folder` would import from there."""
    with os.scandir(folder) as entries:
        return {
            entry.name.partition(".")[0]
            for entry in entries
            if entry.name.endswith((".py", ".pyc", ".so"))
            or (entry.is_dir() and os.path.exists(Path(entry, "__init__.py")))
        }


def plot_settings(folder: str) -> bytes | None:
    with contextlib.suppress(OSError):
        return Path(folder, "matplotlibrc").read_bytes()
    return None


class ForkedProcess:
    """As much of a `Popen` as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int, group: int) -> None:
        self.pid, self.group = pid, group
        self.returncode: int | None = None

    def poll(self, options: int = os.WNOHANG if os.name == "posix" else 0) -> int | None:
        # It is not yet this process's child in the instant after its fork.
        with contextlib.suppress(ChildProcessError):
            pid, status = os.waitpid(self.pid, options) if self.returncode is None else (0, 0)
            if pid:
                self.returncode = os.waitstatus_to_exitcode(status)
        return self.returncode

    def wait(self) -> int | None:
        return self.poll(0)

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


class WarmParent:
    """The runner's end of parent.py. Its process starts with the first kernel that is asked for."""

    def __init__(self, kernel: str, cwd: str, libraries: set[str]) -> None:
        self.kernel, self.cwd, self.libraries = kernel, cwd, libraries
        self.plot_settings = plot_settings(cwd)
        self.imported: set[str] = set()
        self.process: Process | None = None
        self.turn = asyncio.Lock()

    @classmethod
    def suiting(cls, request: dict[str, Any], last: WarmParent | None) -> WarmParent:
        """`last`, if a kernel of it would run this notebook just as a new kernel would."""
        kernel, cwd = request["kernel"], request["cwd"]
        local = local_modules(cwd)
        allowed = preloads_for(request["notebook"]["cells"], sys.stdlib_module_names - local)
        if last and (last.kernel, last.cwd) == (kernel, cwd):
            allowed = set() if local & last.imported else allowed & last.libraries
            if allowed == last.libraries and last.plot_settings == plot_settings(cwd):
                return last
        return cls(kernel, cwd, allowed)

    async def fork(self, command: list[str], env: dict[str, str], log: str) -> ForkedProcess | None:
        """None if the parent has died, or if a local module shadows one that it imported."""
        at = command.index(LAUNCHER[0])
        arguments = command[at + len(LAUNCHER) :]
        async with self.turn:
            try:
                if not self.process:
                    await self.start(command[:at], env, plain=arguments[2:] == USUAL_ARGUMENTS)
                assert self.process
                assert self.process.stdin
                if local_modules(self.cwd) & self.imported:
                    return None
                self.process.stdin.write(json.dumps({"arguments": arguments, "log": log}).encode())
                self.process.stdin.write(b"\n")
                return ForkedProcess(**await self.reply("pid"))
            except (OSError, EOFError):
                return None

    async def start(self, python: list[str], env: dict[str, str], *, plain: bool) -> None:
        # A kernel's own arguments can run code before the first cell.
        libraries = sorted(self.libraries) if plain else []
        own = {"JPY_PARENT_PID": str(os.getpid()), "SLOTBOOK_PARENT": SOURCES["parent"]}
        self.process = await asyncio.create_subprocess_exec(
            *map(os.path.expanduser, python),
            *("-c", START, *libraries),
            cwd=self.cwd,
            env={**env, **own},
            stdin=PIPE,
            stdout=PIPE,
            stderr=DEVNULL,
        )
        self.imported = set((await self.reply("imported"))["imported"])

    async def reply(self, key: str) -> Any:
        assert self.process
        assert self.process.stdout
        # A sitecustomize.py may have printed first.
        async for line in self.process.stdout:
            if line.startswith(b'{"' + key.encode()):
                return json.loads(line)
        raise EOFError

    async def close(self) -> None:
        if self.process:
            with contextlib.suppress(ProcessLookupError):
                self.process.kill()
            await self.process.wait()


class ForkingProvisioner(LocalProvisioner):
    warm: WarmParent

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        forked = await self.warm.fork(cmd, kwargs["env"], kwargs["stdout"].name)
        if not forked:
            return await super().launch_kernel(cmd, **kwargs)
        vars(self).update(process=forked, pid=forked.pid, pgid=forked.group, cwd=self.warm.cwd)
        return self.connection_info


def start_by_forking(manager: Any, parent: WarmParent) -> None:
    """Changes nothing for a kernel that has a launcher or a provisioner of its own."""
    spec = manager.kernel_spec
    at = spec.argv.index(LAUNCHER[0]) if LAUNCHER[0] in spec.argv else 0
    if spec.argv[at : at + len(LAUNCHER)] == LAUNCHER and "kernel_provisioner" not in spec.metadata:
        manager.provisioner = ForkingProvisioner(kernel_spec=spec, parent=manager)
        manager.provisioner.warm = parent
