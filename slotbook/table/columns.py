"""Gathers the chunks that src/node/engine/methods/table.ts sends into whole columns."""

from __future__ import annotations

from collections.abc import Sequence
from io import BufferedReader
from typing import TYPE_CHECKING, Any

from ..engine.channel import receive

if TYPE_CHECKING:
    from .column import Column


class Columns:
    """The handlers of the engine's events."""

    def __init__(self) -> None:
        self.all: list[Column] = []
        self._table: dict[str, Any] = {}

    def start(self, table: dict[str, Any], _payloads: Sequence[bytearray]) -> None:
        # Only now, so that the engine need not wait for numpy to load.
        from .column import Column

        self._table = table
        self.all = [Column(description, table["rows"]) for description in table["columns"]]

    def add(self, _data: None, payloads: Sequence[bytearray]) -> None:
        for index, place in enumerate(self._table["places"]):
            self.all[place].add(payloads[2 * index], payloads[2 * index + 1])

    def add_spooled(self, spool: BufferedReader[Any]) -> None:
        """The columns that did not come as events."""
        places = sorted(set(range(len(self.all))) - set(self._table["places"]))
        if places:
            counts = self._table["spooled"]
            for _ in range(counts["skipped"]):
                receive(spool)
            for _ in range(counts["wanted"]):
                _, payloads = receive(spool)
                for place in places:
                    self.all[place].add(payloads[2 * place], payloads[2 * place + 1])
