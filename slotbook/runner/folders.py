"""Private temporary folders, which go with the last process that uses them."""

from __future__ import annotations

import atexit
import contextlib
import functools
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

PREFIX = "slotbook-run-"
#: A folder that is younger than this many seconds may not have been locked yet.
YOUNG = 10
#: Names the folder in which the rows of a batch share what `read_table` has parsed.
TABLES_VARIABLE = "SLOTBOOK_TABLES"


@contextlib.contextmanager
def locked(folder: Path, *, alone: bool) -> Iterator[int]:
    """Holds one of this user's folders, until the block or this process ends, however it ends."""
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        if os.fstat(descriptor).st_uid != os.getuid():
            raise PermissionError(f"{folder} belongs to another user.")
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if alone else fcntl.LOCK_SH)
        yield descriptor
    finally:
        os.close(descriptor)


def remove_unless_held(folder: Path) -> None:
    with contextlib.suppress(OSError), locked(folder, alone=True):
        shutil.rmtree(folder)


@contextlib.contextmanager
def held_folder(name: str) -> Iterator[Path]:
    """Several processes may hold the same one. If they are all killed, a later run removes it."""
    if sys.platform == "win32":
        with tempfile.TemporaryDirectory(prefix=PREFIX) as own:
            yield Path(own)
        return
    folder = Path(tempfile.gettempdir(), PREFIX + name)
    folder.mkdir(0o700, exist_ok=True)
    try:
        with locked(folder, alone=False):
            for other in folder.parent.glob(f"{PREFIX}*"):
                with contextlib.suppress(OSError):
                    if time.time() - other.lstat().st_mtime > YOUNG:
                        remove_unless_held(other)
            yield folder
    finally:
        remove_unless_held(folder)


@functools.cache
def share_tables(batch: str) -> None:
    """Has this process, and the kernels that it starts, share tables with the rest of a batch."""
    if sys.platform != "win32":
        stack = contextlib.ExitStack()
        atexit.register(stack.close)
        with contextlib.suppress(OSError):
            os.environ[TABLES_VARIABLE] = str(stack.enter_context(held_folder(batch)))
