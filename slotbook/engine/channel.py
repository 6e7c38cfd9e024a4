"""The wire to the engine. src/node/engine/channel.ts describes it."""

from __future__ import annotations

import datetime
import json
import os
from io import BufferedReader
from typing import IO, Any

from ..errors import UsageError

PROTOCOL = 2

Message = dict[str, Any]


def plain(value: object) -> object:
    """For what JSON lacks and an option may be."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        return value.tolist()
    raise UsageError(f"An option cannot be a {type(value).__name__}.")


def encode(message: Message) -> bytes:
    try:
        line = json.dumps(message, default=plain, allow_nan=False)
    except ValueError as error:
        raise error if isinstance(error, UsageError) else UsageError(str(error)) from None
    return f"{line}\n".encode()


def send(to: IO[bytes], data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[to.write(rest) :]


def receive(source: BufferedReader[Any]) -> tuple[Message, list[bytearray]]:
    """The next message and its payloads. It raises ``EOFError`` if the engine has ended."""
    line = b""
    # A wrapper script may have printed before the engine started.
    while not line.startswith(b'{"'):
        line = source.readline()
        if not line.endswith(b"\n"):
            raise EOFError
    message = json.loads(line)
    payloads = [bytearray(size) for size in message.pop("sizes")]
    if any(source.readinto(payload) < len(payload) for payload in payloads):
        raise EOFError
    return message, payloads
