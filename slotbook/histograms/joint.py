"""The joint counts of `filters=`, by which a reader filters with no kernel."""

import math

import numpy as np

from .bins import category_edges
from .column import MAX_SAFE
from .counting import BinnedColumn, Query, Sparse
from .summary import Storage, write_counts

MAX_FILTERS = 8
MAX_JOINT_BYTES = 1_000_000


def joint_query(storage: Storage) -> Query:
    """The bins first shown. Those of the chart come last, so that filled cells lie together."""
    by = [] if storage.split is None or storage.is_heatmap else [storage.split]
    split = [BinnedColumn(index, category_edges(storage.columns[index])) for index in by]
    query = Query([*split, *reversed(storage.shown)], sparse=True)
    if math.prod(query.shape) > MAX_SAFE:
        raise too_fine(storage)
    return query


def write_joint(storage: Storage, query: Query, table: Sparse) -> dict[str, object]:
    counts, gaps = write_counts(table.counts), write_counts(np.diff(table.cells, prepend=-1))
    if len(counts) + len(gaps) > MAX_JOINT_BYTES:
        raise too_fine(storage)
    axes = [{"column": axis.column} for axis in query.axes]
    return {"axes": axes, "counts": counts, "sparse": {"filled": len(table.cells), "gaps": gaps}}


def too_fine(storage: Storage) -> ValueError:
    finest = max(storage.shown, key=lambda axis: len(axis.edges))
    column, bins = storage.columns[finest.column], len(finest.edges) - 1
    advice = (
        f"Group the {bins:,} categories of {column.name!r} into fewer, or leave it out."
        if column.type.kind == "category"
        else f"Give {column.name!r} fewer than its {bins:,} bins, such as "
        f"bins={{{column.key!r}: {max(2, min(20, bins // 3))}}}, or take fewer filters."
    )
    return ValueError(f"The counts that these filters need are over the limit of 1 MB. {advice}")
