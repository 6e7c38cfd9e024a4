"""What `slotbook.histogram` returns."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .column_values import Array
from .comm import Live, offer
from .durations import as_durations
from .picture import draw
from .summary import MAX_OUTPUT_BYTES, Storage, merge_shown, saved_size, too_large, write_summary

MIME_TYPE = "application/vnd.slotbook.histogram+json"


def _as_times(ticks: list[int], unit: str) -> Array:
    """Edges around pandas' first or last Timestamp do not fit its unit, so they get a coarser."""
    if max(map(abs, ticks)) >= 2**63:
        coarser = {"ns": "us", "us": "ms"}.get(unit, "s")
        return _as_times([-(-tick // 1000) for tick in ticks], coarser)
    return np.array(ticks, f"datetime64[{unit}]")


class Histogram:
    """A histogram that a notebook displays. `histogram` and `histogram_from_counts` make one.

    >>> shown = slotbook.histogram([1, 2, 2, None], bins=[1, 2, 3])
    >>> shown.counts.tolist(), shown.missing, shown.outside
    ([1, 2], 1, 0)
    """

    def __init__(
        self,
        storage: Storage,
        tables: Sequence[Array],
        live: Live | None = None,
        joint: object = None,
        **details: Any,
    ) -> None:
        self._columns = storage.columns
        self._live = live
        self._charts = merge_shown(storage, tables)
        self._summary = write_summary(storage, tables, **details)
        self._picture = draw(storage, self._charts, details.get("title"))
        if saved_size([self._summary, self._picture, repr(self)]) > MAX_OUTPUT_BYTES - 2000:
            raise too_large()
        if joint:
            self._summary["tables"].append(joint)

    def _by_chart(self, values: list[Any]) -> Any:
        return values[0] if len(values) == 1 else values

    @property
    def counts(self) -> Any:
        """An array of the bins first shown: 2-D for two columns, and a list of arrays for more."""
        return self._by_chart([chart.counts.copy() for chart in self._charts])

    @property
    def edges(self) -> Any:
        """An array of the edges first shown, or a list of them for several columns.

        Times are in UTC. A column of categories gives its categories, one for each count.
        """
        found = []
        for axis in (axis for chart in self._charts for axis in chart.axes):
            column = self._columns[axis.column]
            if column.type.kind == "category":
                found.append(np.fromiter(column.categories, dtype=object))
            elif column.type.kind == "datetime":
                found.append(_as_times(list(map(int, axis.edges)), column.type.unit))
            elif column.period:
                found.append(as_durations(list(axis.edges), column.period))
            else:
                found.append(np.array(axis.edges, dtype=object if column.wide else np.float64))
        return self._by_chart(found)

    @property
    def missing(self) -> Any:
        """The number of rows with no value, or a list of them for more than two columns."""
        return self._by_chart([chart.missing for chart in self._charts])

    @property
    def outside(self) -> Any:
        """The number of rows in no bin, or a list of them for more than two columns."""
        return self._by_chart([chart.outside for chart in self._charts])

    def save(
        self, path: str | os.PathLike[str], *, width: int = 760, caption: bool = False
    ) -> Path:
        """Write the figure as its call describes it, to a file that ends in .svg or .png.

        Args:
            path: A file that is there already is replaced.
            width: In pixels. A PNG has twice as many, so that it is sharp in print.
            caption: Whether to say under the chart how many rows are in bins, missing and outside.
        """
        # Only saving needs the engine, which a histogram must not start.
        from .saving import save_figure

        return save_figure(self._summary, Path(path), width=width, caption=caption)

    def __repr__(self) -> str:
        charts = [
            f"{' and '.join(self._columns[axis.column].name for axis in chart.axes)}: "
            f"{' by '.join(map(str, chart.counts.shape))} bins, "
            f"{chart.counts.sum():,.12g} counted, "
            f"{chart.missing:,.12g} missing, {chart.outside:,.12g} outside"
            for chart in self._charts
        ]
        note = f". {self._summary['note']}" if "note" in self._summary else ""
        return f"<Histogram of {'; '.join(charts)}{note}>"

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> dict[str, Any]:
        ticket = offer(self._live, self) if self._live else None
        summary = {**self._summary, "ticket": ticket} if ticket else self._summary
        return {MIME_TYPE: summary, "image/svg+xml": self._picture, "text/plain": repr(self)}
