"""The two functions that users call."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import narwhals as nw
import numpy as np

from .bins import category_edges, just_above, strategy_edges
from .column import Column, describe
from .comm import Live
from .counting import BinnedColumn, Query
from .display import Histogram
from .frames import select, variable_of
from .profile import profile_of
from .rows import LocalRows, finish
from .summary import LABEL_BYTES, Storage, choose_storage
from .values import read_values

#: Beyond this many values, the kernel counts instead of the browser.
MAX_LIVE_VALUES = 50_000_000


def histogram(
    data: Any,
    columns: Any = None,
    *,
    bins: Any = "auto",
    by: Any = None,
    closed: bool = False,
    title: str | None = None,
    store: Literal["fine", "shown"] = "fine",
    level: Literal["auto", "remote", "stored"] = "auto",
) -> Histogram:
    """A histogram to explore in the notebook, with exact counts at any size of data.

    >>> slotbook.histogram(flights, "dep_delay", bins=50, by="origin")

    Args:
        data: A pandas, Polars, Arrow or Dask frame or series, a numpy or Dask array, a list, or a
            dict of columns.
        columns: One name gives bars, a list of two a heatmap, and more give linked histograms.
        bins: A strategy (auto, fd, rice, scott, sqrt, sturges), a number of bins, or a list of
            edges. A dict gives each column its own.
        by: A column whose categories split the bars.
        closed: Whether the last of the given edges is inside its bin, as in numpy.
        title: Shown above the chart.
        store: "fine" saves fine bins with the notebook, so that it can be rebinned with no kernel.
            "shown" saves only the bins first shown, and no statistics.
        level: "remote" keeps the rows in the kernel, and "stored" keeps no rows at all.
    """
    _check_choice("store", store, ("fine", "shown"))
    _check_choice("level", level, ("auto", "remote", "stored"))
    data = nw.to_native(data, pass_through=True)
    selection = select(data, columns, by)
    rows, fields = selection.rows, selection.fields
    profiles = rows.profile()
    label_bytes = LABEL_BYTES // max(1, sum(p.type.kind == "category" for p in profiles))
    described = [
        describe(field.key, profile, splits=field.as_category, label_bytes=label_bytes)
        for field, profile in zip(fields, profiles, strict=True)
    ]
    length = profiles[0].rows
    choices = _bins_by_column(bins, described[: selection.drawn])
    storage = choose_storage(
        described,
        choices,
        split=selection.split,
        rows=length,
        closed=closed,
        private=store == "shown",
    )
    rows.describe(described)
    tables = finish(rows.count(storage.tables))

    large = level == "remote" or length * len(fields) > MAX_LIVE_VALUES
    remote = "dask" if not isinstance(rows, LocalRows) else "large" if large else None
    variable = variable_of(data)
    return Histogram(
        storage,
        tables,
        None if level == "stored" else Live(rows, described, remote),
        title=None if title is None else str(title),
        rows=length,
        strategy=_strategy_of(storage, bins),
        origin={**selection.origin, "variable": variable} if variable else selection.origin,
    )


def _check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        raise ValueError(f"{name}= takes {' or '.join(map(repr, choices))}, not {value!r}.")


def _bins_by_column(bins: Any, columns: Sequence[Column]) -> list[Any]:
    def reusable(choice: Any) -> Any:
        return list(choice) if hasattr(choice, "__next__") else choice

    if not isinstance(bins, Mapping):
        return [reusable(bins)] * len(columns)
    keys = [column.key for column in columns]
    for key in bins:
        if key not in keys:
            raise ValueError(f"bins= names {key!r}, which is not among the columns {keys}.")
    return [reusable(bins.get(key, "auto")) for key in keys]


def _strategy_of(storage: Storage, bins: Any) -> str | None:
    """The strategy to name in the controls, unless its bins had to be made fewer."""
    if not isinstance(bins, str):
        return None
    binned = [
        axis for axis in storage.shown if storage.columns[axis.column].type.kind != "category"
    ]
    kept = all(axis.edges == strategy_edges(storage.columns[axis.column], bins) for axis in binned)
    return bins if kept else None


def histogram_from_counts(
    counts: Any,
    edges: Any,
    y_edges: Any = None,
    *,
    name: str | Sequence[str] | None = None,
    title: str | None = None,
    missing: float = 0,
    outside: float = 0,
    closed: bool = False,
) -> Histogram:
    """Show counts that were made elsewhere. They may be negative or fractional.

    >>> slotbook.histogram_from_counts(*numpy.histogram(ages), name="age", closed=True)

    Args:
        counts: One for each bin, or a 2-D array of them for a heatmap.
        edges: Rising numbers or dates, one more than the counts; or one label for each count.
            For a heatmap, a pair of such lists, or the first of the two.
        y_edges: The second list of a heatmap, as numpy.histogram2d returns it.
        name: The label of the axis, or a pair of them.
        title: Shown above the chart.
        missing: The number of rows with no value.
        outside: The number of rows in no bin.
        closed: Whether the last edge is inside its bin, as in numpy.
    """
    try:
        given = np.asarray(counts, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(f"The counts must be a list of numbers: {error}") from None
    if given.ndim not in (1, 2) or not given.size:
        raise ValueError(
            f"The counts must have one or two dimensions, not the shape {given.shape}."
        )
    if not np.isfinite([np.abs(given).sum(), missing, outside]).all():
        raise ValueError("The counts must be finite, with none missing.")
    lists = [edges, y_edges] if y_edges is not None else [edges] if given.ndim == 1 else list(edges)
    defaults = ["value"] if given.ndim == 1 else ["x", "y"]
    names = defaults if name is None else [name] if isinstance(name, str) else list(name)
    if not len(lists) == len(names) == given.ndim:
        raise ValueError(f"{given.ndim}-D counts take {given.ndim} list(s) of edges and name(s).")

    columns, shown = [], []
    for index, bins in enumerate(given.shape):
        column, axis_edges = _given_axis(lists[index], names[index], bins, closed)
        columns.append(column)
        shown.append(BinnedColumn(index, axis_edges))
    table = np.pad(given, (1, 2))
    table.flat[0], table.flat[-1] = outside, missing
    if np.abs(table).max() < 2**53 and (table == np.round(table)).all():
        table = table.astype(np.int64)
    storage = Storage(columns, shown, None, [Query(shown)], private=True)
    return Histogram(storage, [table], title=None if title is None else str(title))


def _given_axis(given: Any, name: str, bins: int, closed: bool) -> tuple[Column, list[float]]:
    if not hasattr(given, "__len__"):
        raise TypeError(f"The edges of {name!r} must be a list, not {given!r}.")
    values = read_values(given, name)
    if values.type.kind == "category":
        labels = tuple(values.labels[code] for code in values.present())
        if not len(values.array) == len(set(labels)) == bins:
            raise ValueError(f"{bins} counts take {bins} different labels, not {len(set(labels))}.")
        column = Column(name, values.type, categories=labels)
        return column, category_edges(column)
    if len(values.array) != bins + 1:
        raise ValueError(f"{bins} counts take {bins + 1} edges, not {len(values.array)}.")
    present = values.present()
    if len(present) <= bins or not (present[1:] > present[:-1]).all():
        raise ValueError(
            f"The edges of {name!r} must be finite and rise strictly. "
            "Pass the count of an open-ended bin as outside=."
        )
    column = describe(name, profile_of(values), splits=False, label_bytes=0)
    column = Column(name, column.type, wide=column.wide)
    edges: list[float] = column.encode(values).array.tolist()
    return column, [*edges[:-1], just_above(column, edges[-1])] if closed else edges
