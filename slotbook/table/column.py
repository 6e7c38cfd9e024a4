"""One column of a table, filled chunk by chunk."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

NOT_A_TIME = np.iinfo(np.int64).min


class Column:
    """Its ``type`` is text, integer, number, boolean, date, datetime or duration."""

    def __init__(self, description: dict[str, Any], rows: int) -> None:
        self.name: str = description["name"]
        self.type: str = description["type"]
        self.zone: str | None = description.get("zone")
        #: Those of each chunk in turn, so a label can be here more than once.
        self.labels: list[str] = []
        self._kind: str = description["kind"]
        self._sent = np.dtype(description["storage"])
        self._unit: str | None = description.get("unit")
        #: For text, indices into ``labels``. Whole numbers are integers until one is missing.
        self.stored: NDArray[Any] = np.empty(rows, "i8" if self._is_short else self._sent)
        self._valid = np.empty(rows if self._kind == "integer" else 0, np.bool_)
        self._filled = 0

    def add(self, payload: bytearray, extra: bytearray) -> None:
        values = np.frombuffer(payload, self._sent)
        rows = slice(self._filled, self._filled + len(values))
        if self._kind == "category":
            values = np.where(values < 0, -1, values + len(self.labels))
            self.labels += json.loads(extra)
        elif self._kind == "integer":
            self._valid[rows] = np.frombuffer(extra, np.bool_)
        elif self._unit == "ms":
            # Microseconds are what pandas and Polars themselves read times as.
            values = values.view("datetime64[ms]").astype("datetime64[us]").view(np.int64)
        elif self._is_short and self.stored.dtype != self._sent and np.isnan(values).any():
            earlier, self.stored = self.stored, np.empty(len(self.stored), self._sent)
            self.stored[: rows.start] = earlier[: rows.start]
        self.stored[rows] = values
        self._filled = rows.stop

    @property
    def _is_short(self) -> bool:
        return self.type == "integer" and not self.is_long

    @property
    def is_long(self) -> bool:
        """Whether it has integers that a double would round."""
        return self._kind == "integer"

    def missing(self) -> NDArray[np.bool_]:
        if self._kind == "category":
            return self.stored < 0
        if self._kind == "datetime":
            return self.stored <= NOT_A_TIME
        return ~self._valid if self.is_long else np.isnan(self.stored)

    def values(self) -> NDArray[Any]:
        """In numpy's own type, unless they are text. Missing integers and booleans are 0."""
        if self.type == "boolean":
            truths = np.array([*(label == "true" for label in self.labels), False])
            return truths.take(self.stored)
        if self._kind == "datetime":
            return self.stored.view("datetime64[ns]" if self._unit == "ns" else "datetime64[us]")
        if self.type == "duration":
            microseconds = np.where(self.missing(), NOT_A_TIME, np.rint(self.stored * 3.6e9))
            return microseconds.astype(np.int64).view("timedelta64[us]")
        if self._is_short and self.stored.dtype == self._sent:
            return np.where(self.missing(), 0, self.stored).astype(np.int64)
        return self.stored
