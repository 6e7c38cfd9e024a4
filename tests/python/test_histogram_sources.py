"""Rows that stay in DuckDB, Polars or Dask are counted as those in memory, and as numpy does."""

import datetime as dt

import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import slotbook
from slotbook.histograms import engines
from slotbook.histograms.counting import BinnedColumn, Filter, Query
from slotbook.histograms.display import MIME_TYPE
from slotbook.histograms.rows import finish

RNG = np.random.default_rng(8)
TENTHS = np.arange(-100, 101) / 10
NEAR = np.r_[TENTHS, np.nextafter(TENTHS, 99), np.nextafter(TENTHS, -99), np.nan, np.inf, -np.inf]
ROWS = 3 * len(NEAR)
FRAME = pd.DataFrame(
    {
        'a "x"': RNG.permutation(np.r_[NEAR, RNG.normal(0, 6, ROWS - len(NEAR))]),
        "whole": RNG.integers(-50, 5000, ROWS),
        "wide": 2**62 + RNG.integers(0, 1000, ROWS),
        "kind": RNG.choice(["a", "b", "c", None], ROWS),
        "at": pd.Timestamp("2024-01-01") + pd.to_timedelta(RNG.integers(0, 10**7, ROWS), "s"),
        "wait": pd.to_timedelta(RNG.integers(0, 10**4, ROWS), "s").astype("timedelta64[us]"),
        "weight": RNG.normal(1, 1, ROWS),
    }
)
X = FRAME.columns[0]
SOURCES = {
    "duckdb": lambda: duckdb.connect().from_df(FRAME),
    "polars": lambda: pl.from_pandas(FRAME, nan_to_null=False).lazy(),
}


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(engines, "BATCH_ROWS", 500)


@pytest.mark.parametrize("source", SOURCES)
def test_every_type_has_the_edges_and_counts_of_the_frame(source):
    names = list(FRAME)
    there, here = (slotbook.histogram(d, names, store="shown") for d in (SOURCES[source](), FRAME))
    assert there._live.remote == "source"
    for part in ("edges", "counts"):
        assert [a.tolist() for a in getattr(there, part)] == [
            a.tolist() for a in getattr(here, part)
        ]
    assert (there.missing, there.outside) == (here.missing, here.outside)


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("weights", [None, "weight"])
def test_even_bins_are_grouped_by_the_engine_and_exact_on_every_edge(source, weights, monkeypatch):
    there, here = (
        slotbook.histogram(data, [X, "whole"], by="kind", weights=weights, store="shown")._live.rows
        for data in (SOURCES[source](), FRAME)
    )
    monkeypatch.delattr(type(there._engine), "batches")
    rng = np.random.default_rng(1)
    lists = [TENTHS, TENTHS[7:150:3], np.linspace(-10, 10, 201), np.arange(-100, 101) * 0.1]
    lists += [np.linspace(*np.sort(rng.choice(TENTHS, 2, False)), n) for n in range(2, 12)]
    kinds, wholes = BinnedColumn(2, [0, 1, 2, 3]), BinnedColumn(1, [0.0, 1000.0, 2000.0])
    for x in (BinnedColumn(0, edges.tolist()) for edges in lists):
        queries = [Query([x]), Query([x, kinds], [Filter(wholes, [1])])]
        for ours, wanted in zip(*(finish(r.count(queries)) for r in (there, here)), strict=True):
            np.testing.assert_allclose(ours, wanted, rtol=0, atol=1e-9)


@pytest.mark.parametrize("source", [*SOURCES, "dask", "memory"])
def test_weighted_sums_are_those_of_numpy(source):
    data = {**SOURCES, "dask": lambda: dd.from_pandas(FRAME, 3), "memory": lambda: FRAME}[source]()
    edges, values = [-5, -0.3, 0.1, 7], FRAME[X]
    shown = slotbook.histogram(data, X, bins=edges, closed=True, weights="weight")
    assert shown.counts == pytest.approx(np.histogram(values, edges, weights=FRAME.weight)[0])
    assert shown.missing == pytest.approx(FRAME.weight[values.isna()].sum())
    assert shown.outside == pytest.approx(FRAME.weight[(values < -5) | (values > 7)].sum())


def test_a_percentile_of_rows_that_are_not_at_hand_says_that_it_is_an_estimate():
    shown = slotbook.histogram(SOURCES["duckdb"](), "whole", by="kind", marks={"Median": "p50"})
    [line] = shown._repr_mimebundle_()[MIME_TYPE]["look"]["lines"]
    assert line["estimate"]
    assert line["value"] == pytest.approx(FRAME.whole.median(), abs=20)


def test_the_types_of_duckdb_and_a_table_that_changes():
    connection = duckdb.connect()
    connection.execute("""
        CREATE TABLE t (size ENUM('S', 'M', 'L'), price DECIMAL(6, 2), day DATE, x DOUBLE);
        INSERT INTO t
        VALUES ('L', 0.30, '2024-01-31', 'nan'), ('L', 0.29, NULL, 1), ('S', 1, NULL, 2)
    """)
    table = connection.table("t")
    assert slotbook.histogram(table, "size").edges.tolist() == ["S", "M", "L"]
    assert slotbook.histogram(table, "price", bins=[0, 0.3, 2]).counts.tolist() == [1, 2]
    assert slotbook.histogram(table, "day", width=dt.timedelta(1)).missing == 2
    assert slotbook.histogram(table.filter("x = 7"), ["x", "size"]).counts.sum() == 0
    shown = slotbook.histogram(table, "x", bins=[0, 2, 4], store="shown")
    assert (shown.counts.tolist(), shown.missing) == ([1, 1], 1)
    connection.execute("DELETE FROM t WHERE x = 1")
    with pytest.raises(ValueError, match="had 3 rows, and now gives 2"):
        finish(shown._live.rows.count([Query([BinnedColumn(0, [0.0, 1.0])])]))
