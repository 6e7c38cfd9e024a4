"""`filters=`, round bins on stepped data, and the columns that an overview passes over."""

import dask.dataframe as dd
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import slotbook
from slotbook.histograms.counting import BinnedColumn, Query
from slotbook.histograms.rows import finish

rng = np.random.default_rng(0)
TRIPS = pd.DataFrame(
    {
        "delay": np.r_[rng.exponential(20, 1999).round(), np.nan],
        "origin": rng.choice(["JFK", "LGA", None], 2000),
        "day": pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 90, 2000), "D"),
        "seats": rng.integers(1, 200, 2000),
    }
)
LIBRARIES = {
    "polars": lambda: pl.from_pandas(TRIPS),
    "lazy": lambda: pl.from_pandas(TRIPS).lazy(),
    "duckdb": lambda: duckdb.from_df(TRIPS),
    "dask": lambda: dd.from_pandas(TRIPS, npartitions=3),
}


@pytest.mark.parametrize("library", LIBRARIES)
def test_every_library_gives_the_joint_counts_and_the_sums_of_pandas(library):
    asked = {"filters": ["origin", "day"], "by": "origin", "weights": "seats"}
    asked |= {
        "width": {"delay": 5, "day": "week"},
        "range": {"delay": (0, 60), "day": ("2024-01-08", "2024-03-04")},
    }
    own, expected = (
        slotbook.histogram(data, "delay", **asked) for data in (LIBRARIES[library](), TRIPS)
    )
    assert own._summary["tables"][-1]["sparse"]["filled"] > 200
    assert own._summary["tables"][-1] == expected._summary["tables"][-1]
    [sums] = finish(own._live.rows.count([Query([BinnedColumn(0, [0, 1e9])], sums=True)]))
    assert sums[1] == (TRIPS.delay * TRIPS.seats).sum()


def test_one_value_of_bins_is_for_the_chart_and_the_result_is_the_charts():
    shown = slotbook.histogram(TRIPS, "delay", bins=[0, 10, 1000], filters=["origin", "seats"])
    assert shown.counts.tolist() == [(TRIPS.delay < 10).sum(), (TRIPS.delay >= 10).sum()]
    assert shown._summary["look"] == {"filters": [1, 2], "round": [2]}


@pytest.mark.parametrize("rows", [300_000, 600_000])
def test_counts_over_a_megabyte_are_refused_with_the_column_to_coarsen(rows):
    data = dict(zip("abcd", rng.random((4, rows)), strict=True))
    with pytest.raises(ValueError, match=r"limit of 1 MB\. Give 'c' fewer than its 500 bins"):
        slotbook.histogram(data, "a", filters=[*"bcd"], bins={"c": 500})


@pytest.mark.parametrize(
    ("filters", "message"), [(["orign"], "Did you mean 'origin'"), (["delay"], "is charted")]
)
def test_a_wrong_filter_is_named(filters, message):
    with pytest.raises(ValueError, match=message):
        slotbook.histogram(TRIPS, "delay", filters=filters)


@pytest.mark.parametrize(
    ("step", "spread", "width"), [(0.25, 3, 0.25), (15, 5, 30), (0.02, 12, 0.1)]
)
def test_round_bins_are_a_whole_number_of_steps_despite_a_stray_value(step, spread, width):
    values = np.r_[(rng.normal(40, spread, 900).round() * step).round(2), 40.37 * step]
    assert np.diff(slotbook.histogram(values, bins="round").edges) == pytest.approx(width)


def test_monthly_data_gets_no_bins_of_a_week():
    months = pd.date_range("2024-01-01", periods=12, freq="MS").repeat(3)
    assert slotbook.histogram(months, bins="round").counts.tolist() == [3] * 12


def test_an_overview_draws_no_constant_and_no_list_of_names():
    frame = pd.DataFrame({"year": 2013, "zip": [f"{n:05}" for n in range(20)], "x": range(20)})
    shown = slotbook.histogram(frame)
    assert (
        shown._summary["note"] == "Not shown: year (only one value); zip (no value occurs twice)."
    )
    assert len(slotbook.histogram(frame[["year", "zip"]]).counts) == 2
