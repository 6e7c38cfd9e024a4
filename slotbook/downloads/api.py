"""`slotbook.download`, and the output that it gives. src/core/download reads that output."""

import os
import re
from base64 import b64encode
from io import BytesIO
from pathlib import Path
from typing import Any

from ..errors import UsageError
from ..literals import kind_of

MIME_TYPE = "application/vnd.slotbook.download+json"

_NOT_IN_NAMES = re.compile(r'[/\\:*?"<>|\x00-\x1f]')


class Download:
    """A file that a cell offers. `download` makes one."""

    def __init__(self, name: str, content: bytes, label: str | None = None) -> None:
        self.name = name
        self.content = content
        self.label = label

    def __repr__(self) -> str:
        return f"Download of {self.name}, {len(self.content):,} bytes"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, Any]:
        stored = {
            "version": 1,
            "name": self.name,
            **({"label": self.label} if self.label else {}),
            "address": f"data:application/octet-stream;base64,{b64encode(self.content).decode()}",
        }
        return {MIME_TYPE: stored, "text/plain": repr(self)}


def _frame_content(data: Any, name: str) -> bytes:
    # Only a frame needs Narwhals and XlsxWriter.
    from .columns import columns_of
    from .writers import WRITERS

    columns = columns_of(data)
    if columns is None:
        raise UsageError(
            f"A download is made of a data frame, a path or bytes, not of type {kind_of(data)}."
        )
    writer = WRITERS.get(Path(name).suffix.lower())
    if not writer:
        raise UsageError(f'A data frame is written as .csv or .xlsx, and "{name}" ends in neither.')
    return writer(columns)


def download(data: Any, name: str | None = None, label: str | None = None) -> Download:
    """A link whose file is inside the notebook, and so inside its report.

    >>> slotbook.download(routes, "routes.xlsx", label="Every route")

    Args:
        data: A data frame or a series, which is written as the .csv or .xlsx that `name` asks for.
            Or the path of any file, or bytes, which are taken as they are.
        name: What the reader's file is called. A path gives its own name.
        label: The link's text, in place of the name.
    """
    if isinstance(data, str) and "\n" in data:
        raise UsageError("A string is taken as a path. To offer text, give text.encode().")
    is_path = isinstance(data, str | os.PathLike)
    if name is None and is_path:
        name = Path(data).name
    if not isinstance(name, str) or not name.strip():
        raise UsageError('A download needs the name of its file, such as "routes.xlsx".')
    # A name is often made from a value, such as the region "North/East".
    name = _NOT_IN_NAMES.sub("-", name.strip())
    if is_path:
        content = Path(data).expanduser().read_bytes()
    elif isinstance(data, bytes | bytearray | memoryview):
        content = bytes(data)
    elif isinstance(data, BytesIO):
        content = data.getvalue()
    else:
        content = _frame_content(data, name)
    return Download(name, content, None if label is None else str(label))
