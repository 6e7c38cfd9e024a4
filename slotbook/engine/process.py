"""One child process that runs the engine, for one call at a time."""

from __future__ import annotations

import contextlib
import io
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from typing import IO, Any, cast

from ..errors import EngineError, error_from
from .channel import PROTOCOL, Message, encode, receive, send
from .runtime import bundle_command, bundle_environment

Handler = Callable[[Any, list[bytearray]], Any]

#: How many seconds the engine is given to stop its kernels.
PATIENCE = 15


def widen(pipe: int) -> None:
    """Where the system allows, lets the engine write a table's chunk without waiting for Python."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)


class Engine:
    def __init__(self) -> None:
        command = [*bundle_command(), "--engine"]
        self.environment = bundle_environment()
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.writing = threading.Lock()
        # Ctrl-C is Python's to handle: it ends the engine's input, as Python's own end does.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
        try:
            self.child = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                env=self.environment,
                **apart,
            )
        except OSError as error:
            self.log.close()
            raise EngineError(f"Cannot start {command[0]}: {error.strerror}.") from None
        self.input = cast("IO[bytes]", self.child.stdin)
        self.output = io.BufferedReader(cast("io.RawIOBase", self.child.stdout), 1 << 16)
        widen(self.output.fileno())

    def exchange(self, request: Message, handlers: Mapping[str, Handler]) -> Message:
        """Sends a call, and handles its events until the reply. After any error, stop it."""
        environment = bundle_environment()
        if environment != self.environment:
            request = {**request, "environment": environment}
        self.send(request)
        self.environment = environment
        while True:
            try:
                message, received = receive(self.output)
            except EOFError:
                raise self.exit_error() from None
            if "protocol" in message:
                if message["protocol"] != PROTOCOL:
                    raise EngineError("The engine is of another version. Restart Python.")
            elif "error" in message and "name" not in message["error"]:
                # After a fault, nothing that the engine holds can be relied on.
                raise error_from(message["error"])
            elif "event" not in message:
                return message
            elif "question" in message:
                self.answer(message, handlers[message["event"]](message.get("data"), received))
            elif message["event"] in handlers:
                handlers[message["event"]](message.get("data"), received)

    def answer(self, question: Message, data: Any) -> None:
        if hasattr(data, "add_done_callback"):
            data.add_done_callback(lambda done: self.answer(question, done.result()))
        else:
            # Not from the thread that reads, or each end could wait for the other to read.
            message = {"question": question["question"], "data": data}
            threading.Thread(target=self.send, args=[message], daemon=True).start()

    def send(self, message: Message) -> None:
        data = encode(message)
        # The end of the process says more than a broken or closed pipe does.
        with self.writing, contextlib.suppress(OSError, ValueError):
            send(self.input, data)

    def exit_error(self) -> EngineError:
        status = self.child.wait()
        self.log.seek(0)
        printed = self.log.read()[-2000:].decode(errors="replace").strip()
        how = f"on signal {-status}" if status < 0 else f"with status {status}"
        return EngineError(f"Slotbook's engine ended {how}.\n{printed}".strip())

    def disown(self) -> None:
        """Closes this process's ends of the pipes. It takes no lock, so it is safe after a fork."""
        self.input.close()
        self.output.raw.close()

    def stop(self) -> None:
        """Ends the engine and its kernels. It can be called twice."""
        self.disown()
        self.log.close()
        try:
            self.child.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.child.kill()
            self.child.wait()
