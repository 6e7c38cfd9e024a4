"""How DuckDB and Polars are asked for batches and groups: see `Engine` in queried.py."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .queried import BATCH_ROWS, Lattice


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _double(value: float) -> str:
    # A plain literal would be read as a decimal.
    return f"'{value!r}'::DOUBLE"


class DuckDB:
    def __init__(self, relation: Any) -> None:
        self._relation = relation

    def names(self) -> list[Any]:
        return list(self._relation.columns)

    def batches(self, keys: Sequence[Any], limit: int | None = None) -> Iterator[Any]:
        pyarrow = _pyarrow()
        chosen = self._relation.project(", ".join(map(self._column, keys)))
        chosen = chosen if limit is None else chosen.limit(limit)
        open_reader = getattr(chosen, "to_arrow_reader", None) or chosen.fetch_arrow_reader
        empty = True
        with self._await(lambda: open_reader(BATCH_ROWS)) as reader:
            while (batch := self._await(lambda: next(reader, None))) is not None:
                empty = False
                yield self._ordered(pyarrow.Table.from_batches([batch]))
            if empty:
                yield reader.schema.empty_table()

    def _await(self, step: Callable[[], Any]) -> Any:
        """Runs a step of a query so that an interrupt of the kernel stops it at once.

        By itself DuckDB notices one only between its tasks. Before version 2 a relation does not
        tell its connection, and Pyodide has no threads.
        """
        connection = getattr(self._relation, "_con", None)
        if connection is None or sys.platform == "emscripten":
            return step()
        with ThreadPoolExecutor(1) as pool:
            try:
                return pool.submit(step).result()
            except KeyboardInterrupt:
                connection.interrupt()
                raise

    def _type(self, key: str) -> str:
        return str(self._relation.types[self._relation.columns.index(key)])

    def _column(self, key: str) -> str:
        name = _quoted(key)
        # Arrow would get an interval as months, days and nanoseconds.
        if self._type(key) == "INTERVAL":
            return f"epoch_us({name}) AS {name}"
        return name

    def _ordered(self, table: Any) -> Any:
        """Restores what a type loses on its way to Arrow: an enum's order, an interval's unit."""
        pyarrow = _pyarrow()
        for index, (key, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
            if self._type(key).startswith("ENUM"):
                kind = pyarrow.dictionary(column.type.index_type, column.type.value_type, True)
                table = table.set_column(index, key, column.cast(kind))
            elif self._type(key) == "INTERVAL":
                table = table.set_column(index, key, column.cast(pyarrow.duration("us")))
        return table

    def group(self, keys: Sequence[tuple[Any, Lattice | None]], weights: Any) -> list[Any]:
        groups = [
            f"{_standing_for(_quoted(key), lattice) if lattice else _quoted(key)} AS key_{i}"
            for i, (key, lattice) in enumerate(keys)
        ]
        weight = [] if weights is None else [f"{_quoted(weights)}::DOUBLE AS weight"]
        names = ", ".join(f"key_{index}" for index in range(len(keys)))
        total = "count(*)" if weights is None else "sum(weight)"
        grouped = self._relation.project(", ".join([*groups, *weight])).aggregate(
            f"{names}, {total} AS total, count(*) AS size", names
        )
        fetch = getattr(grouped, "to_arrow_table", None) or grouped.fetch_arrow_table
        return list(self._await(fetch).columns)


def _standing_for(name: str, lattice: Lattice) -> str:
    low, scale, margin = map(_double, (lattice.low, lattice.scale, lattice.margin))
    value = f"{name}::DOUBLE"
    place = f"(({value} - {low}) * {scale})"
    # DuckDB sorts NaN above all numbers, so it is told from them only there.
    return (
        f"CASE WHEN {place} < -1 THEN '-inf'::DOUBLE "
        f"WHEN {place} > {lattice.bins + 1} THEN if(isnan({value}), NULL, 'inf'::DOUBLE) "
        f"WHEN abs({place} - floor({place}) - 0.5) >= 0.5 - {margin} THEN {value} "
        f"ELSE {low} + (floor({place}) + 0.5) / {scale} END"
    )


def _pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError:
        raise ImportError("A histogram of a DuckDB relation needs the pyarrow package.") from None
    return pyarrow


class Polars:
    def __init__(self, frame: Any) -> None:
        self._frame = frame

    def names(self) -> list[Any]:
        return list(self._frame.collect_schema().names())

    def _column(self, key: str) -> Any:
        import polars

        # To `col`, some names are patterns.
        return polars.nth(self.names().index(key))

    def batches(self, keys: Sequence[Any], limit: int | None = None) -> Iterator[Any]:
        chosen = self._frame.select(*map(self._column, keys))
        if limit is not None:
            yield chosen.head(limit).collect()
            return
        empty = True
        for batch in chosen.collect_batches(chunk_size=BATCH_ROWS, maintain_order=False):
            empty = False
            yield batch
        if empty:
            yield chosen.head(0).collect()

    def group(self, keys: Sequence[tuple[Any, Lattice | None]], weights: Any) -> list[Any]:
        import polars as pl

        def standing_for(value: Any, lattice: Lattice) -> Any:
            place = (value - lattice.low) * lattice.scale
            near = (place - place.floor() - 0.5).abs() >= 0.5 - lattice.margin
            middle = lattice.low + (place.floor() + 0.5) / lattice.scale
            return (
                pl.when(value.is_nan())
                .then(value)
                .when(place < -1)
                .then(float("-inf"))
                .when(place > lattice.bins + 1)
                .then(float("inf"))
                .when(near)
                .then(value)
                .otherwise(middle)
            )

        groups = {
            f"key_{i}": standing_for(self._column(key).cast(pl.Float64), lattice)
            if lattice
            else self._column(key)
            for i, (key, lattice) in enumerate(keys)
        }
        weight = {} if weights is None else {"weight": self._column(weights).cast(pl.Float64)}
        total = pl.len() if weights is None else pl.col("weight").sum()
        grouped = self._frame.select(**groups, **weight).group_by(*groups)
        return list(grouped.agg(total=total, size=pl.len()).collect(engine="streaming"))
