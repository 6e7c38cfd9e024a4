"""Data of every library and type, with values on and next to the edges that it is counted on."""

import datetime as dt
from decimal import Decimal

import dask
import dask.array as da
import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

dask.config.set(scheduler="synchronous")

EDGES = [0.1, 0.2, 0.1 + 0.2, 0.7]
NEAR = [float(np.nextafter(edge, to)) for edge in EDGES for to in (-1, edge, 1)]
ROWS = len(NEAR) + 3
ODD = "a \"b\" 'c' \\ {d}\n$e"
BIG = 2**62
# New York's clocks show 01:30 twice on this day.
FALL = pd.Timestamp("2013-11-03 05:30", tz="UTC").tz_convert("America/New_York")
HOURS = [FALL + pd.Timedelta(hours=hour) for hour in (-1, 0, 1, 2)]
# Before 1883 its offset had seconds.
OLD = [hour - pd.DateOffset(years=200) + pd.Timedelta(milliseconds=500) for hour in HOURS[2:]]
NANOS = [pd.Timestamp(1_700_000_000 * 10**9 + tick) for tick in (0, 1, 3, 1001)]
WAITS = [pd.Timedelta(minutes=minutes) for minutes in (-3, 7, 49, 98)]
DAYS = [dt.date(2024, 2, 27), dt.date(2024, 2, 29), dt.date(2024, 3, 1), dt.date(2024, 3, 3)]


def column(values, dtype=None):
    """The values over and over, and a missing one."""
    return pd.Series([*(values * ROWS)[: ROWS - 1], None], dtype=dtype)


def around(edges, step):
    return [edge + step * away for edge in edges for away in (-1, 0, 1)]


COLUMNS = {
    "double": (pd.Series([*NEAR, np.inf, -np.inf, np.nan]), EDGES),
    "single": (column(NEAR, "float32"), EDGES),
    "nullable": (column(NEAR, "Float64"), EDGES),
    "decimal": (column(around([Decimal(f"0.{i}0") for i in "1237"], Decimal("0.01"))), EDGES),
    "small": (column([-128, 0, 2, 3, 127], "Int8"), [-300, 0, 2.5, 300]),
    "wide": (column(around([BIG, BIG + 2, BIG + 5], 1), "Int64"), [BIG, BIG + 1, BIG + 3, BIG + 5]),
    "ends": (column([-(2**63), -1, 0, 2**63 - 2, 2**63 - 1], "Int64"), 3),
    "unsigned": (column([0, 2**63 - 1, 2**63, 2**64 - 1], "UInt64"), 4),
    "zoned": (column(around(HOURS, pd.Timedelta(microseconds=1))), HOURS),
    "old": (column(around(OLD, pd.Timedelta(milliseconds=100))), OLD),
    "nanos": (column(around(NANOS, pd.Timedelta(1))), NANOS),
    "naive": (column(around([pd.Timestamp(day) for day in DAYS], pd.Timedelta("1s"))), 3),
    "day": (column(around(DAYS, dt.timedelta(days=1))), DAYS),
    "text": (column(["x", ODD, "", "é", "x"]), None),
    "ranked": (
        column(["c", "b", "a"], pd.CategoricalDtype(["b", "c", "a"], True)),
        None,
    ),
    "wait": (column(around(WAITS, pd.Timedelta(microseconds=1))), WAITS),
    "flag": (column([True, False, True], "boolean"), None),
    ODD: (column(NEAR), 3),
    "^.*$": (column(NEAR), 3),
    "count": (column(NEAR), "auto"),
}
BINS = {name: bins for name, (_, bins) in COLUMNS.items() if bins}

table = pd.DataFrame({name: values for name, (values, _) in COLUMNS.items()})
arrow = pa.Table.from_pandas(table)
polars = pl.from_arrow(arrow)
backed = arrow.to_pandas(types_mapper=pd.ArrowDtype)
lazy = polars.lazy()
cluster = dd.from_pandas(table[["double", "zoned", "wide", "text"]], npartitions=2)
lists = arrow.select(["double", "wide", "day", "text"]).to_pydict()
numbered = pd.DataFrame({7: NEAR})
cuts = pd.DataFrame(
    {
        "cut": pd.cut([*NEAR[1:], np.nan], [0, 0.15, 0.25, 1]),
        "whole cut": pd.cut([*range(1, len(NEAR)), np.nan], [0, 4, 20]),
        "qcut": pd.qcut(range(len(NEAR)), 3),
        "month": pd.PeriodIndex(["2024-01", "2024-02", None] * 4, freq="M"),
        "months": pd.Categorical(pd.PeriodIndex(["2024-01", "2024-02"] * 6, freq="M")),
        "double": NEAR,
        "mixed": [1, "one", 2.5] * 4,
    }
)
nested = pd.DataFrame({("delay", "mean"): NEAR, ("delay", "max"): NEAR[::-1]})
relation = duckdb.from_arrow(arrow.select(["double", "wide", "text"]))
selected = table["double"]
array = np.array(NEAR)
chunks = da.from_array(array, chunks=7)
plain = lists["wide"]
polars_series = polars["zoned"]
arrow_array = arrow["wide"]

SEVERAL = [["double", "zoned"], ["text", "wide"], ["double", "wide", "text"]]
FEW = ["double", "wide", "text"]
#: The variable that holds the data, the columns to show, and their bins.
CASES = [
    *[(data, names, BINS) for data in ("table", "polars") for names in [*COLUMNS, *SEVERAL]],
    *[(data, name, BINS) for data in ("arrow", "lazy", "lists") for name in FEW],
    *[("cluster", names, BINS) for names in ["zoned", *SEVERAL[1:]]],
    *[("backed", name, BINS) for name in ("decimal", "small", "ends", "unsigned", "zoned", "day")],
    ("arrow", "day", BINS),
    ("lists", "day", BINS),
    ("numbered", 7, EDGES),
    *[("cuts", name, BINS) for name in cuts.columns[:-1]],
    ("nested", ("delay", "max"), EDGES),
    *[("relation", name, BINS) for name in ("double", "text")],
    *[(data, None, EDGES) for data in ("selected", "array", "chunks")],
    *[(data, None, BINS["wide"]) for data in ("plain", "arrow_array")],
    ("polars_series", None, HOURS),
]
