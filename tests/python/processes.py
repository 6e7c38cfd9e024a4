"""Starting Slotbook in other processes, and watching them end."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
RUNTIMES = ["node", "deno"]

#: A cell that starts a process, writes its id and those of all above it but the test's, and hangs.
HANGING = f"""import json, os, psutil, subprocess, time
child = psutil.Process(subprocess.Popen(["sleep", "600"]).pid)
ids = [each.pid for each in [child, *child.parents()]]
with open("draft", "w") as draft:
    json.dump(ids[: ids.index({os.getpid()})], draft)
os.rename("draft", "pids")
time.sleep(600)
"""


def start(program, *args, cwd, **variables):
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    for name in ("SLOTBOOK_PYTHON", "SLOTBOOK_RUNTIME", "VIRTUAL_ENV"):
        environment.pop(name, None)
    return subprocess.Popen(
        [sys.executable, "-c", program, *args],
        env={**environment, **{name: str(value) for name, value in variables.items()}},
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )


def run(program, *args, cwd, **variables):
    process = start(program, *args, cwd=cwd, **variables)
    stdout, stderr = process.communicate()
    return subprocess.CompletedProcess(args, process.returncode, stdout, stderr)


def until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def hanging_ids(folder):
    """The ids that HANGING wrote: its child, the kernel, the runner, and so on upwards."""
    until((folder / "pids").exists)
    return json.loads((folder / "pids").read_text())
