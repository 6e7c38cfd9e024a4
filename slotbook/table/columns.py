"""Gathers the chunks that src/node/engine/methods/table.ts sends into whole columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .column import Column


class Columns:
    """The handlers of the engine's events."""

    def __init__(self) -> None:
        self.all: list[Column] = []

    def start(self, table: dict[str, Any], _payloads: Sequence[bytearray]) -> None:
        # Only now, so that the engine need not wait for numpy to load.
        from .column import Column

        self.all = [Column(description, table["rows"]) for description in table["columns"]]

    def add(self, _data: None, payloads: Sequence[bytearray]) -> None:
        for index, column in enumerate(self.all):
            column.add(payloads[2 * index], payloads[2 * index + 1])
