"""The rows behind a histogram, in this process."""

import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np

from .column import Column, Encoded
from .column_values import Array, Values
from .counting import Query, count, count_rising
from .profile import Profile, profile_of
from .reading import read_values

T = TypeVar("T")

#: Work in short steps. Each yields the fraction done, and closing the generator cancels the rest.
Job = Generator[float, None, T]

ROWS_PER_STEP = 1_000_000
MOST_THREADS = 4


def finish(job: Job[T]) -> T:
    try:
        while True:
            next(job)
    except StopIteration as end:
        result: T = end.value
        return result
    finally:
        job.close()


@dataclass(frozen=True)
class Field:
    """A column of the user's data, and how it is read."""

    key: Any
    as_category: bool = False

    def read(self, series: Any) -> Values:
        return read_values(series, str(self.key), as_category=self.as_category)


class Rows(Protocol):
    #: Who counts them, where they cannot be sent to a browser: `dask` or `source`.
    remote: str | None

    def profile(self) -> list[Profile]:
        """The first pass, which comes before `describe` and any count."""

    def describe(self, columns: Sequence[Column], weights: int | None = None) -> None:
        """Say how the values are to be encoded, and which column holds the weights."""

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]: ...


class LocalRows:
    remote: str | None = None

    def __init__(self, values: Sequence[Values]) -> None:
        self._values = values
        self._weights: int | None = None
        #: Each column of doubles in order, kept from its profile for the first count.
        self._rising: dict[int, Array] = {}
        self._described: Sequence[Column] = ()
        self.length = len(values[0].array)
        self.columns: list[Encoded] = []

    def profile(self) -> list[Profile]:
        def one(index: int) -> Profile:
            values = self._values[index]
            if values.array.dtype.kind == "f":
                self._rising[index] = self._sort(values.array)
            return profile_of(values, self._rising.get(index))

        return self._each_column(one)

    def describe(self, columns: Sequence[Column], weights: int | None = None) -> None:
        self._described, self._weights = columns, weights

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]:
        tables: list[Any] = [self._count_in_order(query) for query in queries]
        if self._values:
            self.columns = self._each_column(self._encode)
            self._values, self._rising = [], {}
        rest = [index for index, table in enumerate(tables) if table is None]
        for start in range(0, max(self.length, 1), ROWS_PER_STEP) if rest else ():
            if start:
                yield start / self.length
            rows = slice(start, start + ROWS_PER_STEP)
            part = {index: column.rows(rows) for index, column in enumerate(self.columns)}
            weights = None if self._weights is None else part[self._weights].array
            for index in rest:
                table = count(part, queries[index], weights)
                tables[index] = tables[index] + table if start else table
        return tables

    def _count_in_order(self, query: Query) -> Array | None:
        first, *others = query.axes
        if others or self._weights is not None or first.column not in self._rising:
            return None
        return count_rising(self._rising[first.column], first.edges)

    def _encode(self, index: int) -> Encoded:
        if index not in self._rising:
            return self._described[index].encode(self._values[index])
        # Fresh memory is slow to touch, so the sorted array now keeps the rows as they came.
        self._rising[index][:] = self._values[index].array
        return Encoded(self._rising[index])

    @property
    def _is_threaded(self) -> bool:
        # Pyodide has no threads.
        return self.length >= ROWS_PER_STEP and sys.platform != "emscripten"

    def _each_column(self, work: Callable[[int], T]) -> list[T]:
        """numpy lets other threads run while it sorts and copies."""
        indexes = range(len(self._values))
        if not self._is_threaded:
            return list(map(work, indexes))
        with ThreadPoolExecutor(MOST_THREADS) as pool:
            return list(pool.map(work, indexes))

    def _sort(self, doubles: Array) -> Array:
        alone = self._is_threaded and len(self._values) == 1
        return _sorted_in_halves(doubles) if alone else np.sort(doubles)


def _sorted_in_halves(doubles: Array) -> Array:
    """A sorted copy, which is parted at its middle so that each half gets a thread."""
    middle = len(doubles) // 2
    parted = np.empty(len(doubles))
    with ThreadPoolExecutor(1) as pool:
        copied = pool.submit(np.copyto, parted[:middle], doubles[:middle])
        parted[middle:] = doubles[middle:]
        copied.result()
        parted.partition(middle)
        lower = pool.submit(parted[:middle].sort)
        parted[middle:].sort()
        lower.result()
    return parted
