"""The ``slotbook`` command of the wheel, which starts the bundled JavaScript on Node or Deno."""

import os
import signal
import subprocess
import sys

from .engine.runtime import bundle_command, bundle_environment
from .errors import EngineError


def main() -> None:
    try:
        command = [*bundle_command(), *sys.argv[1:]]
    except EngineError as error:
        sys.exit(f"slotbook: {error}")
    environment = bundle_environment()
    if sys.platform == "win32":
        # There is no exec. The child gets Ctrl-C too, and needs a moment to stop its kernels.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command, env=environment))
    os.execve(command[0], command, environment)
