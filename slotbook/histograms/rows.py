"""The rows behind a histogram, in this process."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import numpy as np

from .column import Column, Encoded
from .counting import Query, count
from .profile import Profile, profile_of
from .values import Array, Values, read_values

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
    def profile(self) -> list[Profile]:
        """The first pass, which comes before `describe` and any count."""

    def describe(self, columns: Sequence[Column]) -> None:
        """Say how the values are to be encoded."""

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]: ...


class LocalRows:
    def __init__(self, values: Sequence[Values]) -> None:
        self._values = values
        self.length = len(values[0].array)
        self.columns: list[Encoded] = []

    def profile(self) -> list[Profile]:
        return [profile_of(values) for values in self._values]

    def describe(self, columns: Sequence[Column]) -> None:
        self.columns = [c.encode(v) for c, v in zip(columns, self._values, strict=True)]
        self._values = []

    def count(self, queries: Sequence[Query]) -> Job[list[Array]]:
        tables: list[Any] = [0] * len(queries)
        for start in range(0, max(self.length, 1), ROWS_PER_STEP):
            if start:
                yield start / self.length
            rows = slice(start, start + ROWS_PER_STEP)
            part = {index: column.rows(rows) for index, column in enumerate(self.columns)}
            tables = [np.add(t, count(part, q)) for t, q in zip(tables, queries, strict=True)]
        return tables
