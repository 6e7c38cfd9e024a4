"""Finds the program that runs the bundled JavaScript: Node 20 or later, or else Deno."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from ..errors import EngineError

BUNDLE = Path(__file__).parents[1] / "cli" / "slotbook.mjs"
OLDEST_NODE = 20

# Deno is given no network, and takes no settings from a project that it is started in.
DENO_FLAGS = [
    *("run", "--quiet", "--no-config", "--no-lock", "--no-remote", "--no-npm", "--no-prompt"),
    *("--allow-all", "--deny-net"),
]

NO_RUNTIME = f"""\
Slotbook needs Deno, or Node.js {OLDEST_NODE} or later, and found neither.
Run "pip install deno", or get Node from https://nodejs.org or with "conda install nodejs".
The JupyterLab extension works without them."""


def installed(name: str) -> Iterator[str]:
    # An environment that is used without being activated is not on the PATH.
    for path in (None, Path(sys.executable).parent):
        if found := shutil.which(name, path=path):
            yield found


def is_recent(node: str) -> bool:
    try:
        asked = subprocess.run([node, "--version"], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return False
    version = re.search(rb"^v(\d+)\.", asked.stdout, re.MULTILINE)
    return version is not None and int(version[1]) >= OLDEST_NODE


def find_node() -> list[str] | None:
    return next(([node] for node in installed("node") if is_recent(node)), None)


def find_deno() -> list[str] | None:
    try:
        from deno import find_deno_bin

        return [str(find_deno_bin()), *DENO_FLAGS]
    except (ImportError, FileNotFoundError):
        return next(([deno, *DENO_FLAGS] for deno in installed("deno")), None)


FINDERS = {"node": find_node, "deno": find_deno}


def bundle_command() -> list[str]:
    """The command line that starts the bundle. ``SLOTBOOK_RUNTIME`` can insist on a runtime."""
    if not BUNDLE.exists():
        raise EngineError('This checkout of Slotbook is not built. Run "npm install" in it.')
    asked = os.environ.get("SLOTBOOK_RUNTIME")
    if asked and asked not in FINDERS:
        raise EngineError(f'SLOTBOOK_RUNTIME must be "node" or "deno", and is "{asked}".')
    for name in [asked] if asked else FINDERS:
        if runtime := FINDERS[name]():
            return [*runtime, str(BUNDLE)]
    raise EngineError(
        f"SLOTBOOK_RUNTIME asks for {asked}, which is missing." if asked else NO_RUNTIME
    )


def bundle_environment() -> dict[str, str]:
    """This process's environment, in which notebooks run with this Python unless it names one."""
    python = os.environ.get("SLOTBOOK_PYTHON") or sys.executable
    return {**os.environ, "SLOTBOOK_PYTHON": python, "DENO_NO_UPDATE_CHECK": "1"}
