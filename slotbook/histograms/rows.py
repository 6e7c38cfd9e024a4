"""The rows behind a histogram, in this process."""

import sys
from collections.abc import Generator, Sequence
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
        #: A lone column of doubles in order, kept from its profile for the first count.
        self._rising: Array | None = None
        self.length = len(values[0].array)
        self.columns: list[Encoded] = []

    def profile(self) -> list[Profile]:
        first, *others = self._values
        if others or first.array.dtype.kind != "f":
            return [profile_of(values) for values in self._values]
        self._rising = _in_order(first.array)
        return [profile_of(first, self._rising)]

    def describe(self, columns: Sequence[Column], weights: int | None = None) -> None:
        if self._rising is None:
            self.columns = [c.encode(v) for c, v in zip(columns, self._values, strict=True)]
            self._values, self._weights = [], weights

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]:
        rising, self._rising = self._rising, None
        if rising is not None:
            first = [count_rising(rising, query.axes[0].edges) for query in queries]
            # Fresh memory is slow to touch, so the same array now keeps the rows as they came.
            rising[:] = self._values[0].array
            self.columns, self._values = [Encoded(rising)], []
            return first
        tables: list[Any] = [0] * len(queries)
        for start in range(0, max(self.length, 1), ROWS_PER_STEP):
            if start:
                yield start / self.length
            rows = slice(start, start + ROWS_PER_STEP)
            part = {index: column.rows(rows) for index, column in enumerate(self.columns)}
            weights = None if self._weights is None else part[self._weights].array
            tables = [t + count(part, q, weights) for t, q in zip(tables, queries, strict=True)]
        return tables


def _in_order(doubles: Array) -> Array:
    """A sorted copy. A long one is parted at its middle, and each half gets a thread."""
    # Pyodide has no threads.
    if len(doubles) < ROWS_PER_STEP or sys.platform == "emscripten":
        return np.sort(doubles)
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
