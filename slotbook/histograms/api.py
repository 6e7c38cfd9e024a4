"""`slotbook.histogram`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from .binning import ROUND, Binning
from .bins import strategy_edges
from .column import Column, describe, labelled
from .comm import Live
from .counting import TooManyCellsError
from .display import Histogram
from .frames import Selection, select, variable_of
from .joint import joint_query, too_fine, write_joint
from .lines import place_lines, read_lines
from .look import Layout, Log, Stat, by_column, check_choice, check_look, log_axes, write_look
from .profile import Profile
from .reading import library_of
from .rows import LocalRows, Rows, finish
from .summary import LABEL_BYTES, Storage, choose_storage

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
    width: Any = None,
    range: Any = None,
    weights: Any = None,
    stat: Stat | None = None,
    log: Log | None = None,
    layout: Layout = "stack",
    marks: Mapping[Any, Any] | None = None,
    labels: Mapping[Any, str] | None = None,
    filters: Any = None,
) -> Histogram:
    """A histogram to explore in the notebook, with exact counts at any size of data.

    >>> slotbook.histogram(flights, "dep_delay", bins="round", by="origin", layout="facet")

    Args:
        data: A pandas, Polars, Arrow or Dask frame or series, a DuckDB relation, an array, a
            list, or a dict of columns.
        columns: One name gives bars, a list of two a heatmap, and more give linked histograms.
            With none, a frame gets an overview of all its columns.
        bins: "round" for round edges over the body of the data, with a bar for each tail; a
            strategy (auto, fd, rice, scott, sqrt, sturges); a number of bins; or a list of edges.
            A dict gives each column its own, as it does for `width` and `range`.
        by: A column whose categories split the bars.
        closed: Whether the last of the given edges, or the end of the range, is inside its bin.
        title: Shown above the chart.
        store: "fine" saves fine bins with the notebook, so that it can be rebinned with no kernel.
            "shown" saves only the bins first shown, and no statistics.
        level: "remote" keeps the rows in the kernel, and "stored" keeps no rows at all.
        width: The width of each bin. For dates and durations, a timedelta or text like "2 weeks".
        range: The lower and upper end of the bins. Other rows are outside.
        weights: A column of numbers. Each row then adds its weight, instead of 1.
        stat: What the heights are: "count", "percent", "density" or "cumulative". Under `by`
            they are of each group.
        log: The axes with a log scale: "x", "y" or "xy".
        layout: How the groups of `by` are drawn: "stack", "overlay" or "facet".
        marks: Labelled lines, such as {"Late": 15, "Median": "p50", "Mean": "mean"}. A list
            gives one label several lines.
        labels: The title of each column's axis, such as {"dep_delay": "Delay (min)"}.
        filters: Columns to draw as small charts, by which a reader filters with no kernel. Their
            joint counts are stored. A dict of `bins`, `width` or `range` reaches them by name.
    """
    check_choice("store", store, ("fine", "shown"))
    check_choice("level", level, ("auto", "remote", "stored"))
    check_look(stat, log, layout)
    if library_of(data) == "narwhals":
        data = data.to_native()
    selection = select(data, columns, by, weights, filters)
    rows = selection.rows
    profiles = rows.profile()
    described = labelled(_describe(selection, profiles), labels)
    length = profiles[0].rows

    charted, drawn = described[: selection.drawn], described[: selection.drawn + selection.filters]
    heatmap = len(charted) == 2 and not selection.overview
    usual = ROUND if selection.overview or selection.filters else "auto"
    if isinstance(bins, str) and bins == "auto":
        bins = usual
    logs = log_axes(log, charted, heatmap=heatmap)
    lines = read_lines(marks, drawn, heatmap=heatmap, filters=selection.filters)
    choices = zip(
        by_column("bins", bins, drawn, len(charted), usual),
        by_column("width", width, drawn, len(charted)),
        by_column("range", range, drawn, len(charted)),
        strict=True,
    )
    binnings = [Binning(*own, log=i in logs, closed=closed) for i, own in enumerate(choices)]
    binned = [i for i, column in enumerate(drawn) if column.type.kind != "category"]
    if not binned and (width is not None or range is not None):
        raise ValueError(
            f"Column {drawn[0].name!r} holds categories, which take no width or range."
        )
    look = write_look(
        stat,
        log,
        layout,
        heatmap=heatmap,
        split=selection.split is not None,
        linked=len(charted) == 2 and not heatmap,
        filters=[index for index, _ in enumerate(drawn) if index >= len(charted)],
        logAxes=logs,
        round=[index for index in binned if binnings[index].is_round],
    )
    private = store == "shown"
    storage = choose_storage(
        Storage(
            described,
            [],
            selection.split,
            [],
            private,
            selection.weights,
            heatmap,
            selection.filters,
        ),
        binnings,
        rows=length,
    )
    rows.describe(described, selection.weights)
    tables, joint = _count(rows, storage)

    local = rows if isinstance(rows, LocalRows) else None
    if placed := place_lines(lines, storage, tables, local):
        look = {**(look or {}), "lines": placed}
    large = level == "remote" or length * len(described) > MAX_LIVE_VALUES
    remote = rows.remote or ("large" if large else None)
    variable = variable_of(data)
    return Histogram(
        storage,
        tables,
        None if level == "stored" else Live(rows, described, remote),
        joint,
        title=None if title is None else str(title),
        rows=length,
        strategy=_strategy_of(storage, binnings) if isinstance(bins, str) else None,
        origin={**selection.origin, "variable": variable} if variable else selection.origin,
        look=look,
        note=selection.note,
    )


def _count(rows: Rows, storage: Storage) -> tuple[list[Any], object]:
    """The tables of the storage, and the written joint counts if there are filters, in one pass."""
    if not storage.filters:
        return finish(rows.count(storage.tables)), None
    query = joint_query(storage)
    try:
        tables: list[Any] = finish(rows.count([*storage.tables, query]))
    except TooManyCellsError:
        raise too_fine(storage) from None
    return tables[:-1], write_joint(storage, query, tables[-1])


def _describe(selection: Selection, profiles: Sequence[Profile]) -> list[Column]:
    label_bytes = LABEL_BYTES // max(1, sum(p.type.kind == "category" for p in profiles))
    columns = [
        describe(field.key, profile, splits=field.as_category, label_bytes=label_bytes)
        for field, profile in zip(selection.fields, profiles, strict=True)
    ]
    if (index := selection.weights) is not None:
        name, profile = columns[index].name, profiles[index]
        if profile.type.kind != "number" or profile.type.dtype == "duration":
            raise TypeError(f"The weights must be numbers, and column {name!r} holds others.")
        if profile.count < profile.rows:
            raise ValueError(
                f"The weight is missing or infinite in {profile.rows - profile.count:,} of the "
                f"rows of column {name!r}. Drop those rows, or fill in a weight such as 0."
            )
        # Sums are doubles, however large the integers are.
        columns[index] = replace(columns[index], wide=False)
    return columns


def _strategy_of(storage: Storage, binnings: Sequence[Binning]) -> str | None:
    """The strategy to name in the controls, unless its bins had to be made fewer."""
    for axis, binning in zip(storage.shown, binnings, strict=True):
        column, strategy = storage.columns[axis.column], binning.strategy
        if not strategy or (
            column.type.kind != "category" and axis.edges != strategy_edges(column, strategy)
        ):
            return None
    return binnings[0].strategy
