"""One parse of a file for all the rows of a batch. Each row loads a frame of its own from it."""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import IO, TypeVar, cast

from ..runner.folders import TABLES_VARIABLE, locked

Parsed = TypeVar("Parsed")

#: Where each row has a file of its own, the folder must not grow with the rows.
MOST_KEPT = 8


def key_of(file: str, question: object) -> str:
    digest = hashlib.sha256(repr((file, question)).encode())
    with open(file, "rb", buffering=0) as source:
        while block := source.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def open_entry(stack: contextlib.ExitStack, folder: Path, key: str) -> IO[bytes]:
    """Waits while another row is parsing the same file."""
    import fcntl

    inside = stack.enter_context(locked(folder, alone=False))
    descriptor = os.open(key, os.O_RDWR | os.O_CREAT, 0o600, dir_fd=inside)
    entry = stack.enter_context(os.fdopen(descriptor, "r+b"))
    os.utime(descriptor)
    for old in sorted(folder.iterdir(), key=os.path.getmtime)[:-MOST_KEPT]:
        old.unlink()
    fcntl.flock(entry, fcntl.LOCK_EX)
    return entry


def parsed_once(file: str, question: object, parse: Callable[[], Parsed]) -> Parsed:
    """What `parse` gives. In a batch, it is called once for the same bytes and `question`."""
    folder = os.environ.get(TABLES_VARIABLE)
    if not folder or not os.path.isfile(file):
        return parse()
    with contextlib.ExitStack() as stack:
        entry = None
        # An entry is empty until it is parsed, and cut short if its writer was killed.
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            key = key_of(file, question)
            entry = open_entry(stack, Path(folder), key)
            return cast("Parsed", pickle.load(entry))
        parsed = parse()
        with contextlib.suppress(OSError):
            if entry and key_of(file, question) == key:
                entry.seek(0)
                entry.truncate()
                pickle.dump(parsed, entry, protocol=5)
                entry.close()
        return parsed
