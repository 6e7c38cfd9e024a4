"""Rows in Dask partitions. Only profiles and counts leave the workers."""

import sys
import threading
import time
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from .column import Column, Encoded
from .column_values import Array
from .counting import Query, count
from .profile import Profile, merge_profiles, profile_of
from .rows import Field, Job, finish

MERGED_AT_ONCE = 16
POLL_SECONDS = 0.02


def _series(partition: Any, field: Field) -> Any:
    return partition[field.key] if hasattr(partition, "columns") else partition


def _profile(fields: Sequence[Field], partition: Any) -> list[Profile]:
    return [profile_of(field.read(_series(partition, field))) for field in fields]


def _merge_profiles(fields: Sequence[Field], parts: list[list[Profile]]) -> list[Profile]:
    columns = zip(fields, zip(*parts, strict=True), strict=True)
    return [merge_profiles(list(profiles), str(field.key)) for field, profiles in columns]


def _count(
    fields: Sequence[Field],
    columns: Sequence[Column],
    weights: int | None,
    queries: Sequence[Query],
    partition: Any,
) -> list[Array]:
    def encode(index: int) -> Encoded:
        return columns[index].encode(fields[index].read(_series(partition, fields[index])))

    encoded = {index: encode(index) for index in set().union(*(q.columns for q in queries))}
    weight = None if weights is None else encode(weights).array
    return [count(encoded, query, weight) for query in queries]


def _add(parts: list[list[Array]]) -> list[Array]:
    return [sum(tables[1:], tables[0]) for tables in zip(*parts, strict=True)]


class DaskRows:
    remote: str | None = "dask"

    def __init__(self, data: Any, fields: Sequence[Field]) -> None:
        self._data = data
        self._fields = fields
        self._columns: Sequence[Column] = ()
        self._weights: int | None = None

    def profile(self) -> list[Profile]:
        each, merge = partial(_profile, self._fields), partial(_merge_profiles, self._fields)
        profiles: list[Profile] = finish(self._reduce(each, merge))
        return profiles

    def describe(self, columns: Sequence[Column], weights: int | None = None) -> None:
        self._columns, self._weights = columns, weights

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]:
        each = partial(_count, self._fields, self._columns, self._weights, queries)
        return self._reduce(each, _add)

    def _reduce(self, each: Callable[[Any], Any], merge: Callable[[list[Any]], Any]) -> Job[Any]:
        from dask import delayed

        def task(function: Callable[[Any], Any], argument: Any) -> Any:
            return delayed(function)(argument, dask_key_name=f"slotbook-{uuid.uuid4().hex}")

        leaves = [task(each, partition) for partition in self._data.to_delayed()]
        level = leaves
        while len(level) > 1:
            starts = range(0, len(level), MERGED_AT_ONCE)
            level = [task(merge, level[start : start + MERGED_AT_ONCE]) for start in starts]
        client = _default_client()
        return _on_cluster(client, leaves, level[0]) if client else _on_threads(leaves, level[0])


def _default_client() -> Any:
    try:
        return sys.modules["distributed"].get_client()
    except (KeyError, ValueError):
        return None


def _on_cluster(client: Any, leaves: list[Any], root: Any) -> Job[Any]:
    result, *running = client.compute([root, *(leaf for leaf in leaves if leaf is not root)])
    try:
        while not result.done():
            # Dropping a finished future lets the cluster forget its table once that is merged.
            running = [future for future in running if not future.done()]
            yield (len(leaves) - len(running)) / (len(leaves) + 1)
            time.sleep(POLL_SECONDS)
        return result.result()
    finally:
        if not result.done():
            client.cancel([result, *running])


def _on_threads(leaves: list[Any], root: Any) -> Job[Any]:
    cancelled = threading.Event()
    waiting = {leaf.key for leaf in leaves}

    def after_task(key: Any, *_: Any) -> None:
        waiting.discard(key)
        if cancelled.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(1)
    # The five callbacks of dask.diagnostics: start, start_state, pretask, posttask, finish.
    hooks = (None, None, None, after_task, None)
    result = pool.submit(root.compute, callbacks=[hooks], optimize_graph=False)
    try:
        while not wait([result], POLL_SECONDS).done:
            yield (len(leaves) - len(waiting)) / (len(leaves) + 1)
        return result.result()
    finally:
        cancelled.set()
        pool.shutdown(wait=False)
