"""The warm parent: a kernel's Python that has imported libraries, and forks each row's kernel.

It runs none of a notebook's code. Each line of stdin asks for a kernel, and a line of stdout gives
its process id. The first line of stdout names the modules that were imported ahead.
"""

from __future__ import annotations

import builtins
import contextlib
import gc
import io
import json
import os
import runpy
import sys
import time
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast

KERNEL_MODULES = [
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "IPython.core.completerlib",
    "IPython.extensions.storemagic",
    "IPython.core.debugger",
    "IPython.core.logger",
    "IPython.core.oinspect",
    "IPython.core.pylabtools",
    "psutil",
    "sqlite3",
    "tornado.platform.asyncio",
]


def preload(modules: list[str]) -> None:
    for name in modules:
        # The notebook will meet the same error, in its own cell.
        with contextlib.suppress(Exception):
            import_module(name)


def runs_code_at_start() -> bool:
    """Whether IPython has files that run before the first cell, and may prepare for an import."""
    from IPython.core.application import ENV_CONFIG_DIRS, SYSTEM_CONFIG_DIRS
    from IPython.paths import get_ipython_dir

    homes = [f"{get_ipython_dir()}/profile_default", *ENV_CONFIG_DIRS, *SYSTEM_CONFIG_DIRS]
    patterns = ["ipython*_config.*", "startup/*.py", "startup/*.ipy"]
    found = (file for home in homes for pattern in patterns for file in Path(home).glob(pattern))
    return "PYTHONSTARTUP" in os.environ or any(found) or any(Path().glob(patterns[0]))


def warm_up(libraries: list[str]) -> list[str]:
    """Imports as a kernel would, and gives the top-level modules that the libraries brought."""
    preload(KERNEL_MODULES)
    before = set(sys.modules)
    if libraries and not runs_code_at_start():
        if not os.environ.get("MPLBACKEND"):
            os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
        # pandas chooses its display options by whether it finds a kernel, and by stdout.
        cast(io.TextIOWrapper, sys.stdout).reconfigure(encoding="UTF-8")
        vars(builtins)["get_ipython"] = lambda: SimpleNamespace(kernel=None)
        preload(libraries)
        del vars(builtins)["get_ipython"]
    # The collector would otherwise touch, and so copy, every page in every kernel.
    gc.freeze()
    return sorted({name.partition(".")[0] for name in set(sys.modules) - before})


def serve() -> Any:
    """Returns in each new kernel's process, with its request, and with None when stdin ends."""
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    with replies, os.fdopen(os.dup(0)) as requests:
        print("\n" + json.dumps({"imported": warm_up(sys.argv[1:])}), file=replies, flush=True)
        for line in requests:
            # Two forks make the kernel the runner's own child, which outlives this process.
            if middle := os.fork():
                os.waitpid(middle, 0)
                continue
            middle = os.getpid()
            os.setsid()
            if kernel := os.fork():
                print(json.dumps({"pid": kernel, "group": middle}), file=replies, flush=True)
                os._exit(0)
            while os.getppid() == middle:
                time.sleep(0.001)
            return json.loads(line)
    return None


def become_kernel(arguments: list[str], log: str) -> None:
    with open(log, "ab") as output, open(os.devnull) as nothing:
        for source, target in ((nothing, 0), (output, 1), (output, 2)):
            os.dup2(source.fileno(), target)
    # Python's own generator is seeded again by the fork.
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()
    sys.argv[1:] = arguments
    # The launcher takes this away again, as it does under `python -m`.
    sys.path.insert(0, "")
    runpy.run_module("ipykernel_launcher", run_name="__main__", alter_sys=True)


if __name__ == "__main__" and (request := serve()):
    become_kernel(**request)
